"""The API of what all records share: jobs, notices, today's work, search, files, signatures and evidence."""

from typing import Any

from django import forms
from django.http import FileResponse
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from records.api import paging
from records.api.requests import ApiRequest
from records.api.serializers import JobSerializer
from records.errors import Invalid, Refused
from records.files import attachments
from records.framework import downloads, extensions, listing
from records.framework.forms import Form
from records.framework.resource import resources
from records.history.signing import signatures_of
from records.models import Attachment, Notice, Pin, Record, Signature
from records.pages.common import JOBS_SHOWN, find_job, jobs_of
from records.pages.reading import find

FOUND_OF_EACH_KIND = 10
ABOUT = [
    OpenApiParameter("kind", required=True, description="As in the record's address, such as hazards."),
    OpenApiParameter("id", int, required=True),
]


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    class Meta:
        model = Notice
        fields = ["id", "at", "text", "url", "read"]


class WorkItemSerializer(serializers.Serializer[Any]):
    title = serializers.CharField(source="label")
    url = serializers.CharField()
    note = serializers.CharField()


class WorkSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    count = serializers.IntegerField()
    url = serializers.CharField()
    tone = serializers.CharField()
    items = WorkItemSerializer(many=True)


class FoundSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    id = serializers.IntegerField()
    name = serializers.CharField()


class AttachedFileSerializer(serializers.ModelSerializer[Attachment]):
    download = serializers.SerializerMethodField()

    class Meta:
        model = Attachment
        fields = ["id", "name", "size", "sha256", "note", "download"]

    def get_download(self, attachment: Attachment) -> str:
        return reverse("api-attachment", args=[attachment.pk])


class SignatureSerializer(serializers.ModelSerializer[Signature]):
    name = serializers.CharField(source="user")

    class Meta:
        model = Signature
        fields = ["id", "user", "name", "meaning", "why", "signed_version", "at"]


class PinSerializer(serializers.ModelSerializer[Pin]):
    class Meta:
        model = Pin
        fields = ["id", "label", "table_name", "column_name", "key", "versions"]


class AboutForm(Form):
    kind = forms.CharField()
    id = forms.IntegerField()


class JobsView(APIView):
    @extend_schema(operation_id="jobs-list", summary="The latest jobs", responses=JobSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        return Response(JobSerializer(jobs_of(request.user)[:JOBS_SHOWN], many=True).data)


class JobView(APIView):
    @extend_schema(responses=JobSerializer)
    def get(self, request: ApiRequest, pk: int) -> Response:
        return Response(JobSerializer(find_job(request.user, pk)).data)


class NoticesView(APIView):
    @extend_schema(
        operation_id="notices-list",
        parameters=paging.PARAMETERS,
        responses=paging.page_of("Notices", NoticeSerializer),
    )
    def get(self, request: ApiRequest) -> Response:
        """Your notices, oldest first."""
        return paging.page(
            request, request.user.notices.all(), lambda rows: NoticeSerializer(rows, many=True).data
        )


class NoticesReadView(APIView):
    @extend_schema(
        operation_id="notices-read",
        request=None,
        responses=inline_serializer("NoticesRead", {"marked": serializers.IntegerField()}),
    )
    def post(self, request: ApiRequest) -> Response:
        """Mark all your notices as read."""
        return Response({"marked": request.user.notices.filter(read=False).update(read=True)})


class TodayView(APIView):
    @extend_schema(operation_id="today", responses=WorkSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """What waits for your roles, as on the home page."""
        return Response(WorkSerializer(extensions.work_for(request), many=True).data)


class SearchView(APIView):
    @extend_schema(
        operation_id="search",
        parameters=[OpenApiParameter("q", required=True)],
        responses=FoundSerializer(many=True),
    )
    def get(self, request: ApiRequest) -> Response:
        """The first ten records of each kind that hold every word. A kind's own list has them all."""
        if not (text := request.GET.get("q", "").replace("\x00", " ").strip()):
            raise Refused("Give the words to look for.", field="q")
        found = [
            {"kind": resource.slug, "id": row.pk, "name": str(row)}
            for resource in resources().values()
            if resource.search and resource.section
            for row in listing.search(resource, resource.seen_by(request.user), text)[:FOUND_OF_EACH_KIND]
        ]
        return Response(found)


class AttachmentsView(APIView):
    @extend_schema(
        operation_id="attachments-list", parameters=ABOUT, responses=AttachedFileSerializer(many=True)
    )
    def get(self, request: ApiRequest) -> Response:
        """The files attached to a record."""
        return Response(AttachedFileSerializer(attachments.attachments_of(_about(request)), many=True).data)


class AttachmentView(APIView):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> tuple[BaseRenderer, str]:
        """A file has one form, so no Accept header is refused."""
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(
        operation_id="attachments-download",
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    def get(self, request: ApiRequest, pk: int) -> FileResponse:
        return downloads.download(request.user, pk)


class SignaturesView(APIView):
    @extend_schema(operation_id="signatures-list", parameters=ABOUT, responses=SignatureSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """The signatures on a record."""
        return Response(SignatureSerializer(signatures_of(_about(request)), many=True).data)


class InputsView(APIView):
    @extend_schema(
        operation_id="evidence-inputs",
        parameters=paging.PARAMETERS,
        responses=paging.page_of("Inputs", PinSerializer),
    )
    def get(self, request: ApiRequest, pk: int) -> Response:
        """The records and versions that a check read."""
        pins = find(request, resources()["evidence"], pk).pins.all()
        return paging.page(request, pins, lambda rows: PinSerializer(rows, many=True).data)


def _about(request: ApiRequest) -> Record:
    form = AboutForm(request.GET)
    if not form.is_valid():
        raise Invalid(form)
    kind = form.cleaned_data["kind"]
    if kind not in resources():
        raise Refused(f"There is no kind of record “{kind}”.", field="kind")
    return find(request, resources()[kind], form.cleaned_data["id"])
