"""The pages and API of lines, locations and assets."""

from collections import defaultdict
from typing import Any

from django import forms
from django.db.models import QuerySet
from django_filters import ChoiceFilter

from assets import mix
from assets.conditions import Level, conditions_of
from assets.forms import staying
from assets.models import (
    Asset,
    Car,
    Circuit,
    Fleet,
    Line,
    Link,
    Location,
    Modification,
    Observation,
)
from assets.models.register import OWN_PAGES
from assets.replacing import FITTERS
from assets.resources.periods import correctable, save_or_correct
from assets.resources.replacement import REPLACE
from assets.resources.setting_change import CHANGE_SETTING
from assets.zones import zone_choices
from records.django_internals.subqueries import among
from records.errors import Refused
from records.framework.forms import RecordForm, form_for
from records.framework.listing import Filters
from records.framework.resource import Resource, Value, register
from records.history.acts import Act
from records.models import Record
from records.roles import STAFF, Role

KEEPERS = (Role.ENGINEER,)


class LineForm(RecordForm):
    class Meta:
        model = Line
        fields = ["code", "name", "agency", "regime", "time_zone", "source"]
        widgets = {"time_zone": forms.Select(choices=zone_choices)}  # type: ignore[arg-type]
        with_details = True


def _history(asset: Asset) -> list[QuerySet[Record]]:
    parts = (asset.installations, asset.settings, asset.specifications, asset.links, asset.modifications)
    return [part(manager="everything").all() for part in parts]


def _judge(assets: list[Any]) -> None:
    conditions = conditions_of(assets)
    for asset in assets:
        asset.condition = conditions[asset.pk]


def _in_condition(assets: QuerySet[Asset], name: str, level: str) -> QuerySet[Asset]:
    conditions = conditions_of(assets.select_related("line"))
    return assets.filter(pk__in=among(pk for pk, condition in conditions.items() if condition.level == level))


def _filters(model: type[Asset], *fields: str) -> type[Filters]:
    """The condition comes last, so that it is worked out only for what the other filters leave."""
    meta = type("Meta", (), {"model": model, "fields": list(fields)})
    condition = ChoiceFilter(label="Condition", choices=Level.choices, method=_in_condition)
    return type(f"{model.__name__}Filters", (Filters,), {"Meta": meta, "condition": condition})


CONDITION = [
    Value("condition", "Condition", "status", lambda asset: asset.condition.level.value),
    Value("reasons", "Reasons", get=lambda asset: asset.condition.in_words),
]


def _configure(circuits: list[Any]) -> None:
    _judge(circuits)
    by_line = defaultdict(list)
    for circuit in circuits:
        by_line[circuit.line].append(circuit)
    for line, rows in by_line.items():
        held = mix.configurations(line, [row.pk for row in rows])
        for row in rows:
            row.configuration = held[row.pk]


def _save_wayside(act: Act, form: RecordForm) -> Asset:
    if form.instance.kind in OWN_PAGES:
        raise Refused(f"Add a {form.instance.kind} on its own page.", field="kind")
    return form.save()


def _assets(model: type[Asset], slug: str, *fields: str, **options: Any) -> Resource:
    shown = ["line", "code", "name", *fields, "note", "source"]
    usual: dict[str, Any] = {
        "form": staying(form_for(model, *shown), *{"line", "kind"} & set(shown)),
        "facts": [*(value.name for value in options.get("values", ())), *shown],
        "filters": _filters(
            model, "line", *(n for n in ("kind", "location", "track", "fleet") if n in fields)
        ),
        "badge": lambda asset: asset.condition.level.value,
        "prepare": _judge,
        "cells_are_steady": True,
        "search": ["code", "name", "external_id", "dot_number"],
        "section": "Assets",
        "writers": KEEPERS,
        "actions": [CHANGE_SETTING],
        "empty": "None yet. Add one, or import a spreadsheet under Data.",
        "owns": lambda asset: asset.kind == model.only,
    }
    if model is Circuit:
        usual |= {"form": correctable(usual["form"]), "save": save_or_correct}
    options["values"] = [*CONDITION, *options.get("values", ())]
    return register(Resource(model=model, slug=slug, history=_history, attachments=True, **usual | options))


register(
    Resource(
        model=Line,
        slug="lines",
        section="Assets",
        columns=["code", "name", "agency", "regime", "origin"],
        search=["code", "name", "agency"],
        empty="Start here: add a line, then import its circuits.",
        writers=KEEPERS,
        form=LineForm,
        attachments=True,
    )
)
register(
    Resource(
        model=Location,
        slug="locations",
        section="Assets",
        columns=["code", "name", "kind", "line"],
        filters=["line", "kind"],
        search=["code", "name"],
        empty="None yet. Importing circuits creates their rooms.",
        writers=KEEPERS,
        form=staying(form_for(Location, "line", "code", "name", "kind", "beside", "source"), "line"),
        attachments=True,
    )
)
# The pickers of other pages search this one, so it comes first and holds every kind.
register(
    Resource(
        model=Asset,
        slug="assets",
        columns=["code", "condition", "kind", "name", "location", "line"],
        values=CONDITION,
        prepare=_judge,
        cells_are_steady=True,
        filters=_filters(Asset, "line", "kind", "location"),
        search=["code", "name", "external_id"],
    )
)
_assets(
    Circuit,
    "circuits",
    "location",
    "track",
    "marker",
    "length_ft",
    "grade_pct",
    "buffer_stop",
    "carrier_hz",
    "external_id",
    title="Track circuits",
    columns=["code", "condition", "line", "location", "track", "length_ft", "mix"],
    values=[
        Value("mix", "Manufacturer mix", "status", lambda circuit: circuit.configuration.status),
        Value("equipment", "Equipment", get=lambda circuit: str(circuit.configuration)),
    ],
    prepare=_configure,
    actions=[REPLACE, CHANGE_SETTING],
)
_assets(
    Asset,
    "wayside",
    "kind",
    "location",
    "track",
    "marker",
    "equipment_type",
    "crossing",
    "dot_number",
    "external_id",
    title="Wayside equipment",
    intro="Switches, signals, relays, timers, crossings and cables.",
    columns=["code", "condition", "kind", "name", "location", "line"],
    rows=lambda: Asset.objects.exclude(kind__in=OWN_PAGES),
    rows_are_steady=True,
    owns=lambda asset: asset.kind not in OWN_PAGES,
    save=_save_wayside,
)
_assets(Fleet, "fleets", columns=["code", "condition", "name", "line"])
_assets(
    Car,
    "cars",
    "fleet",
    "location",
    "equipment_type",
    "external_id",
    columns=["code", "condition", "fleet", "name", "line"],
)
register(
    Resource(
        model=Link,
        slug="links",
        intro="Each circuit names its own neighbors, so a joint takes two links.",
        columns=["label", "circuit", "side", "neighbour"],
        rows=lambda: Link.objects.select_related("circuit__line", "neighbour"),
        rows_are_steady=True,
        filters=["circuit", "neighbour"],
        writers=KEEPERS,
        form=form_for(Link, "circuit", "side", "neighbour"),
        parent="circuit",
    )
)
for model, slug, dates, writers in (
    (Modification, "modifications", ["made_at"], FITTERS),
    (Observation, "observations", ["start", "end"], STAFF),
):
    register(
        Resource(
            model=model,
            slug=slug,
            columns=["title", "asset", *dates, "note"],
            rows=model.objects.select_related("asset__line").all,
            rows_are_steady=True,
            filters=["asset"],
            writers=writers,
            form=form_for(model, "asset", "title", *dates, "note", "source"),
            parent="asset",
            attachments=True,
        )
    )
