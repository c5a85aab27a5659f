"""The OpenAPI document, and what every operation in it has in common."""

import io
from contextlib import redirect_stderr
from typing import Any

from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiYamlRenderer
from rest_framework.request import Request

from records.errors import Refused

TEXT = {"type": "string"}
HEADERS = {
    "Idempotency-Key": "Makes the write safe to repeat for 24 hours: a repeat gets the first answer.",
    "If-None-Match": "The ETag of an earlier answer. If nothing has changed, the answer is 304.",
}
A_REFUSAL = {"$ref": "#/components/schemas/Refusal"}
REFUSAL = {
    "type": "object",
    "properties": {
        "detail": TEXT | {"description": "The cause."},
        "errors": {"type": "object", "additionalProperties": {"type": "array", "items": TEXT}},
        "changes": {"type": "array", "items": {"$ref": "#/components/schemas/Entry"}},
    },
    "required": ["detail"],
}
OTHER_RECORD = {
    "type": "object",
    "description": "A record of another kind, which the action made. Its `url` says which.",
    "properties": {"id": {"type": "integer"}, "version": {"type": "integer"}, "url": TEXT},
    "required": ["id", "version", "url"],
}


def any_of(*names: str) -> dict[str, Any]:
    return {"anyOf": [{"$ref": f"#/components/schemas/{name}"} for name in names]}


def document() -> str:
    """The document as YAML. Whatever the generator had to guess at is refused."""
    GENERATOR_STATS.reset()
    with redirect_stderr(io.StringIO()) as complaints:
        schema = SchemaGenerator().get_schema(public=True)
    if GENERATOR_STATS:
        raise Refused(f"The API is not fully described.\n{complaints.getvalue()}")
    return str(OpenApiYamlRenderer().render(schema).decode())


def add_what_is_common(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """The middleware's headers, and the one form of a refusal."""
    components = result["components"]
    components.setdefault("schemas", {}).update(OtherRecord=OTHER_RECORD, Refusal=REFUSAL)
    components["parameters"] = {
        name: {"name": name, "in": "header", "description": text, "schema": dict(TEXT)}
        for name, text in HEADERS.items()
    }
    components["responses"] = {
        "Refused": {
            "description": "Refused. Nothing changed.",
            "content": {"application/json": {"schema": A_REFUSAL}},
        },
        "Unchanged": {"description": "The answer is the one that the client has."},
    }
    for path in result["paths"].values():
        for method, operation in path.items():
            header = "If-None-Match" if method == "get" else "Idempotency-Key"
            operation.setdefault("parameters", []).append({"$ref": f"#/components/parameters/{header}"})
            if method == "get":
                operation["responses"]["304"] = {"$ref": "#/components/responses/Unchanged"}
            for status, answer in operation["responses"].items():
                # A view's own kind of refusal comes on top of the common one.
                if status.startswith("4") and (body := answer.get("content", {}).get("application/json")):
                    body["schema"] = {"anyOf": [body["schema"], dict(A_REFUSAL)]}
            operation["responses"]["4XX"] = {"$ref": "#/components/responses/Refused"}
    return result


class KeptSchema(SchemaGenerator):
    """It takes seconds to make, and is the same for every user while the process lives."""

    kept: Any = None

    def get_schema(self, request: Request | None = None, public: bool = False) -> Any:
        KeptSchema.kept = KeptSchema.kept or super().get_schema(None, public=True)
        return KeptSchema.kept
