"""Reads one batch of a logger's stream. All of it is accepted, or none."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from django.utils import timezone

from occupancy.logs import vocabulary
from occupancy.logs.times import FIRST_YEAR, to_micros
from occupancy.models import Logger
from occupancy.territories import Territory
from records.errors import Refused
from tabular.errors import shortened

MOST_ROWS = 20_000
# A clock that runs further ahead than this would mark rows as reported before they have happened.
AHEAD = timedelta(minutes=10)


@dataclass(frozen=True)
class Batch:
    """A row is a circuit's id, a time and whether it is occupied. None is missing up to `through`."""

    rows: list[tuple[int, int, bool]]
    since: int | None
    through: int
    unknown: list[str]


def read_batch(
    logger: Logger, whole: Territory, rows: Sequence[Mapping[str, str]], through: str = "", since: str = ""
) -> Batch:
    if len(rows) > MOST_ROWS:
        raise Refused(f"Send at most {MOST_ROWS:,} rows at a time, or upload them as a log.", field="rows")
    zone = ZoneInfo(logger.time_zone or logger.line.time_zone)
    names = vocabulary.match_names({row["circuit"] for row in rows}, whole.network, logger.suffix)
    if bare := [name for name in names.other_relays if name in whole.network.numbers]:
        cause = f"The names of {logger} end in {names.suffix}, so its rows would be left out."
        raise Refused(f'"{bare[0]}" is a circuit. {cause} Send "{bare[0]}{names.suffix}".', field="rows")
    meanings = vocabulary.meanings(logger.format, "", names.suffix)
    read, times = [], []
    for at, row in enumerate(rows, 1):
        times.append(_moment(row["time"], zone, f"Row {at}, time", "rows"))
        number = whole.network.numbers.get(names.circuits.get(row["circuit"], ""))
        if number is None:
            continue
        occupied = meanings.get(vocabulary.keyword(row["state"]))
        if occupied is None:
            cause = "It is not a known state. Set the logger's word for occupied, and for vacant if need be."
            raise Refused(f'Row {at}, state, value "{shortened(row["state"], 40)}": {cause}', field="rows")
        read.append((whole.ids[number], times[-1], occupied))
    if through:
        times.append(_moment(through, zone, "through", "through"))
    if not times:
        raise Refused("Send rows, or `through` to say that nothing has changed.", field="through")
    start = _moment(since, zone, "since", "since") if since else None
    if start is not None and start > min(times):
        raise Refused("`since` is later than a row, or than `through`.", field="since")
    return Batch(read, start, max(times), sorted([*names.unknown, *names.other_relays]))


def _moment(text: str, zone: ZoneInfo, place: str, field: str) -> int:
    def refusal(cause: str) -> Refused:
        return Refused(f'{place}, value "{shortened(text, 40)}": {cause}', field=field)

    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        moment = None
    if moment is None or ":" not in text:
        raise refusal("Write a date and a time, such as 2026-03-31T14:30:05.2-04:00.")
    if not moment.tzinfo:
        moment = moment.replace(tzinfo=zone)
        if moment.utcoffset() != moment.replace(fold=1).utcoffset():
            raise refusal(f"The clocks changed at that hour in {zone}. Give the time's offset from UTC.")
    if moment.year < FIRST_YEAR or moment > timezone.now() + AHEAD:
        raise refusal("It is in the future, or long past. Check the logger's clock and its time zone.")
    return to_micros(moment)
