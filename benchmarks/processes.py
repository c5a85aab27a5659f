"""What a command costs, with the processes that it starts."""

import os
import subprocess
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import NamedTuple

import psutil


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:6.2f} s ({self.cpu_seconds:.2f} s CPU), peak memory {self.peak_mb:,.0f} MB"


def cost_of(command: Sequence[str], every_s: float, shared_once: bool = False, quiet: bool = False) -> Cost:
    """The peak is the most that all its processes held at once, of samples taken this often.

    Memory that they share counts for each (RSS), unless `shared_once` (PSS), which is much slower to read.
    """
    started, peak = time.perf_counter(), 0
    errors = subprocess.DEVNULL if quiet else None
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors) as child,
        ThreadPoolExecutor(1) as thread,
    ):
        assert child.stdout
        output, head = thread.submit(child.stdout.read), psutil.Process(child.pid)
        while not wait([output], every_s).done:
            with suppress(psutil.NoSuchProcess):
                family = [head, *head.children(recursive=True)]
                held = (e.memory_full_info().pss if shared_once else e.memory_info().rss for e in family)
                peak = max(peak, sum(held))
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"{command} failed.")
    seconds, cpu_seconds = time.perf_counter() - started, usage.ru_utime + usage.ru_stime
    return Cost(seconds, cpu_seconds, peak / 2**20, output.result().decode())
