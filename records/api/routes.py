"""The API routes of a resource, each with its OpenAPI description."""

from collections.abc import Iterator
from typing import Any

from django.urls import URLPattern, path
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view, inline_serializer
from rest_framework import serializers

from records.api import views
from records.api.serializers import EntrySerializer, JobSerializer, input_of, output_of, type_name
from records.intent import Intent
from records.listing import filters_of
from records.resource import Resource

CLOCKS = ["as_of", "known_at"]


def api_routes(resource: Resource) -> Iterator[URLPattern]:
    slug, output = resource.slug, output_of(resource)

    def route(url: str, name: str, base: Any, schemas: dict[str, Any], **attributes: Any) -> URLPattern:
        described = {
            method: extend_schema(operation_id=f"{slug}-{name}-{method}", tags=[slug], **schema)
            for method, schema in schemas.items()
        }
        attributes |= {"resource": resource, "http_method_names": list(schemas)}
        view: Any = extend_schema_view(**described)(type(base.__name__, (base,), attributes))
        return path(f"{slug}/{url}", view.as_view(), name=f"api-{slug}-{name}")

    link = serializers.CharField
    page = inline_serializer(
        type_name(slug, "page"),
        {"next": link(allow_null=True), "previous": link(allow_null=True), "results": output(many=True)},
    )
    query = [*filters_of(resource).base_filters, "q", "retired", "cursor", "limit", *CLOCKS]
    on_list: dict[str, Any] = {"get": {"responses": page, "parameters": [*map(OpenApiParameter, query)]}}
    on_record: dict[str, Any] = {"get": {"responses": output, "parameters": [*map(OpenApiParameter, CLOCKS)]}}
    if resource.form:
        body = input_of(type_name(slug, "input"), resource.form.base_fields, Intent().fields)
        if resource.adders:
            on_list["post"] = {"request": body, "responses": {201: output}}
        if resource.writers:
            on_record["patch"] = {"request": body, "responses": output}
    yield route("", "list", views.ListView, on_list)
    yield route("<int:pk>/", "detail", views.DetailView, on_record)
    told = {"get": {"responses": EntrySerializer(many=True)}}
    yield route("<int:pk>/history/", "history", views.HistoryView, told)
    for action in resource.all_actions:
        fields = action.form.base_fields if action.form else {}
        body = input_of(type_name(slug, action.name, "input"), fields, Intent(action=action).fields)
        schema = {"request": body, "responses": {200: output, 202: JobSerializer}, "summary": action.label}
        url = f"{action.name}/" if action.on_list else f"<int:pk>/{action.name}/"
        yield route(url, action.name, views.ActionView, {"post": schema}, step=action)
