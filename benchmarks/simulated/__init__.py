"""Traffic from Eclipse SUMO, with faults made by physics. It shares no code with the detector."""
