"""The calendar of recurring duties."""
