"""Every kind of link in the safety case, from what depends to what it rests on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

from django.db.models import BooleanField, F, Func, Model, Q, QuerySet

from analyses.runs import latest_runs
from assets.models import Asset
from compliance.models import Claim, Document, Recommendation, Requirement
from hazards.models import Control, Finding, Hazard
from records.django_internals.subqueries import given_ids, prepared_list
from records.models import Evidence, Pin, tracked


class Link(NamedTuple):
    """`rows` has a row for each link, with the two ids in the columns `upper_id` and `lower_id`."""

    upper: Any
    verb: str
    lower: Any
    rows: Any
    upper_id: str
    lower_id: str

    def pairs(self, **ends: Any) -> Any:
        """The ids at both ends, narrowed by `upper=ids` or `lower=ids`."""
        narrowed = self.rows.filter(**{f"{getattr(self, f'{end}_id')}__in": ids for end, ids in ends.items()})
        return narrowed.order_by().values_list(self.upper_id, self.lower_id)


def pairs_from(link: Link, end: str, ids: Iterable[int]) -> list[tuple[int, int]]:
    """As `link.pairs`, narrowed at one end."""
    return prepared_list(_pairs_from, ids, link, end)


def _pairs_from(link: Link, end: str) -> QuerySet[Model, tuple[int, int]]:
    return link.pairs(**{end: given_ids()})


@cache
def links() -> tuple[Link, ...]:
    return tuple(_links())


def _links() -> Iterator[Link]:
    yield Link(Requirement, "is claimed by", Claim, Claim.objects.all(), "requirement", "pk")
    for model, name, verb in (
        (Claim, "hazards", "guards against"),
        (Claim, "findings", "rests on"),
        (Claim, "documents", "rests on"),
        (Recommendation, "depends_on", "waits for"),
        (Recommendation, "hazards", "answers"),
        (Recommendation, "findings", "answers"),
        (Hazard, "findings", "is shown by"),
        (Hazard, "assets", "affects"),
    ):
        field: Any = model._meta.get_field(name)
        rows = field.remote_field.through.objects.all()
        yield Link(
            model, verb, field.related_model, rows, field.m2m_field_name(), field.m2m_reverse_field_name()
        )
    yield Link(Hazard, "is controlled by", Control, Control.objects.filter(set_aside=False), "hazard", "pk")
    yield Link(Claim, "rests on", Evidence, _claimed_runs(), "pk", "run_evidence")
    yield Link(Finding, "rests on", Evidence, Finding.objects.all(), "pk", "evidence")
    yield Link(Evidence, "read", Asset, Pin.objects.filter(_of_an_asset()), "evidence", "key")


def _claimed_runs() -> Any:
    """Each claim with the evidence of the latest run of each analysis that it names."""
    runs = "system__line__runs"
    named = Func(
        F(f"{runs}__service"),
        F("analyses"),
        arg_joiner=" = ANY(",
        template="%(expressions)s)",
        output_field=BooleanField(),
    )
    joined = Claim.objects.alias(run=F(runs), named=named).annotate(run_evidence=F(f"{runs}__evidence"))
    return joined.filter(run__in=latest_runs().values("pk"), named=True)


def _of_an_asset() -> Q:
    """The pins on an asset, or on a set that belongs to one, such as its settings."""
    tables = defaultdict(list, id=[Asset._meta.db_table])
    for table, model in tracked().items():
        for field in model._meta.concrete_fields:
            target: Any = field.related_model
            if target and target._meta.db_table == Asset._meta.db_table:
                tables[str(field.column)].append(table)
    return Q(*(Q(column_name=column, table_name__in=own) for column, own in tables.items()), _connector=Q.OR)


# From the top of the case down.
MODELS = (Requirement, Claim, Recommendation, Hazard, Control, Finding, Document, Evidence, Asset)
