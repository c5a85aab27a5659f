"""The pages of evidence, and the warning that background work has stopped."""

from django.db.models import BooleanField, ExpressionWrapper
from django.template.loader import render_to_string

from records.framework.extensions import banner, panel
from records.framework.resource import Resource, Value, add_actions, register
from records.framework.standard_actions import standard_actions
from records.jobs import heartbeat
from records.models import Evidence, is_current
from records.signed_in import SignedInRequest

add_actions(standard_actions)

register(
    Resource(
        model=Evidence,
        slug="evidence",
        rows=lambda: Evidence.objects.annotate(fresh=ExpressionWrapper(is_current(), BooleanField())),
        columns=["label", "method", "at", "state"],
        values=[
            Value("verdict", "Verdict", "status"),
            Value("state", "State", "status", lambda evidence: "current" if evidence.fresh else "stale"),
            Value("source", "From", "record"),
        ],
        facts=["verdict", "state", "source", "summary", "at", "expires_at", "method", "method_version"],
        hidden=["seen", "source_table", "source_id", "passed"],
        history=lambda evidence: [evidence.lapses.all()],
    )
)


@panel(Evidence, "Inputs")
def inputs(request: SignedInRequest, evidence: Evidence) -> str:
    return render_to_string("records/pins.html", {"evidence": evidence, "unfolded": True})


@banner
def stopped(request: SignedInRequest) -> str | None:
    return heartbeat.warning()
