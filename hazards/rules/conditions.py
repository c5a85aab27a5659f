"""What findings say of an asset's condition."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from django.db.models import Model, Q, QuerySet

from assets.conditions import Level, Reason, source_of_reasons
from assets.models import Asset, Block, Kind
from assets.sharing import sharing_units
from hazards.finding_order import by_danger
from hazards.findings import evidence_in_words, rule_label, rules, with_evidence
from hazards.models import Finding, with_status
from records.django_internals.subqueries import among, given_ids, prepared_list
from records.evidence.terms import Severity
from records.models import tracked
from records.remembering import may_name, remembered

LEVELS: dict[str, Level] = {
    Severity.UNSAFE: Level.UNSAFE,
    Severity.RESTRICTIVE: Level.RESTRICTED,
    Severity.COMPLIANCE: Level.ATTENTION,
}
UNSETTLED = Q(status=Finding.Status.OPEN) | Q(confirmed=False)


class Known(NamedTuple):
    """A finding that is open, or closed with no confirmation yet."""

    finding: Finding
    level: Level
    text: str

    def of(self, asset: int, whose: str = "") -> Reason:
        return Reason(asset, self.level, f"{whose}{self.text}", self.finding.get_absolute_url())


def _unsettled(which: Q) -> Iterator[Known]:
    return _known(_worst_first(which))


def _worst_first(which: Q) -> QuerySet[Finding]:
    return by_danger(with_evidence().filter(which).filter(UNSETTLED)).defer("evidence__details")


def _known(unsettled: Iterable[Finding]) -> Iterator[Known]:
    for finding in unsettled:
        name = f"{rule_label(finding)} ({finding.code})"
        if finding.status == Finding.Status.OPEN:
            yield Known(finding, LEVELS[finding.severity], f"{name}: {evidence_in_words(finding)}")
        else:
            yield Known(finding, Level.ATTENTION, f"{name} is closed, and waits for a second person.")


def _by_asset(ids: set[int]) -> dict[int | None, list[Known]]:
    found = defaultdict(list)
    unsettled = prepared_list(_unsettled_ids, ids)
    for known in _known(prepared_list(_having_ids, unsettled)):
        found[known.finding.asset_id].append(known)
    return found


def _having_ids() -> QuerySet[Finding]:
    return _worst_first(Q(pk__in=given_ids()))


def _unsettled_ids() -> QuerySet[Finding, int]:
    """Most assets have none, and this query costs far less."""
    return with_status().filter(UNSETTLED, asset__in=given_ids()).order_by().values_list("pk", flat=True)


@source_of_reasons
def findings(assets: Sequence[Asset]) -> Iterator[Reason]:
    """Its own findings, and those of whatever it cannot be told apart from or depends on."""
    ids = {asset.pk for asset in assets}
    namesakes, bonded = _retired_namesakes(assets), sharing_units(assets)
    wholes = [asset.pk for asset in assets if asset.kind in (Kind.FLEET, Kind.CROSSING)]
    parts = list(Asset.objects.filter(Q(fleet__in=wholes) | Q(crossing__in=wholes))) if wholes else []
    fleets = {asset.fleet_id for asset in assets if asset.fleet_id}
    others = {*namesakes, *(each.other for each in bonded), *(part.pk for part in parts), *fleets}
    known = _by_asset(ids | others)
    for asset in assets:
        for each in known[asset.pk]:
            yield each.of(asset.pk)
        for each in known[asset.fleet_id]:
            yield each.of(asset.pk, f"Its fleet, {each.finding.subject}. ")
    for retired, successor in namesakes.items():
        for each in known[retired]:
            yield each.of(successor, "From before it was retired and added again. ")
    for part in parts:
        for each in known[part.pk]:
            if part.crossing_id:
                yield each.of(part.crossing_id, f"Its {part.get_kind_display().lower()} {part}. ")
            if part.fleet_id and each.level == Level.UNSAFE:
                yield each.of(part.fleet_id, f"Its car {part}. ")._replace(level=Level.ATTENTION)
    for shared in bonded:
        for each in known[shared.other]:
            if each.level == Level.UNSAFE:
                whose = f"It shares a {shared.kind} with {each.finding.subject}. "
                yield each.of(shared.circuit, whose)._replace(level=Level.ATTENTION)


def _retired_namesakes(assets: Sequence[Asset]) -> dict[int, int]:
    """For each retired asset with findings, the one in use that now has its line and code."""
    in_use = {(asset.line_id, asset.code.casefold()): asset.pk for asset in assets if not asset.retired}
    if not may_name(Asset, "line", {line for line, _ in in_use}, retired=True):
        return {}
    retired = Finding.objects.filter(line__in={line for line, _ in in_use}, asset__retired=True)
    return {
        pk: in_use[line, code.casefold()]
        for pk, line, code in retired.values_list("asset", "line", "asset__code")
        if (line, code.casefold()) in in_use
    }


@source_of_reasons
def findings_of_blocks(assets: Sequence[Asset]) -> Iterator[Reason]:
    """A block that is too short is so for the circuit that the train enters, and the one that it protects."""
    circuits = {(a.line_id, a.code.casefold()): a.pk for a in assets if a.kind == Kind.CIRCUIT}
    lines = frozenset(line for line, _ in circuits)
    if not may_name(Block, "line", lines):
        return
    for line, end, block, known in _at_ends_of_blocks(lines):
        if circuit := circuits.get((line, end)):
            yield known.of(circuit, f"Block {block}. ")


@remembered
def _at_ends_of_blocks(lines: frozenset[int]) -> list[tuple[int, str, str, Known]]:
    paths, found = paths_to_blocks(), []
    on_blocks = Q(line__in=lines, about_table__in=[m._meta.db_table for m in paths])
    known = {(each.finding.about_table, each.finding.about_id): each for each in _unsettled(on_blocks)}
    for model, path in paths.items():
        table = model._meta.db_table
        subjects = model._base_manager.filter(pk__in=among(pk for own, pk in known if own == table))
        names = (f"{path}{name}" for name in ("line", "code", "train", "shunt"))
        for pk, line, block, *ends in subjects.values_list("pk", *names) if known else ():
            found += [(line, (end or "").casefold(), block, known[table, pk]) for end in ends]
    return found


@source_of_reasons
def findings_of_fleets(assets: Sequence[Asset]) -> Iterator[Reason]:
    """A finding on a fleet's record, such as its design brake rate, is one on the fleet and its cars."""
    members = defaultdict(list)
    for asset in assets:
        if fleet := asset.pk if asset.kind == Kind.FLEET else asset.fleet_id:
            members[fleet].append(asset.pk)
    for model in _records_of_fleets() if members else ():
        fleets = dict(model._base_manager.filter(fleet__in=among(members)).values_list("pk", "fleet"))
        on_them = Q(about_table=model._meta.db_table, about_id__in=among(fleets))
        for known in _unsettled(on_them) if fleets else ():
            for member in members[fleets[known.finding.about_id]]:
                yield known.of(member, f"{known.finding.subject}. ")


@cache
def _records_of_fleets() -> list[type[Model]]:
    """Those that a check judges, and that cannot be without their fleet."""
    judged = {model for rule in rules().values() for model, column in rule.watches.items() if column == "id"}
    return [
        model
        for model in judged
        if any(field.name == "fleet" and not field.null for field in model._meta.concrete_fields)
    ]


@cache
def paths_to_blocks() -> dict[type[Model], str]:
    """Blocks, and the records that belong to one, such as a code change point."""
    paths: dict[type[Model], str] = {Block: ""}
    for model in tracked().values():
        if any(
            field.name == "block" and field.related_model is Block for field in model._meta.concrete_fields
        ):
            paths[model] = "block__"
    return paths
