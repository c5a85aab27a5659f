"""Grade profiles: stretches of (length in ft, grade in percent) in the direction of travel."""

from calculations.checks import BadInput, within

STEEPEST_PCT = 15
LONGEST_FT = 100_000
Profile = tuple[tuple[float, float], ...]


def check_profile(profile: Profile) -> None:
    for length_ft, grade_pct in profile:
        within("A length in grade_profile", length_ft, 0.01, LONGEST_FT, "ft")
        within("A grade in grade_profile", grade_pct, -STEEPEST_PCT, STEEPEST_PCT, "%")


def parse_profile(text: str) -> Profile:
    """Read `400:-1.5; 600:0.5`, which is 400 ft falling at 1.5% and then 600 ft rising at 0.5%."""
    stretches = []
    for part in filter(str.strip, text.split(";")):
        try:
            length, grade = part.replace("−", "-").split(":")
            stretches.append((float(length), float(grade)))
        except ValueError:
            raise BadInput(
                f"{part.strip()!r} in grade_profile is not length_ft:grade_pct, as in 400:-1.5.",
                "grade_profile",
            ) from None
    check_profile(tuple(stretches))
    return tuple(stretches)


def surveyed_ft(profile: Profile) -> float:
    return sum(length for length, _ in profile)


def cut_to(profile: Profile, length_ft: float) -> Profile:
    """Exactly `length_ft` of the profile. The last grade carries on where it is too short."""
    kept: list[tuple[float, float]] = []
    left = length_ft
    for length, grade in profile[:-1]:
        if length > left - 0.01:
            return (*kept, (left, grade))
        kept.append((length, grade))
        left -= length
    return (*kept, (left, profile[-1][1]))


def reverse(profile: Profile) -> Profile:
    return tuple((length, -grade) for length, grade in reversed(profile))
