"""Lines, locations, circuits and their network, equipment, cars, settings, blocks and curves."""

from records import moved_names

moved_names.install()
