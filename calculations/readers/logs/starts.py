"""From a log's time stamps to the minute at which each reading starts."""

import numpy as np
from numpy.typing import NDArray

from calculations.errors import InputError
from calculations.readers.logs.stamp_texts import DAY_SECONDS
from calculations.readers.logs.stamps import NO_OFFSET, Stamps
from calculations.readers.logs.zones import Minutes, utc_minutes
from calculations.schema.logs import Log

# Rows of a logger that writes once a minute come a little early or late, but not this early as a rule.
_SHORTEST_STEP_SECONDS = 45
_STEPS_SAMPLED = 100_000


def reading_starts(
    log: Log, stamps: Stamps, days: Minutes, time_zone: str | None, notes: list[str]
) -> tuple[Minutes, NDArray[np.bool_]]:
    """Each row's start, and which rows have one."""
    minutes = (days * DAY_SECONDS)[stamps["date"]]
    minutes += stamps["seconds"]
    _check_step(log, usual_step_seconds(minutes[:_STEPS_SAMPLED]), notes)
    if log.interval_minutes < DAY_SECONDS // 60 and _lacks_times(stamps):
        raise InputError(f"{log.file}: the time stamps have no time of day. Map the time column too.")
    if (stamps["seconds"] % 60).any():
        notes.append("Time stamps were rounded to the nearest minute.")
        minutes += 30
    minutes //= 60
    known = np.ones(len(minutes), bool)
    stated = stamps["offset"] != NO_OFFSET
    if not time_zone:
        _check_offsets_without_zone(log, stamps["offset"][stated], notes)
    elif stated.any():
        minutes[stated] -= stamps["offset"][stated]
        if log.clock != "utc" and not stated.all():
            minutes[~stated], known[~stated] = utc_minutes(minutes[~stated], time_zone, log.clock, notes)
    elif log.clock != "utc":
        minutes, known = utc_minutes(minutes, time_zone, log.clock, notes)
    if log.stamp == "end":
        minutes -= log.interval_minutes
    return minutes, known


def usual_step_seconds(seconds: Minutes) -> int | None:
    steps = np.diff(np.sort(seconds))
    steps = steps[steps > 0]
    return int(np.sort(steps)[(len(steps) - 1) // 2]) if len(steps) else None


def refuse_fast_logger(name: str, step_seconds: int) -> None:
    if step_seconds < _SHORTEST_STEP_SECONDS:
        raise InputError(
            f"{name}: rows are {step_seconds} seconds apart, and the shortest interval is a minute. "
            "Export averages of one minute or more."
        )


def _check_step(log: Log, step_seconds: int | None, notes: list[str]) -> None:
    if step_seconds is not None:
        refuse_fast_logger(log.file, step_seconds)
        if (step := round(step_seconds / 60)) != log.interval_minutes:
            notes.append(
                f"Most rows are {step:,} min apart, but the logging interval is set to {log.interval_minutes:,} min."
            )


def _lacks_times(stamps: Stamps) -> bool:
    """Many rows for each date, all at midnight."""
    return not stamps["seconds"].any() and len(stamps) > 2 * len(np.unique(stamps["date"]))


def _check_offsets_without_zone(log: Log, offsets: NDArray[np.int32], notes: list[str]) -> None:
    if not len(offsets):
        return
    if offsets.min() != offsets.max():
        raise InputError(
            f"{log.file}: the time stamps have several offsets from UTC. Set the site's time_zone."
        )
    notes.append(
        f"The site has no time zone, so the stamps' own clock (UTC{offsets[0] / 60:+g}) was taken as the site's."
    )
