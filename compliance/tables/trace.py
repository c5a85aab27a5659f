"""The links of a line's safety case, as a table."""

from collections.abc import Iterator
from typing import Any

from compliance.outline import outline, relations
from exchange.batches import Scope
from exchange.kinds import Kind, register

ENDS = [f"{end}{part}" for end in ("from", "to") for part in ("_kind", "", "_status")]


def trace_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    for upper, verb, lower in relations(outline(scope.line)):
        told = [fact for item in (upper, lower) for fact in (item.kind, item.code, item.facts["Status"])]
        yield dict(zip(ENDS, told, strict=True)) | {"link": verb}


register(Kind("trace", "Trace links", derived=[*ENDS[:3], "link", *ENDS[3:]], rows=trace_rows))
