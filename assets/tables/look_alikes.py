"""Lists the codes on record that differ only in case, spacing or the kind of hyphen."""

from collections.abc import Iterator

from exchange.batches import Scope
from exchange.kinds import Kind, register
from records.framework.resource import restriction
from records.models import tracked
from tabular.codes import Spellings


def _look_alikes(scope: Scope) -> Iterator[dict[str, object]]:
    for model in tracked().values():
        if not {"code", "line"} <= {field.name for field in model._meta.concrete_fields}:
            continue
        rows = model._default_manager.filter(line=scope.line).order_by("pk")
        if scope.user:
            rows = rows.filter(restriction(model, scope.user))
        for codes in Spellings(rows.values_list("code", flat=True)).look_alikes():
            yield {"records": model._meta.verbose_name_plural, "codes": codes}


register(Kind("look-alikes", "Look-alike codes", derived=["records", "codes"], rows=_look_alikes))
