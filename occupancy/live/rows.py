"""Reads streamed rows back as arrays."""

from collections.abc import Collection

import numpy as np
from django.db import connection

from assets.models import Line
from calculations.occupancy.results import Integers
from calculations.occupancy.timeline import Rows
from occupancy.territories import Territory

_PACKED = np.dtype([("time", ">i8"), ("circuit", ">i8"), ("occupied", "?")])
_PACK = "string_agg(int8send(time_us) || int8send(circuit_id) || boolsend(occupied), '')"


def since(line: Line, whole: Territory, start: int, circuits: Collection[int] | None = None) -> Rows:
    """The line's rows from this moment, or those of the circuits with these numbers."""
    if circuits is None:
        return _read(
            whole,
            f"SELECT {_PACK} FROM occupancy_liverow WHERE line_id = %s AND time_us >= %s",
            line.pk,
            start,
        )
    query = f"SELECT {_PACK} FROM occupancy_liverow WHERE circuit_id = ANY (%s) AND time_us >= %s"
    return _read(whole, query, [whole.ids[each] for each in circuits], start)


def last_before(whole: Territory, moment: int, circuits: Collection[int] | None = None) -> Rows:
    """Each circuit's last row before the moment. Of two at one instant, vacant is taken."""
    query = f"""SELECT {_PACK} FROM unnest(%s::bigint[]) AS wanted (id), LATERAL (
        SELECT * FROM occupancy_liverow WHERE circuit_id = wanted.id AND time_us < %s
        ORDER BY time_us DESC, occupied LIMIT 1) AS last"""
    return _read(
        whole, query, whole.ids if circuits is None else [whole.ids[each] for each in circuits], moment
    )


def seal(line: Line, whole: Territory) -> Rows:
    """Mark as sealed the rows that are not yet, and return them."""
    query = f"""WITH taken AS (UPDATE occupancy_liverow SET sealed = true WHERE line_id = %s AND NOT sealed
        RETURNING *) SELECT {_PACK} FROM taken"""
    return _read(whole, query, line.pk)


def forget(line: Line, before: int) -> None:
    """Delete old rows that are sealed, but for each circuit's last, which gives its state."""
    with connection.cursor() as cursor:
        cursor.execute(
            """DELETE FROM occupancy_liverow AS old
            WHERE line_id = %(line)s AND time_us < %(before)s AND sealed
            AND EXISTS (SELECT FROM occupancy_liverow AS later WHERE later.circuit_id = old.circuit_id
                AND later.time_us > old.time_us AND later.time_us < %(before)s)""",
            {"line": line.pk, "before": before},
        )


def _read(whole: Territory, query: str, *values: int | list[int]) -> Rows:
    """The rows come packed in one value, which is many times quicker than one at a time."""
    with connection.cursor() as cursor:
        (packed,) = cursor.execute(query, values).fetchone()
    found = np.frombuffer(packed or b"", _PACKED)
    numbers = _numbers(whole, found["circuit"].astype(np.int64))
    rows = Rows(found["time"].astype(np.int64), numbers, found["occupied"].copy())
    return rows.take(np.flatnonzero(numbers >= 0))


def _numbers(whole: Territory, ids: Integers) -> Integers:
    """Each circuit's number in the network, or -1 if it has been retired."""
    known = np.array([*whole.ids, np.iinfo(np.int64).max])
    order = np.argsort(known)
    numbers = order[np.searchsorted(known[order], ids)]
    return np.where(known[numbers] == ids, numbers, -1)
