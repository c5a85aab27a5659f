import re
from typing import Any

from django import template

from records.framework import display, extensions

register = template.Library()
register.filter("status", display.status)
register.filter("plain", display.plain)
register.filter("show", display.show)
register.filter("link", display.link)


@register.filter
def letters(html: str) -> int:
    """About how long a cell's text is, to choose its width. Django's `striptags` is too slow for a table."""
    return len(re.sub("<[^>]*>", "", html))


@register.simple_tag
def frame(request: Any) -> dict[str, Any]:
    """The menu, warnings and unread count round every page."""
    sections = extensions.menu_for(request)
    here = max(
        (link.url for _, links in sections for link in links if request.path.startswith(link.url)),
        key=len,
        default="",
    )
    return {
        "sections": [(name, links, any(link.url == here for link in links)) for name, links in sections],
        "here": here,
        "banners": extensions.banners_for(request),
        "unread": request.user.notices.filter(read=False).count(),
    }
