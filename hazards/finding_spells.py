"""When each finding last opened, as its history tells."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from hazards.models import Finding
from records import clock
from records.django_internals.plans import Recurring
from records.models import Change, Evidence
from records.remembering import changes_at

# `id + 0` keeps the planner on the row's own index, rather than walking all history by id.
_VERSIONS = Recurring(
    f"""SELECT c.row_id, c.id, c.revision_id, least(e.since, e.at), e.passed IS TRUE
    FROM records_change c
    JOIN {Evidence._meta.db_table} e ON e.id = (c.data ->> 'evidence_id')::bigint
    WHERE c.table_name = '{Finding._meta.db_table}' AND c.row_id = ANY (%(findings)s::bigint[])
    ORDER BY c.id + 0"""
)


class Spell(NamedTuple):
    """A run of evidence that did not pass: the change and the act that began it, and when that was so."""

    change: int
    revision: int
    began: datetime


def last_spells(findings: Iterable[int]) -> dict[int, Spell]:
    """The latest spell of each finding, whether or not a pass has ended it. It takes one query."""
    versions = _VERSIONS.rows(findings=list(findings))
    spells: dict[int, Spell] = {}
    running: set[int] = set()
    for finding, change, revision, began, passed in versions:
        if passed:
            running.discard(finding)
        elif finding not in running:
            running.add(finding)
            spells[finding] = Spell(change, revision, began)
    return spells


def last_failed_sources(findings: Iterable[int]) -> dict[int, int]:
    """The id of the record, such as a test, on which each finding last failed."""
    versions = Change.objects.filter(table_name=Finding._meta.db_table, row_id__in=findings)
    owners = dict(versions.values_list("data__evidence_id", "row_id"))
    failed = Evidence.objects.filter(pk__in=owners, passed=False, source_id__isnull=False).order_by("pk")
    return {owners[pk]: source for pk, source in failed.values_list("pk", "source_id")}


def age_days(finding: Finding, spell: Spell | None, lapsed_at: datetime | None) -> int | None:
    """How long it has been open, as of the clock. A pass that went stale counts from when it did."""
    if finding.status != Finding.Status.OPEN:
        return None
    now, evidence = clock.now(), finding.evidence
    ended = [at for at in (lapsed_at, evidence.expires_at) if at and at <= now]
    began = spell.began if spell and spell.began <= now else evidence.at
    since = min(ended) if evidence.passed and ended else began
    days = max((now - since).days, 0)
    changes_at(since + timedelta(days + 1))
    return days
