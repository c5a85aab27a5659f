"""A record for each route to be tried on."""

from django.core.files.base import ContentFile
from django.urls import URLResolver, get_resolver

from assets.models import Line
from dossiers.models import Dossier
from exchange.models import Upload
from records.files import blobs
from records.files.attachments import attach
from records.framework.resource import resources
from records.history.acts import acting
from records.models import Attachment, Job, User
from tests.routes.expected import TABLES
from tests.routes.expected.rights import ARGUMENTS

FIXED = {"name": "hazards", "ending": "csv", "label": "assets.asset", "kind": "circuit"}


def routes(patterns):
    for pattern in patterns:
        yield from routes(pattern.url_patterns) if isinstance(pattern, URLResolver) else [pattern]


ROUTES = {route.name: route for route in routes(get_resolver().url_patterns)}


def add_samples():
    """What the demo lacks."""
    line = Line.objects.get(code="DEMO")
    sha256 = blobs.store(table := ContentFile(b"hazard,title\n", "h.csv"))
    with acting(None) as act:
        attach(act, line, table)
        Dossier.objects.create(line=line, sha256=sha256)
    for user in User.objects.all():
        Job.objects.create(name="dossier", title="A job", user=user)
        Upload.objects.create(user=user, kind="hazards", name="h.csv", sha256=sha256, size=table.size)
    for table in TABLES:
        if hasattr(table, "add_samples"):
            table.add_samples()


def arguments(route, role):
    own = ARGUMENTS.get(route.name.removeprefix("api-")) or ARGUMENTS.get(str(route.pattern).split("/")[0])
    if own:
        return {key: value for key, value in own(role).items() if key in route.pattern.converters}
    return {key: _pk(route, role) if key == "pk" else FIXED[key] for key in route.pattern.converters}


def _pk(route, role):
    slug = str(route.pattern).split("/")[0]
    if slug in ("jobs", "imports"):
        return {"jobs": Job, "imports": Upload}[slug].objects.filter(user__username=role).first().pk
    rows = (
        Attachment.objects
        if slug == "attachments"
        else resources()[slug].seen_by(User.objects.get(username="auditor"))
    )
    sample = rows.values_list("pk", flat=True).first()
    assert sample, f"Add one of the {slug} to the demo, or to add_samples."
    return sample
