"""From a log's time stamps to the minute at which each reading starts."""

import numpy as np
from numpy.typing import NDArray

from calculations.errors import InputError
from calculations.readers.logs.readings import Mask
from calculations.readers.logs.remarks import Remarks
from calculations.readers.logs.rounding import astride_half_minute, on_the_beat
from calculations.readers.logs.stamp_texts import DAY_SECONDS
from calculations.readers.logs.stamps import NO_OFFSET, Stamps
from calculations.readers.logs.zones import Minutes, utc_minutes
from calculations.schema.logs import Log

# Rows of a logger that writes once a minute come a little early or late, but not this early as a rule.
_SHORTEST_STEP_SECONDS = 45
_STEPS_SAMPLED = 100_000


def reading_starts(
    log: Log, stamps: Stamps, days: Minutes, time_zone: str | None, notes: list[str], remarks: Remarks
) -> tuple[Minutes, Mask]:
    """Each row's start, and which rows have one. In seconds for events and fast loggers, or else in minutes."""
    seconds = (days * DAY_SECONDS)[stamps["date"]]
    seconds += stamps["seconds"]
    if not log.events:
        _check_step(log, usual_step_seconds(seconds[:_STEPS_SAMPLED]), notes)
    if log.row_minutes < DAY_SECONDS // 60 and _lacks_times(stamps):
        raise InputError(f"{log.file}: the time stamps have no time of day. Map the time column too.")
    at_end = log.stamp == "end"
    if not (log.events or is_fast(log)):
        if (stamps["seconds"] % 60).any():
            seconds += _rounding(seconds, notes, remarks, at_end=at_end)
        seconds //= 60
        minutes, known = _in_utc(log, seconds, stamps, time_zone, notes, None)
        if at_end:
            minutes -= round(log.row_minutes)
        return minutes, known
    if log.interval_seconds:
        remarks.rulings.add("readings of a minute")
        moved = on_the_beat(seconds, log.interval_seconds, at_end=at_end)
        seconds = seconds if moved is None else moved
    minutes, known = _in_utc(log, seconds // 60, stamps, time_zone, notes, seconds)
    return minutes * 60 + seconds % 60 - (int(log.interval_seconds or 0) if at_end else 0), known


def is_fast(log: Log) -> bool:
    """Whether its readings last no whole number of minutes."""
    return bool(log.interval_seconds and log.interval_seconds % 60)


def _rounding(seconds: Minutes, notes: list[str], remarks: Remarks, *, at_end: bool) -> Minutes | int:
    """The seconds to add to each stamp before it is cut to its minute."""
    astride = astride_half_minute(seconds)
    if not astride.all():
        notes.append("Time stamps were rounded to the nearest minute.")
    if not astride.any():
        return 30
    remarks.rulings.add("half minute")
    notes.append(
        f"Time stamps that jitter round the half minute were all rounded {'up' if at_end else 'down'}, "
        "so that each row keeps a minute of its own."
    )
    return np.where(astride, 59 if at_end else 0, 30)


def _in_utc(
    log: Log, minutes: Minutes, stamps: Stamps, time_zone: str | None, notes: list[str], exact: Minutes | None
) -> tuple[Minutes, Mask]:
    known, clock = np.ones(len(minutes), bool), log.clock
    stated = stamps["offset"] != NO_OFFSET
    if not time_zone:
        _check_offsets_without_zone(log, stamps["offset"][stated], notes)
    elif stated.any():
        minutes[stated] -= stamps["offset"][stated]
        if clock != "utc" and not stated.all():
            exact = None if exact is None else exact[~stated]
            minutes[~stated], known[~stated] = utc_minutes(minutes[~stated], time_zone, clock, notes, exact)
    elif clock != "utc":
        minutes, known = utc_minutes(minutes, time_zone, clock, notes, exact)
    return minutes, known


def usual_step_seconds(seconds: Minutes) -> int | None:
    steps = np.diff(np.sort(seconds))
    steps = steps[steps > 0]
    return int(np.sort(steps)[(len(steps) - 1) // 2]) if len(steps) else None


def interval_of(step_seconds: int) -> dict[str, int]:
    """The key of a mapping for rows this far apart."""
    off_the_minute = abs((step_seconds + 30) % 60 - 30)
    if step_seconds < 600 and (step_seconds <= _SHORTEST_STEP_SECONDS or off_the_minute >= 15):
        return {"interval_seconds": step_seconds}
    return {"interval_minutes": round(step_seconds / 60)}


def _check_step(log: Log, step: int | None, notes: list[str]) -> None:
    if step is None:
        return
    if is_fast(log):
        if abs(step - (interval := log.row_minutes * 60)) > interval / 4:
            notes.append(
                f"Most rows are {step:,} s apart, but the logging interval is set to {interval:g} s."
            )
    elif step < _SHORTEST_STEP_SECONDS:
        raise InputError(
            f"{log.file}: rows are {step} seconds apart, but the logging interval is {log.row_minutes:,g} min. "
            f"Set the logging interval in seconds to {step}, in place of the minutes."
        )
    elif (minutes := round(step / 60)) != log.row_minutes:
        notes.append(
            f"Most rows are {minutes:,} min apart, but the logging interval is set to {log.row_minutes:,g} min."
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
