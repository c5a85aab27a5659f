"""Loads the supplied failure modes, cases and glossary, and brings earlier ones up to date."""

import tomllib
from collections.abc import Mapping
from functools import cache

from django.conf import settings
from django.utils import timezone

from knowledge.models import Case, FailureMode, Term
from records.history.acts import Act

Fields = dict[str, str]


def load(act: Act) -> None:
    _load_modes()
    _update(Case, "code", _entries("cases"))
    terms = {
        name: {"also_called": also, "meaning": meaning} for name, (also, meaning) in _read("glossary").items()
    }
    own = set(Term.everything.filter(shipped=False).values_list("name", flat=True))
    _update(Term, "name", {name: fields for name, fields in terms.items() if name not in own}, shipped=True)


@cache
def _read(name: str) -> dict[str, dict[str, str | list[str]]]:
    return tomllib.loads((settings.FIXTURES / "library" / f"{name}.toml").read_text(encoding="utf-8"))


def _entries(name: str) -> dict[str, Fields]:
    return {
        code: {field: text if isinstance(text, str) else "\n".join(text) for field, text in entry.items()}
        for code, entry in _read(name).items()
    }


def _load_modes() -> None:
    """A changed mode gains a revision. A lesson of the agency's own with the same name is left in force."""
    stored = list(FailureMode.everything.order_by("revision"))
    last_revision = {mode.code: mode.revision for mode in stored}
    in_force = {mode.code: mode for mode in stored if mode.approved_at and not mode.retired}
    added = []
    for code, fields in (_entries("detection") | _entries("enforcement")).items():
        present = in_force.get(code)
        if present is None or (present.shipped and _differs(present, fields)):
            revision = last_revision.get(code, 0) + 1
            added.append(
                FailureMode(
                    code=code,
                    revision=revision,
                    screen=code,
                    shipped=True,
                    approved_at=timezone.now(),
                    **fields,
                )
            )
            if code in last_revision:
                # A draft stays the latest, or it would be superseded on the day that it is approved.
                FailureMode.objects.filter(code=code, approved_at=None).update(revision=revision + 1)
    FailureMode.objects.bulk_create(added)


def _update(model: type[Case | Term], key: str, wanted: Mapping[str, Fields], **marks: bool) -> None:
    stored = {getattr(record, key): record for record in model.everything.all()}
    added = []
    for name, fields in wanted.items():
        if name not in stored:
            added.append(model(**{key: name}, **fields, **marks))
        elif _differs(stored[name], fields):
            model.everything.filter(pk=stored[name].pk).update(**fields)
    model._base_manager.bulk_create(added)  # type: ignore[arg-type]


def _differs(record: object, fields: Fields) -> bool:
    return any(getattr(record, name) != text for name, text in fields.items())
