"""Which revision of each failure mode is in force, and how an agency's lesson gets there."""

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from knowledge.models import FailureMode, lines_of
from records.django_internals.subqueries import prepared_list
from records.errors import Refused
from records.history.acts import Act, advisory_lock
from records.history.signing import authors_of, sign
from records.roles import Role

WRITERS = (Role.ENGINEER, Role.SAFETY)
APPROVERS = (Role.SAFETY, Role.MANAGER)
TEXTS = (
    "title",
    "category",
    "also_called",
    "mechanism",
    "signs",
    "confused_with",
    "causes",
    "controls",
    "caught_by",
    "missed_by",
    "rules",
    "precedents",
    "uncertain",
    "findings",
    "screen",
)


def is_superseded() -> Exists:
    approved = FailureMode.objects.filter(approved_at__isnull=False)
    return Exists(approved.filter(code=OuterRef("code"), revision__gt=OuterRef("revision")))


def in_force() -> QuerySet[FailureMode]:
    return FailureMode.objects.filter(~is_superseded(), approved_at__isnull=False)


def explaining(rule: str) -> list[FailureMode]:
    """The modes that explain a kind of finding."""
    return [mode for mode in prepared_list(_mentioning, None, rule) if rule in lines_of(mode.findings)]


def _mentioning(rule: str) -> QuerySet[FailureMode]:
    return in_force().filter(findings__contains=rule)


def why_locked(mode: FailureMode) -> str | None:
    return "An approved revision never changes. Revise it." if mode.approved_at else None


def draft_of(code: str) -> FailureMode:
    """The code's draft, or else an unsaved next revision."""
    advisory_lock("failure modes")
    revisions = FailureMode.everything.filter(code=code).order_by("-revision")
    if draft := revisions.filter(approved_at=None, retired=False).first():
        return draft
    latest = revisions.first()
    return FailureMode(code=code, revision=latest.revision + 1 if latest else 1)


def revise(act: Act, mode: FailureMode) -> FailureMode:
    """A draft with the same text. Revising a supplied mode makes it the agency's own from then on."""
    act.require(*WRITERS)
    draft = draft_of(mode.code)
    if draft.pk:
        raise Refused(f"Revision {draft.revision} is already a draft. Edit that one.")
    for name in TEXTS:
        setattr(draft, name, getattr(mode, name))
    draft.save()
    return draft


def approve(act: Act, mode: FailureMode) -> None:
    act.require(*APPROVERS)
    if mode.approved_at:
        raise Refused("This revision is already approved.")
    sign(act, mode, "Approved", authors=authors_of(mode))
    mode.approved_at = timezone.now()
    mode.save()


def withdraw(act: Act, mode: FailureMode) -> None:
    """The revision before it, if there is one, is in force again."""
    act.require(*APPROVERS)
    if mode.shipped:
        raise Refused("A supplied failure mode cannot be withdrawn. Revise it instead.")
    mode.retired = True
    mode.save()
