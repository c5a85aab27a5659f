"""How each of the main kinds of record stands, for the top of its page."""

from collections.abc import Iterator
from datetime import date

from django.template.defaultfilters import pluralize

from assets.conditions import Level, condition_of
from assets.models import Asset, Line
from hazards.findings import evidence_in_words, rule_label
from hazards.models import Control, Finding, Hazard, Occurrence
from hazards.models.occurrences import FollowUp
from hazards.models.status import UNRESOLVED
from hazards.occurrences.deadlines import duties
from records.framework import extensions
from records.framework.display import tone_of
from records.framework.headlines import Headline, headline
from records.framework.resource import Resource, resources
from records.signed_in import SignedInRequest
from work.models import Alert, WorkOrder

SELECT, FOLLOW = "Select a control", "Open its next control"
HAZARD_STANDS = {
    "reported": ("Nobody has rated it yet.", ["agree", "rate"]),
    "assessed": ("It is rated, and no control has been selected.", ["confirm", "agree", SELECT]),
    "mitigating": ("At least one of its controls is not yet verified.", ["confirm", FOLLOW]),
    "verified": ("All of its controls are verified, so it waits for a decision.", ["confirm", "close"]),
    "closed": ("It was closed, and nothing that the decision rested on has changed.", []),
    "accepted": ("Its risk was accepted, and nothing that the decision rested on has changed.", []),
    "reopened": ("Its last decision no longer holds.", ["confirm", "rate"]),
    "merged": ("Another hazard has taken this report over.", []),
    "rejected": ("This report was rejected.", []),
}


@headline(Hazard)
def of_hazard(hazard: Hazard) -> Headline:
    reason, steps = HAZARD_STANDS[hazard.status]
    told = [f"Its current risk is {hazard.risk.lower()}.", reason] if hazard.risk else [reason]
    if hazard.status not in UNRESOLVED:
        return Headline(hazard.status, " ".join(told), steps)
    if late := sum(control.status == "overdue" for control in hazard.controls.all()):
        told.append(f"{late} control{pluralize(late, ' is,s are')} overdue.")
    if found := vars(hazard)["open_findings"]:
        told.append(f"{found:,} finding{pluralize(found, ' is,s are')} open.")
    is_grave = late or tone_of(hazard.risk or "") == "bad"
    return Headline(hazard.status, " ".join(told), steps, tone="bad" if is_grave else "")


@extensions.buttons
def next_control(request: SignedInRequest, resource: Resource, record: object) -> Iterator[extensions.Link]:
    if not (isinstance(record, Hazard) and record.status == "mitigating"):
        return
    controls = sorted(record.controls.all(), key=lambda each: (each.due or date.max, each.pk))
    if waiting := [each for each in controls if each.status not in ("verified", "not_selected")]:
        yield extensions.Link(FOLLOW, waiting[0].get_absolute_url())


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


@headline(Line)
def of_line(line: Line) -> Headline:
    """Its state is in its track diagram."""
    return Headline(steps=(), subtitle=line.name)


@headline(Finding)
def of_finding(finding: Finding) -> Headline:
    needs_a_hazard = finding.status == Finding.Status.OPEN and not finding.hazards.all()
    return Headline(
        reason=evidence_in_words(finding), steps=["link"] * needs_a_hazard, subtitle=rule_label(finding)
    )


@headline(Asset)
def of_asset(asset: Asset) -> Headline:
    """Its reasons are in the panel of its condition."""
    condition = vars(asset)["condition"] = getattr(asset, "condition", None) or condition_of(asset)
    steps = [] if condition.level == Level.OK else ["Record a test"]
    return Headline(str(condition), steps=steps, subtitle=asset.name)


@headline(Occurrence)
def of_occurrence(occurrence: Occurrence) -> Headline:
    waiting = [each for each in duties(occurrence) if each.is_open]
    if not waiting:
        return Headline(steps=["confirm"])
    first, others = waiting[0], len(waiting) - 1
    reason = f"The report under {first.citation} comes first."
    if others:
        reason += f" {others} more {'waits' if others == 1 else 'wait'} behind it."
    return Headline(first.status, reason, ["answer" if first.status == "undecided" else "sent"])


def _in_hand(owner: object, due: date | None) -> str:
    whose = f"It is assigned to {owner}" if owner else "It is assigned to nobody"
    return f"{whose}, and is due on {due}." if due else f"{whose}, and has no due date."


@headline(Control)
def of_control(control: Control) -> Headline:
    if control.status in ("verified", "not_selected"):
        return Headline()
    done = " Its owner has marked it done." if control.done_at else ""
    return Headline(reason=f"{_in_hand(control.owner, control.due)}{done} It counts once it is verified.")


@headline(FollowUp)
def of_follow_up(action: FollowUp) -> Headline:
    return Headline(reason="" if action.done_on else _in_hand(action.owner, action.due))


@headline(WorkOrder)
def of_work_order(order: WorkOrder) -> Headline:
    if order.status != WorkOrder.Status.OPEN:
        return Headline()
    return Headline(reason=_in_hand(order.assignee or order.outside_assignee or order.crew, order.due))


@headline(Alert)
def of_alert(alert: Alert) -> Headline:
    return Headline(reason=alert.title)
