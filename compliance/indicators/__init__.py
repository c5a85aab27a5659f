"""Safety indicators by month and quarter, against the targets that managers set."""
