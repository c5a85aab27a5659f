"""Targets, and the indicators on a line's page."""

from urllib.parse import urlencode

from django.forms import Field
from django.template.loader import render_to_string

from assets.models import Line
from compliance.indicators.definitions import INDICATORS
from compliance.models import Target
from records import clock
from records.framework import extensions
from records.framework.display import declare_tone
from records.framework.forms import RecordForm
from records.framework.resource import Resource, Value, register
from records.roles import Role
from records.signed_in import SignedInRequest

declare_tone("good", "on_target")
declare_tone("bad", "off_target")
declare_tone("warn", "unproven")
declare_tone("neutral", "no_target")

extensions.menu("Compliance", "Indicators", "indicators")


class TargetForm(RecordForm):
    class Meta:
        model = Target
        fields = ["indicator", "line", "value", "starts", "reason"]
        with_details = True

    def get_initial_for_field(self, field: Field, field_name: str) -> object:
        """It starts on the railroad's today. In the evening the server's date is already tomorrow's."""
        if field_name == "starts" and self.instance.pk is None:
            return min((clock.today(line.zone) for line in Line.objects.all()), default=clock.today())
        return super().get_initial_for_field(field, field_name)


def _in_words(target: Target) -> str:
    indicator = INDICATORS[target.indicator]
    bound = "At least" if indicator.higher_is_better else "At most"
    return f"{bound} {indicator.in_words(target.value)}{' a month' * indicator.accrues}"


register(
    Resource(
        model=Target,
        slug="targets",
        section="Compliance",
        intro="A target holds until a later one starts. The agency's target for a rate, or of zero, "
        "also holds for each line that has none of its own.",
        empty="None yet. A manager sets a target for each indicator.",
        columns=["indicator", "limit", "applies_to", "starts", "reason"],
        facts=["indicator", "limit", "applies_to", "starts", "reason"],
        values=[
            Value("limit", "Target", get=_in_words),
            Value("applies_to", "Applies to", get=lambda each: str(each.line or "The whole agency")),
        ],
        filters=["indicator", "line"],
        writers=(Role.MANAGER,),
        form=TargetForm,
    )
)


@extensions.panel(Line, "Indicators", order=-5)
def of_line(request: SignedInRequest, line: Line) -> str:
    clocks = {name: request.GET[name] for name in ("as_of", "known_at") if request.GET.get(name)}
    query = urlencode({"line": f"#{line.pk}"} | clocks)
    return render_to_string("compliance/line_indicators.html", {"query": query})
