"""From a table's figures, each with its span and waste type, to the tonnes of each year or month."""

import math
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from calculations.errors import InputError
from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.periods import TablePeriod
from calculations.readers.waste.remarks import Remarks
from calculations.readers.waste.spans import Span
from calculations.readers.waste.sums import shown
from calculations.schema.waste_file import WasteFile

Tonnage = float | dict[str, float]
_LARGEST_FIRST_RISE = 2
"""As a multiple of the largest later one. A running total that starts higher holds earlier years."""


class Deposit(NamedTuple):
    span: Span
    tonnes: float
    cell: GridCell
    """Of its period."""
    figure: GridCell
    waste_type: str = ""
    series: str = ""
    """Its column, or the text that names its type. Plastics and glass are two series of one type."""


def _by_series(deposits: list[Deposit]) -> list[list[Deposit]]:
    series = defaultdict(list)
    for deposit in deposits:
        series[deposit.series].append(deposit)
    return list(series.values())


def refuse_overlaps(deposits: list[Deposit], remarks: Remarks) -> None:
    for series in _by_series(deposits):
        taken: dict[int, Deposit] = {}
        for deposit in series:
            for month in range(deposit.span.first, deposit.span.end):
                if (other := taken.setdefault(month, deposit)) is not deposit:
                    raise _overlap(deposit, other, remarks)


def doubt_nested(deposits: list[Deposit], remarks: Remarks) -> None:
    """Rows of one period add up, but a row that spans others is more likely their total."""
    firsts = sorted({deposit.span: deposit for deposit in reversed(deposits)}.values())
    for one, other in pairwise(firsts):
        if other.span.first < one.span.end:
            short, long = sorted((one, other), key=lambda deposit: deposit.span.months)
            message = (
                f"{long.span} overlaps {short.span}, and both were counted. If it is a total, remove it."
            )
            remarks.doubt(long.cell, message)
            return


def _overlap(deposit: Deposit, other: Deposit, remarks: Remarks) -> InputError:
    where = f"here and in row {other.cell.row}, column {other.cell.column}"
    if deposit.span == other.span:
        return remarks.grid.refusal(
            deposit.cell,
            f"{deposit.span} is given twice: {where}. Set the row filter to keep one site's rows, "
            "type_column if they are waste types, or add_up if all of them count.",
        )
    if {deposit.span.months, other.span.months} == {1, 12} and deposit.span.year == other.span.year:
        return remarks.grid.refusal(
            deposit.cell, f"{deposit.span.year} is given both whole and by month: {where}."
        )
    return remarks.grid.refusal(deposit.cell, f"{deposit.span} overlaps {other.span}: {where}.")


def only_rises(deposits: list[Deposit]) -> bool:
    return all(
        earlier.tonnes <= later.tonnes
        for series in _by_series(deposits)
        for earlier, later in pairwise(sorted(series))
    )


def rises(deposits: list[Deposit], heading: str, options: WasteFile, remarks: Remarks) -> list[Deposit]:
    """Of running totals: each rise is the waste since the row before."""
    found = []
    for series in map(sorted, _by_series(deposits)):
        steps = list(pairwise(series))
        falls = [(before, now) for before, now in steps if now.tonnes < before.tonnes]
        # Monthly reports often count from nothing again each year.
        restarts = {now.span.first % 12 for _, now in falls}
        is_yearly = (
            len(restarts) == 1
            and all(
                now.span.months < 12 and ((now.span.first % 12 in restarts) == ((before, now) in falls))
                for before, now in steps
            )
            and restarts == {(options.fiscal_year_start or 1) - 1}
        )
        if falls and not is_yearly:
            before, now = falls[0]
            raise remarks.grid.refusal(
                now.figure,
                f"{heading} is a running total, but falls from {shown(before.tonnes)} to {shown(now.tonnes)}. "
                "Correct it, or set running_total to say that it is none.",
            )
        later = [
            now
            if (before, now) in falls
            else now._replace(span=_since(before, now), tonnes=now.tonnes - before.tonnes)
            for before, now in steps
        ]
        found += [_first_rise(series[0], later, heading, options, remarks), *later]
    return found


def _since(before: Deposit, now: Deposit) -> Span:
    months = now.span.end - before.span.end
    return Span(before.span.end, months) if months > 0 else now.span


def _first_rise(
    first: Deposit, later: list[Deposit], heading: str, options: WasteFile, remarks: Remarks
) -> Deposit:
    if not first.tonnes or first.span.months > 12:
        return first
    if options.opening_year:
        start, end = Span.of(options.opening_year).first, first.span.end
        if options.closing_year and not later:
            end = min(end, Span.of(options.closing_year).end)
        if start >= end:
            raise remarks.grid.refusal(
                first.cell, f"{first.span} lies before opening_year, {options.opening_year}."
            )
        return first._replace(span=Span(start, end - start))
    fastest = max((rise.tonnes / rise.span.months for rise in later), default=0)
    starts = f"{heading} is a running total that starts at {shown(first.tonnes)}"
    if first.tonnes / first.span.months > _LARGEST_FIRST_RISE * fastest:
        raise remarks.grid.refusal(
            first.figure,
            f"{starts}, which is not the waste deposited in {first.span} alone. "
            "Set opening_year to spread it over the years since the site opened.",
        )
    remarks.doubt(
        first.figure,
        f"{starts}, all of which was read as the waste of {first.span}. If some is older, set the opening year.",
    )
    return first


def by_period(deposits: list[Deposit]) -> dict[TablePeriod, Tonnage]:
    """Each spread evenly. A year that some deposit covers only in part goes by its months."""
    split_years = {
        period.year
        for span in {deposit.span for deposit in deposits}
        for period in span.periods
        if period.month
    }
    parts: dict[TablePeriod, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for deposit in deposits:
        periods = deposit.span.periods
        for period in periods:
            is_split = not period.month and period.year in split_years
            months = [TablePeriod(period.year, month) for month in range(1, 13)] if is_split else [period]
            for month in months:
                parts[month][deposit.waste_type].append(deposit.tonnes / (len(periods) * len(months)))
    return {
        period: math.fsum(types[""])
        if "" in types
        else {name: math.fsum(types[name]) for name in sorted(types)}
        for period, types in sorted(parts.items())
    }
