"""Logs written by hand: for each circuit, the seconds for which it showed occupied."""

from datetime import datetime, timedelta
from itertools import pairwise

NAMES = "ABCDEFG"
START = datetime(2026, 1, 5, 8)
NETWORK = "circuit,left,right\n" + "".join(
    f"{name},{NAMES[at - 1] if at else ''},{NAMES[at + 1 : at + 2]}\n" for at, name in enumerate(NAMES)
)
JOINTS = set(pairwise(NAMES))


def train(at=0, route=NAMES, step=20, overlap=6, **instead):
    """Each circuit is entered `step` after the last. `C=[(40, 50)]` replaces C's occupancy."""
    spans = {name: [(place * step, (place + 1) * step + overlap)] for place, name in enumerate(route)}
    return rows(at, **spans | instead)


def rows(at=0, **spans):
    """An end of None is still occupied."""
    return sorted(
        (at + time, name, state)
        for name, each in spans.items()
        for span in each
        for time, state in zip(span, (True, False), strict=True)
        if time is not None
    )


def text(log, start=START, words=("vacant", "occupied"), header="time,circuit,state", stamp=str, suffix=""):
    lines = [
        f"{stamp(start + timedelta(seconds=at))},{name}{suffix},{words[state]}" for at, name, state in log
    ]
    return "\n".join([header, *lines, ""])
