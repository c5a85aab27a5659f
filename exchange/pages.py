"""The import and export pages."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from exchange import downloads, uploads
from exchange.forms import ExportForm, MappingForm, UploadForm
from exchange.importing import check_importer, import_columns
from exchange.kinds import all_kinds
from exchange.models import Upload
from records.pages.access import allow
from records.roles import EVERYONE

PAGE_ROWS = 200


@allow(*EVERYONE)
def tables(request: Any) -> HttpResponse:
    user = request.user
    context = {
        "kinds": [(kind, kind.imported_by(user)) for kind in all_kinds().values() if kind.read_by(user)],
        "uploads": Upload.objects.filter(user=user).defer("outcome")[:20],
    }
    return render(request, "exchange/tables.html", context)


@allow(*EVERYONE)
def export(request: Any, name: str) -> HttpResponseBase:
    kind = downloads.find_kind(name)
    form = ExportForm(request.GET if "format" in request.GET else None, kind=kind)
    if form.is_valid():
        return downloads.exported(kind, form, request.user, for_spreadsheet=True)
    return render(
        request, "exchange/export.html", {"kind": kind, "form": form}, status=400 if form.errors else 200
    )


@allow(*EVERYONE)
def template(request: Any, name: str, ending: str) -> HttpResponseBase:
    return downloads.template(downloads.find_kind(name), ending)


@allow(*EVERYONE)
def upload(request: Any, name: str) -> HttpResponse:
    kind = downloads.find_kind(name)
    check_importer(kind, request.user)
    form = UploadForm(*((request.POST, request.FILES) if request.method == "POST" else ()), kind=kind)
    if form.is_valid():
        given = form.cleaned_data
        made = uploads.receive(
            kind, request.user, given["file"], line=given.get("line", ""), why=given["why"], settings={}
        )
        uploads.start(made, dry_run=True)
        return redirect(made)
    context = {"kind": kind, "form": form, "columns": import_columns(kind)}
    return render(request, "exchange/upload.html", context, status=400 if form.errors else 200)


@allow(*EVERYONE)
def review(request: Any, pk: int) -> HttpResponse:
    found = get_object_or_404(Upload, pk=pk, user=request.user)
    if request.method == "POST" and "preview" in request.POST:
        uploads.confirm(found, request.POST["preview"][:64].replace("\x00", ""))
        return redirect(found)
    form = MappingForm(request.POST if request.method == "POST" else None, upload=found)
    if form.is_valid():
        line = form.cleaned_data.get("line", "")
        mapping = form.mapping() if found.headers else None
        uploads.start(found, dry_run=True, line=line, mapping=mapping, settings=form.settings())
        return redirect(found)
    if found.job and not found.job.finished:
        return redirect(found.job)
    entries = found.outcome.get("problems") or found.outcome.get("changes", [])
    context = {
        "upload": found,
        "kind": downloads.find_kind(found.kind),
        "outcome": found.outcome,
        "page": Paginator(entries, PAGE_ROWS).get_page(request.GET.get("page")),
        "form": form,
    }
    return render(request, "exchange/review.html", context, status=400 if form.errors else 200)
