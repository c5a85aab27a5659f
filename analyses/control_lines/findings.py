"""Gives each short row one finding: its own, or that of the typed block which describes the same stop."""

from collections.abc import Iterator, Sequence
from functools import cache

from django.db.models import Case, Exists, F, Func, JSONField, OuterRef, Q, Subquery, When

from analyses.control_lines import stored
from analyses.control_lines.inputs import territory_of
from analyses.gathering import Pins
from analyses.methods import Json
from analyses.models import Run
from analyses.models.control_lines import ControlLine, LostTrainSpeed
from assets.conditions import Level, Reason
from assets.models import Asset, Block, Circuit, Line
from calculations.control_lines.checking import RowCheck, check_shunt
from hazards.models import Finding, with_status
from records.evidence.snapshots import all_of
from records.history.acts import advisory_lock
from records.models import Record, about
from records.remembering import may_name, note_rewritten, remembered

RULE = "braking"
# By whether the finding is still open.
_UNSETTLED = {
    True: (Level.UNSAFE, "an open braking finding"),
    False: (Level.ATTENTION, "a closed braking finding that waits for a second person"),
}


def findings_about(model: type[Record], line: Line) -> dict[int, Finding]:
    """By the id of their subject."""
    findings = Finding.objects.filter(rule=RULE, line=line, about_table=model._meta.db_table)
    return {finding.about_id: finding for finding in findings.select_related("evidence")}


def hand_over(finding: Finding, subject: Record) -> None:
    """The same stop has a new record. Its finding goes with it, so that it is neither lost nor doubled."""
    Finding.objects.filter(pk=finding.pk).update(**about(subject))


def pair(line: Line, run: Run) -> Iterator[tuple[Record, Pins, Json]]:
    """Each row that fails or has a finding, with the circuits that it crosses."""
    _index_lost_trains(line, run)
    ids = {(shunt, train): pk for shunt, train, _, pk in stored.keyed_rows(line)}
    own, of_blocks = _with_those_of_retired_rows(line, ids), findings_about(Block, line)
    rows = [
        row
        for row in run.results["rows"]
        if (key := (row["shunt"], row["train"])) in ids and (row["verdict"] == "fail" or ids[key] in own)
    ]
    records = ControlLine.objects.select_related("shunt", "train").in_bulk(
        [ids[row["shunt"], row["train"]] for row in rows]
    )
    blocks = {block.code: block for block in Block.objects.filter(line=line)}
    circuits = {circuit.code: circuit for circuit in Circuit.objects.filter(line=line)} if rows else {}
    checks = _checked_again(run, {row["shunt"] for row in rows})
    for row in rows:
        record, check = records[ids[row["shunt"], row["train"]]], checks[row["shunt"], row["train"]]
        pins: Pins = [record, all_of(ControlLine, shunt=record.shunt), record.shunt, record.train]
        pins += [circuits[name] for name in check.circuits[1:-1] if name in circuits]
        told = row | {"circuits": check.circuits}
        block = blocks.get(row.get("block", "")) if row["verdict"] == "fail" else None
        if block is None or (record.pk in own and block.pk in of_blocks):
            yield record, pins, told
        elif block.pk not in of_blocks or of_blocks[block.pk].evidence.passed is not False:
            if record.pk in own:
                hand_over(own[record.pk], block)
            yield block, [block, *pins], told


def _with_those_of_retired_rows(line: Line, ids: dict[tuple[str, str], int]) -> dict[int, Finding]:
    findings = findings_about(ControlLine, line)
    for shunt, train, _, retired in stored.keyed_rows(line, retired=True):
        successor = ids.get((shunt, train))
        if retired in findings and successor and successor not in findings:
            findings[successor] = findings.pop(retired)
            hand_over(findings[successor], ControlLine(pk=successor))
    return findings


def _checked_again(run: Run, shunts: set[str]) -> dict[tuple[str, str], RowCheck]:
    """A run's results leave out the routes, which only these few rows need."""
    if not shunts:
        return {}
    territory, chart = territory_of(run.inputs), run.inputs["chart"]
    return {
        (shunt, row.train): row
        for shunt in shunts
        for row in check_shunt(territory, shunt, chart[shunt]).rows
    }


def _index_lost_trains(line: Line, run: Run) -> None:
    advisory_lock("findings")  # Every writer of an index takes this before the index's mark.
    ids = dict(Circuit.objects.filter(line=line).values_list("code", "pk"))
    LostTrainSpeed.objects.filter(circuit__line=line).delete()
    speeds = [
        LostTrainSpeed(
            circuit_id=ids[row["circuit"]], **{name: row[name] for name in row if name != "circuit"}
        )
        for row in run.results["lost_trains"]
        if row["circuit"] in ids
    ]
    LostTrainSpeed.objects.bulk_create(speeds, 5000)
    note_rewritten(LostTrainSpeed)


def arrival_mph(asset: OuterRef) -> Case:
    """Few assets have one, and asking that first takes one look at the table for all of them."""
    speeds, column = LostTrainSpeed.objects.all(), vars(asset)["name"]
    own = Subquery(speeds.filter(circuit=asset).values("arrival_mph"))
    return Case(When(Q((f"{column}__in", speeds.values("circuit"))), then=own))


def short_rows(assets: Sequence[Asset]) -> Iterator[Reason]:
    """A short row makes each of its circuits unsafe. Its finding already speaks for the one that it is on."""
    circuits = {(asset.line_id, asset.code): asset.pk for asset in assets if asset.kind == Asset.Kind.CIRCUIT}
    lines = frozenset(line for line, _ in circuits)
    if not (lines and may_name(ControlLine, "line", lines)):
        return
    for line, code, told_on, level, words, url in _in_short_rows(lines):
        pk = circuits.get((line, code))
        if pk and pk != told_on:
            yield Reason(pk, level, words, url)


@remembered
def _in_short_rows(lines: frozenset[int]) -> list[tuple[int, str, int | None, Level, str, str]]:
    """The line and code of each circuit, the asset that the finding is on, and what to say."""
    charted = Exists(ControlLine.everything.filter(line=OuterRef("line")))
    unsettled = Q(status=Finding.Status.OPEN) | Q(confirmed=False)
    findings = with_status().filter(charted, unsettled, rule=RULE, line__in=lines)
    between_of_blocks, found = cache(_between_of_blocks), []
    for finding in findings.select_related("evidence"):
        if finding.about_table == ControlLine._meta.db_table:
            crossed = finding.evidence.details.get("circuits", ())
        else:
            crossed = between_of_blocks(finding.line_id).get(finding.subject, ())
        level, state = _UNSETTLED[finding.status == Finding.Status.OPEN]
        words, url = (
            f"The stop {finding.subject}, which includes it, has {state}.",
            finding.get_absolute_url(),
        )
        found += [(finding.line_id, code, finding.asset_id, level, words, url) for code in crossed]
    return found


def _between_of_blocks(line: int) -> dict[str, list[str]]:
    """A block knows only its two ends. The database picks out its rows, since a whole run can be large."""
    rows = Func(
        F("results"),
        template="jsonb_path_query_array(%(expressions)s, '$.rows[*] ? (exists(@.block))')",
        output_field=JSONField(),
    )
    twins = stored.runs_of(line).annotate(twins=rows).values_list("twins", flat=True).first()
    return {row["block"]: row["circuits"][1:-1] for row in twins or ()}
