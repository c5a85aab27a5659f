"""Loads the supplied catalogs, and brings each up to its latest revision. An agency's own is left alone."""

import tomllib
from collections.abc import Mapping
from typing import NotRequired, TypedDict, cast

from django.conf import settings
from django.db.models import F

from compliance.models import Catalogue, Claim, Requirement
from hazards.shipped import differences, tell_of_difference
from records.history.acts import Act
from records.roles import Role

NO_TERMS: dict[str, object] = {
    "analyses": [],
    "procedures": [],
    "categories": [],
    "documents": False,
    "covers": [],
}


class Supplied(TypedDict):
    """`terms` are those of a requirement whose own entry gives only its text."""

    code: str
    revision: int
    title: str
    source: str
    regime: str
    terms: NotRequired[dict[str, object]]
    requirements: dict[str, str | dict[str, object]]


def load(act: Act) -> None:
    catalogs = {each.code: each for each in Catalogue.everything.order_by("-retired", "pk")}
    known = {
        each.code: each for each in Requirement.everything.select_related("catalogue").order_by("-retired")
    }
    for path in sorted((settings.FIXTURES / "catalogues").glob("*.toml")):
        for supplied in tomllib.loads(path.read_text("utf-8"))["catalogue"]:
            install(cast(Supplied, supplied), catalogs.get(supplied["code"]), known)


def install(supplied: Supplied, catalog: Catalogue | None, known: Mapping[str, Requirement]) -> None:
    catalog = catalog or Catalogue(code=supplied["code"], shipped=True, revision=0)
    if catalog.shipped and catalog.revision > supplied["revision"]:
        return
    if catalog.shipped and catalog.revision < supplied["revision"]:
        _update(catalog, {name: supplied[name] for name in ("revision", "title", "source", "regime")})
    missing = []
    for code, entry in supplied["requirements"].items():
        fields = NO_TERMS | (supplied.get("terms", {}) | {"text": entry} if isinstance(entry, str) else entry)
        if code in known:
            _revise(known[code], catalog, fields, supplied["revision"])
        else:
            missing.append(Requirement(catalogue=catalog, code=code, **fields))
    if catalog.shipped:
        Requirement.objects.bulk_create(missing)
    elif missing:
        told = [f"The supplied one also has {', '.join(each.code for each in missing)}."]
        tell_of_difference(catalog, supplied["revision"], told, Role.SAFETY)


def _revise(requirement: Requirement, catalog: Catalogue, fields: dict[str, object], revision: int) -> None:
    if requirement.catalogue and not requirement.catalogue.shipped:
        labels = {name: str(getattr(Requirement, name).field.verbose_name) for name in fields}
        own = {labels[name]: getattr(requirement, name) for name in fields}
        found = differences(own, {labels[name]: value for name, value in fields.items()})
        tell_of_difference(requirement, revision, found, Role.SAFETY)
        return
    if requirement.text != fields["text"]:
        # A signature was given for the old wording, and holds for one version of its claim.
        Claim.objects.filter(requirement=requirement).update(version=F("version") + 1)
    _update(requirement, fields | {"catalogue_id": catalog.pk})


def _update(record: Catalogue | Requirement, fields: Mapping[str, object]) -> None:
    if any(getattr(record, name) != value for name, value in fields.items()):
        for name, value in fields.items():
            setattr(record, name, value)
        record.save()
