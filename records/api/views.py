"""The API of a resource. It calls the same forms and rules as the pages."""

import re
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import NotFound
from rest_framework.pagination import CursorPagination
from rest_framework.response import Response
from rest_framework.views import APIView

from records import columns, editing, history, listing
from records.acts import Act
from records.api import payloads
from records.api.serializers import EntrySerializer, JobSerializer, output_of
from records.errors import Invalid
from records.forms import Form
from records.intent import Intent
from records.models import Job, Record
from records.pages.access import looking
from records.pages.common import find_job
from records.pages.reading import find
from records.resource import Action, Resource, resource_of


class Paging(CursorPagination):
    page_size = 100
    page_size_query_param = "limit"
    max_page_size = 1000
    ordering = "id"


class ResourceView(APIView):
    resource: Resource

    def require(self, roles: Any) -> None:
        Act(self.request.user, "").require(*roles)  # type: ignore[arg-type]

    def intent(self, body: dict[str, Any], record: Any, action: Action | None = None) -> Intent:
        """Takes the version, reason and password out of the body. If-Match may carry the version."""
        stated = {name: body.pop(name) for name in payloads.INTENT if name in body}
        if not (action and action.signed) or self.request.user.uses_provider:  # type: ignore[union-attr]
            stated.pop("password", None)
        if match := re.fullmatch(r'(?:W/)?"(\d{1,9})"', self.request.headers.get("If-Match", "")):
            stated["version"] = match[1]
        stated.setdefault("version", None)
        return payloads.bind(Intent, stated, user=self.request.user, record=record, action=action)

    def show(self, resource: Resource, pk: int, status: int = 200) -> Response:
        record = find(self.request, resource, pk)
        return Response(output_of(resource)(record).data, status, headers={"ETag": f'"{record.version}"'})

    def store(self, record: Any) -> Response:
        body = payloads.body_of(self.request)
        intent = self.intent(body, record)

        def bind(instance: Any) -> Any:
            return payloads.bind(self.resource.form, body, instance=instance, user=self.request.user)

        with intent.act(self.request) as act:
            saved = editing.save(act, self.resource, bind, record, intent.cleaned_data["version"])
        return self.show(resource_of(saved) or self.resource, saved.pk, 200 if record else 201)


class ListView(ResourceView):
    def get(self, request: Any) -> Response:
        self.require(self.resource.readers)
        with looking(request.GET):
            rows, _ = listing.narrow(self.resource, request.user, request.GET)
            paging = Paging()
            try:
                page = paging.paginate_queryset(rows.values("id"), request) or []
            except ValueError as error:
                raise NotFound("That is not a cursor of this list.") from error
            rows = rows.filter(pk__in=[row["id"] for row in page]).order_by("id")
            records = columns.fetch(self.resource, rows, self.resource.fields)
            return paging.get_paginated_response(output_of(self.resource)(records, many=True).data)

    def post(self, request: Any) -> Response:
        self.require(self.resource.adders)
        return self.store(None)


class DetailView(ResourceView):
    def get(self, request: Any, pk: int) -> Response:
        self.require(self.resource.readers)
        with looking(request.GET):
            return self.show(self.resource, pk)

    def patch(self, request: Any, pk: int) -> Response:
        self.require(self.resource.writers)
        return self.store(find(request, self.resource, pk))


class HistoryView(ResourceView):
    def get(self, request: Any, pk: int) -> Response:
        self.require(self.resource.readers)
        entries = history.of(find(request, self.resource, pk), request.user)
        return Response(EntrySerializer(entries, many=True).data)


class ActionView(ResourceView):
    step: Action

    def post(self, request: Any, pk: int | None = None) -> Response:
        self.require(self.step.roles)
        record = find(request, self.resource, pk) if pk is not None else None
        body = payloads.body_of(request)
        intent = self.intent(body, record, self.step)
        form = payloads.bind(self.step.form or Form, body, user=request.user, record=record)
        if not form.is_valid():
            raise Invalid(form)
        with intent.act(request) as act:
            result = editing.perform(
                act, self.step, record, intent.cleaned_data["version"], form.cleaned_data
            )
        if isinstance(result, Job):
            result.refresh_from_db()
            return Response(JobSerializer(result).data, 202)
        if isinstance(result, Record) and (resource := resource_of(result)):
            return self.show(resource, result.pk)
        return self.show(self.resource, record.pk) if record else Response(status=204)


class JobView(APIView):
    @extend_schema(responses=JobSerializer)
    def get(self, request: Any, pk: int) -> Response:
        return Response(JobSerializer(find_job(request.user, pk)).data)
