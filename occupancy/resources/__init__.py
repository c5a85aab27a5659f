from occupancy.resources import board, causes, events, logs, panels, policies  # noqa: F401
