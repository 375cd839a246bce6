"""Which columns of a log probably hold its time."""

import re
from collections.abc import Sequence

from calculations.readers.grid.numbers import readings
from calculations.readers.logs import vocabulary as says
from calculations.readers.logs.stamp_texts import (
    date_of_parts,
    day_readings,
    split_stamp,
    time_alone,
    time_of_day,
    time_range,
)

_TIME_AMONG_FIRST = 30


def is_stamp(text: str) -> bool:
    day, time = split_stamp(text)
    return bool(day_readings(day) and time_of_day(time))


def has_time(cells: Sequence[str]) -> bool:
    """Of a row's time cells. A blank date continues the row above."""
    if len(cells) > 2:
        return cells[2].strip()[:1].isdecimal()
    return is_stamp(cells[0]) or (len(cells) == 2 and not cells[0] and cells[1][:1].isdecimal())


def time_positions(cells: list[str], above: Sequence[list[str]] = ()) -> list[int]:
    """Bare numbers are taken for a time only where the rows `above` head them so."""
    cells = cells[:_TIME_AMONG_FIRST]

    def headed(position: int, *patterns: re.Pattern[str]) -> bool:
        headings = (says.words_of(row[position]) for row in above if position < len(row))
        return any(
            pattern.search(words) and not says.RUNNING.search(words)
            for words in headings
            for pattern in patterns
        )

    def first_headed(taken: list[int], *patterns: re.Pattern[str]) -> list[int]:
        return [n for n in range(len(cells)) if n not in taken and headed(n, *patterns)][:1]

    stamps = [position for position, cell in enumerate(cells) if is_stamp(cell)]
    # A counter can look like a date that is written as a number.
    stamps.sort(
        key=lambda position: (bool(readings(cells[position])), cells[position].startswith(("1899-", "1900-")))
    )
    if not stamps or readings(cells[stamps[0]]):
        parts: list[int] = []
        for pattern in (says.YEAR, says.MONTH, says.DAY):
            parts += first_headed(parts, pattern)
        if len(parts) == 3 and day_readings(date_of_parts(*(cells[position] for position in parts))):
            following = max(parts) + 1
            for patterns in ((says.HOUR, says.TIME), (says.MINUTE,)):
                if (
                    following < len(cells)
                    and headed(following, *patterns)
                    and _is_a_time(cells[following], len(parts))
                ):
                    parts.append(following)
                    following += 1
                else:
                    break
            return parts
    if not stamps:
        return []
    date = stamps[0]
    if time_of_day(split_stamp(cells[date])[1]) == time_of_day("0:00"):
        for beside in (date + 1, date - 1):
            if 0 <= beside < len(cells) and _is_a_time(cells[beside]):
                is_named = headed(beside, says.HOUR, says.TIME) and not any(
                    says.unit_in(row[beside]) for row in above if beside < len(row)
                )
                if is_named or not readings(cells[beside]):
                    return [date, beside]
    return [date]


def _is_a_time(cell: str, parts_before: int = 0) -> bool:
    is_minute = parts_before == 4
    return cell.isdecimal() and int(cell) < 60 if is_minute else bool(time_alone(cell) or time_range(cell))
