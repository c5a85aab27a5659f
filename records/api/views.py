"""The API of a resource. It calls the same forms and rules as the pages."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.urls import reverse
from rest_framework.response import Response
from rest_framework.serializers import ListSerializer
from rest_framework.views import APIView

from records.api import paging, payloads
from records.api.requests import ApiRequest
from records.api.serializers import EntrySerializer, JobSerializer, RowSerializer, writer_of
from records.django_internals.relations import load_related
from records.django_internals.subqueries import prepared_list
from records.errors import Invalid, Refused
from records.evidence import effects
from records.framework import columns, editing, history, listing
from records.framework.forms import Form, RecordForm
from records.framework.intent import Intent
from records.framework.resource import Action, Resource, resource_of
from records.history.acts import Act
from records.models import Job, Record
from records.pages.access import looking
from records.pages.reading import find
from records.pages.writing import refuse_to_preview
from records.remembering import reading, recall
from records.roles import Roles


class ResourceView(APIView):
    request: ApiRequest
    resource: Resource
    # The query parameters of each method, as the OpenAPI document lists them.
    understood: dict[str, set[str]]

    def require(self, roles: Roles) -> None:
        """Check the role, then the query: a misspelt filter or `preview` must not pass for none."""
        Act(self.request.user, "").require(*roles)
        known = self.understood[str(self.request.method).lower()]
        if unknown := sorted(self.request.GET.keys() - known - {"format"}):
            raise Refused(
                f"Not understood: {', '.join(unknown)}. This takes {', '.join(sorted(known)) or 'no query'}."
            )

    def flag(self, name: str) -> bool:
        if (value := self.request.GET.get(name, "false")) not in ("true", "false"):
            raise Refused(f"{name} must be true or false.", field=name)
        return value == "true"

    def intent(self, body: dict[str, Any], record: Record | None, action: Action | None = None) -> Intent:
        """Takes the version, reason and password out of the body. If-Match may carry the version."""
        stated = {name: body.pop(name) for name in payloads.INTENT if name in body}
        if not (action and action.signed) or self.request.user.uses_provider:
            stated.pop("password", None)
        if (tag := self.request.headers.get("If-Match", "*")) != "*":
            if not (match := re.fullmatch(r'(?:W/)?"([0-9]{1,9})(?:-\w+)?"', tag)):
                raise Refused('If-Match takes the ETag of the record, with its quotes: "3".')
            stated["version"] = match[1]
        stated.setdefault("version", None)
        return payloads.bind(Intent, stated, user=self.request.user, record=record, action=action)

    def show(self, resource: Resource, pk: int, status: int = 200) -> Response:
        record = find(self.request, resource, pk)
        load_related([record], *(field.name for field in resource.fields.values() if field.many_to_many))
        response = Response(writer_of(resource)(record), status, headers={"ETag": f'"{record.version}"'})
        derived = resource.values or resource.model._meta.many_to_many
        response.version_says_all = not derived  # type: ignore[attr-defined]
        return response

    def show_written(self, record: Record, status: int = 200) -> Response:
        resource = resource_of(record) or self.resource
        try:
            with reading():
                response = self.show(resource, record.pk, status)
        except Http404:  # It is saved, though its writer may not read it.
            return Response(status=204)
        if status == 201:
            response["Location"] = reverse(f"api-{resource.slug}-detail", args=[record.pk])
        return response

    def preview(self, change: Callable[[], object]) -> Response:
        return Response({"effects": [effect._asdict() for effect in effects.of(change)]})

    def store(self, record: Record | None) -> Response:
        body = payloads.body_of(self.request)
        intent = self.intent(body, record)

        def bind(instance: Record | None) -> RecordForm:
            return payloads.bind(self.resource.form, body, instance=instance, user=self.request.user)

        def change() -> Record:
            with intent.act(self.request) as act:
                return editing.save(act, self.resource, bind, record, intent.cleaned_data["version"])

        return (
            self.preview(change)
            if self.flag("preview")
            else self.show_written(change(), 200 if record else 201)
        )


class ListView(ResourceView):
    def get(self, request: ApiRequest) -> Response:
        self.require(self.resource.readers)
        if request.GET.get("retired"):
            self.flag("retired")

        with looking(request.GET):
            if not listing.is_whole(self.resource, request.GET):
                rows, _ = listing.narrow(self.resource, request.user, request.GET)
                return paging.page(request, rows, self._written)
            return paging.page_by_ids(request, self.resource.in_use(), self._first_page)

    def _written(self, rows: Iterable[Record]) -> list[dict[str, object]]:
        return [*map(writer_of(self.resource), columns.fetch(self.resource, rows, self.resource.fields))]

    def _first_page(self, ids: list[int]) -> list[dict[str, object]]:
        """What is remembered serves only while the page has the same records."""

        def written() -> tuple[list[int], list[dict[str, object]]]:
            first = prepared_list(_first_ids, None, self.resource, self.resource.rows_vary_with())
            return first, self._written(self.resource.with_ids(first))

        if self.resource.cells_are_steady:
            kept_ids, kept = recall((ListView, self.resource), written)
            if kept_ids == ids:
                return kept
        return self._written(self.resource.with_ids(ids))

    def post(self, request: ApiRequest) -> Response:
        self.require(self.resource.adders or ())
        return self.store(None)


def _first_ids(resource: Resource, state: object) -> QuerySet[Record, int]:
    rows = resource.in_use().prefetch_related(None).order_by("pk")
    return rows.values_list("pk", flat=True)[: paging.Paging.page_size]


class DetailView(ResourceView):
    def get(self, request: ApiRequest, pk: int) -> Response:
        self.require(self.resource.readers)
        with looking(request.GET):
            return self.show(self.resource, pk)

    def patch(self, request: ApiRequest, pk: int) -> Response:
        self.require(self.resource.writers)
        return self.store(find(request, self.resource, pk))


class HistoryView(ResourceView):
    def get(self, request: ApiRequest, pk: int) -> Response:
        self.require(self.resource.readers)
        entries = history.of(find(request, self.resource, pk), request.user)
        return Response(EntrySerializer(entries, many=True).data)


class ActionView(ResourceView):
    step: Action

    def post(self, request: ApiRequest, pk: int | None = None) -> Response:
        self.require(self.step.roles)
        record = find(request, self.resource, pk) if pk is not None else None
        intent, values = self.read(payloads.body_of(request), record)

        def change() -> Any:
            with intent.act(request) as act:
                return editing.perform(act, self.step, record, intent.cleaned_data["version"], values)

        if self.flag("preview"):
            refuse_to_preview(self.step)
            return self.preview(change)
        result = change()
        if isinstance(result, Job):
            result.refresh_from_db()
            return Response(
                JobSerializer(result).data, 202, headers={"Location": reverse("api-job", args=[result.pk])}
            )
        shown = result if isinstance(result, Record) and resource_of(result) else record
        return self.show_written(shown) if shown else Response(status=204)

    def read(self, body: dict[str, Any], record: Any) -> tuple[Intent, dict[str, Any]]:
        intent = self.intent(body, record, self.step)
        form = payloads.bind(self.step.form or Form, body, user=self.request.user, record=record)
        if not form.is_valid():
            raise Invalid(form)
        return intent, form.cleaned_data


class BulkView(ActionView):
    def post(self, request: ApiRequest, pk: None = None) -> Response:  # type: ignore[override]
        self.require(self.step.roles)
        body = payloads.body_of(request)
        rows = ListSerializer[Any](data=body.pop("rows", None), child=RowSerializer(), allow_empty=False)
        if not rows.is_valid() or len(rows.validated_data) > 1000:
            raise Refused("rows must list 1 to 1,000 records, each with its id and version.", field="rows")
        versions = sorted({(row["id"], row["version"]) for row in rows.validated_data})
        chosen = [(find(request, self.resource, pk), version) for pk, version in versions]
        intent, values = self.read(body, None)
        with intent.act(request) as act:
            for record, version in chosen:
                editing.perform(act, self.step, record, version, values)
        return Response(status=204)
