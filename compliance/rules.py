"""Keeps a recommendation's closure from outliving its plan, and tells people what is theirs."""

from django.db.models import F

import compliance.bad_news
import compliance.duties.bad_news
import compliance.software.check  # noqa: F401 (These declare their rules.)
from compliance.models import Claim, Recommendation, Step
from hazards.log.bad_news import hazards_unlinked
from hazards.log.owners import tell_owners
from hazards.models import Decision, Hazard
from records.history.acts import Act, Changed, before_commit
from records.models import Signature


@before_commit
def follow_plans(act: Act, changed: Changed) -> None:
    if replanned := changed.ids(Step, "recommendation_id") | _unlinked(changed):
        signed = Signature.objects.filter(about_table=Recommendation._meta.db_table, about_id__in=replanned)
        Recommendation.objects.filter(pk__in=signed.values("about_id")).update(version=F("version") + 1)
    for model in (Recommendation, Step):
        if ids := changed.ids(model):
            noun, given = model._meta.verbose_name, model.objects.filter(pk__in=ids).exclude(responsible="")
            news = (
                (r.responsible, f"owns {noun} {r.pk}", f"You answer for the {noun} “{r}”.", r) for r in given
            )
            tell_owners(news, but=act.user)


def _unlinked(changed: Changed) -> set[int]:
    """The recommendations of each hazard that has lost a finding."""
    if not (links := changed.ids(Hazard.findings.through)):
        return set()
    return set(
        Recommendation.objects.filter(hazards__in=hazards_unlinked(links)).values_list("pk", flat=True)
    )


@before_commit
def follow_merges(act: Act, changed: Changed) -> None:
    """Whatever answered a merged report now answers the hazard that took it over."""
    if Decision not in changed:
        return
    merges = Decision.objects.filter(pk__in=changed.ids(Decision), outcome="merged")
    for report, into in merges.values_list("hazard", "hazard__duplicate_of"):
        for claim in Claim.objects.filter(hazards=report):
            claim.hazards.add(into)
        for recommendation in Recommendation.objects.filter(hazards=report):
            recommendation.hazards.add(into)
