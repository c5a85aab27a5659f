"""Django's compiler for PostgreSQL, which skips work that cannot change its SQL, and compares with arrays."""

import re
from collections.abc import Iterator
from typing import Any

from django.db.backends.postgresql import compiler
from django.db.backends.postgresql.compiler import (
    SQLAggregateCompiler,
    SQLDeleteCompiler,
    SQLInsertCompiler,
    SQLUpdateCompiler,
)
from django.db.models.expressions import Col, RawSQL
from django.db.models.lookups import In

__all__ = [
    "SQLAggregateCompiler",
    "SQLCompiler",
    "SQLDeleteCompiler",
    "SQLInsertCompiler",
    "SQLUpdateCompiler",
]

# As a subquery, the ids may be read again for each row of a table that the planner takes to be empty.
_IN_ARRAY = re.compile(r" IN \(SELECT unnest\(([^()]+)\)\)$")


class SQLCompiler(compiler.SQLCompiler):
    def compile(self, node: Any) -> Any:
        """Most of a query is plain columns."""
        if isinstance(node, In) and isinstance(node.rhs, RawSQL):
            sql, values = super().compile(node)
            return _IN_ARRAY.sub(r" = ANY (\1)", sql), values
        if type(node) is not Col or not node.alias:
            return super().compile(node)
        quoted, table, column = self.quote_cache, node.alias, str(node.target.column)
        table = quoted.get(table) or self.quote_name_unless_alias(table)
        return f"{table}.{quoted.get(column) or self.quote_name_unless_alias(column)}", []

    def _order_by_pairs(self) -> Iterator[Any]:  # type: ignore[override]
        """Django hashes every selected column, in case the order names one by an alias or an expression."""
        select = self.select
        if select and not self._may_order_by_one_of({alias for _, _, alias in select}):
            self.select = []
        try:
            return iter(list(super()._order_by_pairs()))  # type: ignore[call-overload]
        finally:
            self.select = select

    def _may_order_by_one_of(self, aliases: set[str | None]) -> bool:
        query = self.query
        if query.combinator or query.extra_order_by or query.model is None:
            return True
        terms = query.order_by or query.model._meta.ordering or ()
        return any(not isinstance(term, str) or term.removeprefix("-") in aliases for term in terms)
