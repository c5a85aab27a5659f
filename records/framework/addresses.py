"""The addresses of pages. Django's `reverse` is slow for a link in each row, or for each button."""

from functools import cache

from django.urls import get_script_prefix, reverse

_SOME_ID = 7_000_000_000_000_000_007


def address_of(route: str, *args: int | str) -> str:
    """As `reverse(route, args=args)`."""
    match args:
        case ():
            return _address(route, get_script_prefix())
        case (int(pk),) if pk >= 0:
            return _address(route, get_script_prefix(), _SOME_ID).replace(str(_SOME_ID), str(pk))
    return reverse(route, args=args)


@cache
def _address(route: str, prefix: str, *args: int) -> str:
    return reverse(route, args=args)
