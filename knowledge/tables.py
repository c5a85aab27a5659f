"""The library, the glossary and exposure, as tables."""

from collections.abc import Iterator

from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register, values
from exchange.upserting import upsert
from knowledge.exposure.screening import SCREENS, screen_all
from knowledge.library.modes import TEXTS, WRITERS, draft_of, in_force
from knowledge.models import FailureMode, Term, lines_of
from records.errors import Refused
from tabular import Row, Text, YesNo

MODE_FIELDS = {"failure_mode": "code"} | {name: name for name in TEXTS}
TERM_FIELDS = {"term": "name", "also_called": "also_called", "meaning": "meaning"}


def import_modes(batch: Batch) -> None:
    """A row that differs from the revision in force becomes a draft, which a second person approves."""
    present = {mode.code: mode for mode in in_force()}
    first: dict[str, Row] = {}
    for row in batch:
        code = row["failure_mode"]
        if (earlier := first.setdefault(code, row)) is not row:
            batch.table.refuse(row, "failure_mode", f"Row {earlier.number} has the same failure mode.")
            continue
        with batch.trying(row, MODE_FIELDS):
            _import_mode(batch, row, present.get(code))


def _import_mode(batch: Batch, row: Row, approved: FailureMode | None) -> None:
    given = {name: row[name] or "" for name in TEXTS if batch.table.has(name)}
    if given.get("screen") and given["screen"] not in SCREENS:
        raise Refused("This version of Railcase has no such screen. Leave it blank.", field="screen")
    draft = draft_of(row["failure_mode"])
    stored = draft if draft.pk else approved
    if approved and not _differences(approved, given):
        return batch.compared(row, approved.code, {})
    if approved and row.get("supplied"):
        batch.table.warn(
            row,
            f"“{approved.code}” is marked as supplied with Railcase, and differs from the text here, so it "
            "was left out. To bring it in as a draft, write no under “supplied”.",
        )
        return batch.compared(row, approved.code, {})
    differences = _differences(stored, given) if stored else {}
    if stored is None or differences:
        for name in TEXTS:
            setattr(draft, name, given.get(name, getattr(stored, name, "")))
        draft.full_clean(exclude=["approved_at"], validate_constraints=False)
        draft.save()
    return batch.compared(row, draft.code, differences) if stored else batch.added(row, draft.code)


def _differences(mode: FailureMode, given: dict[str, str]) -> dict[str, tuple[str, str]]:
    pairs = {name: (getattr(mode, name), text) for name, text in given.items()}
    return {name: (old, new) for name, (old, new) in pairs.items() if _words(old) != _words(new)}


def _words(text: str) -> list[list[str]]:
    return [line.split() for line in lines_of(text)]


def import_terms(batch: Batch) -> None:
    def own(term: Term, differences: object) -> None:
        term.shipped = False

    upsert(batch, Term.objects, TERM_FIELDS, key=["term"], check=own)


def exposure_rows(scope: Scope) -> Iterator[dict[str, object]]:
    assert scope.line
    for mode, leads in screen_all(scope.line):
        for lead in leads:
            reason = lead.reason if lead.exposed else f"Not judged: {lead.reason}"
            yield {
                "failure_mode": mode.code,
                "asset": str(lead.subject),
                "reason": reason,
                "exposed": lead.exposed or None,
            }


register(
    Kind(
        "failure-modes",
        "Failure modes",
        columns=[
            Text("failure_mode", required=True, longest=60),
            *(Text(name) for name in TEXTS),
            YesNo("supplied"),
        ],
        derived=["revision"],
        rows=lambda scope: values(in_force(), MODE_FIELDS | {"revision": "revision", "supplied": "shipped"}),
        apply=import_modes,
        importers=WRITERS,
        per_line=False,
        resource="failure-modes",
        help="Lessons from another agency arrive as drafts.",
    )
)
register(
    Kind(
        "glossary",
        "Glossary",
        columns=[Text("term", required=True), Text("also_called"), Text("meaning")],
        rows=lambda scope: values(Term.objects.all(), TERM_FIELDS),
        apply=import_terms,
        importers=WRITERS,
        per_line=False,
        resource="glossary",
    )
)
register(
    Kind(
        "exposure",
        "Exposure to failure modes",
        derived=["failure_mode", "asset", "reason", "exposed"],
        rows=exposure_rows,
    )
)
