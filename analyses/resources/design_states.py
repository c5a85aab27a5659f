"""How each block and curve stands, in its list and at the top of its page."""

from collections.abc import Sequence
from functools import partial

from django.db.models import Q

from analyses.kinds import AnalysisKind
from analyses.unexamined import last_words
from assets.models import Block, Curve
from hazards.finding_order import by_danger
from hazards.findings import evidence_in_words, rule_label, with_evidence
from hazards.models import Finding
from records.framework.display import status
from records.framework.headlines import Headline, headline
from records.framework.states import Cells, add_state

REASONS = {
    "pass": "",
    "stale": "It passed, but something that the analysis read has changed since.",
    "unknown": "No current analysis has passed it.",
}


def _headlines(service: str, subjects: Sequence[Block] | Sequence[Curve]) -> dict[int, Headline]:
    """A finding that is open, or closed without confirmation, outweighs what the latest run says."""
    found = {pk: Headline(word, REASONS[word], ()) for pk, word in last_words(service, subjects).items()}
    about = Finding.objects.filter(about_table=subjects[0]._meta.db_table, about_id__in=found)
    unsettled = by_danger(with_evidence(about)).filter(Q(status=Finding.Status.OPEN) | Q(confirmed=False))
    for finding in reversed(unsettled):
        word = finding.severity if finding.status == Finding.Status.OPEN else "closed, unconfirmed"
        found[finding.about_id] = Headline(word, f"{rule_label(finding)}. {evidence_in_words(finding)}", ())
    return found


def _cells(service: str, subjects: Sequence[Block] | Sequence[Curve]) -> Cells:
    return {pk: status(each.status) for pk, each in _headlines(service, subjects).items()}


@headline(Block)
def of_block(block: Block) -> Headline:
    return _headlines(AnalysisKind.BRAKING, [block])[block.pk]


@headline(Curve)
def of_curve(curve: Curve) -> Headline:
    return _headlines(AnalysisKind.CURVES, [curve])[curve.pk]


add_state(Block, "Status", partial(_cells, AnalysisKind.BRAKING))
add_state(Curve, "Status", partial(_cells, AnalysisKind.CURVES))
