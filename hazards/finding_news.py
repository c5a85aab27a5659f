"""Lets the floors above hear, in the same act, that a finding has opened, closed or been withdrawn."""

from collections.abc import Callable, Sequence
from enum import StrEnum

from hazards.models import Finding
from records.discovery import discover
from records.history.acts import Act


class Turn(StrEnum):
    # It was raised, or it no longer passes, or its clearance was rejected.
    OPENED = "opened"
    # Its check passes. It may still wait for a clearance to be confirmed.
    CLOSED = "closed"
    CONFIRMED = "confirmed"
    # It was dismissed, or what failed is no longer on record or in use.
    WITHDRAWN = "withdrawn"


News = Sequence[tuple[Finding, Turn]]
Listener = Callable[[Act, News], None]
_listeners: list[Listener] = []


def on_finding_news(function: Listener) -> Listener:
    """`function(act, news)` runs once the findings are saved. Declare it in the app's `rules`."""
    _listeners.append(function)
    return function


def announce(act: Act, news: News) -> None:
    if news:
        discover("rules")
        for listener in _listeners:
            listener(act, news)
