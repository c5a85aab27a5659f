"""Places a clock reading in a time zone."""

from datetime import datetime, timezone, tzinfo


def in_zone(moment: datetime, zone: tzinfo) -> datetime:
    """A time with an offset stays as it is. A ValueError names an hour that the clocks skipped or repeated.

    The result has a fixed offset, because Python subtracts two times of one zone by their wall clocks.
    """
    if moment.tzinfo is not None:
        return moment
    first, second = (moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    before, after = first.utcoffset(), second.utcoffset()
    assert before is not None and after is not None
    if before < after:
        raise ValueError(f"{moment} never happened in {zone}: the clocks skipped that hour.")
    if before > after:
        raise ValueError(
            f"{moment} happened twice in {zone}: the clocks repeated that hour. "
            f"Write {first.isoformat()} for the first or {second.isoformat()} for the second."
        )
    return moment.replace(tzinfo=timezone(before))
