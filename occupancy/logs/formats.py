"""The columns that a log may have, and the options that say how its logger writes."""

from argparse import ArgumentParser, Namespace
from dataclasses import dataclass, field

from tabular import Options, Raw, add_file_options, file_options

CIRCUIT_ALIASES = ["track circuit", "circuit id", "asset", "track", "relay"]
CHANGES = [
    Raw("time", required=True, blank=True, aliases=["timestamp", "date time", "dt"]),
    Raw("circuit", required=True, blank=True, aliases=CIRCUIT_ALIASES),
    Raw("state", required=True, blank=True, aliases=["status", "transition", "occupied", "is occupied"]),
    Raw("date"),
]
INTERVALS = [
    CHANGES[1],
    Raw("start", required=True, blank=True, aliases=["occupied at", "occupied from", "from", "start time"]),
    Raw(
        "end", required=True, blank=True, aliases=["vacant at", "cleared at", "occupied to", "to", "end time"]
    ),
    Raw("date", aliases=["start date", "from date", "occupied date"]),
    Raw("end_date", aliases=["to date", "vacant date", "cleared date"]),
]


@dataclass(frozen=True)
class LogFormat:
    """`occupied` and `vacant` are the logger's words for them. `suffix` ends the names of track relays."""

    file: Options = field(default_factory=Options)
    occupied: str = ""
    vacant: str = ""
    suffix: str = ""


def add_log_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("what the logger's words mean")
    group.add_argument("--occupied", default="", metavar="WORD", help="the state of a circuit with a train")
    group.add_argument("--vacant", default="", metavar="WORD", help="the other state, if not its opposite")
    group.add_argument("--suffix", default="", help="what follows a circuit's name, such as TPR")
    parser.add_argument("--positions", metavar="FILE", help="trains' own reports: time, train, circuit")
    add_file_options(parser)


def log_format(options: Namespace) -> LogFormat:
    return LogFormat(file_options(vars(options)), options.occupied, options.vacant, options.suffix)
