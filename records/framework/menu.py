"""The menu: a few entries, each of which holds the lists and pages that belong together as its tabs.

A page that no entry names becomes the last tab of the entry that takes its section.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from django.http import HttpRequest
from django.urls import get_script_prefix, reverse

from records.framework import extensions
from records.framework.extensions import Link


@dataclass(frozen=True)
class Entry:
    """`routes` are its first tabs, in order, each with a label if it needs another. `takes` is a section."""

    group: str
    label: str
    icon: str
    routes: Sequence[str | tuple[str, str]]
    takes: str = ""


class Shown(NamedTuple):
    """An entry with the tabs that one person may open. It leads to the first."""

    entry: Entry
    tabs: Sequence[Link]

    @property
    def url(self) -> str:
        return self.tabs[0].url


_entries: list[Entry] = []


def arrange(*entries: Entry) -> None:
    _entries[:] = entries
    _shown.cache_clear()


def entries_for(roles: Sequence[str]) -> list[Shown]:
    return _shown(frozenset(roles), get_script_prefix())


@cache
def _shown(roles: frozenset[str], prefix: str) -> list[Shown]:
    listed = extensions.listed_pages()
    known = {page.route: page for page in listed} | extensions.unlisted_pages()
    named = {_route(each) for entry in _entries for each in entry.routes}
    taken = {entry.takes for entry in _entries}
    found = []
    for entry in _entries:
        labels = dict(each for each in entry.routes if isinstance(each, tuple))
        pages = [known[route] for route in map(_route, entry.routes) if route in known]
        for page in listed:
            is_stray = page.section not in taken and entry is _entries[-1]
            if page.route not in named and (page.section == entry.takes or is_stray):
                pages.append(page)
        tabs = [
            Link(labels.get(page.route, page.label), reverse(page.route))
            for page in pages
            if roles & set(page.roles)
        ]
        if tabs:
            found.append(Shown(entry, tabs))
    return found


def _route(named: str | tuple[str, str]) -> str:
    return named if isinstance(named, str) else named[0]


def whereabouts(request: HttpRequest, entries: Sequence[Shown]) -> tuple[Shown | None, Link | None]:
    """The entry and the tab that this page lies under."""
    under = [(each, tab) for each in entries for tab in each.tabs if request.path.startswith(tab.url)]
    return max(under, key=lambda pair: len(pair[1].url)) if under else (None, None)
