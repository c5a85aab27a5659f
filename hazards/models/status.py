"""A hazard's status and current risk as SQL, so that a list can filter, sort and count by them."""

from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any, TypedDict, cast

from django.db import models
from django.db.models import Case, Exists, F, Func, OuterRef, Q, Value, When
from django.db.models.expressions import Combinable
from django.db.models.functions import Cast, Coalesce, NullIf, TruncDate

from hazards.models.clearances import unconfirmed
from hazards.models.findings import status_at
from hazards.models.log import Control, Decision, Hazard
from hazards.models.matrices import matrices_by_id, scale_of
from hazards.risk import Cell
from records import clock
from records.django_internals.inlining import Inlined
from records.django_internals.subqueries import Prepared, outer
from records.models import Change, is_current
from records.remembering import remembered_plain

if TYPE_CHECKING:
    from django_stubs_ext import WithAnnotations

    class _Derived(TypedDict):
        standing: str
        cell: str
        level: str | None
        rank: int | None

    Rated = models.QuerySet[WithAnnotations[Hazard, _Derived]]

# Reports that are not hazards of their own.
REMOVED = ("merged", "rejected")
SETTLED = ("closed", "accepted", *REMOVED)
STATUSES = ("reported", "assessed", "mitigating", "verified", "closed", "accepted", "reopened", *REMOVED)
UNRESOLVED = tuple(status for status in STATUSES if status not in SETTLED)
# A kind of bad news, and its part which says that a control is unverified.
UNCONTROLLED, CONTROLS = "hazard", "controls"
_UNRATED = Q(severity="") | Q(probability="")
_TEXT: Any = models.TextField()


def with_status_and_risk(hazards: models.QuerySet[Hazard] | None = None, *only: str) -> "Rated":
    """Hazards with `standing` (the status), `cell` (the current rating's key) and `level` (its risk).

    `only` names fewer of these. With `level` they can also be filtered and ordered by `rank`: 0 is the worst
    level of the hazard's matrix, and an unrated hazard has none.
    """
    hazards = Hazard.objects.all() if hazards is None else hazards
    wanted = set(only or ("standing", "cell", "level"))
    if "standing" in wanted:
        hazards = hazards.annotate(standing=Inlined(Hazard, _standing))
    if wanted & {"cell", "level"}:
        hazards = hazards.annotate(cell=Inlined(Hazard, _cell))
    if "level" in wanted:
        rated = ratings()
        levels = _looked_up({key: level for key, level, _ in rated}, "(%(expressions)s)", _TEXT)
        ranks = _looked_up({key: n for key, _, n in rated}, "(%(expressions)s)::int", models.IntegerField())
        hazards = hazards.annotate(level=levels).alias(rank=ranks)
    return cast("Rated", hazards)


@remembered_plain
def ratings() -> tuple[tuple[str, str, int], ...]:
    """The key of each cell of each matrix, with its level and the level's rank."""
    return tuple(
        (str(Cell(pk, *place)), level, scale.rank(level))
        for pk, matrix in matrices_by_id().items()
        for scale in [scale_of(matrix)]
        for place, level in scale.cells.items()
    )


Hazard.annotated = with_status_and_risk


def reported() -> Coalesce:
    """The day that a hazard was reported: as stated, or else the day (UTC) on which it was logged."""
    return Coalesce("reported_on", Prepared(_logged, "pk", output_field=models.DateField()))


def selected_controls(hazard: Hazard | Combinable) -> models.QuerySet[Control]:
    return Control.objects.filter(hazard=hazard, set_aside=False).order_by()


def is_overdue() -> Q:
    """A filter for the controls that are unverified after their date, in their line's time zone."""
    local = Func(F("hazard__line__time_zone"), Value(clock.now()), function="timezone", output_field=_TEXT)
    today = Cast(local, models.DateField())
    return Q(set_aside=False, due__lt=today) & ~Q(verified_at__lte=clock.now())


def _logged() -> Any:
    logged = Change.objects.filter(table_name=Hazard._meta.db_table, row_id=outer(0), action="insert")
    return logged.values(day=TruncDate("revision__at", tzinfo=UTC))[:1]


def _looked_up(by_cell: dict[str, Any], template: str, field: Any) -> Func:
    table = Value(by_cell, models.JSONField())
    return Func(table, F("cell"), arg_joiner="::jsonb ->> ", template=template, output_field=field)


def _key(matrix: str | Combinable) -> Func:
    parts = Coalesce(matrix, 0, output_field=models.BigIntegerField()), F("severity"), F("probability")
    return Func(*parts, template="concat_ws('|', %(expressions)s)", output_field=_TEXT)


def _cell() -> Coalesce:
    """As first rated, until a verified control says otherwise."""
    latest = Prepared(_latest_rating, "pk", "raised_at", "matrix_id", output_field=_TEXT)
    controlled = Case(When(~_UNRATED, then=latest))
    return Coalesce(controlled, NullIf("held_rating", Value("")), _key("matrix_id"), output_field=_TEXT)


def _latest_rating() -> Any:
    since = Coalesce(outer(1), Value(datetime.fromtimestamp(0, UTC)), output_field=models.DateTimeField())
    verified = selected_controls(outer(0)).filter(verified_at__gte=since, verified_at__lte=clock.now())
    verified = verified.exclude(severity="")
    return verified.order_by(F("verified_at").desc(nulls_last=True), "-pk").values(key=_key(outer(2)))[:1]


def _standing() -> Coalesce:
    undecided = Case(
        When(Q(held_rating="") & _UNRATED, then=Value("reported")),
        default=Coalesce(
            Prepared(_progress, "pk", output_field=_TEXT), Value("assessed"), output_field=_TEXT
        ),
        output_field=_TEXT,
    )
    return Coalesce(Prepared(_decided, "pk", output_field=_TEXT), undecided, output_field=_TEXT)


def _progress() -> Any:
    """Dropping the last unverified control does not make a hazard verified until that is confirmed."""
    dropped = unconfirmed().filter(kind=UNCONTROLLED, part=CONTROLS, about_id=OuterRef("hazard"))
    state = Case(
        When(~Exists(dropped), verified_at__lte=clock.now(), then=Value("verified")),
        default=Value("mitigating"),
    )
    return (
        selected_controls(outer(0)).order_by(F("verified_at").desc(nulls_first=True)).values(state=state)[:1]
    )


def _decided() -> Any:
    """The last decision holds while all that it saw is unchanged, and no finding has opened since."""
    seen_open = Func(
        OuterRef("evidence__details__open_findings"),
        Func("finding_id", function="to_jsonb", output_field=models.JSONField()),
        arg_joiner=" @> ",
        template="(%(expressions)s)",
        output_field=models.BooleanField(),
    )
    links: Any = Hazard.findings.through.objects.alias(status=status_at("finding__"), seen_open=seen_open)
    opened = links.filter(hazard=OuterRef("hazard"), status="open", seen_open=False)
    # The findings of a merged report are those of the hazard that took it over.
    none_opened = ~Exists(opened) | Q(outcome="merged")
    state = Case(When(is_current("evidence") & none_opened, then=F("outcome")), default=Value("reopened"))
    made = Decision.objects.filter(hazard=outer(0), evidence__at__lte=clock.now())
    return made.order_by("-pk").values(state=state)[:1]
