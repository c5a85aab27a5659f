"""Anyone on the staff reports a hazard in a few words; a safety officer rates it later."""

from contextlib import nullcontext
from itertools import count

from django import forms
from django.db.models import QuerySet

from assets.models import Asset, Line
from hazards.models import Hazard
from records import clock
from records.django_internals.subqueries import given, given_id, prepared_list
from records.errors import Refused
from records.framework.forms import Form, RecordField
from records.history.acts import Act, acting, try_advisory_lock
from records.jobs.notices import holders, notify
from records.roles import STAFF, Role

REPORTERS = (*STAFF, Role.ADMINISTRATOR)


class ReportForm(Form):
    line = RecordField(Line.objects.all())
    title = forms.CharField(label="What is wrong?", max_length=300)
    description = forms.CharField(label="Where and when", required=False, widget=forms.Textarea({"rows": 3}))
    asset = RecordField(Asset.objects.all(), required=False, label="Equipment")
    confidential = forms.BooleanField(
        required=False,
        label="Report confidentially",
        help_text="Your name is not recorded with the report, and no reason is kept. Everyone can read your "
        "words, so leave out what would identify you. A later comment or file does carry your name.",
    )


def report_hazard(
    act: Act,
    line: Line,
    title: str,
    description: str = "",
    asset: Asset | None = None,
    confidential: bool = False,
) -> Hazard:
    act.require(*REPORTERS)
    if asset and asset.line_id != line.pk:
        raise Refused(f"{asset} is not on {line}.", field="asset")
    # An act enters the history with its first change, so the reporter's own leaves no trace.
    with acting(None, "Reported confidentially") if confidential else nullcontext():
        hazard = log_hazard(line, title=title, description=description, confidential=confidential)
        if asset:
            hazard.assets.add(asset)
    text = f"Reported on {line}: {hazard}"
    notify(holders(Role.SAFETY), f"reported {hazard.pk}", text, hazard.get_absolute_url())
    return hazard


def log_hazard(line: Line, **fields: object) -> Hazard:
    """Under the line's first code that is free, and that no report in progress has taken."""
    taken = set(prepared_list(_codes, [line.pk]))

    def is_won(code: str) -> bool:
        # Its last holder may have committed since the codes were read.
        is_locked = try_advisory_lock(f"hazard code {line.pk} {code}")
        return is_locked and not prepared_list(_same_code, [line.pk], also=[code])

    codes = (f"H-{number:03}" for number in count(1))
    code = next(code for code in codes if code not in taken and is_won(code))
    return Hazard.objects.create(line=line, code=code, reported_on=clock.today(line.zone), **fields)


def _codes() -> QuerySet[Hazard, str]:
    return Hazard.everything.filter(line=given_id()).order_by().values_list("code", flat=True)


def _same_code() -> QuerySet[Hazard, str]:
    return _codes().filter(code=given(1, "text"))
