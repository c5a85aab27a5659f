"""Lines, locations, circuits and their network, equipment, cars, settings, blocks and curves."""
