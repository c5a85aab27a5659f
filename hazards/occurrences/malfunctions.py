"""What a railroad must do about a credible report of a crossing malfunction (49 CFR 234.105 to 234.109)."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

from hazards.models import Occurrence
from hazards.models.malfunctions import Malfunction
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import sign
from records.roles import Role

REPAIRERS = (Role.MAINTAINER, Role.ENGINEER)
ACTIVATION_FAILURE = Malfunction.Type.ACTIVATION_FAILURE


def train_movement(malfunction: Malfunction) -> str:
    """234.105(c) for an activation failure; 234.107(c) for a false activation or a partial one."""
    protection = Malfunction.Protection
    gives_no_warning = malfunction.kind == ACTIVATION_FAILURE or malfunction.taken_out_of_service
    if malfunction.protection in (protection.FLAGGERS, protection.OFFICER):
        return "Trains may proceed at normal speed only while the flaggers or the officer are there."
    if gives_no_warning and malfunction.protection == protection.NONE:
        return (
            "Each train must stop before the crossing, and a crew member must flag highway traffic to a stop."
        )
    caution = "Trains may proceed with caution at no more than 15 mph, until the locomotive has passed."
    if gives_no_warning:
        return caution
    return f"{caution} A shoving move must be flagged from the ground."


def still_to_do(malfunction: Malfunction) -> list[str]:
    """What the rules ask that the log does not yet show."""
    missing = []
    if malfunction.crews_told_at is None:
        missing.append(
            "Tell train crews, and any other railroad that uses the crossing, before a train arrives."
        )
    if malfunction.police_told_at is None:
        missing.append("Tell the local police, or railroad police who can control traffic.")
    if not malfunction.highway:
        missing.append("Record the highway's name.")
    if not malfunction.dot_number:
        missing.append("Record the crossing's DOT inventory number.")
    if not malfunction.actions:
        missing.append("Record the actions taken before the repair.")
    return missing


def check_correction(malfunction: Malfunction, before: Mapping[str, object]) -> None:
    """`before` has the stored values of the fields that changed."""
    if "crossing" in before:
        raise Refused("A report stays with its crossing. Log another for the right one.", field="crossing")
    if before.get("kind") == ACTIVATION_FAILURE:
        raise Refused(
            "It was reported as an activation failure, and stays so in the log. If it was not one, have "
            "the report to FRA signed as not owed.",
            field="kind",
        )
    if before.get("repaired_at"):
        raise Refused("The time of a recorded repair does not change.", field="repaired_at")


def enter_occurrence(malfunction: Malfunction) -> None:
    """An activation failure owes FRA a report, so it is an occurrence too. Call this before saving it."""
    check_occurrence(malfunction)
    enter_occurrences([malfunction])


def check_occurrence(malfunction: Malfunction) -> None:
    if malfunction.kind != ACTIVATION_FAILURE or not malfunction.occurrence_id:
        return
    entered = Occurrence.objects.filter(asset=malfunction.crossing, activation_failure=True)
    if not entered.filter(pk=malfunction.occurrence_id).exists():
        raise Refused("That occurrence is not an activation failure at this crossing.", field="occurrence")


def enter_occurrences(malfunctions: Sequence[Malfunction]) -> None:
    """Give each activation failure that has none the occurrence entered for its moment, or a new one."""
    lacking = [each for each in malfunctions if each.kind == ACTIVATION_FAILURE and not each.occurrence_id]
    entered = Occurrence.objects.filter(
        activation_failure=True,
        asset__in={each.crossing_id for each in lacking},
        discovered_at__in=[each.received_at for each in lacking],
    )
    # In UTC, since a local time in the hour that repeats each fall equals no time of another zone.
    earliest = {(each.asset_id, each.discovered_at): each for each in entered.order_by("-pk")}
    found = [earliest.get((each.crossing_id, each.received_at.astimezone(UTC))) for each in lacking]
    occurrences = [known or _as_occurrence(each) for each, known in zip(lacking, found, strict=True)]
    Occurrence.objects.bulk_create([each for each in occurrences if each.pk is None], 2000)
    for malfunction, occurrence in zip(lacking, occurrences, strict=True):
        malfunction.occurrence = occurrence


def _as_occurrence(malfunction: Malfunction) -> Occurrence:
    return Occurrence(
        own_line=malfunction.line,
        asset=malfunction.crossing,
        place=malfunction.highway,
        description=str(malfunction),
        circumstances=malfunction.description,
        occurred_at=malfunction.received_at,
        discovered_at=malfunction.received_at,
        activation_failure=True,
        accident=None,
    )


def record_repair(
    act: Act, malfunction: Malfunction, repaired_at: datetime, repair: str, actions: str = ""
) -> None:
    act.require(*REPAIRERS)
    if malfunction.repaired_at:
        raise Refused("Its repair is already recorded.")
    malfunction.repaired_at, malfunction.repair = repaired_at, repair
    if actions and actions != malfunction.actions:
        malfunction.actions = f"{malfunction.actions}\n{actions}".strip()
    if not malfunction.actions:
        raise Refused("49 CFR 234.109 requires the actions taken before the repair.", field="actions")
    malfunction.clean()
    malfunction.save()
    sign(act, malfunction, "Repaired")
