"""Safe braking: how far a train runs after a code downgrade, and whether its block is long enough."""

from calculations.braking.blocks import Block, Check, check_block
from calculations.braking.grades import parse_profile
from calculations.braking.model import Model
from calculations.braking.stop import PHASES, Stop, run_stop

__all__ = ["PHASES", "Block", "Check", "Model", "Stop", "check_block", "parse_profile", "run_stop"]
