"""Which procedures an asset needs, since when, and under which exemptions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from django.db.models import Min, QuerySet

from assets.limits import Limit, declare_limit
from assets.models import Asset, Line
from assets.models.periods import holds
from maintenance.exemptions import period_of
from maintenance.judging.catalog import Catalog
from maintenance.models import Assignment, Exemption, Procedure
from records.django_internals.subqueries import given_ids, prepared_list
from records.models import Change, Record

FIRST_TEST_GRACE = declare_limit(
    Limit(
        name="first_test_grace_days",
        label="Time allowed for an asset's first passing test",
        default=30,
        unit="days",
        reason="Long enough to load an agency's test history after its register, or to reach new equipment.",
        most=365,
    )
)
RETEST_GRACE = declare_limit(
    Limit(
        name="retest_grace_days",
        label="Time allowed for a retest after a change or a failure",
        default=7,
        unit="days",
        reason="The retest belongs with the work. A week allows for its record to reach Railcase.",
        most=90,
    )
)


@dataclass(frozen=True)
class Need:
    """`excuse` says why a procedure does not apply to the asset, whatever its assignments and past use."""

    rules: Procedure
    required: bool
    excuse: str
    exemptions: Sequence[Exemption]


class Scope:
    """For some assets, in two queries. What only findings and rates need is read on first use."""

    def __init__(self, assets: Sequence[Asset], catalogue: Catalog) -> None:
        self._assets, self._catalogue = assets, catalogue
        self._lines = {asset.line_id for asset in assets}
        assignments = prepared_list(_assignments_on_lines, self._lines)
        self._assigned = {(line, asset, code): pk for pk, line, asset, code in assignments}
        self._exemptions = defaultdict(list)
        for each in prepared_list(_exemptions_on_lines, self._lines):
            self._exemptions[each.line_id, each.procedure].append(each)
        self._by_kind = defaultdict(list)
        for code, rules in catalogue.current.items():
            for kind in rules.kinds if catalogue.family(code) == code else ():
                self._by_kind[kind].append(rules)

    def needs(self, asset: Asset) -> Iterator[Need]:
        """One for each procedure of its kind."""
        possible = self._by_kind[asset.kind]
        binding = {
            each for each in possible if each.applies_by_itself(asset) or self._assignments(asset, each)
        }
        replaced = {code: each.code for each in possible if each in binding for code in each.replaces or ()}
        for rules in possible:
            excuse = ""
            if rules.code in replaced:
                excuse = f"{replaced[rules.code]} applies in its place."
            elif asset.equipment_type in (rules.except_types or ()):
                excuse = f"It does not apply to a {asset.get_equipment_type_display().lower()}."
            listed = self._exemptions.get((asset.line_id, rules.code), ())
            exemptions = [each for each in listed if each.asset_id in (None, asset.pk, asset.fleet_id)]
            yield Need(rules, rules in binding and not excuse, excuse, exemptions)

    def required_since(self, asset: Asset, rules: Procedure) -> datetime:
        """When Railcase first asked for this test of this asset."""
        starts = [self._assignments_made[pk] for pk in self._assignments(asset, rules)]
        if rules.applies_by_itself(asset):
            starts.append(self._catalogue.binding_since(rules.code, asset))
        registered = self._registered[asset.pk]
        return max(registered, min(starts, default=registered))

    def is_published(self, asset: Asset) -> bool:
        """A line of published facts is another agency's, whose tests are not on record."""
        return asset.line.origin == Line.Origin.PUBLISHED

    @cached_property
    def first_test_days(self) -> dict[int | None, float]:
        return FIRST_TEST_GRACE.on_each(self._lines)

    @cached_property
    def retest_days(self) -> dict[int | None, float]:
        return RETEST_GRACE.on_each(self._lines)

    def _assignments(self, asset: Asset, rules: Procedure) -> list[int]:
        keys = (asset.line_id, None, rules.code), (asset.line_id, asset.pk, rules.code)
        return [self._assigned[key] for key in keys if key in self._assigned]

    @cached_property
    def _registered(self) -> dict[int, datetime]:
        return _entered(Asset, [asset.pk for asset in self._assets])

    @cached_property
    def _assignments_made(self) -> dict[int, datetime]:
        return _entered(Assignment, list(self._assigned.values()))


def _assignments_on_lines() -> QuerySet[Assignment, tuple[int, int, int | None, str]]:
    assignments = Assignment.objects.filter(line__in=given_ids()).order_by("-id")
    return assignments.values_list("pk", "line", "asset", "procedure")


def _exemptions_on_lines() -> QuerySet[Exemption]:
    return Exemption.objects.filter(line__in=given_ids(), approved_at__isnull=False).order_by("approved_at")


def exemption_at(exemptions: Sequence[Exemption], asset: Asset, at: datetime) -> Exemption | None:
    """The latest approved, of those in force."""
    return next((each for each in reversed(exemptions) if holds(*period_of(each, asset.zone), at)), None)


def _entered(model: type[Record], ids: list[int]) -> dict[int, datetime]:
    return dict(prepared_list(_first_changes, ids, model))


def _first_changes(model: type[Record]) -> QuerySet[Change, tuple[int, datetime]]:
    changes = Change.objects.filter(table_name=model._meta.db_table, row_id__in=given_ids())
    return changes.values_list("row_id").annotate(Min("revision__at"))
