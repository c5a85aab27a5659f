"""One asset's facts, charts and history."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from assets import mix
from assets.models import Asset
from assets.timeline import timeline
from dossiers.content import words
from dossiers.document.railway import Equipment, LifeEvent
from maintenance.due import trends
from maintenance.due.statuses import due_for
from records import clock
from records.framework.display import plain

# The lane of a circuit's timeline that rests on passages, which have no history.
RATE_LANE = "Faults per 1,000"


class _Spell(NamedTuple):
    start: datetime | None
    end: datetime | None
    what: str
    value: str


def entry(asset: Asset, dated: bool) -> Equipment:
    is_circuit, rows = asset.kind == Asset.Kind.CIRCUIT, due_for([asset])
    facts = {
        "Kind": asset.get_kind_display(),
        "Description": asset.name,
        "Retired": asset.retired or None,
        "Location": asset.location,
        "Track": asset.track,
        "Chain marker": asset.marker,
        "Length (ft)": asset.length_ft,
        "Carrier (Hz)": asset.carrier_hz,
        "Fleet": asset.fleet,
        "DOT inventory number": asset.dot_number,
        "Neighbors": [link.neighbour for link in asset.links.select_related("neighbour")],
        "Equipment": mix.configuration(asset) if is_circuit else None,
        "Note": asset.note,
        "Source": asset.source,
    }
    charts = [chart for row in rows for chart in trends.charts(row)]
    if is_circuit and (drawn := timeline(asset, without=[RATE_LANE] if dated else [])):
        charts.insert(0, drawn)
    return Equipment(
        facts=[[label, text] for label, value in facts.items() if (text := plain(value))],
        mix=mix.configuration(asset).status if is_circuit else None,
        charts=[str(chart) for chart in charts if chart],
        warnings=[warning for row in rows for warning in trends.warnings(row)],
        history=_life(asset),
    )


def _life(asset: Asset) -> list[LifeEvent]:
    """What was installed, set, modified and seen, oldest first. It stops at the moment shown."""
    now, zone = clock.now(asset.zone), asset.zone
    spells = list(_spells(asset, ""))
    if asset.fleet:
        spells += _spells(asset.fleet, f" (fleet {asset.fleet})")
    spells.sort(key=lambda spell: spell.start or datetime.min.replace(tzinfo=UTC))
    return [
        {
            "from": plain(start, zone),
            "to": plain(end, zone) if end and end <= now else "",
            "what": what,
            "value": value,
        }
        for start, end, what, value in spells
        if not start or start <= now
    ]


def _spells(asset: Asset, whose: str) -> Iterator[_Spell]:
    for row in asset.installations.select_related("unit__manufacturer"):
        yield _Spell(row.installed, row.removed, row.get_slot_display(), str(row.unit))
    for setting in asset.settings.all():
        yield _Spell(
            setting.start, setting.end, words.setting(setting.name).capitalize() + whose, setting.shown
        )
    for modification in asset.modifications.all():
        yield _Spell(modification.made_at, None, f"Modified{whose}", modification.title)
    for seen in asset.observations.all():
        yield _Spell(seen.start, seen.end, f"Seen{whose}", seen.title)
