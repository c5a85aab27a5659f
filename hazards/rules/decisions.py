"""Tells a hazard's owner as soon as a change undoes its closure or acceptance."""

from hazards.life_cycle import tell_of_reopened
from records.acts import Act, Changed, follower
from records.models import Lapse


@follower
def tell_when_evidence_lapses(act: Act, changed: Changed) -> None:
    if Lapse in changed:
        tell_of_reopened()
