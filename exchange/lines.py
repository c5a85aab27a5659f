"""The lines that tables belong to. Their model is on a floor above this one, so it is looked up by name."""

from typing import Any

from django.apps import apps
from django.db import models

from records.errors import Refused
from tabular.codes import Spellings


def all_lines() -> models.QuerySet[Any]:
    return apps.get_model("assets", "Line")._default_manager.filter(retired=False).order_by("code")


def line_coded(code: str | None) -> Any:
    """None where no code is given."""
    if not code:
        return None
    lines = {line.code: line for line in all_lines()}
    if len(found := Spellings(lines).alike(code)) == 1:
        return lines[found[0]]
    raise Refused(f'There is no line "{code}". {known_lines()}', field="line")


def known_lines() -> str:
    codes = ", ".join(all_lines().values_list("code", flat=True))
    return f"The lines are: {codes}." if codes else "Import the lines first."
