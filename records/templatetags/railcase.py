import re
from collections import Counter
from functools import cache
from itertools import groupby

from django import template
from django.utils import timezone
from django.utils.safestring import SafeString, mark_safe

from records.framework import display, extensions, menu, scope
from records.pages.access import SignedInRequest

register = template.Library()
register.filter("status", display.status)
register.filter("tone", display.tone_of)
register.filter("plain", display.plain)
register.filter("show", display.show)
register.filter("link", display.link)


@register.filter
def letters(html: str) -> int:
    """About how long a cell's text is, to choose its width. Django's `striptags` is too slow for a table."""
    return len(re.sub("<[^>]*>", "", html))


@register.filter
@cache
def icon(name: str) -> SafeString:
    """A Lucide icon, as decoration."""
    from lucide.templatetags.lucide import lucide

    return mark_safe(lucide(name, size=16, aria_hidden="true"))


@register.simple_tag
def frame(request: SignedInRequest) -> dict[str, object]:
    """The menu, line switcher, warnings and unread count around every page."""
    entries = menu.entries_for(request.user.roles)
    entry, tab = menu.whereabouts(request, entries)
    lines, line = scope.lines_for(request), scope.chosen(request)
    zones = Counter(each.zone for each in ([line] if line else lines) if getattr(each, "time_zone", ""))
    return {
        "groups": [(name, list(own)) for name, own in groupby(entries, lambda each: each.entry.group)],
        "entry": entry,
        "tabs": entry.tabs if entry and tab and tab.url == request.path and entry.tabs[1:] else (),
        "lines": lines,
        "line": line,
        "alarms": scope.alarms_beyond(line) if line and lines[1:] else (),
        # For times that belong to no line: that of the chosen line, or of most lines.
        "zone": max(zones, key=zones.__getitem__, default=timezone.get_default_timezone()),
        "banners": extensions.banners_for(request),
        "unread": request.user.notices.filter(read=False).count(),
    }
