"""The pages and API of declared work, and of notes on rooms, vehicles, bonds and contacts."""

from datetime import tzinfo

from django import forms
from django.db.models import Count, Q
from django.template.loader import render_to_string

from assets.models import Circuit, Installation, Unit
from occupancy import work
from occupancy.models import Note, WorkWindow
from records import clock
from records.framework import extensions
from records.framework.forms import Form, MomentField, RecordsField
from records.framework.resource import Action, Resource, register
from records.history.acts import Act
from records.signed_in import SignedInRequest


class WorkForm(Form):
    circuits = RecordsField(
        Circuit.objects.all(), help_text="For a hi-rail move, every circuit of its route."
    )
    start = MomentField(label="From")
    end = MomentField(label="To")
    purpose = forms.CharField(max_length=200, required=False, help_text="Such as shunt tests.")

    def zone(self) -> tzinfo:
        first = next(iter(self.cleaned_data.get("circuits") or ()), None)
        return first.zone if first else super().zone()


def _cancel(act: Act, window: WorkWindow) -> None:
    act.require(*work.DECLARERS)
    window.retired = True
    window.save()


register(
    Resource(
        model=WorkWindow,
        slug="declared-work",
        title="Declared work",
        section="Lost trains",
        intro="In declared work, test shunts and hi-rail moves raise nothing, and no passage is clean.",
        empty="None has been declared. Choose Declare work before testing or putting a vehicle on the track.",
        rows=lambda: WorkWindow.objects.select_related("circuit__line"),
        rows_are_steady=True,
        columns=["label", "circuit", "start", "end", "purpose"],
        filters=["circuit"],
        actions=[
            Action(
                name="declare",
                label="Declare work",
                help="Work that is declared afterward withdraws its events, which someone else must confirm.",
                run=work.declare_work,
                roles=work.DECLARERS,
                form=WorkForm,
                on_list=True,
            ),
            Action(name="cancel", label="Cancel the work", run=_cancel, roles=work.DECLARERS),
        ],
    )
)
register(
    Resource(
        model=Note,
        slug="occupancy-notes",
        title="Rooms and vehicles",
        section="Lost trains",
        intro="One note stands for each cause that is no single circuit's fault.",
        empty="None yet. They come from occupancy logs.",
        rows=lambda: Note.objects.filter(start__lte=clock.now()) if clock.is_past() else Note.objects.all(),
        columns=["label", "line", "subject", "reason"],
        facts=["kind", "line", "subject", "start", "end", "reason"],
        filters=["line", "kind"],
    )
)


@extensions.panel(Note, "Circuits", order=10)
def circuits_panel(request: SignedInRequest, note: Note) -> str:
    circuits = list(Circuit.objects.filter(line=note.line, code__in=note.circuits))
    then = Installation.objects.filter(
        Q(installed=None) | Q(installed__lte=note.start),
        Q(removed=None) | Q(removed__gt=note.start),
        circuit__in=circuits,
    )
    twice = (
        then.order_by()
        .values("unit")
        .annotate(circuits=Count("circuit", distinct=True))
        .filter(circuits__gt=1)
    )
    shared = Unit.objects.filter(pk__in=twice.values("unit")) if note.kind == Note.Kind.BOND else []
    return render_to_string("occupancy/note.html", {"circuits": circuits, "shared": list(shared)})
