"""Which circuits a bulletin concerns, which of them are done, and who has read it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Max, Q, QuerySet

from assets.models import Acknowledgement, Asset, Bulletin, Completion, Installation, Unit
from assets.replacing import FITTERS
from assets.sharing import fitted
from records import clock
from records.django_internals.subqueries import given_ids, prepared_list
from records.errors import Refused
from records.history.acts import Act
from records.models import User
from records.remembering import may_name
from records.roles import STAFF


@dataclass(frozen=True)
class Concern:
    """`status` is `open`, `unconfirmed` (a unit's maker or model is not on record), `done` or `removed`."""

    circuit_id: int
    circuit: str
    line: str
    status: str
    slots: list[str]

    @property
    def waiting(self) -> bool:
        return self.status in ("open", "unconfirmed")


def _matching(bulletin: Bulletin) -> Any:
    """Installations of the units that it names, or might name for all that the register knows."""
    units = Unit.everything.filter(Q(manufacturer=bulletin.manufacturer_id) | Q(manufacturer=None))
    if bulletin.unit_kind:
        units = units.filter(kind=bulletin.unit_kind)
    if bulletin.model:
        units = units.filter(Q(model__iexact=bulletin.model) | Q(model=""))
    rows = Installation.objects.filter(unit__in=units, circuit__retired=False)
    return rows.filter(circuit__line=bulletin.line_id) if bulletin.line_id else rows


def concerns(bulletin: Bulletin, circuit: Asset | None = None) -> list[Concern]:
    """Every circuit that holds or held such a unit, those that wait first."""
    now = clock.now(bulletin.zone)
    rows = _matching(bulletin).exclude(installed__gt=now)
    done_at = dict(bulletin.completions.filter(at__lte=now).values_list("circuit").annotate(Max("at")))
    by_circuit = defaultdict(list)
    for row in (rows.filter(circuit=circuit) if circuit else rows).values_list(
        "circuit",
        "circuit__code",
        "circuit__line__code",
        "slot",
        "installed",
        "removed",
        "unit__manufacturer",
        "unit__model",
        named=True,
    ):
        by_circuit[row[:3]].append(row)
    found = []
    for key, ever in by_circuit.items():
        held = [row for row in ever if row.removed is None or now < row.removed]
        status = _status(bulletin, held, done_at.get(key[0]))
        found.append(Concern(*key, status, sorted({row.slot for row in held or ever})))  # type: ignore[call-arg]
    return sorted(found, key=lambda concern: (not concern.waiting, concern.line, concern.circuit))


def concerning(circuit: Asset) -> list[tuple[Bulletin, Concern]]:
    if not may_name(Bulletin, "line", [None, circuit.line_id]):
        return []
    makers = set(circuit.installations.values_list("unit__manufacturer", flat=True))
    rows = Bulletin.objects.filter(Q(line=None) | Q(line=circuit.line_id)).select_related("line")
    rows = rows if None in makers else rows.filter(manufacturer__in=makers)
    return [(bulletin, concern) for bulletin in rows for concern in concerns(bulletin, circuit)]


def waiting_on(assets: Sequence[Asset]) -> Iterator[tuple[int, Bulletin, str]]:
    """Each circuit's id with a bulletin that waits on it and its status, in a fixed number of queries."""
    lines = {asset.line_id for asset in assets}
    if not may_name(Bulletin, "line", {None, *lines}):
        return
    bulletins = prepared_list(_for_lines, lines)
    if clock.is_past():
        bulletins = [each for each in bulletins if not (each.issued_on and each.issued_on > clock.today())]
    if not bulletins:
        return
    latest = prepared_list(_last_done, (asset.pk for asset in assets))
    done_at = {(bulletin, circuit): at for bulletin, circuit, at in latest}
    makers = Q(unit__manufacturer__in={each.manufacturer_id for each in bulletins}) | Q(
        unit__manufacturer=None
    )
    facts = ("circuit", "circuit__line", "installed", "unit__manufacturer", "unit__kind", "unit__model")
    units = list(fitted(assets).filter(makers).values_list(*facts, named=True))
    for bulletin in bulletins:
        held = defaultdict(list)
        for row in units:
            # A unit whose maker or model is unknown may be one of them.
            on_its_line = bulletin.line_id in (None, row.circuit__line)
            of_its_maker = row.unit__manufacturer in (None, bulletin.manufacturer_id)
            of_its_kind = bulletin.unit_kind in ("", row.unit__kind)
            of_its_model = not bulletin.model or row.unit__model.lower() in ("", bulletin.model.lower())
            if on_its_line and of_its_maker and of_its_kind and of_its_model:
                held[row.circuit].append(row)
        for circuit, rows in held.items():
            if (status := _status(bulletin, rows, done_at.get((bulletin.pk, circuit)))) != "done":
                yield circuit, bulletin, status


def _for_lines() -> QuerySet[Bulletin]:
    return Bulletin.objects.filter(Q(line=None) | Q(line__in=given_ids()))


def _last_done() -> QuerySet[Completion, tuple[int, int, datetime]]:
    done = Completion.objects.filter(circuit__in=given_ids(), at__lte=clock.now())
    return done.order_by().values_list("bulletin", "circuit").annotate(Max("at"))


def _status(bulletin: Bulletin, held: list[Any], done_at: datetime | None) -> str:
    if not held:
        return "removed"
    # A unit that went in after the work was done has not had it.
    if done_at and not bulletin.recall and all(not row.installed or row.installed <= done_at for row in held):
        return "done"
    certain = any(row.unit__manufacturer and (row.unit__model or not bulletin.model) for row in held)
    return "open" if certain else "unconfirmed"


def complete(act: Act, bulletin: Bulletin, circuits: list[Asset], note: str = "") -> None:
    act.require(*FITTERS)
    if bulletin.recall:
        raise Refused("A recall is done when the unit is out. Replace the equipment instead.")
    waiting = {concern.circuit_id for concern in concerns(bulletin) if concern.waiting}
    for circuit in circuits:
        if circuit.pk not in waiting:
            raise Refused(f"{circuit} is not waiting for this bulletin.", field="circuits")
    Completion.objects.bulk_create(
        Completion(bulletin=bulletin, circuit=circuit, user=act.user, note=note) for circuit in circuits
    )


def acknowledge(act: Act, bulletin: Bulletin) -> None:
    act.require(*STAFF)
    Acknowledgement.objects.create(bulletin=bulletin, bulletin_version=bulletin.version, user=act.user)


def readers(bulletin: Bulletin) -> list[tuple[User, datetime | None]]:
    """All who fit equipment and all who have acknowledged, with when each read the present version."""
    read = dict(bulletin.acknowledgements.filter(bulletin_version=bulletin.version).values_list("user", "at"))
    users = User.objects.filter(Q(roles__overlap=list(FITTERS), retired=False) | Q(pk__in=read))
    return [(user, read.get(user.pk)) for user in users if user.is_active or user.pk in read]
