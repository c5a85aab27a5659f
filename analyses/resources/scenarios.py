"""Scenarios, and the form that builds one without any typed key."""

from collections.abc import Mapping

from django import forms
from django.forms.renderers import BaseRenderer
from django.utils.datastructures import MultiValueDict
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from analyses.methods.words import change_in_words, heading
from analyses.models import Scenario, Section
from analyses.runs import RUNNERS
from analyses.scenarios import add_changes, build_scenario
from assets.models import Block, Line
from calculations.braking.model import LIMITS, TIMERS
from calculations.braking.scenarios import describe
from records.framework.display import declare_keys
from records.framework.forms import Form, RecordField, RecordForm
from records.framework.resource import Action, Resource, Value, register

_OF_MODEL = ("brake_rate_mphps", *TIMERS, "overhang_ft")
# For each thing that a scenario can change one of: the field that names it, and its own fields' keys.
_OF_ONE = {
    "speed": {
        "speed_recognition_s": "recognition_s",
        "speed_entry_mph": "entry_mph",
        "speed_acceleration_mphps": "acceleration_mphps",
    },
    "block": {"block_length_ft": "length_ft", "block_authorized_mph": "authorized_mph"},
    "section": {"section_speed_mph": "speed_mph"},
}


def _number(key: str, label: str = "") -> forms.FloatField:
    low, high, _ = LIMITS.get(key, (1, 100_000, ""))
    return forms.FloatField(label=label or heading(key), required=False, min_value=low, max_value=high)


class ChangesForm(Form):
    """A field that is left blank changes nothing. It gives its rule one value, `changes`."""

    brake_rate_mphps = _number("brake_rate_mphps")
    block_entry_acceleration = forms.ChoiceField(
        label="Block-entry acceleration",
        required=False,
        choices=[("", "As it is"), ("off", "Prevented"), ("on", "Possible")],
    )
    recognition_s = _number("recognition_s")
    response_s = _number("response_s")
    mode_change_s = _number("mode_change_s")
    dead_time_s = _number("dead_time_s")
    build_up_s = _number("build_up_s")
    overhang_ft = _number("overhang_ft")
    speed = _number("authorized_mph", "Under one code only: its authorized speed (mph)")
    speed_recognition_s = _number("recognition_s", "Code recognition time under that code (s)")
    speed_entry_mph = _number("entry_mph", "Entry speed under that code (mph)")
    speed_acceleration_mphps = _number("acceleration_mphps", "Acceleration under that code (mph/s)")
    block = RecordField(Block.objects.all(), required=False, label="One block to change")
    block_length_ft = _number("length_ft", "Length of that block (ft)")
    block_authorized_mph = _number("authorized_mph", "Authorized speed of that block (mph)")
    section = RecordField(Section.objects.all(), required=False, label="One speed section to change")
    section_speed_mph = _number("authorized_mph", "Speed of that section (mph)")

    def clean(self) -> dict[str, object]:
        given = dict(self.cleaned_data)
        changes = {key: given[key] for key in _OF_MODEL if given.get(key) is not None}
        if choice := given.get("block_entry_acceleration"):
            changes["block_entry_acceleration"] = choice == "on"
        line = given.get("line") or getattr(self.record, "line", None)
        for kind, keys in _OF_ONE.items():
            values = {key: given[name] for name, key in keys.items() if given.get(name) is not None}
            which = given.get(kind)
            if values and not which:
                self.add_error(kind, f"Say which {kind} the new values are for.")
            elif which and not values:
                self.add_error(kind, f"Give a new value for this {kind}, or leave it blank.")
            elif line and getattr(which, "line", line) != line:
                self.add_error(kind, f"{which} belongs to another line.")
            name = f"{which:g}" if isinstance(which, float) else which
            changes |= {f"{kind}.{name}.{key}": value for key, value in values.items()}
        return {name: given[name] for name in ("line", "name") if name in given} | {"changes": changes}


class BuildForm(ChangesForm):
    line = RecordField(Line.objects.all())
    name = forms.CharField(max_length=100)

    field_order = ["line", "name"]


class KeptChanges(forms.Widget):
    """A box to uncheck for each change that a scenario has. The API still sends them as one text."""

    def __init__(self, scenario: Scenario) -> None:
        super().__init__()
        self.changes = [(describe({k: v}), change_in_words(k, v)) for k, v in scenario.parsed.items()]

    def value_from_datadict(self, data: Mapping[str, object], files: object, name: str) -> object:
        return "; ".join(data.getlist(name)) if isinstance(data, MultiValueDict) else data.get(name)

    def render(
        self, name: str, value: object, attrs: object = None, renderer: BaseRenderer | None = None
    ) -> SafeString:
        box = '<label class="choose"><input type="checkbox" name="{}" value="{}" checked> {}</label>'
        boxes = format_html_join("", box, ((name, *each) for each in self.changes))
        return format_html('<div role="group" aria-label="Changes">{}</div>', boxes)


class ScenarioForm(RecordForm):
    class Meta:
        model = Scenario
        fields = ["line", "name", "changes"]
        with_details = True

    def __init__(self, *args: object, **kwargs: object) -> None:
        super().__init__(*args, **kwargs)
        changes = self.fields["changes"]
        if self.record:
            changes.widget = KeptChanges(self.record)
            changes.help_text = "Uncheck a change to drop it. To add or alter one, choose Add a change."


def _in_words(scenario: Scenario) -> str:
    return "; ".join(change_in_words(key, value) for key, value in scenario.parsed.items())


_BLANK = "Fill in only what would change. A blank field stays as it is."
register(
    Resource(
        model=Scenario,
        slug="scenarios",
        section="Analyses",
        columns=["label", "line", "in_words"],
        values=[Value("in_words", "What changes", get=_in_words)],
        facts=["line", "in_words"],
        filters=["line"],
        intro="Changes on offer. Compare scenarios, under Analysis runs, sets them side by side.",
        empty="None yet. Choose Build a scenario for each change that you are weighing.",
        writers=RUNNERS,
        form=ScenarioForm,
        actions=[
            Action(
                name="build",
                label="Build a scenario",
                run=build_scenario,
                roles=RUNNERS,
                form=BuildForm,
                on_list=True,
                help=_BLANK,
            ),
            Action(
                name="add-change",
                label="Add a change",
                run=add_changes,
                roles=RUNNERS,
                form=ChangesForm,
                help=_BLANK,
            ),
        ],
    )
)
declare_keys(Scenario, "changes")
