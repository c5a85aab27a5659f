"""Fills a new installation with a small agency. It runs inside that installation's `railcase shell`."""

from django.core.files.base import ContentFile

from ledger import checkpoints
from records.files.attachments import attach
from records.history.acts import acting
from records.models import User
from records.roles import Role
from tests.analyses.make import approved_model
from tests.assets import make
from tests.conftest import PASSWORD

LINES = [f"L{number}" for number in range(1, 9)]


def fill():
    with acting(None, "Tabs\tand\nnew lines, \\N, “quotes” and ünïcode") as act:
        for role in (Role.ENGINEER, Role.SAFETY, Role.MANAGER):
            user = User(username=role.value, roles=[role.value])
            user.set_password(PASSWORD)
            user.save()
        for number, code in enumerate(LINES):
            line = make.line(code)
            approved_model(make.fleet(line=line))
            for block in range(20):
                make.block(
                    f"B{block}", line=line, length_ft=400 + 50 * block + number, grade_pct=0.1 * number
                )
        attach(act, line, ContentFile(bytes(range(256)), "drawing.bin"))
    checkpoints.make()
