"""The columns of a table of circuits, which `calc` reads too, without Django."""

from assets.tables.markers import MARKER
from tabular import Choice, Code, List, Number, Text

SOURCE = Text("source", help="The report or drawing that says so.")
LOCATION = Text("location", aliases=["room"], longest=100, unknown=True, help="A new location is created.")
TRACK = Text("track", unknown=True)
EXTERNAL_ID = Code("external_id", title="id elsewhere", help="What loggers or another system call it.")

COLUMNS = [
    Text("circuit", required=True, aliases=["track circuit", "circuit name", "code"]),
    LOCATION,
    TRACK,
    Number("length_ft", unit="ft", above=0),
    List("left", title="left neighbors", help="The circuits on its left."),
    List("right", title="right neighbors", help="The circuits on its right."),
    MARKER,
    Number("carrier_hz", unit="Hz", above=0),
    Text("name", aliases=["description"]),
    EXTERNAL_ID,
    Text("note"),
    SOURCE,
    Number("grade_pct", unit="%", least=-15, most=15, help="Uphill to the right."),
    Choice("buffer_stop", {"left": "l", "right": "r"}, help="The end at which the track ends."),
]
