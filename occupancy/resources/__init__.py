from occupancy.resources import board, events, logs, panels, policies  # noqa: F401
