"""A chart is a what-if until a second person approves it and it is put in service."""

from collections import Counter

from django.core.files.uploadedfile import UploadedFile

from analyses.control_lines import files, stored
from analyses.control_lines.inputs import territory_of
from analyses.gathering.control_lines import surroundings
from analyses.methods import Json, as_json
from analyses.methods.control_lines import answer, judged_rows, unchecked_rows
from analyses.models import Timetable
from analyses.models.control_lines import ChartRevision, ControlLine
from analyses.runs import analyze, refusing
from assets.models import Circuit, Line
from calculations.control_lines import Chart, Territory, check, propose, service
from calculations.control_lines.report import row_name
from records.errors import Refused
from records.history.acts import Act, advisory_lock
from records.history.signing import authors_of, sign
from records.roles import Role
from tabular import Options

Origin, Standing = ChartRevision.Origin, ChartRevision.Standing


class _Line:
    """A line as it stands now."""

    def __init__(self, line: Line) -> None:
        self.line, self.in_service = line, stored.chart_in_service(line)
        with refusing():
            self.inputs: Json = as_json(surroundings(line).inputs)
            self.territory: Territory = territory_of(self.inputs)

    def judge(self, chart: Chart) -> list[Json]:
        with refusing():
            review = check(self.territory, chart)
        return judged_rows(self.inputs, review) + unchecked_rows(self.inputs, self.territory, review)

    def keep(self, drawing: str, origin: str, chart: Chart) -> ChartRevision:
        train_ft = Timetable.objects.filter(line=self.line).values_list("train_length_ft", flat=True).first()
        return ChartRevision.objects.create(
            line=self.line,
            drawing=drawing,
            origin=origin,
            summary=f"{answer(self.judge(chart))} {self._changes(chart)}",
            chart=chart,
            replaces=self.in_service,
            inputs=self.inputs,
            costs=service.costs(self.territory, self.in_service, chart, train_ft or 0),
        )

    def _changes(self, chart: Chart) -> str:
        kinds = Counter(
            "added" if before is None else "removed" if after is None else "changed"
            for _, _, before, after in service.differences(self.in_service, chart)
        )
        tally = ", ".join(
            f"{kinds[kind]:,} {kind}" for kind in ("changed", "added", "removed") if kinds[kind]
        )
        return f"Against the rows in service: {tally or 'no change'}."


def refuse_taken(line: Line, drawing: str) -> None:
    if ChartRevision.objects.filter(line=line, drawing=drawing).exists():
        raise Refused(
            f"{line.code} already has a drawing {drawing}. Give the next revision.", field="drawing"
        )


def propose_fastest(act: Act, line: Line, drawing: str) -> ChartRevision:
    act.require(Role.ENGINEER)
    refuse_taken(line, drawing)
    now = _Line(line)
    if now.inputs["unplaced"]:
        raise Refused(f"No chart can be proposed. {now.inputs['unplaced'][0]}")
    with refusing():
        chart = propose(now.territory, now.in_service)
    if not chart:
        raise Refused(f"No circuit of {line.code} has another behind it. Link them to their neighbors.")
    return now.keep(drawing, Origin.FASTEST, chart)


def propose_from_file(act: Act, line: Line, drawing: str, file: UploadedFile) -> ChartRevision:
    """The file is the whole chart: once in service, it replaces every row."""
    act.require(Role.ENGINEER)
    refuse_taken(line, drawing)
    now = _Line(line)
    with refusing():
        circuits, codes = now.territory.network.circuits, now.territory.aspects
        table = files.read_chart_table(file.read(), circuits, codes, Options(), file.name or "")
    return now.keep(drawing, Origin.FILE, files.chart_of(table))


def draw_as_in_service(act: Act, line: Line, drawing: str) -> ChartRevision:
    act.require(Role.ENGINEER)
    refuse_taken(line, drawing)
    now = _Line(line)
    if not now.in_service:
        raise Refused(f"{line.code} has no control lines to draw. Import them first.")
    return now.keep(drawing, Origin.FIELD, now.in_service)


def approve(act: Act, revision: ChartRevision) -> None:
    """A drawing of what is already in service is filed at once, faults and all. Its findings stay open."""
    act.require(Role.SAFETY)
    if revision.standing != Standing.WHAT_IF:
        raise Refused("Only a what-if can be approved.")
    authors = authors_of(revision)
    _require_the_same_field(revision)
    if revision.origin == Origin.FIELD:
        _file_as_the_drawing(revision)
    else:
        _require_a_pass(revision)
        revision.standing = Standing.APPROVED
        revision.save(update_fields=["standing"])
    sign(act, revision, "Approved", authors=authors)


def put_in_service(act: Act, revision: ChartRevision) -> None:
    """Its rows become the line's, and are checked at once."""
    act.require(Role.ENGINEER)
    if revision.standing != Standing.APPROVED:
        raise Refused("Only an approved chart can be put in service.")
    _require_the_same_field(revision)
    _require_a_pass(revision)
    _replace_rows(revision)
    _file_as_the_drawing(revision)
    sign(act, revision, "Put in service")
    analyze(act, revision.line, stored.SERVICE)


def discard(act: Act, revision: ChartRevision) -> None:
    act.require(Role.ENGINEER)
    if revision.standing not in (Standing.WHAT_IF, Standing.APPROVED):
        raise Refused("A chart that has been in service stays on record.")
    revision.retired = True
    revision.save(update_fields=["retired"])


def _require_the_same_field(revision: ChartRevision) -> None:
    """Or it would undo, unseen, a change that was made after its differences were worked out."""
    advisory_lock("import")
    if change := next(service.differences(revision.replaces, stored.chart_in_service(revision.line)), None):
        raise Refused(
            "The chart in service has changed since this was made, at row "
            f"{row_name(change.train, change.shunt)}. Make a new revision."
        )


def _require_a_pass(revision: ChartRevision) -> None:
    rows = _Line(revision.line).judge(revision.chart)
    if worst := next(
        (row for verdict in ("fail", "unknown") for row in rows if row["verdict"] == verdict), None
    ):
        first = f"Row {row_name(worst['train'], worst['shunt'])}: " if worst["train"] else ""
        raise Refused(f"It does not pass on today's records. {answer(rows)} {first}{worst['summary']}")


def _file_as_the_drawing(revision: ChartRevision) -> None:
    earlier = ChartRevision.objects.filter(line=revision.line, standing=Standing.IN_SERVICE)
    earlier.update(standing=Standing.SUPERSEDED)
    revision.standing = Standing.IN_SERVICE
    revision.save(update_fields=["standing"])


def _replace_rows(revision: ChartRevision) -> None:
    line, source = revision.line, f"Drawing {revision.drawing}"
    circuits = dict(Circuit.objects.filter(line=line).values_list("code", "pk"))
    ids = {(shunt, train): pk for shunt, train, _, pk in stored.keyed_rows(line)}
    added: list[ControlLine] = []
    by_new_code: dict[float | None, list[int]] = {}
    for shunt, train, before, after in service.differences(revision.replaces, revision.chart):
        if before is None and after is not None:
            ends = {"shunt_id": circuits[shunt], "train_id": circuits[train]}
            added.append(ControlLine(line=line, code_ppm=after, source=source, **ends))
        else:
            by_new_code.setdefault(after, []).append(ids[shunt, train])
    ControlLine.objects.filter(pk__in=by_new_code.pop(None, [])).update(retired=True)
    for code_ppm, changed in by_new_code.items():
        ControlLine.objects.filter(pk__in=changed).update(code_ppm=code_ppm, source=source)
    ControlLine.objects.bulk_create(added, 2000)
