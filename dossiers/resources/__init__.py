"""The pages and API of dossiers, and of the agency's settings for them."""

from dossiers.forms import WriteForm
from dossiers.resources import agency
from dossiers.resources.dossiers import can_issue, request_dossier, request_issue

__all__ = ["WriteForm", "agency", "can_issue", "request_dossier", "request_issue"]
