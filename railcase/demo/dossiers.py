"""The invented agency's letterhead, a quarterly schedule, and a draft for the manager to issue."""

from io import BytesIO

from assets.models import Line
from dossiers.models import Dossier, Letterhead, Paper, Schedule
from dossiers.writing import write
from drawing import ACCENT
from records.files import blobs
from records.history.acts import acting
from records.models import User
from records.roles import Role


def load(people: dict[Role, User]) -> None:
    line = Line.objects.get(code="DEMO")
    with acting(people[Role.MANAGER], "Demo"):
        Letterhead.objects.create(
            agency=line.agency, address="An invented agency", sha256=blobs.store(_logo())
        )
        Schedule.objects.create(line=line, wait_days=10)


def write_draft() -> Dossier:
    author, line = User.objects.get(username=Role.SAFETY), Line.objects.get(code="DEMO")
    return write(author, line, None, False, Paper.LETTER, None)


def _logo() -> BytesIO:
    """A length of track on a tile."""
    from PIL import Image, ImageDraw

    picture = Image.new("RGB", (240, 240), ACCENT)
    pen = ImageDraw.Draw(picture)
    for left in range(36, 204, 38):
        pen.rectangle((left, 64, left + 15, 176), "white")
    for top in 86, 142:
        pen.rectangle((20, top, 220, top + 12), "white")
    picture.save(saved := BytesIO(), "PNG")
    return saved
