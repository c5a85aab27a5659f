"""The API routes of a resource, each with its OpenAPI description."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.urls import URLPattern, path
from drf_spectacular.utils import (
    OpenApiParameter,
    extend_schema,
    extend_schema_view,
)

from records.api import paging, views
from records.api.description import any_of
from records.api.serializers import (
    EntrySerializer,
    JobSerializer,
    PreviewSerializer,
    RowSerializer,
    choices_of,
    input_of,
    output_of,
    type_name,
)
from records.framework.intent import Intent
from records.framework.listing import filters_of
from records.framework.resource import Action, Resource

CLOCKS = [
    OpenApiParameter("as_of", description="The railway on this date."),
    OpenApiParameter("known_at", description="The records as they stood then."),
]
PREVIEW = OpenApiParameter(
    "preview", bool, description="Save nothing, and list the statuses that would change."
)
IF_MATCH = OpenApiParameter(
    "If-Match", location="header", description="The record's ETag, in place of `version`."
)


def api_routes(resource: Resource) -> Iterator[URLPattern]:
    slug, output = resource.slug, output_of(resource)

    def route(url: str, name: str, base: Any, schemas: dict[str, Any], **attributes: Any) -> URLPattern:
        described = {
            method: extend_schema(operation_id=f"{slug}-{name}-{method}", tags=[slug], **schema)
            for method, schema in schemas.items()
        }
        understood = {
            method: {each.name for each in schema.get("parameters", []) if each.location == "query"}
            for method, schema in schemas.items()
        }
        attributes |= {"resource": resource, "http_method_names": list(schemas), "understood": understood}
        view: Any = extend_schema_view(**described)(type(base.__name__, (base,), attributes))
        return path(f"{slug}/{url}", view.as_view(), name=f"api-{slug}-{name}")

    page = paging.page_of(type_name(slug), output)
    on_list: dict[str, Any] = {"get": {"responses": page, "parameters": _query(resource)}}
    on_record: dict[str, Any] = {"get": {"responses": output, "parameters": CLOCKS}}
    if resource.form:
        body = _body(type_name(slug, "input"), resource.form.base_fields, Intent().fields)
        if resource.adders:
            answers = {201: output, 200: PreviewSerializer}
            on_list["post"] = {"request": body, "responses": answers, "parameters": [PREVIEW]}
        if resource.writers:
            on_record["patch"] = {
                "request": body,
                "responses": {200: any_of(type_name(slug), "Preview")},
                "parameters": [PREVIEW, IF_MATCH],
            }
    yield route("", "list", views.ListView, on_list)
    yield route("<int:pk>/", "detail", views.DetailView, on_record)
    told = {"get": {"responses": EntrySerializer(many=True)}}
    yield route("<int:pk>/history/", "history", views.HistoryView, told)
    for action in resource.all_actions:
        schema = _action(slug, action)
        url = f"{action.name}/" if action.on_list else f"<int:pk>/{action.name}/"
        yield route(url, action.name, views.ActionView, {"post": schema}, step=action)
        if action.bulk:
            schema = _bulk(slug, action)
            yield route(
                f"bulk/{action.name}/", f"{action.name}-bulk", views.BulkView, {"post": schema}, step=action
            )


def _query(resource: Resource) -> list[OpenApiParameter]:
    filters = [
        OpenApiParameter(
            name, bool if isinstance(each.field, forms.NullBooleanField) else str, enum=choices_of(each.field)
        )
        for name, each in filters_of(resource).base_filters.items()
    ]
    search = OpenApiParameter("q", description="Words that each record must hold.")
    retired = OpenApiParameter("retired", bool, description="List the retired records instead.")
    return [*filters, search, retired, *paging.PARAMETERS, *CLOCKS]


def _body(name: str, *made: Any) -> dict[str, Any]:
    has_file = any(isinstance(field, forms.FileField) for form in made for field in form.values())
    return {"multipart/form-data" if has_file else "application/json": input_of(name, *made)}


def _fields(action: Action) -> dict[str, Any]:
    return (action.form.base_fields if action.form else {}) | Intent(action=action).fields


def _action(slug: str, action: Action) -> dict[str, Any]:
    roles = ", ".join(action.roles)
    answer = any_of(type_name(slug), "OtherRecord", *([] if action.signed else ["Preview"]))
    return {
        "summary": action.label,
        "description": f"{action.help} Roles: {roles}.".strip(),
        "request": _body(type_name(slug, action.name, "input"), _fields(action)),
        "responses": {200: answer, 202: JobSerializer, 204: None},
        "parameters": [*([] if action.signed else [PREVIEW]), *([] if action.on_list else [IF_MATCH])],
    }


def _bulk(slug: str, action: Action) -> dict[str, Any]:
    fields = {name: field for name, field in _fields(action).items() if name != "version"}
    name = type_name(slug, action.name, "bulk-input")
    body = type(name, (input_of(name, fields),), {"rows": RowSerializer(many=True)})
    summary = f"{action.label}: all of these records, or none"
    return {"summary": summary, "request": {"application/json": body}, "responses": {204: None}}
