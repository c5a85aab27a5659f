"""One maker may trade under several names."""

import re
import unicodedata

from django.db.models import Q
from django.utils import timezone

from assets.models import Alias, Assessment, Bulletin, Manufacturer, Unit
from records.errors import Refused
from records.history.acts import Act
from records.roles import Role
from tabular.cells import is_placeholder

_FILLERS = ("and", "co", "company", "corp", "corporation", "inc", "llc", "ltd")


def name_key(name: str) -> str:
    """The same however it is punctuated, and with or without words such as "and" or "Inc"."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).casefold())
    kept = [word for word in words[1:] if word not in _FILLERS]
    return "".join(words[:1] + kept) or name


def is_unknown(name: str) -> bool:
    """Whether it is a word such as "Unknown" or "N/A", which names no maker."""
    return is_placeholder(name.strip())


def directory() -> dict[str, Manufacturer]:
    """Each maker under the `name_key` of its name and of each alias."""
    aliases = Alias.objects.filter(manufacturer__retired=False).select_related("manufacturer")
    known = {name_key(alias.name): alias.manufacturer for alias in aliases}
    return known | {name_key(maker.name): maker for maker in Manufacturer.objects.all()}


def merge(act: Act, duplicate: Manufacturer, into: Manufacturer) -> None:
    """Make one maker an alias of another. That can end a mix, so it is a safety officer's call."""
    act.require(Role.SAFETY)
    if duplicate == into:
        raise Refused("Choose another manufacturer.", field="into")
    standing = Assessment.objects.exclude(expires_at__lte=timezone.now())
    if standing.filter(Q(bond_makers=duplicate) | Q(module_makers=duplicate)).exists():
        raise Refused(f"A compatibility assessment names {duplicate}. Withdraw or retire that first.")
    for model in (Unit, Alias, Bulletin):
        model.everything.filter(manufacturer=duplicate).update(manufacturer=into)
    duplicate.retired = True
    duplicate.save()
    Alias.objects.create(manufacturer=into, name=duplicate.name)
