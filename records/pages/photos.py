"""The thumbnail of an attached photo."""

from django.http import HttpResponse

from records.framework import downloads
from records.pages.access import allow
from records.roles import EVERYONE
from records.signed_in import SignedInRequest


@allow(*EVERYONE)
def thumbnail(request: SignedInRequest, pk: int) -> HttpResponse:
    return downloads.thumbnail(request.user, pk)
