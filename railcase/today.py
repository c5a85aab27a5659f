"""Makes one list of every card's work, ranked by danger and then by deadline."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from urllib.parse import urlsplit

from django.db.models import Q, QuerySet
from django.template.defaultfilters import pluralize

from assets.models import Line
from assets.wording import with_names_in_words
from hazards.finding_order import with_severity
from hazards.findings import open_findings
from hazards.models import Finding
from railcase.whereabouts import Whereabouts, whereabouts_of
from records import clock
from records.django_internals.subqueries import given_ids, prepared_list
from records.evidence.terms import Severity
from records.framework import scope
from records.framework.display import plain
from records.framework.extensions import Band, Link, Task, Work

# A short card is named whole, and a longer one by its first few.
SHORT, NAMED = 6, 3
BY_TONE = {"bad": Band.URGENT, "warn": Band.COMING}


@dataclass
class Row:
    """`also` are the other cards' words on the same record, or on the same unsafe asset."""

    task: Task
    today: date
    also: tuple[Task, ...] = ()

    @property
    def also_in_words(self) -> str:
        return ", ".join(dict.fromkeys(each.topic or each.label for each in self.also))

    @property
    def when(self) -> str:
        if self.task.due:
            return plain(self.task.due)
        return "Now" if self.task.band <= Band.URGENT else ""

    @property
    def countdown(self) -> str:
        due = self.task.due
        if self.task.countdown or due is None or isinstance(due, datetime):
            return self.task.countdown
        days = abs((due - self.today).days)
        if not days:
            return "today"
        return f"{days:,} day{pluralize(days)} {'late' if due < self.today else 'left'}"


def ranked(cards: Sequence[Work], lines: Sequence[Line]) -> list[Row]:
    waiting = [card for card in cards if card.count]
    days = {line.code: clock.today(line.zone) for line in lines}
    found = whereabouts_of([item.url for card in waiting if not card.tasks for item in card.items], lines)
    unsafe = _unsafe_assets({each.asset for each in found.values() if each.asset})
    own = [task for card in waiting if card.tasks for task in card.tasks()]
    made = [task for card in waiting if not card.tasks for task in _tasks_of(card, found, unsafe, days)]
    given = set(map(id, own))
    rows: list[Row] = []
    by_subject: dict[object, Row] = {}
    for task in _in_order([*own, *made]):
        subject = task.asset if task.band == Band.UNSAFE and task.asset else _page_of(task)
        if id(task) not in given and not task.count and subject in by_subject:
            by_subject[subject].also += (task,)
            continue
        rows.append(Row(task, days.get(task.line, clock.today())))
        by_subject.setdefault(subject, rows[-1])
    return rows


def _page_of(task: Task) -> str:
    """Rows that share a page of no one record, such as the system's, stay apart."""
    return task.url if re.search("/[0-9]+/", urlsplit(task.url).path) else f"{task.url} {task.label}"


def _in_order(tasks: Sequence[Task]) -> list[Task]:
    """What is unsafe keeps its order of danger. A row that counts the rest of a card follows that card."""

    def rank(task: Task) -> tuple[Band, float]:
        if task.band == Band.UNSAFE or task.due is None:
            return task.band, 0 if task.band <= Band.URGENT else float("inf")
        return task.band, clock.end_of(task.due, UTC).timestamp()

    return sorted(tasks, key=rank)


def _unsafe_assets(among: set[int]) -> set[int]:
    return set(prepared_list(_with_an_unsafe_finding, among))


def _with_an_unsafe_finding() -> QuerySet[Finding, int]:
    unsafe = with_severity(open_findings(asset__in=given_ids())).filter(Q(severity=Severity.UNSAFE))
    return unsafe.order_by().values_list("asset", flat=True)


def _tasks_of(
    card: Work, found: dict[str, Whereabouts], unsafe: set[int], days: dict[str, date]
) -> Iterator[Task]:
    """The first few by name, with any that are unsafe or overdue; then a count of the rest."""
    tasks = [_task(card, item, found.get(item.url, Whereabouts()), unsafe, days) for item in card.items]
    room = SHORT if card.count <= SHORT else NAMED
    named = [each for at, each in enumerate(tasks) if at < room or each.band in (Band.UNSAFE, Band.OVERDUE)]
    yield from named
    if (more := card.count - len(named)) > 0:
        last = named[-1] if named else Task("", "", band=_band(card))
        band = max(last.band, _band(card)) if last.band == Band.UNSAFE else last.band
        label = f"{card.title}: {more:,}{' more' * bool(named)}"
        label += ", counting every line" * (not card.narrowed and scope.current() is not None)
        yield Task(
            label, url_of(card), band=band, count=more, due=last.due, step=Link("List them", url_of(card))
        )


def url_of(card: Work) -> str:
    """A card that counts every line leads to a list of every line."""
    if card.narrowed or "line=" in card.url or scope.current() is None:
        return card.url
    return f"{card.url}{'&' if '?' in card.url else '?'}line="


def _band(card: Work) -> Band:
    return BY_TONE.get(card.tone, Band.WAITING) if card.band is None else card.band


def _task(card: Work, item: Link, found: Whereabouts, unsafe: set[int], days: dict[str, date]) -> Task:
    own = item if isinstance(item, Task) else Task(item.label, item.url)
    due = own.due or found.due
    note = "" if item.note in (found.line, plain(due)) else item.note
    band = _band(card)
    if card.tone == "bad" and found.asset in unsafe and band != Band.OVERDUE:
        band = Band.UNSAFE
    elif due and band > Band.OVERDUE and due < days.get(found.line, clock.today()):
        band = Band.OVERDUE
    return Task(
        with_names_in_words(item.label.removesuffix(f" ({found.line})")),
        item.url,
        with_names_in_words(note),
        band=band,
        topic=card.title,
        line=found.line,
        place=found.place,
        asset=found.asset,
        due=due,
        step=own.step or Link(card.step, item.url),
    )


def parted(rows: Sequence[Row], line: Line | None) -> tuple[list[Row], list[Row]]:
    """The rows of the chosen line or of no one line; and what is unsafe or overdue on the others."""

    def is_here(row: Row) -> bool:
        return line is None or row.task.line in ("", line.code)

    here = list(filter(is_here, rows))
    pressing = (Band.UNSAFE, Band.UNREPORTED, Band.URGENT, Band.OVERDUE)
    return here, [row for row in rows if not is_here(row) and row.task.band in pressing]


def by_band(rows: Sequence[Row]) -> list[tuple[Band, list[Row]]]:
    bands = defaultdict(list)
    for row in rows:
        bands[row.task.band].append(row)
    return list(bands.items())
