"""Tells whoever waits for a long command that it is still at work."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

EVERY_S = 3.0


@contextmanager
def telling(say: Callable[[str], object], first_step: str) -> Iterator[Callable[[float, str], None]]:
    """Says every few seconds which step was last reported, and so nothing for short work."""
    steps, began, done = [first_step], time.monotonic(), threading.Event()

    def tell() -> None:
        while not done.wait(EVERY_S):
            say(f"{steps[-1]}... {time.monotonic() - began:.0f} s")

    teller = threading.Thread(target=tell, daemon=True)
    teller.start()
    try:
        yield lambda share, step: steps.append(step)
    finally:
        done.set()
        teller.join()
