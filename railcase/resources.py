"""The menu, and the administrator's pages and cards for the installation itself."""

from datetime import timedelta

from django.urls import reverse
from django.utils import timezone

from railcase import headlines, line_states, system  # noqa: F401
from railcase.menu import ENTRIES
from records.framework.extensions import Link, Work, card, menu
from records.framework.menu import arrange
from records.models import Job
from records.roles import Role
from records.signed_in import SignedInRequest

arrange(*ENTRIES)
menu("Data", "Jobs", "jobs", order=90)
menu("Settings", "System", "system", roles=(Role.ADMINISTRATOR,), order=90)


@card(Role.ADMINISTRATOR, order=10)
def ailing(request: SignedInRequest) -> Work:
    url = reverse("system")
    found = [Link(part.name, url, part.note) for part in system.parts() if not part.well]
    return Work("Parts of the system that need attention", len(found), url, found)


@card(Role.ADMINISTRATOR, order=20)
def failed_jobs(request: SignedInRequest) -> Work:
    failed = Job.objects.filter(state=Job.State.FAILED, touched_at__gt=timezone.now() - timedelta(days=7))
    latest = [Link(job.title, job.get_absolute_url(), job.message) for job in failed.order_by("-pk")[:5]]
    count = len(latest) if len(latest) < 5 else failed.count()
    return Work("Jobs that failed this week", count, f"{reverse('jobs')}?state=failed", latest)
