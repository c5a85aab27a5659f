"""Control lines: the code sent in each circuit behind an occupied one, checked and proposed."""

from calculations.control_lines.checking import Gap, Review, RowCheck, check
from calculations.control_lines.network import Circuit, Network, SpeedLimit
from calculations.control_lines.proposing import best_codes, propose
from calculations.control_lines.territory import Chart, Fleet, Territory

__all__ = [
    "Chart", "Circuit", "Fleet", "Gap", "Network", "Review", "RowCheck", "SpeedLimit", "Territory",
    "best_codes", "check", "propose",
]  # fmt: skip
