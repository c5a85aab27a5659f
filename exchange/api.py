"""Import and export by API."""

from typing import Any

from django import forms
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange import downloads, uploads
from exchange.forms import SWITCHES, ExportForm, SettingsForm, UploadForm
from exchange.importing import check_importer
from exchange.kinds import all_kinds
from exchange.models import Upload
from records.api.requests import ApiRequest
from records.api.serializers import JobSerializer, input_of
from records.errors import Invalid, Refused
from tabular.options import mapping_pair

TAGS = ["tables"]


class ColumnSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    mandatory = serializers.BooleanField(source="required")
    expects = serializers.CharField()


class KindSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = serializers.CharField(source="label")
    per_line = serializers.BooleanField()
    importers = serializers.ListField(child=serializers.CharField())
    columns = ColumnSerializer(source="own_columns", many=True)
    derived = serializers.ListField(child=serializers.CharField())


class UploadSerializer(serializers.ModelSerializer[Upload]):
    job = JobSerializer(allow_null=True)
    state = serializers.CharField(help_text="waiting, previewed, refused or imported")

    class Meta:
        model = Upload
        fields = ["id", "kind", "line", "name", "sha256", "state", "headers", "mapping", "outcome", "job"]


class ConfirmationSerializer(serializers.Serializer[Any]):
    preview = serializers.CharField(max_length=64, help_text="The token in the preview's outcome.")


def _flag() -> forms.NullBooleanField:
    return forms.NullBooleanField(required=False, widget=forms.TextInput, help_text="true or false")


class ImportForm(UploadForm, SettingsForm):
    dry_run = _flag()
    map = forms.CharField(required=False, help_text="FIELD=COLUMN. It may be repeated.")

    fill = forms.CharField(required=False, help_text="FIELD=VALUE, for every row. It may be repeated.")
    unit = forms.CharField(required=False, help_text="FIELD=UNIT, of its bare numbers. It may be repeated.")
    ignore = forms.CharField(required=False, help_text="A column to leave out. It may be repeated.")
    every_row, correction, adopt_baseline = _flag(), _flag(), _flag()

    def clean(self) -> None:
        """A misspelt flag must not turn a trial into a real import."""
        given = self.cleaned_data
        for name in ("dry_run", *SWITCHES):
            if name in self.data and given.get(name) is None:
                self.add_error(name, "Write true or false.")
            given[name] = bool(given.get(name))
        given["ignore"] = self._repeated("ignore")
        for name in ("map", "fill", "unit"):
            try:
                given[name] = dict(map(mapping_pair, self._repeated(name)))
            except ValueError as error:
                self.add_error(name, str(error))

    def _repeated(self, name: str) -> list[str]:
        texts = self.data.getlist(name)  # type: ignore[attr-defined]
        return [self.fields[name].clean(text) for text in texts if text]

    def all_settings(self) -> dict[str, object]:
        given = self.cleaned_data
        lists = {"fill": given["fill"], "units": given["unit"], "ignored": given["ignore"]}
        return {**self.settings(), **lists, **{name: given[name] for name in SWITCHES}}


ANSWERS = dict.fromkeys((200, 202, 400, 409), UploadSerializer)


def _answer(upload: Upload) -> Response:
    statuses: dict[str, int] = {Upload.State.WAITING: 202, Upload.State.REFUSED: 400}
    status = statuses.get(upload.state, 409 if upload.outcome.get("overtaken") else 200)
    return Response(UploadSerializer(upload).data, status)


class KindsView(APIView):
    @extend_schema(operation_id="tables-list", tags=TAGS, responses=KindSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        kinds = [kind for kind in all_kinds().values() if kind.read_by(request.user)]
        return Response(KindSerializer(kinds, many=True).data)


class FileView(APIView):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> tuple[BaseRenderer, str]:
        """The address names the format, so no Accept header is refused."""
        return super().perform_content_negotiation(request, force=True)


class ExportView(FileView):
    @extend_schema(
        operation_id="tables-export",
        tags=TAGS,
        parameters=[*map(OpenApiParameter, ("line", "as_of", "known_at", "filter"))],
        responses={(200, "*/*"): OpenApiTypes.BINARY},
    )
    def get(self, request: ApiRequest, name: str, ending: str) -> FileResponse:
        kind = downloads.find_kind(name)
        form = ExportForm(request.query_params.dict() | {"format": ending}, kind=kind)
        if not form.is_valid():
            raise Invalid(form)
        return downloads.exported(kind, form, request.user)


class TemplateView(FileView):
    @extend_schema(operation_id="tables-template", tags=TAGS, responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: ApiRequest, name: str, ending: str) -> FileResponse:
        return downloads.template(downloads.find_kind(name), ending)


class ImportView(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        operation_id="tables-import",
        tags=TAGS,
        request=input_of("ImportInput", ImportForm.base_fields),
        responses=ANSWERS,
    )
    def post(self, request: ApiRequest, name: str) -> Response:
        kind = downloads.find_kind(name)
        check_importer(kind, request.user)
        if unknown := [*request.query_params, *(set(request.data) - set(ImportForm.base_fields))]:
            raise Refused(f"Not understood: {', '.join(unknown)}. Send each option as a field of the form.")
        form = ImportForm(request.data, request.FILES, kind=kind)
        if not form.is_valid():
            raise Invalid(form)
        given = form.cleaned_data
        how = {"line": given.get("line", ""), "why": given["why"], "mapping": given["map"]}
        upload = uploads.receive(kind, request.user, given["file"], settings=form.all_settings(), **how)
        uploads.start(upload, dry_run=given["dry_run"])
        return _answer(upload)


class UploadView(APIView):
    @extend_schema(operation_id="imports-detail", tags=TAGS, responses=UploadSerializer)
    def get(self, request: ApiRequest, pk: int) -> Response:
        return Response(UploadSerializer(get_object_or_404(Upload, pk=pk, user=request.user)).data)


class ConfirmView(APIView):
    @extend_schema(
        operation_id="imports-confirm", tags=TAGS, request=ConfirmationSerializer, responses=ANSWERS
    )
    def post(self, request: ApiRequest, pk: int) -> Response:
        upload = get_object_or_404(Upload, pk=pk, user=request.user)
        confirmation = ConfirmationSerializer(data=request.data)
        confirmation.is_valid(raise_exception=True)
        uploads.confirm(upload, confirmation.validated_data["preview"])
        return _answer(upload)
