"""Answers a question from the index, with only what the user may open."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from assets.models import Asset, Line
from knowledge.models import FailureMode
from knowledge.search import index, questions
from knowledge.search.extracts import START, STOP, extracts
from knowledge.search.matching import Match, matches
from knowledge.search.places import Placed, assets_at
from knowledge.search.questions import Question
from maintenance.models import Measurement
from records.django_internals.relations import by_id
from records.framework.resource import may_open, resource_of
from records.models import Attachment, Record, User
from records.roles import EVERYONE

SHOWN = 20
MOST_WORDS = 24
# So that a thousand like findings do not crowd out the one hazard that holds them.
MOST_OF_A_KIND = 10
# What the title of a hit is made from.
PARENTS = ("asset", "circuit", "hazard", "procedure")


@dataclass
class Hit:
    record: Record
    # The record whose page it is on: an attached file's owner, and otherwise itself.
    owner: Record
    kind: str
    extract: str = ""

    @property
    def title(self) -> str:
        return str(self.record) if self.record is self.owner else f"{self.record}, attached to {self.owner}"

    @property
    def url(self) -> str:
        return self.owner.get_absolute_url()

    @property
    def plain_extract(self) -> str:
        return self.extract.replace(START, "").replace(STOP, "")

    @property
    def marked_extract(self) -> SafeString:
        return mark_safe(escape(self.extract).replace(START, "<mark>").replace(STOP, "</mark>"))


class Answer(NamedTuple):
    hits: list[Hit]
    # The words of the question that no hit has. A record that the user may not open has no say in this.
    missing: list[str]


def search(question: str, user: User | None, *, only: type[Record] | None = None) -> list[Hit]:
    """Best first. With no user, as for a command, it finds what an account with every role would."""
    return answer(question, user, only=only).hits


def records_like(text: str, user: User, only: type[Record]) -> list[Record]:
    """As `search`, without the extracts."""
    return [hit.record for hit in _found(text, user, only)[2].values()]


def _found(
    text: str, user: User | None, only: type[Record] | None
) -> tuple[Question, Mapping[int, Placed], dict[Match, Hit]]:
    text = " ".join(text.replace("\x00", " ").split()[:MOST_WORDS])[:400]
    index.catch_up()
    asked = questions.read(text)
    if not asked.wants:
        return asked, {}, {}
    placed = {} if only else assets_at(text)
    question, ranked = matches(asked, placed, only._meta.db_table if only else None)
    hits = _openable(ranked, user or User(roles=list(EVERYONE)), SHOWN if only else MOST_OF_A_KIND)
    _give_lines(hits.values())
    return question, placed, hits


def answer(text: str, user: User | None, *, only: type[Record] | None = None) -> Answer:
    question, placed, hits = _found(text, user, only)
    if not hits:
        return Answer([], [])
    cut = extracts([match.entry for match in hits], question)
    for match, hit in hits.items():
        is_placed = isinstance(hit.record, Asset) and hit.record.pk in placed
        hit.extract = placed[hit.record.pk].told if is_placed else cut.get(match.entry, "")
    held = {word for match in hits for word in match.words}
    missing = [want.typed for want in question.wants if want.typed and want.typed not in held]
    return Answer(list(hits.values()), missing)


def _openable(ranked: list[Match], user: User, most_of_a_kind: int) -> dict[Match, Hit]:
    """In order. It goes down the ranking a stretch at a time, until it has enough."""
    hits: dict[Record, tuple[Match, Hit]] = {}
    shown: dict[str, int] = defaultdict(int)
    while ranked and len(hits) < SHOWN:
        stretch: list[Match] = []
        rows, later = defaultdict[str, list[int]](list), []
        for match in ranked:
            has_room = shown[match.table] + len(rows[match.table]) < most_of_a_kind
            if has_room and len(stretch) < SHOWN - len(hits):
                stretch.append(match)
                rows[match.table].append(match.row)
            elif shown[match.table] < most_of_a_kind:
                later.append(match)
        found = {table: _hits(table, ids, user) for table, ids in rows.items() if ids}
        for match in stretch:
            hit = found[match.table].get(match.row)
            if hit and hit.record not in hits:
                hits[hit.record] = match, hit
                shown[match.table] += 1
        ranked = later
    return dict(hits.values())


def _hits(table: str, ids: list[int], user: User) -> dict[int, Hit]:
    model = index.sources()[table].model
    records = by_id(model, ids, *_parents(model)).values()
    return {record.pk: hit for record in records if not record.retired and (hit := _hit(record, user))}


def _parents(model: type[Record]) -> list[str]:
    fields = model._meta.concrete_fields
    return [field.name for field in fields if field.name in PARENTS and field.is_relation and not field.null]


def _give_lines(hits: Iterable[Hit]) -> None:
    """In one query, since a join for each kind of record costs more."""
    owners = [hit.owner for hit in hits]
    parents = [getattr(owner, name) for owner in owners for name in _parents(type(owner))]
    on_lines = [record for record in (*owners, *parents) if vars(record).get("line_id")]
    lines = by_id(Line, {vars(record)["line_id"] for record in on_lines})
    for record in on_lines:
        setattr(record, "line", lines[vars(record)["line_id"]])  # noqa: B010


def _hit(record: Record, user: User) -> Hit | None:
    if isinstance(record, Measurement):
        record = record.procedure
    owner = record.about if isinstance(record, Attachment) else record
    resource = resource_of(owner)
    if not (resource and may_open(user, owner)):
        return None
    if owner is not record:
        return Hit(record, owner, "attachment")
    is_draft = isinstance(record, FailureMode) and not record.approved_at
    return Hit(record, owner, f"draft {resource.noun}" if is_draft else resource.noun)
