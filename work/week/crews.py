"""Which crew looks after an asset, and who is in it."""

from collections import defaultdict
from collections.abc import Iterable

from django.db.models import QuerySet

from assets.models import Asset
from maintenance.models import Crew
from records.models import User
from records.roles import STAFF, Role
from work.models import Member

# They may plan any crew's work. A maintainer plans only that of a crew which they supervise.
PLANNERS = (Role.ENGINEER, Role.MANAGER)


def crews_of(assets: Iterable[Asset | None]) -> dict[int, int]:
    """The id of each asset's crew, by its own. Where crews share a room, it is the first that has members."""
    rooms = {asset.pk: asset.location_id for asset in assets if asset and asset.location_id}
    covering = Crew.objects.filter(locations__in=set(rooms.values())).order_by("pk")
    staffed = set(Member.objects.values_list("crew", flat=True)) if rooms else set()
    crews: dict[int, int] = {}
    for crew, room in sorted(covering.values_list("pk", "locations"), key=lambda row: row[0] not in staffed):
        crews.setdefault(room, crew)
    return {pk: crews[room] for pk, room in rooms.items() if room in crews}


def people_by_crew() -> defaultdict[int | None, list[User]]:
    """The members who can still sign in, supervisors first."""
    people: defaultdict[int | None, list[User]] = defaultdict(list)
    for member in Member.objects.filter(crew__retired=False).select_related("user"):
        if member.user.holds(*STAFF):
            people[member.crew_id].append(member.user)
    return people


def own_crews(user: User) -> QuerySet[Crew]:
    return Crew.objects.filter(members__user=user, members__retired=False)


def supervises(user: User | None, crew: Crew | None) -> bool:
    if user is None or user.holds(*PLANNERS):
        return True
    return user.holds(*STAFF) and Member.objects.filter(crew=crew, user=user, supervisor=True).exists()


def staff() -> QuerySet[User]:
    return User.objects.filter(retired=False, roles__overlap=list(STAFF))
