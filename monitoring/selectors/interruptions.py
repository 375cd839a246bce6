"""A period's gaps and stops, as the results page and the monitoring report list them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from math import fsum

from calculations.result import Gap
from core.documents.figures import grouped


@dataclass(frozen=True)
class Interruption:
    """One stretch of time, with every device that it struck."""

    start: datetime
    end: datetime
    hours: float
    devices: list[str]
    methane_t: float | None
    tco2e: float | None


@dataclass(frozen=True)
class Interruptions:
    listed: list[Interruption]
    """The longest, by date."""
    unlisted: int
    """How many shorter ones there are, counted by device."""


def interruptions(gaps: Sequence[Gap], unlisted: int, most: int) -> Interruptions:
    """`unlisted` is what the result itself leaves out."""
    by_length = sorted(
        grouped(gaps, lambda gap: (gap.start, gap.end)).values(), key=lambda same: -same[0].minutes
    )
    listed = [
        Interruption(
            same[0].start,
            same[0].end,
            same[0].minutes / 60,
            [gap.device for gap in same],
            _known_sum(gap.methane_t for gap in same),
            _known_sum(gap.tco2e for gap in same),
        )
        for same in sorted(by_length[:most], key=lambda same: same[0].start)
    ]
    return Interruptions(listed, unlisted + sum(map(len, by_length[most:])))


def _known_sum(tonnes: Iterable[float | None]) -> float | None:
    known = [amount for amount in tonnes if amount is not None]
    return fsum(known) if known else None
