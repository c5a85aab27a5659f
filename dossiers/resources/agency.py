"""The agency's letterhead and signing certificate."""

from base64 import b64encode
from collections.abc import Iterator

from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html

from dossiers import agency, timestamping
from dossiers.forms import CertificateForm, LetterheadForm
from dossiers.models import Certificate, Dossier, Letterhead, TimestampAuthority
from records.framework import extensions
from records.framework.forms import form_for
from records.framework.resource import Action, Resource, Value, register
from records.models import Record
from records.roles import Role
from records.signed_in import SignedInRequest


def _add_status(listed: list[Certificate]) -> None:
    """The keys folder decides which one signs, because a file can also be put there by hand."""
    newest = Certificate.objects.filter(fingerprint=agency.installed_fingerprint()).first()
    for each in listed:
        in_use = "current" if timezone.now() < each.expires_at else "expired"
        status = "withdrawn" if each.withdrawn else in_use if each == newest else "superseded"
        vars(each)["status"] = status


register(
    Resource(
        model=Letterhead,
        slug="letterheads",
        section="Settings",
        empty="None yet. Add one to print an agency's logo and address on its dossiers' covers.",
        columns=["agency", "address", "has_logo"],
        values=[Value("has_logo", "Logo", "flag", get=lambda each: bool(each.sha256))],
        writers=agency.KEEPERS,
        form=LetterheadForm,
        save=agency.save_letterhead,
    )
)

register(
    Resource(
        model=Certificate,
        slug="certificates",
        section="Settings",
        intro="Issues are signed with the current one. With none, a generated one signs, and says so.",
        empty="None has been installed. An administrator installs the agency's own.",
        columns=["subject", "status", "issuer", "expires_at", "installed_at"],
        values=[Value("status", "Status", "status")],
        hidden=["withdrawn"],
        prepare=_add_status,
        actions=[
            Action(
                name="install",
                label="Install a certificate",
                help="Its private key is kept in the keys folder, and replaces the one that is there.",
                run=agency.install_certificate,
                roles=(Role.ADMINISTRATOR,),
                form=CertificateForm,
                signed=True,
                on_list=True,
            ),
            Action(
                name="withdraw",
                label="Withdraw",
                help="Its private key is erased here. Dossiers that it signed stay as they are.",
                run=agency.withdraw_certificate,
                roles=(Role.ADMINISTRATOR,),
                signed=True,
                offered=lambda each: (
                    not each.withdrawn and each.fingerprint == agency.installed_fingerprint()
                ),
            ),
        ],
    )
)


register(
    Resource(
        model=TimestampAuthority,
        slug="timestamp-authorities",
        section="Settings",
        intro="A timestamp shows when an issue was signed, which matters once its certificate expires.",
        empty="None is named, so issues carry no timestamp. An administrator names one.",
        columns=["name", "address"],
        writers=(Role.ADMINISTRATOR,),
        form=form_for(TimestampAuthority, "name", "address"),
        save=timestamping.save_authority,
    )
)


@extensions.buttons
def public_certificate(
    request: SignedInRequest, resource: Resource, record: Record | None
) -> Iterator[extensions.Link]:
    if resource.model in (Certificate, Dossier) and not record:
        yield extensions.Link("Download the certificate that signs issues", reverse("dossiers-certificate"))


@extensions.panel(Letterhead, "Logo")
def logo(request: SignedInRequest, letterhead: Letterhead) -> str | None:
    if letterhead.retired or not letterhead.sha256:
        return None
    picture = b64encode(agency.letterhead_of(letterhead.agency)[1]).decode()
    return format_html('<img src="data:image/png;base64,{}" height="60" alt="{}">', picture, letterhead)
