"""Timing, peak memory and the printed verdict, for every benchmark."""

import multiprocessing
import os
import platform
import resource
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")


class Measurement(NamedTuple):
    name: str
    value: float
    unit: str
    limit: float | None = None

    @property
    def holds(self) -> bool:
        return self.limit is None or self.value <= self.limit


def best_seconds(*works: Callable[[], object], repeats: int = 5) -> list[float]:
    """The best time of each. They take turns, so that a busy spell of the machine falls on all alike."""
    best = [float("inf")] * len(works)
    for _ in range(repeats):
        for n, work in enumerate(works):
            started = time.perf_counter()
            work()
            best[n] = min(best[n], time.perf_counter() - started)
    return best


def in_fresh_process(work: Callable[..., T], *arguments: Any) -> T:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def peak_megabytes(work: Callable[..., object], *arguments: Any) -> float:
    """The peak resident memory of a fresh process that does this work, its imports included."""
    return in_fresh_process(_peak_after, work, *arguments)


def _peak_after(work: Callable[..., object], *arguments: Any) -> float:
    work(*arguments)
    if sys.platform == "linux":
        # There, ru_maxrss starts at the peak of the parent process.
        return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def report(measurements: Sequence[Measurement]) -> int:
    """Print the measurements, and return the exit status: 1 if any is over its limit."""
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    )
    width = max(len(one.name) for one in measurements)
    for one in measurements:
        verdict = "" if one.limit is None else f"limit {one.limit:,g}: {'holds' if one.holds else 'MISSED'}"
        print(f"{one.name:<{width}}  {one.value:>9,.2f} {one.unit:<3} {verdict}".rstrip())
    return int(not all(one.holds for one in measurements))
