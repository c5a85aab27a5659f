"""The project: settings, routes, the command line, the embedded database, home pages and the demo."""

__version__ = "0.2.0"
