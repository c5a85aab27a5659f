"""Who is told of an alert, and how long after it."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from records.models import User
from records.roles import STAFF, Role
from work.models import Alert, ChainStep
from work.models.alerts import Topic
from work.week.crews import people_by_crew


class Step(NamedTuple):
    minutes: int
    roles: Sequence[Role] = ()
    crew: bool = False
    people: Sequence[User] = ()


USUAL: dict[str, list[Step]] = {
    Topic.UNSAFE: [
        Step(0, [Role.SAFETY], crew=True),
        Step(30, [Role.SAFETY, Role.ENGINEER]),
        Step(60, [Role.MANAGER]),
    ],
    # The shortest reporting clocks run for two hours.
    Topic.REPORTING: [Step(0, [Role.SAFETY, Role.MANAGER]), Step(30, [Role.SAFETY, Role.MANAGER])],
}
# An agency's own chain ends with the managers, this long after its last step.
LAST_RESORT_MINUTES = 60
# Where a whole chain reaches nobody, the first of these roles that somebody holds is told.
FALLBACK = (Role.SAFETY, Role.MANAGER, Role.ENGINEER, Role.MAINTAINER, Role.ADMINISTRATOR)


class Chains:
    """Reads the accounts, crews and steps once, for any number of alerts."""

    @cached_property
    def _accounts(self) -> list[User]:
        return [user for user in User.objects.all() if user.is_active]

    @cached_property
    def _crews(self) -> defaultdict[int | None, list[User]]:
        return people_by_crew()

    @cached_property
    def _set(self) -> list[ChainStep]:
        return list(ChainStep.objects.prefetch_related("people"))

    def steps(self, line: int | None, topic: str) -> list[Step]:
        """A line's own steps take the place of the agency's, and those of the usual ones."""
        fitting = [each for each in self._set if each.topic in ("", topic)]
        own = [each for each in fitting if each.line_id == line]
        chosen = own or [each for each in fitting if each.line_id is None]
        if not chosen:
            return USUAL[topic]
        steps = [
            Step(each.minutes, [Role(each.role)] if each.role else [], each.crew, list(each.people.all()))
            for each in sorted(chosen, key=lambda each: each.minutes)
        ]
        return [*steps, Step(steps[-1].minutes + LAST_RESORT_MINUTES, [Role.MANAGER])]

    def people(self, step: Step, crew: int | None = None) -> list[User]:
        named = [user for user in step.people if user.holds(*STAFF)]
        by_role = [user for user in self._accounts if user.holds(*step.roles)]
        return list(dict.fromkeys([*named, *(self._crews[crew] if step.crew else ()), *by_role]))

    def of(self, alert: Alert) -> dict[int, list[User]]:
        """Who is told after how many minutes. The first people whom the chain reaches are told at once."""
        chain: dict[int, list[User]] = {}
        for step in self.steps(alert.line_id, alert.topic):
            for user in self.people(step, alert.crew_id):
                if user not in chain.setdefault(step.minutes, []):
                    chain[step.minutes].append(user)
        if not chain:
            return self._fallback()
        return {0: chain.pop(min(chain))} | chain

    def _fallback(self) -> dict[int, list[User]]:
        for role in FALLBACK:
            if people := self.people(Step(0, [role])):
                return {0: people}
        return {}
