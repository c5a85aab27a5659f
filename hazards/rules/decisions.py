"""In the act itself, hazards take in findings, and owners hear of what it gave them or undid."""

from django.db.models import Q, QuerySet

from hazards.finding_news import News, Turn, on_finding_news
from hazards.log.intake import Link, Named, able_to_take_in, take_in, unsettled_findings
from hazards.log.life_cycle import tell_of_reopened
from hazards.log.owners import tell_owners
from hazards.models import Control, Decision, Finding, Hazard, Occurrence
from records.django_internals.subqueries import among, given_ids, prepared_list
from records.history.acts import Act, Changed, before_commit
from records.models import Lapse


@before_commit
def take_in_findings(act: Act, changed: Changed) -> None:
    """Taking a link away by hand does not last while the finding still concerns the hazard."""
    if edited := able_to_take_in(changed.ids(Hazard) | changed.ids(Named, "hazard_id")):
        take_in(Hazard.objects.filter(pk__in=among(edited)), Finding.objects.all())
    if relinked := changed.ids(Link, "finding_id") | changed.ids(Finding):
        take_in(Hazard.objects.all(), unsettled_findings().filter(pk__in=among(relinked)))


@before_commit
def tell_when_evidence_lapses(act: Act, changed: Changed) -> None:
    if lapsed := changed.ids(Lapse, "evidence_id"):
        decided = Decision.objects.filter(evidence__in=lapsed).values("hazard")
        linked = Hazard.findings.through.objects.filter(finding__evidence__in=lapsed).values("hazard")
        tell_of_reopened(Hazard.objects.filter(Q(pk__in=decided) | Q(pk__in=linked)))


@on_finding_news
def tell_when_findings_open(act: Act, news: News) -> None:
    """A rejected clearance opens a finding although no evidence has lapsed."""
    if opened := [finding.pk for finding, turn in news if turn == Turn.OPENED]:
        linked = Link.objects.filter(finding__in=among(opened)).values("hazard")
        tell_of_reopened(Hazard.objects.filter(pk__in=linked))


@before_commit
def tell_new_owners(act: Act, changed: Changed) -> None:
    for model in (Hazard, Control):
        if ids := changed.ids(model):
            noun, owned = model._meta.verbose_name, prepared_list(_owned, ids, model)
            news = ((r.owner, f"owns {noun} {r.pk}", f"You own the {noun} “{r}”.", r) for r in owned)
            tell_owners(news, but=act.user)
    if ids := changed.ids(Occurrence):
        seen = Occurrence.objects.filter(pk__in=ids, hazard__isnull=False).select_related("hazard")
        news = ((o.hazard.owner, f"occurred {o.pk}", f"{o.hazard} has occurred: {o}", o) for o in seen)
        tell_owners(news, but=act.user)


def _owned(model: type[Hazard | Control]) -> QuerySet[Hazard | Control]:
    return model.objects.filter(pk__in=given_ids()).exclude(owner="")
