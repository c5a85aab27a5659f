"""The timestamp authority that the agency names. Like a webhook, it must be at a server that is allowed."""

from http.client import HTTPException

from django.forms import ModelForm

from dossiers.models import TimestampAuthority
from records.errors import Refused
from records.history.acts import Act
from records.roles import Role
from webhooks import targets, transport

MOST_BYTES = 100_000


def save_authority(act: Act, form: "ModelForm[TimestampAuthority]") -> TimestampAuthority:
    act.require(Role.ADMINISTRATOR)
    targets.allowing(targets.parse(form.instance.address))
    if TimestampAuthority.objects.exclude(pk=form.instance.pk).exists():
        raise Refused("An authority is already named. Change it, or retire it first.")
    return form.save()


class Connection:
    """Where the authority is, looked up beforehand, since nothing may query the database while signing."""

    def __init__(self, authority: TimestampAuthority) -> None:
        self.failed = f"No timestamp could be had from {authority}, so nothing was issued."
        self.place = targets.parse(authority.address)
        try:
            self.addresses = targets.addresses(self.place)
        except (Refused, OSError) as error:
            raise Refused(f"{self.failed} {error}") from error

    def exchange(self, request: bytes) -> bytes:
        headers = {"Content-Type": "application/timestamp-query"}
        try:
            answer, body = transport.send_to(self.place, self.addresses, request, headers, MOST_BYTES)
        except (OSError, HTTPException) as error:
            raise Refused(f"{self.failed} It did not answer.") from error
        if answer.status != 200:
            raise Refused(f"{self.failed} It answered with HTTP status {answer.status}.")
        return body
