"""Anyone on the staff reports a hazard in a few words; a safety officer rates it later."""

from itertools import count

from django import forms

from assets.models import Line
from hazards.models import Hazard
from records.acts import Act, take_turns
from records.forms import Form, RecordField
from records.notices import holders, notify
from records.roles import Role


class ReportForm(Form):
    line = RecordField(Line.objects.all())
    title = forms.CharField(label="What is wrong?", max_length=300)
    description = forms.CharField(label="Where and when", required=False, widget=forms.Textarea({"rows": 3}))


def report_hazard(act: Act, line: Line, title: str, description: str = "") -> Hazard:
    take_turns("hazard codes")
    taken = set(Hazard.everything.filter(line=line).values_list("code", flat=True))
    code = next(code for number in count(1) if (code := f"H-{number:03}") not in taken)
    hazard = Hazard.objects.create(line=line, code=code, title=title, description=description)
    notify(
        holders(Role.SAFETY),
        f"reported {hazard.pk}",
        f"Reported on {line}: {hazard}",
        hazard.get_absolute_url(),
    )
    return hazard
