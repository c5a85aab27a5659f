"""The import and export pages."""

from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from exchange import downloads, outcomes, uploads
from exchange.filtering import described
from exchange.forms import ExportForm, FileForm, SheetsForm, UploadForm
from exchange.importing import check_importer, import_columns
from exchange.kinds import all_kinds
from exchange.lines import all_lines
from exchange.mapping import MappingForm
from exchange.models import Upload
from exchange.proposing import importable, order_of, propose
from records.errors import Forbidden, Refused
from records.pages.access import allow
from records.roles import EVERYONE
from records.signed_in import SignedInRequest
from tabular import TableError

PAGE_ROWS = 200


@allow(*EVERYONE)
def tables(request: SignedInRequest) -> HttpResponse:
    user = request.user
    form = FileForm(*((request.POST, request.FILES) if request.method == "POST" else ()))
    if form.is_valid():
        if not importable(user):
            raise Forbidden("Your role imports no kind of table.")
        made = uploads.receive(None, user, form.cleaned_data["file"], line="", why="", settings={})
        return redirect("import-sheets", made.pk)
    kinds = sorted(all_kinds().values(), key=lambda kind: (order_of(kind.name), kind.label))
    context = {
        "form": form if importable(user) else None,
        "kinds": [(kind, kind.imported_by(user)) for kind in kinds if kind.read_by(user)],
        "uploads": Upload.objects.filter(user=user).defer("outcome")[:20],
    }
    return render(request, "exchange/tables.html", context, status=400 if form.errors else 200)


@allow(*EVERYONE)
def sheets(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Upload, pk=pk, user=request.user)
    if found.kind:
        return redirect(found)
    kinds = importable(request.user)
    try:
        proposals = propose(found.name, uploads.content_of(found), kinds)
    except TableError as error:
        raise Refused(str(error)) from error
    form = SheetsForm(request.POST if request.method == "POST" else None, proposals, kinds)
    if form.is_valid():
        uploads.divide(found, form.chosen(), form.cleaned_data["line"])
        return redirect(found)
    context = {"upload": found, "form": form, "has_lines": all_lines().exists()}
    return render(request, "exchange/sheets.html", context, status=400 if form.errors else 200)


@allow(*EVERYONE)
def export(request: SignedInRequest, name: str) -> HttpResponseBase:
    kind, asked = downloads.find_kind(name), request.GET.get("filter", "")
    line, filters = described(kind, request.user, asked) if asked else ("", [])
    initial = {"filter": asked} | ({"line": line} if line else {})
    form = ExportForm(request.GET if "format" in request.GET else None, kind=kind, initial=initial)
    if form.is_valid():
        return downloads.exported(kind, form, request.user, for_spreadsheet=True)
    context = {"kind": kind, "form": form, "filters": filters}
    return render(request, "exchange/export.html", context, status=400 if form.errors else 200)


@allow(*EVERYONE)
def template(request: SignedInRequest, name: str, ending: str) -> HttpResponseBase:
    return downloads.template(downloads.find_kind(name), ending)


@allow(*EVERYONE)
def upload(request: SignedInRequest, name: str) -> HttpResponse:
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
def review(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Upload, pk=pk, user=request.user)
    if not found.kind:
        return redirect("import-sheets", pk)
    if request.method == "POST" and "preview" in request.POST:
        uploads.confirm(found, request.POST["preview"][:64].replace("\x00", ""))
        return redirect(found)
    if request.method == "POST" and "begin" in request.POST:
        uploads.start(found, dry_run=True)
        return redirect(found)
    form = MappingForm(request.POST if request.method == "POST" else None, upload=found)
    if form.is_valid():
        line = form.cleaned_data.get("line", "")
        mapping = form.mapping() if found.headers else None
        uploads.start(found, dry_run=True, line=line, mapping=mapping, settings=form.all_settings())
        return redirect(found)
    if found.job and not found.job.finished:
        return redirect(found.job)
    entries = found.outcome.get("problems") or found.outcome.get("changes", [])
    page = Paginator(entries, PAGE_ROWS).get_page(request.GET.get("page"))
    context = {
        "upload": found,
        "kind": downloads.find_kind(found.kind),
        "outcome": found.outcome,
        "page": page,
        "form": form,
        "following": uploads.following(found),
        **outcomes.for_page(found.outcome, page.object_list),
    }
    return render(request, "exchange/review.html", context, status=400 if form.errors else 200)
