"""What has changed since the last issued dossier of the same kind and subject, or since a draft."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from assets.models import Line
from dossiers.content import occurrences, words
from dossiers.content.gathering import casework, railway
from dossiers.content.points import unsafe_findings
from dossiers.document.casework import FindingEntry
from dossiers.document.earlier import upgraded
from dossiers.document.whole import ChangeRow, Changes, Document, Known, blank
from dossiers.models import Dossier
from dossiers.scope import Scope
from records import clock
from records.errors import Refused
from records.framework.display import tone_of
from records.history import past

TONES = ["bad", "warn", "unknown", "neutral", "good"]
# What `since_draft` reads again. Judging every test would take too long for a page; conditions reflect them.
COMPARED_WITH_A_DRAFT = {"occurrences", "hazards", "findings", "conditions", "coverage", "recommendations"}
# Of what has overtaken a draft, the first page tells this many.
MOST_OVERTAKEN = 4
REPORT = "Report under 49 CFR"
UNSAFE = ", unsafe"
UNCONFIRMED = " (unconfirmed)"


class Badge(NamedTuple):
    status: str
    tone: str


ABSENT = Badge("not listed", "neutral")


def known_in(data: Document) -> Known:
    return Known(
        occurrences={str(each["occurrence"]): occurrences.standing(each) for each in data["occurrences"]},
        unsafe_findings=[each["finding"] for each in unsafe_findings(data)],
    )


def since_last_issue(line: Line, data: Document, scope: Scope | None = None) -> Changes | None:
    scope = scope or Scope(line)
    same = {name: getattr(scope, name) for name in ("line", "kind", "hazard", "asset", "location")}
    issued = Dossier.objects.filter(draft__isnull=False, **same).select_related("draft", "line")
    before = (each for each in issued if each.moment <= clock.now(line.zone))
    last = max(before, key=lambda each: (each.moment, each.pk), default=None)
    if last is None:
        return None
    try:
        earlier = upgraded(last.data())
    except Refused as error:
        return Changes(dossier=last.pk, reference=last.reference, problem=str(error), rows=[])
    rows = _compare(earlier, data)
    return Changes(dossier=last.pk, reference=last.reference, as_of=earlier["as_of"], rows=rows)


def since_draft(draft: Dossier) -> list[str]:
    """What has overtaken a draft, in sentences, the worst first."""
    scope, now = replace(draft.scope, as_of=None, known_at=None, full=False), blank()
    now["sections"] = [name for name in scope.usual if name in COMPARED_WITH_A_DRAFT]
    with past.known_at(None):
        casework.gather_standing(now, scope)
        if "conditions" in scope.usual:
            railway.gather_conditions(now, scope)
    rows = _compare(upgraded(draft.data()), now)
    return [*_grave_counted(rows), *map(_in_words, rows)]


def _grave_counted(rows: list[ChangeRow]) -> list[str]:
    """The first page has room for only a few, so it starts with their count where there are more."""
    nouns = [noun for row in rows if (noun := _grave_noun(row))]
    if len(nouns) <= MOST_OVERTAKEN:
        return []
    return [f"New or changed: {words.joined([words.count(n, noun) for noun, n in Counter(nouns).items()])}."]


def _grave_noun(row: ChangeRow) -> str:
    if row["now"] == "open" and row.get("about", "").endswith(UNSAFE):
        return "unsafe finding"
    kind = row["now"].partition(",")[0]
    return kind if kind in (occurrences.NOUNS["accident"], occurrences.NOUNS["wrong_side"]) else ""


def item_of(row: ChangeRow) -> str:
    return f"{row['item']} ({row['about']})" if "about" in row else row["item"]


def _in_words(row: ChangeRow) -> str:
    was, now = ("OK" if word == "ok" else word.replace("_", " ") for word in (row["was"], row["now"]))
    if row["was"] == ABSENT.status:
        return f"{item_of(row)}: new, {now}."
    return f"{item_of(row)}: was {was}, now {now}."


def _compare(earlier: Document, later: Document) -> list[ChangeRow]:
    """Accidents, wrong-side failures and unsafe findings come first, and then the rest, the worst first."""
    both = set.intersection(*(set(each["sections"]) - set(each["unrecorded"]) for each in (earlier, later)))
    was, now = dict(_badges(earlier, both)), dict(_badges(later, both))
    rows = [_row(item, was.get(item, ABSENT), now.get(item, ABSENT)) for item in now | was]
    if "findings" not in both and "findings" in later["sections"] and earlier["known"]:
        known = earlier["known"]["unsafe_findings"]
        raised = [each for each in unsafe_findings(later) if each["finding"] not in known]
        rows += [_row(_finding_item(each), ABSENT, Badge("open", "bad")) for each in raised]
    findings = {_finding_item(each): each for each in later["findings"]}
    changed = [row for row in rows if row["was"] != row["now"] and not _is_a_new_clock(row)]
    for row in changed:
        if finding := findings.get(row["item"]):
            row["about"] = words.uncapitalized(finding["check"]) + UNSAFE * (finding["severity"] == "unsafe")
    changed.sort(key=lambda row: TONES.index(row["now_tone"]))
    return sorted([*_occurred(earlier, later), *changed], key=lambda row: not _grave_noun(row))


def _is_a_new_clock(row: ChangeRow) -> bool:
    """One occurrence may start ten. Its own row stands for those that nobody has answered yet."""
    return row["item"].startswith(REPORT) and (row["was"], row["now"]) == (ABSENT.status, "undecided")


def _finding_item(finding: FindingEntry) -> str:
    return f"Finding {finding['finding']} {finding['subject']}"


def _row(item: str, was: Badge, now: Badge) -> ChangeRow:
    return ChangeRow(item=item, was=was.status, was_tone=was.tone, now=now.status, now_tone=now.tone)


def _occurred(earlier: Document, later: Document) -> Iterator[ChangeRow]:
    """Each occurrence that is new, or whose kind or harm has changed."""
    by_id = earlier["known"]["occurrences"] if earlier["known"] else {}
    # Earlier formats gave an occurrence no id, kind or harm.
    by_words = {(each["at"], each["description"]) for each in earlier["occurrences"] if not earlier["known"]}
    for each in later["occurrences"]:
        was, now = by_id.get(str(each["occurrence"])), occurrences.standing(each)
        if was == now or (each["at"], each["description"]) in by_words:
            continue
        item = f"Occurrence of {each['at']}"
        if "occurrences" in later["sections"]:
            item += f", {each['description'].rstrip('.')}"
        tone = "warn" if each["kind"] == "other" else "bad"
        yield _row(item, Badge(was, "neutral") if was else ABSENT, Badge(now, tone))


def _badges(data: Document, sections: set[str]) -> Iterator[tuple[str, Badge]]:
    if "hazards" in sections:
        for each in data["hazards"]:
            tone = "bad" if each["status"] == "reopened" else each["tone"]
            yield f"Hazard {each['hazard']}", Badge(f"{each['risk'] or 'unrated'}, {each['status']}", tone)
    for section, item, status in _statuses(data):
        if section in sections:
            yield item, Badge(status, _tone(status))


def _tone(status: str) -> str:
    """Good news that nobody has confirmed is not yet good."""
    tone = tone_of(status.removesuffix(UNCONFIRMED))
    return "warn" if status.endswith(UNCONFIRMED) and tone != "bad" else tone


def _qualified(status: str, is_confirmed: bool) -> str:
    return status if is_confirmed or status == "open" else status + UNCONFIRMED


def _statuses(data: Document) -> Iterator[tuple[str, str, str]]:
    """Each item's section, name and status. A test that is merely coming due has not changed."""
    for occurrence in data["occurrences"]:
        for report in occurrence["reports"]:
            of = f"{occurrence['at']}, {occurrence['description'].rstrip('.')}"
            status = _qualified(report["status"], report["confirmed"])
            yield "occurrences", f"{REPORT} {report['citation']} of {of}", status
    for finding in data["findings"]:
        yield "findings", _finding_item(finding), _qualified(finding["status"], finding["confirmed"])
    for due in data["due"]:
        status = "ok" if due["status"] == "due_soon" else due["status"]
        yield "tests", f"{due['procedure']} of {due['asset']}", status
    for asset in data["conditions"]:
        yield "conditions", f"Condition of {asset['asset']}", asset["condition"]
    for circuit in data["configurations"]:
        yield "mix", f"Equipment of {circuit['circuit']}", circuit["status"]
    for system in data["systems"]:
        for row in system["coverage"]:
            yield "coverage", f"{row['system']}: {row['requirement']}", row["status"]
    for made in data["recommendations"]:
        yield "recommendations", f"Recommendation {made['recommendation']}", made["status"]
