"""What a record's page opens with: its status, the reason for it, and what to do next."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from records.framework.extensions import Link
from records.framework.resource import Action, Resource
from records.models import Record, User

R = TypeVar("R", bound=Record)
# Actions that move a record on, in the order in which they are proposed.
ONWARD = (
    "acknowledge",
    "confirm",
    "agree",
    "approve",
    "verify",
    "review",
    "done",
    "repair",
    "step",
    "put-in-service",
    "issue",
    "close",
)


@dataclass(frozen=True)
class Headline:
    """`steps` name actions or buttons, best first. The first that this user is offered is proposed."""

    status: str = ""
    reason: str = ""
    steps: Sequence[str] = ONWARD
    # Where the record is worse than its status word says.
    tone: str = ""
    subtitle: str = ""


_sources: dict[type[Record], Callable[..., Headline]] = {}


def headline(model: type[R]) -> Callable[[Callable[[R], Headline]], Callable[[R], Headline]]:
    """`function(record)` gives its `Headline`. Without one, the values `status` and `reason` are used."""

    def add(function: Callable[[R], Headline]) -> Callable[[R], Headline]:
        _sources[model] = function
        return function

    return add


def headline_of(resource: Resource, record: Record) -> Headline:
    source = next((each for model, each in _sources.items() if isinstance(record, model)), None)
    found = source(record) if source else Headline()
    values = {value.name: value for value in resource.values}
    if resource.badge:
        found = replace(found, status=resource.badge(record))
    for name in ("standing", "status", "verdict"):
        if not found.status and name in values and values[name].kind == "status":
            found = replace(found, status=values[name].of(record) or "")
    for name in ("reason", "why"):
        if found.status and not found.reason and name in values:
            found = replace(found, reason=values[name].of(record) or "")
    return found


def next_step(
    found: Headline,
    user: User,
    record: Record,
    actions: Sequence[tuple[Action, str]],
    buttons: Sequence[Link],
) -> Link | None:
    """Never one that this user is barred from."""
    for step in found.steps:
        for action, url in actions:
            if action.name == step and not (action.barred and action.barred(user, record)):
                return Link(action.label, url)
        for button in buttons:
            if button.label == step:
                return button
    return None
