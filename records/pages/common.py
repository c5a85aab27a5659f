"""Pages that belong to no one resource: jobs, notices, attachments and suggestions for pickers."""

from django.db.models import Q, QuerySet
from django.http import FileResponse, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render

from records.framework import downloads, listing, pickers, scope
from records.framework.resource import resources
from records.models import Job, User
from records.pages.access import allow
from records.roles import EVERYONE, Role
from records.signed_in import SignedInRequest

JOBS_SHOWN = 100


def jobs_of(user: User) -> QuerySet[Job]:
    """Their own, newest first. An administrator sees everyone's."""
    jobs = Job.objects.all() if user.holds(Role.ADMINISTRATOR) else Job.objects.filter(user=user)
    return jobs.select_related("user").order_by("-pk")


def find_job(user: User, pk: int) -> Job:
    return get_object_or_404(jobs_of(user), pk=pk)


@allow(*EVERYONE)
def jobs(request: SignedInRequest) -> HttpResponse:
    rows = jobs_of(request.user)
    if request.GET.get("state") in Job.State.values:
        rows = rows.filter(state=request.GET["state"])
    return render(request, "records/jobs.html", {"jobs": rows[:JOBS_SHOWN], "states": Job.State.choices})


@allow(*EVERYONE)
def job(request: SignedInRequest, pk: int) -> HttpResponse:
    found = find_job(request.user, pk)
    if found.state == Job.State.DONE and found.result_url:
        return redirect(found.result_url)
    return render(request, "records/job.html", {"job": found})


@allow(*EVERYONE)
def notices(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        request.user.notices.update(read=True)
        return redirect("notices")
    return render(request, "records/notices.html", {"notices": request.user.notices.all()[:200]})


@allow(*EVERYONE)
def attachment(request: SignedInRequest, pk: int) -> FileResponse:
    return downloads.download(request.user, pk)


@allow(*EVERYONE)
def suggest(request: SignedInRequest, label: str, kind: str = "") -> JsonResponse:
    resource = next((r for r in resources().values() if r.model._meta.label_lower == label), None)
    if resource is None:
        return JsonResponse([], safe=False)
    rows = listing.search(resource, resource.seen_by(request.user), request.GET.get("q", ""))
    if kind and any(field.name == "kind" for field in resource.model._meta.concrete_fields):
        rows = rows.filter(Q(kind=kind))
    # The box may be on a page of another line, so what matches only there is still suggested.
    rows = (narrowed if (narrowed := scope.narrow(rows)) is rows or narrowed.exists() else rows)[:15]
    return JsonResponse([[pickers.handle(row), name] for row, name in pickers.labelled(rows)], safe=False)
