"""Flags a typed block that disagrees with its circuits or with the chart."""

from collections.abc import Iterator

from django.db.models import Exists, OuterRef, QuerySet

from analyses.control_lines import findings, stored
from analyses.gathering import Pins
from analyses.gathering.blocks import block_inputs
from analyses.models.control_lines import ControlLine
from assets.models import Asset, Block, CabCode, Circuit, Line, Link
from calculations import braking, control_lines
from calculations.checks import BadInput
from calculations.control_lines.blocks import disagreements
from calculations.control_lines.routes import routes_between
from hazards.findings import Outcome
from hazards.models import Finding
from records.django_internals.subqueries import given_id, given_ids, prepared_list
from records.evidence.snapshots import Result, all_of
from records.evidence.terms import Severity, Term

RULE = "block_circuits"


def comparable() -> QuerySet[Block]:
    """Blocks on a line whose circuits have grades, and any that is already flagged."""
    graded = Circuit.objects.filter(line=OuterRef("line"), grade_pct__isnull=False)
    flagged = Finding.objects.filter(rule=RULE, about_id=OuterRef("pk"))
    return Block.everything.filter(Exists(flagged) | Exists(graded))


def blocks_beside(model: type[Asset | CabCode | ControlLine], ids: set[int]) -> list[int]:
    changed = Circuit.everything if model is Asset else model.everything
    lines = set(changed.filter(pk__in=ids).values_list("line", flat=True))
    return list(comparable().filter(line__in=lines).values_list("pk", flat=True))


def blocks_beside_links(ids: set[int]) -> list[int]:
    return blocks_beside(Asset, set(Link.everything.filter(pk__in=ids).values_list("circuit", flat=True)))


def compare_blocks(ids: set[int]) -> Iterator[Outcome]:
    by_line: dict[Line, list[Block]] = {}
    for block in prepared_list(_comparable_among, ids, len(ids) == 1):
        by_line.setdefault(block.line, []).append(block)
    for line, blocks in by_line.items():
        railway = _Railway(line, blocks)
        for block in blocks:
            result = railway.compare(block)
            if result.passed:
                railway.take_over_the_rows_finding(block)
            yield Outcome(block, result)


def _comparable_among(is_one: bool) -> QuerySet[Block]:
    """One block has a query of its own, whose plan reads the circuits of only its line."""
    wanted = comparable().filter(pk=given_id()) if is_one else comparable().filter(pk__in=given_ids())
    return wanted.select_related("line", "fleet")


class _Railway:
    def __init__(self, line: Line, blocks: list[Block]) -> None:
        self.network = control_lines.Network(
            control_lines.Circuit(**each) for each in stored.circuit_inputs(line)
        )
        self.circuits = {circuit.code: circuit for circuit in Circuit.objects.filter(line=line)}
        self.ends = stored.BlockEnds(self.circuits)
        self.codes = {code.code_ppm: code for code in CabCode.objects.filter(line=line)}
        rows = ControlLine.objects.filter(
            line=line, shunt__code__in={self.ends.of(block)[0] for block in blocks}
        )
        self.rows = {(row.shunt.code, row.train.code): row for row in rows.select_related("shunt", "train")}
        self.shared: Pins = [stored.layout_of(line), all_of(CabCode, self.codes.values(), line=line)]
        self.of_rows = findings.findings_about(ControlLine, line)
        self.of_blocks = findings.findings_about(Block, line)

    def compare(self, block: Block) -> Result:
        pins: Pins = [block, *self.shared]
        shunt, train = self.ends.of(block)
        if block.retired:
            return _not_compared("It is no longer in use. A safety officer may dismiss the finding.", pins)
        if block.target_mph or not {train, shunt} <= self.circuits.keys():
            return _not_compared("It no longer describes a stop between two circuits in use.", pins)
        routes = routes_between(self.network, train, shunt)
        names = {train, shunt, *(place.name for route in routes for place in route.places())}
        pins += [
            *(self.circuits[name] for name in sorted(names)),
            all_of(ControlLine, shunt=self.circuits[shunt]),
        ]
        if not routes:
            return _not_compared(f"No route leads from {train} to {shunt}.", pins)
        if not (known := [route for route in routes if not route.lacks]):
            return _not_compared(f"{routes[0].lacks}.", pins)
        try:
            typed = braking.Block.from_dict(block_inputs(block)["block"])
        except BadInput as error:
            return _not_compared(str(error), pins)
        found = min((disagreements(typed, route, self._sent_mph(block)) for route in known), key=len)
        if not found:
            return Result(True, "It agrees with its circuits.", pins)
        severity = Severity.UNSAFE if any(each.flatters for each in found) else Severity.COMPLIANCE
        return Result(False, " ".join(each.words for each in found), pins, severity=severity)

    def _sent_mph(self, block: Block) -> float | None:
        """A block of one fleet may be typed with the code's freight speed."""
        row = self.rows.get(self.ends.of(block))
        if row is None or (row.code_ppm and row.code_ppm not in self.codes):
            return None
        code = self.codes.get(row.code_ppm)
        if code and block.fleet and code.freight_mph == block.authorized_mph:
            return code.freight_mph
        return (code.passenger_mph if code else 0) or 0

    def take_over_the_rows_finding(self, block: Block) -> None:
        """A block that is typed in after its short row would otherwise raise the same finding again."""
        row = self.rows.get(self.ends.of(block))
        finding = self.of_rows.get(row.pk) if row else None
        if row and finding and block.pk not in self.of_blocks and _short_on_average(finding):
            findings.hand_over(self.of_rows.pop(row.pk), block)


def _short_on_average(finding: Finding) -> bool:
    """A block knows only its average grade, and nothing of steps down or limits."""
    details = finding.evidence.details
    return details.get("margin_ft", 0) < 0 and not details.get("on_own_grades")


def _not_compared(why: str, pins: Pins) -> Result:
    return Result(None, why, pins, lacking={Term.COVERS: why})
