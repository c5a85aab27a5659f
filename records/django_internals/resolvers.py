"""Finds a route among thousands by the first word of its address. Django tries them one by one."""

import re
from collections.abc import Sequence
from functools import cached_property

from django.urls import ResolverMatch, URLPattern, URLResolver
from django.urls.resolvers import RoutePattern

Route = URLPattern | URLResolver


class Indexed(URLResolver):
    """As `path(prefix, include(routes))`, and the first route that fits still wins."""

    def __init__(self, prefix: str, routes: Sequence[Route]) -> None:
        super().__init__(RoutePattern(prefix, is_endpoint=False), list(routes))

    def resolve(self, path: object) -> ResolverMatch:
        word = str(path).removeprefix(str(self.pattern)).partition("/")[0]
        return self._by_word.get(word, self._by_word[None]).resolve(str(path))

    @cached_property
    def _by_word(self) -> dict[str | None, URLResolver]:
        worded = [(_first_word(route), route) for route in self.url_patterns]
        return {
            wanted: URLResolver(self.pattern, [route for word, route in worded if word in (wanted, None)])
            for wanted in {None, *(word for word, _ in worded)}
        }


def _first_word(route: Route) -> str | None:
    """None where it could be any."""
    found = re.match(r"([\w-]+)/", str(route.pattern)) if isinstance(route.pattern, RoutePattern) else None
    return found and found[1]
