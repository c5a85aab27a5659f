"""The track that a train has to stop or slow in."""

from dataclasses import dataclass

from calculations.braking.grades import Profile
from calculations.control_lines.network import Place


@dataclass(slots=True, eq=False)
class Stretch:
    """The first `count` circuits from `ahead` on. `steepest_pct` is the lowest of their grades."""

    ahead: "Route | None"
    count: int
    length_ft: float
    grade_pct: float
    steepest_pct: float

    def places(self) -> list[Place]:
        found: list[Place] = []
        route = self.ahead
        while route and len(found) < self.count:
            found.append(route.place)
            route = route.ahead
        return found

    def profile(self) -> Profile:
        return tuple([(place.length_ft, place.grade_pct) for place in self.places()])


@dataclass(slots=True, eq=False)
class Route(Stretch):
    """One way from the circuit at `place` to a shunt. Its stretch is all that lies strictly between them.

    `lacks` names the nearest circuit of the stretch whose length or grade is not known. It is `clear` once
    the line's fastest code can stop within it.
    """

    place: Place
    lacks: str = ""
    clear: bool = False

    def extended_to(self, behind: Place) -> "Route":
        place = self.place
        length = self.length_ft + place.length_ft
        if self.count and length:
            grade = (self.length_ft * self.grade_pct + place.length_ft * place.grade_pct) / length
            steepest = min(self.steepest_pct, place.grade_pct)
        else:
            grade = steepest = place.grade_pct
        return Route(
            self, self.count + 1, length, grade, steepest, behind, place.lacks or self.lacks, self.clear
        )

    def stretch_of(self, count: int) -> Stretch:
        """This many circuits toward the shunt, starting with the one at `place`."""
        length_ft, rise, steepest_pct = 0.0, 0.0, self.place.grade_pct
        route: Route | None = self
        for _ in range(count):
            assert route is not None
            place, route = route.place, route.ahead
            length_ft, rise = length_ft + place.length_ft, rise + place.length_ft * place.grade_pct
            steepest_pct = min(steepest_pct, place.grade_pct)
        return Stretch(self, count, length_ft, rise / length_ft, steepest_pct)

    def crosses(self, place: Place) -> bool:
        return place is self.place or place in self.places()
