"""A line's safety case as plain items and the links between them, for tools that know nothing of Railcase."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.db.models import Max

from assets.models import Asset, Line
from compliance.coverage import coverage_by_catalogue
from compliance.links import links
from compliance.models import Document
from compliance.recommendations import standings
from hazards.findings import evidence_in_words, rule_label, with_evidence
from hazards.models import Control, Finding, Hazard, name_of
from hazards.models.status import with_status_and_risk
from records import clock
from records.django_internals.subqueries import among
from records.framework.display import plain
from records.models import Change, Record, details_of


class Item(NamedTuple):
    """`key` stays the same from one export to the next. `record` is None for an unclaimed requirement."""

    key: str
    kind: str
    code: str
    text: str
    facts: dict[str, str]
    record: Any


def outline(line: Line) -> list[Item]:
    return [*_requirements(line), *_recommendations(line), *_hazards(line), *_evidence(line)]


def relations(items: list[Item]) -> Iterator[tuple[Item, str, Item]]:
    by_model: dict[Any, dict[int, Item]] = {}
    for item in items:
        if item.record:
            by_model.setdefault(item.record._meta.concrete_model, {})[item.record.pk] = item
    for link in links():
        if (uppers := by_model.get(link.upper)) and (lowers := by_model.get(link.lower)):
            pairs = sorted(link.pairs(upper=list(uppers)))
            yield from ((uppers[a], link.verb, lowers[b]) for a, b in pairs if b in lowers)
    assets = by_model.get(Asset, {})
    for item in by_model.get(Finding, {}).values():
        if item.record.asset_id in assets:
            yield item, "concerns", assets[item.record.asset_id]


def last_changes(items: list[Item]) -> dict[str, datetime]:
    """When each asset, control and document last changed, by its item's key.

    The others are left out. Their status follows from many records, and a tool that took their own row's
    date would skip them when that status had changed.
    """
    written = {}
    for model in (Asset, Control, Document, Hazard):
        ids = among(item.record.pk for item in items if isinstance(item.record, model))
        changes = Change.objects.filter(
            table_name=model._meta.db_table, row_id__in=ids, revision__at__lte=clock.now()
        )
        written[model] = dict(changes.order_by().values_list("row_id").annotate(Max("revision__at")))
    found = {}
    for item in items:
        record = item.record
        if isinstance(record, Control):
            # Its number begins with its hazard's.
            others = [
                written[Hazard].get(record.hazard_id),
                record.due and clock.end_of(record.due, record.zone),
            ]
        elif isinstance(record, Document):
            issued = record.issued_on and clock.end_of(record.issued_on - timedelta(1), record.zone)
            others = [issued, clock.end_of(record.expires_on, record.zone)]
        elif isinstance(record, Asset):
            others = []
        else:
            continue
        if own := written[record._meta.concrete_model].get(record.pk):
            found[item.key] = max(each for each in (own, *others) if each and each <= clock.now())
    return found


def _item(record: Any, code: str, text: str, status: str, **facts: Any) -> Item:
    kind = record._meta.concrete_model.__name__
    told = {name.replace("_", " ").capitalize(): plain(value, record.zone) for name, value in facts.items()}
    return Item(f"{kind.lower()}-{record.pk}", kind, code, text, {"Status": status} | told, record)


def _requirements(line: Line) -> Iterator[Item]:
    systems = list(line.systems.all())
    parts = coverage_by_catalogue(systems)
    for system, part in ((each, own) for each in systems for own in parts[each.pk]):
        for requirement, claim, status, reason in part.rows:
            facts = {
                "Status": status,
                "System": system.code,
                "Catalogue": part.catalogue.code,
                "Benchmark": plain(part.benchmark),
                "Means": claim.means if claim else "",
                "Because": reason,
            }
            key, code = f"requirement-{system.pk}-{requirement.pk}", f"{system}, {requirement}"
            yield Item(key, "Requirement", code, requirement.text, facts, claim)


def _fields(record: Record, *names: str) -> dict[str, object]:
    return {name: getattr(record, name) for name in names}


def _recommendations(line: Line) -> Iterator[Item]:
    every = line.recommendations.all()
    standing = standings(every)
    for each in every:
        facts = _fields(
            each, "addressee", "source", "actions", "responsible", "due", "approved_on", "progress"
        )
        yield _item(each, each.code, each.title, standing[each.pk].status, **facts)


def _hazards(line: Line) -> Iterator[Item]:
    for hazard in with_status_and_risk(line.hazards.prefetch_related("matrix")):
        yield _item(
            hazard,
            hazard.code,
            hazard.title,
            hazard.status,
            current_rating=hazard.current.code,
            initial_rating=hazard.initial.code,
            matrix=name_of(hazard.matrix),
            **_fields(
                hazard, "risk", "category", "description", "causes", "effects", "mishap", "owner", "source"
            ),
            **_fields(hazard, *details_of(Hazard)),
        )
    for control in Control.objects.filter(hazard__line=line).select_related("hazard__line"):
        facts = _fields(control, "precedence", "owner", "due", "method", "verified_at")
        yield _item(control, f"{control.hazard.code}/C-{control.pk}", control.title, control.status, **facts)


def _evidence(line: Line) -> Iterator[Item]:
    for each in with_evidence(line.findings.order_by("pk")):
        facts = {"check": rule_label(each), "subject": each.subject}
        yield _item(each, each.code, evidence_in_words(each), each.status, **facts)
    for document in Document.objects.filter(line=line).select_related("line"):
        facts = _fields(document, "reference", "expires_on")
        yield _item(document, document.code, document.title, document.status, **facts)
    affected = Hazard.assets.through.objects.filter(hazard__line=line).values("asset")
    named = line.assets.filter(pk__in=affected.union(line.findings.order_by().values("asset")))
    yield from (_item(asset, asset.code, asset.name, "", kind_of_asset=asset.kind) for asset in named)
