"""How an app adds to pages that it does not own: the menu, home cards, panels, buttons and banners.

Declare these in the app's `resources`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from datetime import date
from functools import partial
from typing import Any, NamedTuple, TypeVar

from django.db import models
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from records.django_internals.relations import is_named_by
from records.framework import columns
from records.framework.addresses import address_of
from records.framework.resource import Resource, resources
from records.framework.viewers import recall_for
from records.models import Record
from records.roles import EVERYONE, Role, Roles
from records.signed_in import SignedInRequest

F = TypeVar("F", bound=Callable[..., Any])

SECTIONS = (
    "Hazards",
    "Lost trains",
    "Tests",
    "Work",
    "Assets",
    "Analyses",
    "Compliance",
    "Dossiers",
    "Data",
    "Settings",
)


@dataclass(frozen=True)
class Link:
    label: str
    url: str
    note: str = ""


class Band(models.IntegerChoices):
    """The parts of Today, most pressing first."""

    UNSAFE = 0, "Unsafe"
    UNREPORTED = 1, "Reports overdue"
    URGENT = 2, "Act now"
    OVERDUE = 3, "Overdue"
    COMING = 4, "Coming up"
    WAITING = 5, "Waiting for you"


@dataclass(frozen=True)
class Task(Link):
    """A row of Today: what it is, why (the note), where and by when. With `count` it stands for so many."""

    _: KW_ONLY
    band: Band = Band.COMING
    topic: str = ""
    line: str = ""
    place: str = ""
    asset: int | None = None
    due: date | None = None
    countdown: str = ""
    step: Link | None = None
    count: int = 0


class Page(NamedTuple):
    section: str
    label: str
    route: str
    roles: Roles


class Counted(SafeString):
    """A panel that says how many records it holds."""

    how_many = ""


@dataclass(frozen=True)
class Work:
    """One kind of work: how many things wait, their list, and the first few. Tone is bad, warn or neutral.

    Today makes a row of each item, and one of the rest, unless `tasks` gives its rows.
    `narrowed` says that it counts only the line in the switcher. `step` names the button of each row, and
    `band` is where they belong, if not where the tone would put them. An item that is a `Task` gives its own
    `due` and `step`.
    """

    title: str
    count: int
    url: str
    items: Sequence[Link] = ()
    tone: str = "warn"
    tasks: Callable[[], Iterable[Task]] | None = None
    narrowed: bool = False
    _: KW_ONLY
    step: str = "Open"
    band: Band | None = None


_menu: list[tuple[int, str, str, str, Roles]] = []
_cards: list[tuple[int, Roles, Callable[[Any], Work | None]]] = []
_panels: list[tuple[int, type, str, Callable[[Any, Any], str | None]]] = []
_buttons: list[Callable[[Any, Resource, Any], Iterable[Link]]] = []
_banners: list[Callable[[Any], str | None]] = []


def menu(section: str, label: str, route: str, *, roles: Roles = EVERYONE, order: int = 60) -> None:
    """List a page of your own, as a tab of its section's entry. Resources list themselves, at order 50."""
    _menu.append((order, section, label, route, roles))


def card(*roles: Role, order: int = 50) -> Callable[[F], F]:
    """`function(request)` gives the `Work` that waits for these roles.

    It is remembered, as `records.framework.viewers.recall_for` describes.
    """

    def add(function: F) -> F:
        _cards.append((order, roles, function))
        return function

    return add


def panel(model: type, title: str, *, order: int = 50) -> Callable[[F], F]:
    """`function(request, record)` gives HTML for its page, or None.

    Up to order -90 it gives the reasons for the record's status. Up to 10 it is in the overview, and a later
    one is a tab.
    """

    def add(function: F) -> F:
        _panels.append((order, model, title, function))
        return function

    return add


def buttons(function: F) -> F:
    """`function(request, resource, record)` gives `Link`s for a page's top. A list has no `record`."""
    _buttons.append(function)
    return function


def banner(function: F) -> F:
    """`function(request)` gives a warning for the top of every page, or None. Keep it to one cheap query."""
    _banners.append(function)
    return function


def related(
    request: SignedInRequest, slug: str, *, show: Sequence[str] = (), add: bool = False, **filters: object
) -> str:
    """A table of another resource's records, for a panel: `related(request, "findings", asset=circuit)`.

    `show` chooses the columns, and `add` offers a form filled in with the filters.
    """
    resource = resources()[slug]
    limit = 25
    names = show or [name for name in resource.columns if name not in filters and name != "line"]
    table = columns.Table([], [])
    if _may_have_rows(resource, filters):
        table = columns.table(
            resource, _first_rows(request, resource, filters, limit + 1), request.user, names
        )
    query = "&".join(
        f"{name}=%23{value.pk}" for name, value in filters.items() if isinstance(value, models.Model)
    )
    context = {
        "resource": resource,
        "table": table,
        "more_url": f"{resource.url()}?{query}" if table.rows[limit:] else "",
        "add_url": f"{resource.url('add')}?{query}"
        if add and request.user.holds(*resource.adders or ())
        else "",
    }
    del table.rows[limit:]
    html = Counted(render_to_string("records/related.html", context))
    html.how_many = f"{len(table.rows)}{'+' if context['more_url'] else ''}"
    return html


def related_if_any(
    request: SignedInRequest, slug: str, *, show: Sequence[str] = (), **filters: Record
) -> str | None:
    """As `related`, for a panel that is left out where no such record names this one."""
    if not _may_have_rows(resources()[slug], filters):
        return None
    return related(request, slug, show=show, add=False, **filters)


def _first_rows(
    request: SignedInRequest, resource: Resource, filters: Mapping[str, object], most: int
) -> Iterable[Record]:
    match list(filters.items()):
        case [(path, Record(pk=pk))]:
            return resource.having(request.user, path, [pk], most)
        case [("pk__in", list(ids))]:
            return resource.having(request.user, "pk", ids, most)
    return resource.seen_by(request.user).filter(**filters)[:most]


def _may_have_rows(resource: Resource, filters: Mapping[str, object]) -> bool:
    """Most of these tables are empty, and the query for their rows is far larger than this one."""
    named = ((path, value) for path, value in filters.items() if isinstance(value, Record))
    return all(is_named_by(resource.model, path, record) for path, record in named)


def listed_pages() -> list[Page]:
    lists = [(50, r.section, r.title, f"{r.slug}-list", r.readers) for r in resources().values() if r.section]
    return [Page(*entry[1:]) for entry in sorted([*lists, *_menu], key=lambda entry: entry[0])]


def unlisted_pages() -> dict[str, Page]:
    """The lists that have no section, by route."""
    pages = (Page("", r.title, f"{r.slug}-list", r.readers) for r in resources().values() if not r.section)
    return {page.route: page for page in pages}


def menu_for(request: SignedInRequest) -> list[tuple[str, list[Link]]]:
    """Every listed page that the user may open, by section."""
    sections: dict[str, list[Link]] = {name: [] for name in SECTIONS}
    for section, label, route, roles in listed_pages():
        if request.user.holds(*roles):
            sections[section].append(Link(label, address_of(route)))
    return [(name, links) for name, links in sections.items() if links]


def work_for(request: SignedInRequest) -> list[Work]:
    resources()
    mine = (
        function for _, roles, function in sorted(_cards, key=lambda c: c[0]) if request.user.holds(*roles)
    )
    return [work for function in mine if (work := recall_for(request, function, partial(_whole, function)))]


def _whole(function: Callable[[SignedInRequest], Work | None], request: SignedInRequest) -> Work | None:
    """With its rows worked out, so that they are remembered with it."""
    work = function(request)
    if work is None or work.tasks is None:
        return work
    tasks = list(work.tasks()) if work.count else []
    return replace(work, tasks=lambda: tasks)


def panels_for(request: SignedInRequest, record: object) -> list[tuple[int, str, str]]:
    return [
        (order, title, html)
        for order, model, title, function in sorted(_panels, key=lambda entry: entry[0])
        if isinstance(record, model) and (html := function(request, record))
    ]


def buttons_for(request: SignedInRequest, resource: Resource, record: Record | None = None) -> list[Link]:
    return [link for function in _buttons for link in function(request, resource, record)]


def banners_for(request: SignedInRequest) -> list[str]:
    return [text for function in _banners if (text := function(request))]
