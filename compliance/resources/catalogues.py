"""The pages and API of catalogues, their requirements, and documents."""

from datetime import timedelta

from django.utils.text import capfirst

from assets.forms import staying
from compliance import catalogs, documents
from compliance.forms import RequirementForm, save_requirement
from compliance.models import Catalogue, Document, Requirement
from compliance.terms import bearing_in_words, covers_in_words
from hazards.resources.cards import link_to, work
from records import clock
from records.framework import extensions
from records.framework.forms import form_for
from records.framework.resource import Action, Resource, Value, register
from records.roles import Role
from records.signed_in import SignedInRequest

SAFETY = (Role.SAFETY,)

register(
    Resource(
        model=Catalogue,
        slug="catalogues",
        section="Compliance",
        intro="To bring in your own, import its requirements.",
        columns=["code", "title", "regime", "revision", "source"],
        writers=SAFETY,
        form=form_for(Catalogue, "code", "title", "source", "regime"),
        locked=catalogs.why_locked,
    )
)
register(
    Resource(
        model=Requirement,
        slug="requirements",
        section="Compliance",
        intro="Those supplied are paraphrased. The regulation's own text governs.",
        columns=["code", "text", "catalogue"],
        values=[
            Value("bearing", "Evidence that bears on it", get=lambda each: capfirst(bearing_in_words(each))),
            Value("must_cover", "It must cover", get=lambda each: capfirst(covers_in_words(each))),
        ],
        facts=["text", "catalogue", "bearing", "must_cover"],
        filters=["catalogue"],
        search=["code", "text"],
        writers=SAFETY,
        form=RequirementForm,
        save=save_requirement,
        locked=lambda requirement: catalogs.why_locked(requirement.catalogue),
    )
)
register(
    Resource(
        model=Document,
        slug="documents",
        section="Compliance",
        intro="A document supports a claim from its approval by a second person until it expires.",
        columns=["code", "title", "line", "status", "expires_on"],
        values=[Value("status", "Status", "status")],
        filters=["line"],
        search=["code", "title"],
        writers=documents.KEEPERS,
        form=staying(
            form_for(Document, "line", "code", "title", "reference", "issued_on", "expires_on"), "line"
        ),
        locked=documents.why_locked,
        retirable=False,
        attachments=True,
        actions=[
            Action(
                name="approve",
                label="Approve",
                run=documents.approve,
                roles=documents.APPROVERS,
                signed=True,
                offered=lambda document: not document.approved_at,
            ),
            Action(
                name="withdraw",
                label="Withdraw",
                help="No claim rests on it any longer. This cannot be undone.",
                run=documents.withdraw,
                roles=documents.APPROVERS,
                needs_reason=True,
            ),
        ],
    )
)


@extensions.panel(Catalogue, "Requirements")
def requirements(request: SignedInRequest, catalogue: Catalogue) -> str:
    return extensions.related(request, "requirements", add=not catalogue.shipped, catalogue=catalogue)


@extensions.card(*documents.APPROVERS, order=16)
def to_approve(request: SignedInRequest) -> extensions.Work | None:
    drafts = Document.objects.filter(approved_at=None, expires_on__gte=clock.today()).select_related("line")
    card = work(
        "Documents to approve",
        drafts,
        link_to("documents"),
        lambda each: each.line,
        "neutral",
        step="Approve",
    )
    return card if card.count else None


@extensions.card(*documents.KEEPERS, Role.AUDITOR, order=16)
def expiring(request: SignedInRequest) -> extensions.Work:
    near = Document.objects.filter(expires_on__lte=clock.today() + timedelta(30), claims__retired=False)
    url = link_to("documents", "order=expires_on")
    rows = near.distinct().order_by("expires_on")
    return work(
        "Documents to renew within 30 days", rows, url, step="Renew", due=lambda each: each.expires_on
    )
