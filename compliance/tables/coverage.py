"""Requirements, documents and coverage as tables. Claims go in, and every requirement's status comes out."""

from collections.abc import Iterator
from typing import Any

from analyses.kinds import AnalysisKind
from compliance import catalogs, documents
from compliance.coverage import coverage_by_catalogue
from compliance.forms import followed_procedures
from compliance.models import Catalogue, Claim, Document, Requirement, System
from compliance.terms import KINDS
from exchange.batches import Batch, Differences, Scope
from exchange.kinds import Kind, register, values
from exchange.upserting import upsert
from hazards.log.categories import names as category_names
from hazards.tables.cells import guard_statuses, note_statuses, read_hazards
from records.errors import Refused
from records.roles import Role
from tabular import Choice, Date, List, Text, YesNo

_SAYS = {
    Claim.Says.MET.value: ["yes"],
    Claim.Says.PARTIAL.value: ["partly met", "partially met"],
    Claim.Says.NOT_MET.value: ["no"],
    Claim.Says.NOT_APPLICABLE.value: ["n/a"],
}
ANALYSES = List("analyses", of=Choice("analysis", {each.value: [each.label] for each in AnalysisKind}))
PROCEDURES = List("procedures", aliases=["tests"])
COLUMNS = [
    Text("system", required=True, longest=60, help="Unknown systems are created."),
    Text("requirement", required=True, aliases=["citation"]),
    Choice("claim", _SAYS, required=True, blank=True, help="Empty where nothing is claimed."),
    Text("means"),
    ANALYSES,
    PROCEDURES,
    List("documents"),
    List("hazards"),
]
REQUIREMENT_FIELDS = {"catalogue": "catalogue", "requirement": "code", "text": "text"} | {
    name: name for name in ("analyses", "procedures", "categories", "documents", "covers")
}
DOCUMENT_FIELDS = {
    "document": "code",
    **{name: name for name in ("title", "reference", "issued_on", "expires_on")},
}


def _find_or_create(batch: Batch, column: str, records: Any, **within: Any) -> None:
    """A name that differs from a known one only in its case is a slip more often than something new."""
    known = {each.code: each for each in records.filter(**within)}
    spellings = {code.casefold(): code for code in known}
    for row in batch:
        code = row[column]
        if code not in known and (usual := spellings.setdefault(code.casefold(), code)) != code:
            batch.table.refuse(row, column, f"It differs from {usual} only in its capitals.")
        elif code not in known:
            known[code] = records.create(code=code, **within)
            batch.created(f"{column}s", code)
    batch.resolve(column, known, f"There is no such {column}.")


def import_coverage(batch: Batch) -> None:
    _find_or_create(batch, "system", System.objects, line=batch.line)
    requirements = {each.code: each for each in Requirement.objects.all()}
    batch.resolve("requirement", requirements, "It is not in the catalog. Write it as 236.1005(a)(1)(i).")
    procedures = {code: code for code in followed_procedures()}
    batch.resolve("procedures", procedures, "The due list follows no such procedure.")
    kept = {each.code: each for each in Document.objects.filter(line=batch.line)}
    batch.resolve("documents", kept, f"Line {batch.line} has no such document.")
    read_hazards(batch, "hazards")
    claims = Claim.objects.filter(system__line=batch.line)
    _pass_over_unclaimed(batch, set(claims.values_list("system", "requirement")))
    upsert(batch, claims, {column.name: column.name for column in COLUMNS}, key=["system", "requirement"])


def _pass_over_unclaimed(batch: Batch, claimed: set[tuple[int, int]]) -> None:
    """An export lists the requirements that have no claim too, and those rows must read back."""
    for row in batch:
        if row["claim"] is not None:
            continue
        if (row["system"].pk, row["requirement"].pk) in claimed:
            batch.table.refuse(row, "claim", "A claim is on record. To withdraw it, retire it on its page.")
        elif any(row.get(column.name) for column in COLUMNS[3:]):
            batch.table.refuse(row, "claim", "A row that gives means or evidence needs a claim.")
        else:
            batch.report.unchanged += 1
    batch.table.rows = [row for row in batch if row["claim"] is not None]


def coverage_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    systems = System.objects.filter(line=scope.line)
    parts = coverage_by_catalogue(systems)
    claims = Claim.objects.filter(system__in=systems).prefetch_related("documents", "hazards")
    stated = {
        claim.pk: {name: getattr(claim, name) for name in ("claim", "means", "analyses", "procedures")}
        | {name: [each.code for each in getattr(claim, name).all()] for name in ("documents", "hazards")}
        for claim in claims
    }
    for system in systems:
        for part in parts[system.pk]:
            for requirement, claim, status, reason in part.rows:
                yield (stated[claim.pk] if claim else {}) | {
                    "system": system.code,
                    "requirement": requirement.code,
                    "status": status,
                    "catalogue": part.catalogue.code,
                    "benchmark": part.benchmark,
                    "because": reason,
                }


def import_requirements(batch: Batch) -> None:
    def check(requirement: Requirement, differences: Any) -> None:
        catalogs.check_requirement(requirement, (differences or {}).get("catalogue", [None])[0])

    _find_or_create(batch, "catalogue", Catalogue.objects)
    batch.resolve(
        "procedures",
        {code: code for code in followed_procedures()},
        "The due list follows no such procedure.",
    )
    upsert(batch, Requirement.objects, REQUIREMENT_FIELDS, key=["requirement"], check=check)


def import_documents(batch: Batch) -> None:
    def check(document: Document, differences: Differences | None) -> None:
        if reason := documents.why_locked(document):
            raise Refused(reason)

    within = {"line": batch.line}
    stored = {each.code: each for each in Document.objects.filter(**within).select_related("line")}
    batch.respell("document", stored)
    guard_statuses(batch, [(row, stored.get(row["document"])) for row in batch], ["current"])
    note_statuses(
        upsert(batch, Document.objects, DOCUMENT_FIELDS, key=["document"], within=within, check=check)
    )


def document_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    for each in Document.objects.filter(line=scope.line).select_related("line"):
        yield {name: getattr(each, field) for name, field in DOCUMENT_FIELDS.items()} | {
            "status": each.status
        }


register(
    Kind(
        "coverage",
        "Coverage of requirements",
        columns=COLUMNS,
        derived=["status", "catalogue", "benchmark", "because"],
        rows=coverage_rows,
        apply=import_coverage,
        importers=(Role.SAFETY,),
        resource="systems",
    )
)
register(
    Kind(
        "requirements",
        "Requirement catalogs",
        columns=[
            Text(
                "catalogue",
                required=True,
                longest=60,
                aliases=["catalog"],
                help="Unknown catalogs are created.",
            ),
            Text(
                "requirement",
                required=True,
                aliases=["citation", "id", "uid"],
                help="Unique among all catalogs.",
            ),
            Text("text", required=True, aliases=["object text", "description"]),
            ANALYSES,
            PROCEDURES,
            List("categories", of=Choice("category", {name: [] for name in category_names()})),
            YesNo("documents", help="Yes where an approved document bears on it."),
            List("covers", of=Choice("kind", {kind: [label] for kind, label in KINDS.items()})),
        ],
        rows=lambda scope: values(
            Requirement.objects.all(), REQUIREMENT_FIELDS | {"catalogue": "catalogue__code"}
        ),
        apply=import_requirements,
        importers=(Role.SAFETY,),
        per_line=False,
        resource="requirements",
    )
)
register(
    Kind(
        "documents",
        "Documents",
        columns=[
            Text("document", required=True),
            Text("title", help="Required for a new document."),
            Text("reference", aliases=["kept at"]),
            Date("issued_on", aliases=["issued"]),
            Date("expires_on", aliases=["expires", "expiry"], help="Required for a new document."),
        ],
        derived=["status"],
        rows=document_rows,
        apply=import_documents,
        importers=documents.KEEPERS,
        resource="documents",
    )
)
