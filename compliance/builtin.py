"""Loads the requirement catalogues."""

import tomllib

from django.conf import settings

from compliance.models import Catalogue, Requirement
from records.history.acts import Act


def load(act: Act) -> None:
    catalogues = {each.code: each for each in Catalogue.everything.all()}
    known = dict(Requirement.everything.values_list("code", "catalogue"))
    for path in sorted((settings.FIXTURES / "catalogues").glob("*.toml")):
        for fields in tomllib.loads(path.read_text("utf-8"))["catalogue"]:
            listed = fields.pop("requirements")
            catalogue = catalogues.get(fields["code"]) or Catalogue.objects.create(shipped=True, **fields)
            Requirement.objects.bulk_create(
                Requirement(catalogue=catalogue, code=code, text=text)
                for code, text in listed.items()
                if code not in known
            )
            if homeless := [code for code in listed if code in known and known[code] is None]:
                Requirement.everything.filter(code__in=homeless).update(catalogue=catalogue)
