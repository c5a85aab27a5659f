"""A hazard takes in the findings that concern it, so that none waits to be linked by hand."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from django.db.models import Exists, OuterRef, QuerySet
from django.db.models.functions import Lower

from assets.models import Asset
from hazards.findings import rules
from hazards.log.categories import category_named, is_general
from hazards.models import Decision, Finding, Hazard
from hazards.models.findings import is_settled
from records.django_internals.subqueries import among, given_ids, prepared_list
from records.evidence.terms import Severity
from records.models import model_of

Link = Hazard.findings.through
Named = Hazard.assets.through


@dataclass
class _Candidate:
    """A finding, with every asset that it concerns."""

    pk: int
    line: int
    rule: str
    kind: str | None
    only_compliance: bool
    assets: set[int] = field(default_factory=set)


def concerns(category_name: str, finding: _Candidate) -> bool:
    """For a finding on an asset that the hazard names."""
    category = category_named(category_name)
    if category is None:
        # Nobody can tell which findings it is about, so all of them count.
        return True
    if category.holds(finding.rule, finding.kind):
        return True
    return is_general(finding.rule) and not finding.only_compliance


def take_in(hazards: QuerySet[Hazard], findings: QuerySet[Finding], deciding: bool = False) -> None:
    """Link each of these findings to each of these hazards that it concerns.

    A hazard that names no asset stands for its whole line, from when it is first decided.
    """
    by_asset = defaultdict(list)
    for named in Named.objects.filter(hazard__in=hazards).values_list(
        "asset", "hazard", "hazard__category", "hazard__duplicate_of", "hazard__removal_asked_by"
    ):
        asset, hazard, category, merged_into, merge_waits = named
        by_asset[asset].append((merged_into if merged_into and not merge_waits else hazard, category))
    line_wide = _line_wide(hazards, deciding)
    if not (by_asset or line_wide):
        return
    wanted = set()
    for finding in _candidates(findings.filter(line__in=hazards.values("line"))):
        for hazard, category in (pair for asset in finding.assets for pair in by_asset.get(asset, ())):
            if concerns(category, finding):
                wanted.add((hazard, finding.pk))
        for hazard, category in line_wide.get(finding.line, ()):
            if (known := category_named(category)) and known.holds(finding.rule, finding.kind):
                wanted.add((hazard, finding.pk))
    _link(wanted)


def able_to_take_in(hazards: Iterable[int]) -> list[int]:
    """Those that name an asset or have been decided. A new report has often done neither."""
    return prepared_list(_named_or_decided, hazards)


def _named_or_decided() -> QuerySet[Hazard, int]:
    either = [Exists(model.objects.filter(hazard=OuterRef("pk"))) for model in (Named, Decision)]
    hazards = Hazard.objects.filter(either[0] | either[1], pk__in=given_ids())
    return hazards.order_by().values_list("pk", flat=True)


def unsettled_findings() -> QuerySet[Finding]:
    return Finding.objects.exclude(is_settled())


def _line_wide(hazards: QuerySet[Hazard], deciding: bool) -> dict[int, list[tuple[int, str]]]:
    wide = hazards.filter(~Exists(Named.objects.filter(hazard=OuterRef("pk")))).exclude(category="")
    if not deciding:
        wide = wide.filter(
            Exists(Decision.objects.filter(hazard=OuterRef("pk"), outcome__in=["closed", "accepted"]))
        )
    by_line = defaultdict(list)
    for pk, line, category in wide.order_by().values_list("pk", "line", "category"):
        by_line[line].append((pk, category))
    return by_line


def _candidates(findings: QuerySet[Finding]) -> list[_Candidate]:
    found = []
    of_other_records: dict[str, dict[int, list[_Candidate]]] = defaultdict(lambda: defaultdict(list))
    columns = ("pk", "line", "rule", "asset", "asset__kind", "evidence__severity", "about_table", "about_id")
    for pk, line, rule, asset, kind, severity, table, about in findings.order_by().values_list(*columns):
        severity = severity or (rules()[rule].severity if rule in rules() else "")
        found.append(_Candidate(pk, line, rule, kind, severity == Severity.COMPLIANCE, {asset} - {None}))
        if table != Asset._meta.db_table:
            of_other_records[table][about].append(found[-1])
    for table, by_subject in of_other_records.items():
        for subject, assets in _assets_of(table, by_subject).items():
            for candidate in by_subject[subject]:
                candidate.assets |= assets
    _add_fleets_and_cars(found)
    return found


def _assets_of(table: str, ids: Collection[int]) -> dict[int, set[int]]:
    """Those that a record such as a block or a change point refers to. A block names its circuits."""
    model = model_of(table)
    keys = [each.attname for each in model._meta.concrete_fields if each.related_model is Asset]
    subjects = list(model._base_manager.filter(pk__in=among(ids)))
    codes = {place for subject in subjects for place in _circuits_named(subject)}
    circuits = Asset.objects.annotate(key=Lower("code")).filter(key__in={code for _, code in codes})
    named = {(line, code): pk for line, code, pk in circuits.values_list("line", "key", "pk")}
    return {
        subject.pk: {pk for key in keys if (pk := getattr(subject, key))}
        | {named[place] for place in _circuits_named(subject) if place in named}
        for subject in subjects
    }


def _circuits_named(subject: object) -> list[tuple[object, str]]:
    values = vars(subject)
    return [(values.get("line_id"), values[name].lower()) for name in ("train", "shunt") if values.get(name)]


def _add_fleets_and_cars(candidates: list[_Candidate]) -> None:
    """What is found of a fleet holds for its cars, and what is found of a car concerns its fleet."""
    related = defaultdict(set)
    cars = Asset.objects.filter(line__in={each.line for each in candidates}, fleet__isnull=False)
    for car, fleet in cars.values_list("pk", "fleet"):
        related[car].add(fleet)
        related[fleet].add(car)
    for candidate in candidates:
        candidate.assets |= {other for asset in candidate.assets for other in related.get(asset, ())}


def _link(pairs: Iterable[tuple[int, int]]) -> None:
    if wanted := set(pairs):
        linked = Link.objects.filter(
            hazard__in=among({hazard for hazard, _ in wanted}), finding__in=among({pk for _, pk in wanted})
        )
        new = sorted(wanted - set(linked.values_list("hazard", "finding")))
        Link.objects.bulk_create(
            [Link(hazard_id=h, finding_id=f) for h, f in new], 2000, ignore_conflicts=True
        )
