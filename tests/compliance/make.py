"""Requirements and claims. The supplied requirements need the `builtin` fixture."""

from compliance.coverage import judge
from compliance.models import Catalogue, Claim, Requirement, System
from records.history.acts import acting
from tests.assets import make

COLLISIONS = "236.1005(a)(1)(i)"


def own_requirement(code="OWN-1", **terms):
    catalog = Catalogue.objects.get_or_create(code="Ours")[0]
    return catalog.requirements.create(code=code, text="Our own", **terms)


def long_blocks():
    """A requirement on which the findings of `tests.hazards.make` bear."""
    return own_requirement(categories=["too short"])


def claim(requirement=COLLISIONS, user=None, says="met", **evidence):
    if isinstance(requirement, str):
        requirement = Requirement.objects.get(code=requirement)
    with acting(user, "Assessed"):
        system = System.objects.get_or_create(line=make.line(), code="ATC")[0]
        return system.claims.create(requirement=requirement, claim=says, **evidence)


def verdict(of):
    return judge(Claim.objects.get(pk=of.pk))
