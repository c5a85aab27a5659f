"""The ways into import and export, and the list of imported files."""

from collections.abc import Iterator
from urllib.parse import urlencode

from django.urls import reverse

from exchange.filtering import list_filter
from exchange.kinds import all_kinds
from exchange.models import Import
from exchange.withdrawing import why_barred, withdraw
from records.framework import extensions
from records.framework.resource import Action, Resource, register
from records.roles import Role
from records.signed_in import SignedInRequest

extensions.menu("Data", "Import and export", "tables")


@extensions.buttons
def table_buttons(request: SignedInRequest, resource: Resource, record: object) -> Iterator[extensions.Link]:
    for kind in all_kinds().values():
        if record is None and kind.resource == resource.slug:
            name = kind.name.replace("-", " ")
            if kind.imported_by(request.user):
                yield extensions.Link(f"Import {name}", reverse("table-import", args=[kind.name]))
            if kind.read_by(request.user):
                query = f"?{urlencode({'filter': asked})}" if (asked := list_filter(request.GET)) else ""
                yield extensions.Link(f"Export {name}", reverse("table-export", args=[kind.name]) + query)


register(
    Resource(
        model=Import,
        slug="imported-files",
        title="Imported files",
        intro="An import can be withdrawn whole, unless later work rests on it. Its history is kept.",
        empty="No file has been imported yet. Start at Import and export.",
        section="Data",
        columns=["file", "kind", "line_code", "user", "at", "summary", "withdrawn"],
        hidden=["revision", "last_change"],
        filters=["kind"],
        search=["file"],
        actions=[
            Action(
                name="withdraw",
                label="Withdraw",
                help="Retires what this import added, and puts back what it changed.",
                run=withdraw,
                roles=(Role.MAINTAINER, Role.ENGINEER, Role.SAFETY),
                needs_reason=True,
                offered=lambda record: not record.withdrawn,
                barred=why_barred,
            )
        ],
    )
)
