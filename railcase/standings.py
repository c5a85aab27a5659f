"""How each of the main kinds of record stands, for the top of its page."""

from collections.abc import Iterator

from assets.conditions import Level, condition_of
from assets.models import Asset
from hazards.findings import evidence_in_words, rule_label
from hazards.models import Finding, Hazard, Occurrence
from hazards.occurrences.deadlines import duties
from records.framework import extensions
from records.framework.resource import Resource, resources
from records.framework.standing import Standing, standing
from records.pages.access import SignedInRequest

SELECT = "Select a control"
HAZARD_STANDS = {
    "reported": ("Nobody has rated it yet.", ["agree", "rate"]),
    "assessed": ("It is rated, and no control has been selected.", ["confirm", "agree", SELECT]),
    "mitigating": ("At least one of its controls is not yet verified.", ["confirm"]),
    "verified": ("All of its controls are verified, so it waits for a decision.", ["confirm", "close"]),
    "closed": ("It was closed, and nothing that the decision rested on has changed.", []),
    "accepted": ("Its risk was accepted, and nothing that the decision rested on has changed.", []),
    "reopened": ("Its last decision no longer holds.", ["confirm", "rate"]),
    "merged": ("Another hazard has taken this report over.", []),
    "rejected": ("This report was rejected.", []),
}


@standing(Hazard)
def of_hazard(hazard: Hazard) -> Standing:
    reason, steps = HAZARD_STANDS[hazard.status]
    risk = f"Its current risk is {hazard.risk.lower()}. " if hazard.risk else ""
    return Standing(hazard.status, risk + reason, steps)


@extensions.buttons
def select_a_control(
    request: SignedInRequest, resource: Resource, record: object
) -> Iterator[extensions.Link]:
    controls = resources()["controls"]
    if (
        isinstance(record, Hazard)
        and record.status == "assessed"
        and request.user.holds(*controls.adders or ())
    ):
        yield extensions.Link(SELECT, f"{controls.url('add')}?hazard=%23{record.pk}")


@standing(Finding)
def of_finding(finding: Finding) -> Standing:
    needs_a_hazard = finding.status == Finding.Status.OPEN and not finding.hazards.all()
    return Standing(
        reason=f"{rule_label(finding)}. {evidence_in_words(finding)}", steps=["link"] * needs_a_hazard
    )


@standing(Asset)
def of_asset(asset: Asset) -> Standing:
    """Its reasons are in the panel of its condition."""
    condition = vars(asset)["condition"] = getattr(asset, "condition", None) or condition_of(asset)
    return Standing(str(condition), steps=[] if condition.level == Level.OK else ["Record a test"])


@standing(Occurrence)
def of_occurrence(occurrence: Occurrence) -> Standing:
    waiting = [each for each in duties(occurrence) if each.is_open]
    if not waiting:
        return Standing(steps=["confirm"])
    first, others = waiting[0], len(waiting) - 1
    reason = f"The report under {first.citation} comes first."
    if others:
        reason += f" {others} more {'waits' if others == 1 else 'wait'} behind it."
    return Standing(first.status, reason, ["answer" if first.status == "undecided" else "sent"])
