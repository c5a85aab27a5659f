"""Who may verify a control, and who may close or accept a hazard."""

from django.db.models import F, QuerySet

from hazards.clearances.keeping import VOUCHED, vouchers
from hazards.models import Control, Hazard, matrices_by_id, scale_of
from hazards.risk import Cell
from records.django_internals.relations import naming, pointing_at
from records.django_internals.subqueries import given_id, prepared_list
from records.history.signing import authors_of, signatures_of
from records.models import Change, Signature, User
from records.roles import Role, Roles, in_words

RATING_CONFIRMED = "Confirmed"
_RATING = {"severity", "probability", "matrix_id"}
_HELD = {"held_rating", "held_threshold", "held_threshold_days"}


def before_procedures(hazard: Hazard) -> Cell:
    """Its rating with no credit for a control that is only a warning or a procedure."""
    uncontrolled = Cell.parse(hazard.held_rating) if hazard.held_rating else hazard.initial
    if not all(hazard.initial[1:]):
        return uncontrolled
    engineered = [
        control
        for control in hazard.controls.order_by("verified_at", "pk")
        if control.status == "verified" and control.is_engineered and control.rates(hazard)
    ]
    if not engineered:
        return uncontrolled
    return Cell(hazard.initial.matrix, engineered[-1].severity, engineered[-1].probability)


def deciding_level(hazard: Hazard) -> tuple[str | None, Roles]:
    """The risk that sets the authority, and who has it: the worse of now and of before any procedure."""
    matrices, candidates = matrices_by_id(), []
    for cell in (hazard.current, before_procedures(hazard)):
        scale = scale_of(matrices[cell.matrix])
        level = scale.level(cell.severity, cell.probability)
        roles = scale.authority(level)
        candidates.append((len(roles), scale.rank(level) if level else 0, level, roles))
    return min(candidates, key=lambda each: each[:2])[2:]


def authority_over(hazard: Hazard) -> Roles:
    return deciding_level(hazard)[1]


def needs_concurrence(hazard: Hazard) -> bool:
    """MIL-STD-882E 4.3.7 asks for it at Serious and High: the levels that only a manager may accept."""
    return Role.SAFETY not in authority_over(hazard)


def why_not_verify(user: User, control: Control) -> str | None:
    if user.pk in writers_of_control(control):
        return "You wrote this control, or part of it, so someone else must sign."
    if user.pk == control.done_by_id:
        return "You marked this control done, so someone else must sign."
    return None


def why_not_decide(user: User, hazard: Hazard) -> str | None:
    """A command has no author, so what it brought in needs two people here."""
    level, roles = deciding_level(hazard)
    if not user.holds(*roles):
        because = (
            "" if level == hazard.risk else f" Without its warnings and procedures, the risk is {level}."
        )
        return f"This needs the role of {in_words(roles)}.{because}"
    if user.pk in writers_of(hazard):
        return "You wrote this hazard, or part of it, so someone else must sign."
    if user.pk in _vouchers(hazard):
        return VOUCHED
    if alone := _resting_on(user, hazard):
        return f"The control “{alone}” has no author, and you verified it, so someone else must sign."
    if (witnesses := witnesses_of_rating(hazard)) is not None and not witnesses - {user.pk}:
        return (
            "Its rating was imported by a command, which has no author. Someone else must confirm it first."
        )
    return None


def witnesses_of_rating(hazard: Hazard) -> set[int] | None:
    """Who has signed for a rating that a command set, or for a control since. None for any other rating."""
    rated = (each for each in changes_of(hazard) if not each.before or _RATING & set(each.before))
    last = next(rated, None)
    if last is None or last.revision.user_id or not last.revision.why:
        return None
    confirmed = (each for each in pointing_at(Signature, hazard) if each.meaning.startswith(RATING_CONFIRMED))
    witnesses = {each.user_id for each in confirmed if each.signed_version >= last.data["version"]}
    for control in naming(Control, "hazard", hazard):
        if control.verified_at and control.verified_at >= last.revision.at:
            witnesses |= _verifier(control)
    return witnesses


def changes_of(hazard: Hazard) -> list[Change]:
    """The latest first, each with its revision."""
    return prepared_list(_changes, [hazard.pk])


def _changes() -> QuerySet[Change]:
    changes = Change.objects.filter(table_name=Hazard._meta.db_table, row_id=given_id())
    # `id + 0` keeps the planner on the row's own index, rather than walking all history by id.
    return changes.select_related("revision").order_by((F("pk") + 0).desc())


def writers_of(hazard: Hazard) -> set[int | None]:
    """Whoever added it, edited it or changed its links. Confirming another's change is not writing."""
    changes = Change.objects.filter(table_name=Hazard._meta.db_table, row_id=hazard.pk)
    return {
        user
        for user, before in changes.values_list("revision__user", "before")
        if not (before and before.keys() & _HELD and before.keys() <= {*_HELD, "version"})
    }


def writers_of_control(control: Control) -> set[int]:
    written = [str(field.column) for field in Control._meta.concrete_fields if field.editable]
    written.remove("verified_at")
    return authors_of(control, fields=written)


def _vouchers(hazard: Hazard) -> set[int | None]:
    controls = Control.everything.filter(hazard=hazard)
    return vouchers(Hazard.everything.filter(pk=hazard.pk), controls, hazard.findings.all())


def _resting_on(user: User, hazard: Hazard) -> Control | None:
    """A verified control that nobody but this person has written or signed."""
    for control in hazard.controls.filter(verified_at__isnull=False):
        if writers_of_control(control) | _verifier(control) == {user.pk}:
            return control
    return None


def _verifier(control: Control) -> set[int]:
    signature = signatures_of(control).last()
    return {signature.user_id} if signature else set()
