"""The pages and API of bulletins and compatibility assessments."""

from collections import Counter

from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.template.loader import render_to_string

from assets import bulletins, compatibility
from assets.models import Acknowledgement, Assessment, Asset, Bulletin, Circuit, Completion
from assets.replacing import FITTERS
from assets.timers import APPROVERS
from records import clock
from records.framework import extensions
from records.framework.display import declare_tone
from records.framework.forms import Form, RecordsField, form_for
from records.framework.resource import Action, Resource, Value, register
from records.history.signing import why_not_its_author
from records.models import Record
from records.roles import STAFF, Role
from records.signed_in import SignedInRequest

declare_tone("warn", "unconfirmed")
declare_tone("neutral", "removed")
SHOWN = 200


class Work(Form):
    circuits = RecordsField(Circuit.objects.all())
    note = forms.CharField(max_length=300, required=False)


BULLETINS = register(
    Resource(
        model=Bulletin,
        slug="bulletins",
        title="Bulletins and recalls",
        section="Assets",
        columns=["code", "title", "manufacturer", "model", "recall", "due_on"],
        filters=["line", "manufacturer"],
        search=["code", "title", "model"],
        empty="None yet. Add one to see every circuit that holds or held the units that it names.",
        history=lambda bulletin: [
            bulletin.acknowledgements.all(),
            Completion.everything.filter(bulletin=bulletin),
        ],
        writers=(Role.ENGINEER, Role.SAFETY),
        form=form_for(
            Bulletin,
            "code",
            "title",
            "recall",
            "line",
            "manufacturer",
            "unit_kind",
            "model",
            "instructions",
            "issued_on",
            "due_on",
            "source",
        ),
        attachments=True,
        actions=[
            Action(name="acknowledge", label="Acknowledge", run=bulletins.acknowledge, roles=STAFF),
            Action(
                name="complete",
                label="Mark circuits done",
                run=bulletins.complete,
                roles=FITTERS,
                form=Work,
                offered=lambda bulletin: not bulletin.recall,
            ),
        ],
    )
)
register(
    Resource(
        model=Completion,
        slug="completions",
        title="Bulletin work done",
        columns=["label", "bulletin", "circuit", "user", "at", "note"],
        rows=lambda: Completion.objects.select_related("bulletin", "circuit__line"),
        rows_are_steady=True,
        filters=["bulletin", "circuit"],
        writers=FITTERS,
    )
)
ASSESSMENTS = register(
    Resource(
        model=Assessment,
        slug="assessments",
        section="Assets",
        intro="Once approved, one closes the finding of each mixed circuit whose makers it names.",
        columns=["title", "line", "bond_makers", "module_makers", "status"],
        values=[
            Value(
                "status", "Status", "status", lambda each: compatibility.status_of(each, clock.now(each.zone))
            )
        ],
        filters=["line"],
        search=["title"],
        empty="None yet. Write one for each combination of makers that stays in service.",
        writers=APPROVERS,
        form=form_for(Assessment, "line", "title", "bond_makers", "module_makers", "basis", "expires_at"),
        locked=lambda each: (
            each.approved_at and "An approved assessment is fixed. Withdraw it and write another."
        ),
        attachments=True,
        actions=[
            Action(
                name="approve",
                label="Approve",
                run=compatibility.approve_assessment,
                roles=APPROVERS,
                signed=True,
                barred=why_not_its_author,
                offered=lambda each: not each.approved_at,
            ),
            Action(
                name="withdraw",
                label="Withdraw",
                help="It expires now, and the findings that it closed open again.",
                run=compatibility.withdraw_assessment,
                roles=APPROVERS,
                needs_reason=True,
                offered=lambda each: compatibility.status_of(each, clock.now()) == "approved",
            ),
        ],
    )
)


@extensions.panel(Bulletin, "Circuits that hold or held these units", order=10)
def concerned(request: SignedInRequest, bulletin: Bulletin) -> str:
    found = bulletins.concerns(bulletin)
    context = {
        "bulletin": bulletin,
        "concerns": found[:SHOWN],
        "counts": Counter(concern.status for concern in found).items(),
        "cut": len(found) > SHOWN,
    }
    return render_to_string("assets/concerns.html", context)


@extensions.panel(Bulletin, "Who has acknowledged this version", order=20)
def acknowledged(request: SignedInRequest, bulletin: Bulletin) -> str:
    return render_to_string(
        "assets/readers.html", {"readers": bulletins.readers(bulletin), "zone": bulletin.zone}
    )


@extensions.panel(Asset, "Bulletins", order=40)
def bulletins_of_circuit(request: SignedInRequest, asset: Asset) -> str | None:
    found = bulletins.concerning(asset)
    return render_to_string("assets/bulletins.html", {"found": found}) if found else None


@extensions.card(*FITTERS, order=60)
def unread(request: SignedInRequest) -> extensions.Work | None:
    mine = Acknowledgement.objects.filter(
        user=request.user, bulletin=OuterRef("pk"), bulletin_version=OuterRef("version")
    )
    return _work("Bulletins to acknowledge", Bulletin.objects.filter(~Exists(mine)), BULLETINS, "Acknowledge")


@extensions.card(*APPROVERS, order=60)
def drafts(request: SignedInRequest) -> extensions.Work | None:
    return _work(
        "Compatibility assessments to approve",
        Assessment.objects.filter(approved_at=None),
        ASSESSMENTS,
        "Approve",
    )


def _work(title: str, rows: QuerySet[Record], resource: Resource, step: str) -> extensions.Work | None:
    items = [extensions.Link(str(row), row.get_absolute_url()) for row in rows[:5]]
    return extensions.Work(title, rows.count(), resource.url(), items, step=step) if items else None
