"""Keeps a recommendation's closure from outliving its plan, and tells people what is theirs."""

from django.db.models import F

from compliance.models import Recommendation, Step
from hazards.log.owners import tell_owners
from records.history.acts import Act, Changed, before_commit
from records.models import Signature


@before_commit
def follow_plans(act: Act, changed: Changed) -> None:
    if replanned := changed.ids(Step, "recommendation_id"):
        signed = Signature.objects.filter(about_table=Recommendation._meta.db_table, about_id__in=replanned)
        Recommendation.objects.filter(pk__in=signed.values("about_id")).update(version=F("version") + 1)
    for model in (Recommendation, Step):
        if ids := changed.ids(model):
            noun, given = model._meta.verbose_name, model.objects.filter(pk__in=ids).exclude(responsible="")
            news = (
                (r.responsible, f"owns {noun} {r.pk}", f"You answer for the {noun} “{r}”.", r) for r in given
            )
            tell_owners(news, but=act.user)
