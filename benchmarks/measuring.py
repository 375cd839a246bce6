"""Timing, peak memory and the printed verdict, for every benchmark."""

import multiprocessing
import os
import platform
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")
ROOT = Path(__file__).resolve().parent.parent
Request = Callable[[], Any]


class MissingProgramError(Exception):
    """A row needs a program that is not installed."""


class Measurement(NamedTuple):
    name: str
    value: float
    unit: str
    limit: float | None = None
    is_floor: bool = False
    """Whether the limit is the least that will do."""

    @property
    def holds(self) -> bool:
        return self.limit is None or (self.value >= self.limit if self.is_floor else self.value <= self.limit)

    def __str__(self) -> str:
        decimals = 0 if isinstance(self.value, int) else 2 if self.value >= 1 else 3
        line = f"  {self.name:<66} {self.value:>10,.{decimals}f} {self.unit:<3}"
        if self.limit is None:
            return line.rstrip()
        target = f"at {'least' if self.is_floor else 'most'} {self.limit:,g}"
        return f"{line} {target:<14} {'holds' if self.holds else 'MISSED'}"


def best_seconds(*works: Callable[[], object], repeats: int = 5) -> list[float]:
    """The best time of each. They take turns, so that a busy spell of the machine falls on all alike."""
    best = [float("inf")] * len(works)
    for _ in range(repeats):
        for n, work in enumerate(works):
            started = time.perf_counter()
            work()
            best[n] = min(best[n], time.perf_counter() - started)
    return best


def calculate_command(project_file: Path, *options: object) -> bytes:
    """What `manage.py calculate` prints, from a process of its own."""
    command = [sys.executable, ROOT / "manage.py", "calculate", project_file, *options]
    return subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE).stdout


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


def machine() -> str:
    return (
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, "
        f"load {os.getloadavg()[0]:.1f} at the start"
    )
