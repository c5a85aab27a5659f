import re
from collections import Counter
from collections.abc import Hashable
from functools import cache, lru_cache
from itertools import groupby

from django import template
from django.db.models import Count, QuerySet
from django.template.loader import render_to_string
from django.urls import get_script_prefix
from django.utils import timezone
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString, mark_safe

from records.django_internals.subqueries import given_id, prepared_list
from records.framework import display, extensions, menu, scope
from records.framework.addresses import address_of
from records.framework.columns import Column, Table
from records.framework.display import escaped
from records.models import Notice, Record
from records.pages.access import SignedInRequest
from records.remembering import reading, recall
from records.roles import Role

# In letters. A short cell is kept on one line, and a long one is given room.
SHORT_NAME, SHORT_CELL, LONG_CELL, PARAGRAPH = 20, 16, 40, 90
_KEY = re.compile(r"\b[\w.-]*[a-z]_[a-z][\w=.-]*(?<!\.)")
_TAG = re.compile("<[^>]*>")

register = template.Library()
register.filter("status", display.status)
register.filter("tone", display.tone_of)
register.filter("plain", display.plain)
register.filter("show", display.show)
register.filter("link", display.link)


@register.filter
def worded(record: Record, field: str) -> object:
    """A field's value, in the wording that was declared for it."""
    return display.worded(type(record), field, getattr(record, field))


@register.filter
def letters(html: str) -> int:
    """About how long a cell's text is, to choose its width. Django's `striptags` is too slow for a table."""
    return len(_TAG.sub("", html) if "<" in html else html)


@register.filter
def with_keys_as_code(help_text: str) -> SafeString:
    """A few boxes take a key or a column's name. Their help sets its examples apart as text to be typed."""
    return mark_safe(_KEY.sub(r"<code>\g<0></code>", conditional_escape(help_text)))


@register.simple_tag
def table_rows(table: Table, ticks: object) -> SafeString:
    """A row's first cell names the record, and on a phone each other cell carries its label."""
    labels, html = [escaped(column.label) for column in table.columns[1:]], []
    for record, ((_, name), *rest) in table.rows:
        html.append(f"<tr>{_tick(record) if ticks else ''}")
        html.append(f'<td class="name{" whole" * (letters(name) <= SHORT_NAME)}">{escaped(name)}</td>')
        for label, (column, cell) in zip(labels, rest, strict=True):
            html.append(f'<td class="{_width(column, cell)}" data-label="{label}">{escaped(cell)}</td>')
        html.append("</tr>\n")
    return mark_safe("".join(html))


def _tick(record: Record) -> str:
    value, label = f"{record.pk}:{record.version}", f"Choose {escaped(record)}"
    return f'<td><input type="checkbox" name="row" value="{value}" aria-label="{label}"></td>'


def _width(column: Column, cell: str) -> str:
    if column.numeric:
        return "number"
    length = letters(cell)
    if length <= SHORT_CELL:
        return "whole"
    if length > PARAGRAPH:
        return "paragraph"
    return "prose" if length > LONG_CELL else ""


@register.simple_tag(takes_context=True)
def sorting(context: template.Context, column: Column) -> dict[str, str] | None:
    """How the list is sorted by this column now, and the order that a click on its heading asks for."""
    if not (context.get("sortable") and column.order):
        return None
    now = {column.name: "ascending", f"-{column.name}": "descending"}.get(context.get("order") or "", "")
    return {"now": now, "next": f"-{column.name}" if now == "ascending" else column.name}


@register.filter
@cache
def icon(name: str) -> SafeString:
    """A Lucide icon, as decoration."""
    from lucide.templatetags.lucide import lucide

    return mark_safe(lucide(name, size=16, aria_hidden="true"))


@register.simple_tag
def steady(name: str, **values: Hashable) -> SafeString:
    """Includes a template that depends on these plain values alone, and so is rendered once for each set."""
    return _rendered(name, get_script_prefix(), *values.items())


@lru_cache(1000)
def _rendered(name: str, prefix: str, *values: tuple[str, Hashable]) -> SafeString:
    return render_to_string(name, dict(values))


@register.simple_tag
def address(route: str, *args: int | str) -> str:
    """As the tag `url`, for a link that many pages have."""
    return address_of(route, *args)


@lru_cache(1000)
def _menu(roles: tuple[str, ...], prefix: str, current: str, is_home: bool) -> SafeString:
    groups = [
        (name, list(own)) for name, own in groupby(menu.entries_for(roles), lambda each: each.entry.group)
    ]
    return render_to_string("records/menu.html", {"groups": groups, "current": current, "is_home": is_home})


def _alarms(line: Record) -> list[scope.Alarm]:
    with reading():
        return recall((_alarms, line.pk), lambda: scope.alarms_beyond(line))


@register.simple_tag
def frame(request: SignedInRequest) -> dict[str, object]:
    """The menu, line switcher, warnings and unread count around every page."""
    entries = menu.entries_for(request.user.roles)
    entry, tab = menu.whereabouts(request, entries)
    lines, line = scope.lines_for(request), scope.chosen(request)
    is_home = request.path == address_of("home")
    zones = Counter(each.zone for each in ([line] if line else lines) if each.time_zone)
    return {
        "menu": _menu(tuple(request.user.roles), get_script_prefix(), entry.url if entry else "", is_home),
        "is_tester": not {Role.MAINTAINER, Role.ENGINEER}.isdisjoint(request.user.roles),
        "entry": entry,
        "tabs": entry.tabs if entry and tab and tab.url == request.path and entry.tabs[1:] else (),
        "lines": tuple((each.pk, str(each), vars(each)["name"]) for each in lines),
        "line": line,
        "alarms": _alarms(line) if line and lines[1:] else (),
        # For times that belong to no line: that of the chosen line, or of most lines.
        "zone": max(zones, key=zones.__getitem__, default=timezone.get_default_timezone()),
        "banners": extensions.banners_for(request),
        "unread": sum(prepared_list(_unread, [request.user.pk])),
    }


def _unread() -> QuerySet[Notice, int]:
    unread = Notice.objects.filter(user=given_id(), read=False).order_by().values("user")
    return unread.annotate(count=Count("pk")).values_list("count", flat=True)
