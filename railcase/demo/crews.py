"""The members of the invented crew, who are then told of what the later steps find."""

from maintenance.models import Crew
from records.history.acts import acting
from records.models import User
from records.roles import Role
from work.models import Member


def load(people: dict[Role, User]) -> None:
    crew = Crew.objects.get(name="West nights")
    with acting(people[Role.ENGINEER], "Invented for the demo"):
        Member.objects.create(crew=crew, user=people[Role.MAINTAINER], supervisor=True)
        Member.objects.create(crew=crew, user=people[Role.ENGINEER])
