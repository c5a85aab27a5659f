"""The pages and API of software versions."""

from collections.abc import Iterator

from django import forms
from django.template.loader import render_to_string

from assets.models import Asset
from compliance.models import ApprovedSoftware, InstalledSoftware
from compliance.software.versions import APPROVERS, READERS, approve, programs_of, record_reading, withdraw
from hazards.occurrences.forms import TimedForm
from hazards.resources.cards import link_to, work
from records.framework import extensions
from records.framework.display import declare_tone
from records.framework.forms import MomentField, RecordField, form_for
from records.framework.resource import Action, Resource, Value, register
from records.history.signing import authors_of
from records.models import User
from records.roles import Role
from records.signed_in import SignedInRequest

declare_tone("good", "matches")
declare_tone("warn", "read_again", "not_approved", "never_read")
declare_tone("bad", "differs")


class ReadingForm(TimedForm):
    asset = RecordField(Asset.objects.all())
    program = forms.CharField(max_length=100, help_text="Such as executive or application logic.")
    release = forms.CharField(
        label="Software version", max_length=100, help_text="As the equipment shows it."
    )
    checksum = forms.CharField(max_length=130, required=False, help_text="The CRC or hash, if it shows one.")
    read_at = MomentField(label="Read", required=False, help_text="Blank means now.")


def add_statuses(versions: list[ApprovedSoftware]) -> None:
    sites = programs_of({each.asset_id for each in versions})
    in_force = {each.approved.pk: each for found in sites.values() for each in found if each.approved}
    for version in versions:
        program = in_force.get(version.pk)
        otherwise = "superseded" if version.approved_at else "proposed"
        vars(version).update(
            status=program.status if program else otherwise, installed=program and program.installed
        )


def _wrote_it(user: User, version: ApprovedSoftware) -> str | None:
    return "You wrote this, so someone else must approve it." if user.pk in authors_of(version) else None


WITHDRAW = Action(
    name="withdraw",
    label="Withdraw",
    help="For a mistake, or a program that the site no longer has. The one before it then counts.",
    run=withdraw,
    roles=APPROVERS,
    needs_reason=True,
)
register(
    Resource(
        model=ApprovedSoftware,
        slug="software",
        title="Software versions",
        section="Compliance",
        intro="The version that each site should run, beside what was last read there (49 CFR 236.18).",
        empty="None. Add the intended version of each program at each site, for someone else to approve.",
        columns=["program", "asset", "release", "status", "installed", "approved_at"],
        values=[Value("status", "Status", "status"), Value("installed", "Last reading", "record")],
        rows=lambda: ApprovedSoftware.objects.select_related("asset__line"),
        rows_are_steady=True,
        prepare=add_statuses,
        filters=["asset"],
        search=["program", "release", "asset__code"],
        writers=(Role.ENGINEER,),
        form=form_for(ApprovedSoftware, "asset", "program", "release", "checksum", "reference"),
        retirable=False,
        locked=lambda each: each.approved_at and "An approved version never changes. Add the next one.",
        attachments=True,
        actions=[
            Action(
                name="approve",
                label="Approve",
                run=approve,
                roles=APPROVERS,
                signed=True,
                barred=_wrote_it,
                offered=lambda each: not each.approved_at,
            ),
            WITHDRAW,
        ],
    )
)
register(
    Resource(
        model=InstalledSoftware,
        slug="software-readings",
        empty="None. Read the version from the equipment, and record it here.",
        columns=["read_at", "asset", "program", "release", "checksum", "read_by"],
        rows=lambda: InstalledSoftware.objects.select_related("asset__line"),
        rows_are_steady=True,
        filters=["asset"],
        attachments=True,
        actions=[
            Action(
                name="record",
                label="Record a software reading",
                run=record_reading,
                roles=READERS,
                form=ReadingForm,
                signed=True,
                usual_reason="Read from the equipment",
                on_list=True,
            ),
            WITHDRAW,
        ],
    )
)


@extensions.buttons
def to_readings(request: SignedInRequest, resource: Resource, record: object) -> Iterator[extensions.Link]:
    if resource.model is ApprovedSoftware and record is None:
        yield extensions.Link("Readings", link_to("software-readings"))


@extensions.panel(Asset, "Software", order=48)
def software_of(request: SignedInRequest, asset: Asset) -> str | None:
    programs = programs_of([asset.pk]).get(asset.pk)
    context = {"asset": asset, "programs": programs, "may_read": request.user.holds(*READERS)}
    return render_to_string("compliance/software.html", context) if programs else None


@extensions.card(*APPROVERS, order=14)
def to_approve(request: SignedInRequest) -> extensions.Work | None:
    rows = ApprovedSoftware.objects.filter(approved_at=None).select_related("asset__line")
    card = work(
        "Software versions to approve",
        rows,
        link_to("software"),
        lambda each: each.line,
        "neutral",
        step="Approve",
    )
    return card if card.count else None
