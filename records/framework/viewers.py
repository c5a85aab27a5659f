"""Remembers what a page shows, once for all who have the same roles unless it asks who is looking."""

from collections.abc import Callable, Hashable
from typing import NoReturn, TypeVar, cast

from django.utils.functional import SimpleLazyObject

from records.framework import scope
from records.models import User
from records.remembering import recall
from records.signed_in import SignedInRequest

T = TypeVar("T")
_personal: set[Hashable] = set()


class _AskedWho(Exception):
    pass


def _ask_who() -> NoReturn:
    raise _AskedWho


class _Anyone:
    """A request that tells only what roles its user has."""

    def __init__(self, user: User) -> None:
        self.user = SimpleLazyObject(_ask_who)
        vars(self.user).update(holds=user.holds, roles=user.roles)

    def __getattr__(self, name: str) -> NoReturn:
        _ask_who()


def recall_for(request: SignedInRequest, key: Hashable, work: Callable[[SignedInRequest], T]) -> T:
    """As `recall`. `work(request)` may also depend on `request.user`, and on the line in the switcher."""
    user, line = request.user, scope.current()
    view = (key, tuple(user.roles), line and (line.pk, line.version))

    def narrowed(given: SignedInRequest) -> T:
        with scope.narrowed_to(line):
            return work(given)

    if key not in _personal:
        try:
            return recall(view, lambda: narrowed(cast(SignedInRequest, _Anyone(user))))
        except _AskedWho:
            _personal.add(key)
    return recall((*view, user.pk, user.version), lambda: narrowed(request))
