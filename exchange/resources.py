"""The ways into import and export: the menu, and buttons on each list that has a kind of table."""

from collections.abc import Iterator
from typing import Any

from django.urls import reverse

from exchange.kinds import all_kinds
from records.framework import extensions
from records.framework.resource import Resource

extensions.menu("Data", "Import and export", "tables")


@extensions.buttons
def table_buttons(request: Any, resource: Resource, record: Any) -> Iterator[extensions.Link]:
    for kind in all_kinds().values():
        if record is None and kind.resource == resource.slug:
            name = kind.name.replace("-", " ")
            if kind.imported_by(request.user):
                yield extensions.Link(f"Import {name}", reverse("table-import", args=[kind.name]))
            if kind.read_by(request.user):
                yield extensions.Link(f"Export {name}", reverse("table-export", args=[kind.name]))
