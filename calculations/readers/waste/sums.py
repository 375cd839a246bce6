"""Checking a waste table against the sums that it states."""

import math
import re
from itertools import accumulate

from calculations.readers.waste.columns import WasteColumn, WasteColumns
from calculations.readers.waste.layout import WasteLayout
from calculations.readers.waste.lines import PeriodLine, SortedLines, period_refusal
from calculations.readers.waste.tonnages import TonnageReader


def check_total_column(
    layout: WasteLayout, columns: WasteColumns, line: PeriodLine, reader: TonnageReader
) -> None:
    """Refuse parts that miss their total by more than rounding: a waste type may be missing."""
    total = columns.stated_total
    if total is None or line.cells[total.position].is_missing:
        return
    stated = reader.tonnes(line.cells, total, line.period)
    summed = math.fsum(reader.stated_sum(line.cells, column) or 0 for column in columns.tonnages)
    if not _agree(stated, summed, sum(reader.rounding(line.cells, column) for column in columns.used)):
        raise layout.grid.refusal(
            line.cells[total.position],
            f"the total for {line.period} is {_shown(stated)}, but its parts add up to {_shown(summed)}.",
        )


def check_total_lines(
    layout: WasteLayout, columns: WasteColumns, lines: SortedLines, reader: TonnageReader
) -> list[str]:
    """A note on each totals line. It may sum the whole table, the lines since the last total, or one year."""
    if not lines.totals:
        return []
    sums = {column: _ColumnSums(lines.periods, column, reader) for column in columns.used}
    notes = []
    start = 0
    for total in lines.totals:
        label = " ".join(cell.text for cell in total.cells[: columns.used[0].position])
        years = [int(year) for year in re.findall(r"\b\d{4}\b", label)]
        mismatch = ""
        for column, column_sums in sums.items():
            stated = reader.stated_sum(total.cells, column)
            meanings = [
                column_sums.of_lines(0, len(lines.periods)),
                column_sums.of_lines(start, total.periods_above),
            ]
            if len(years) == 1 and years[0] in column_sums.by_year:
                meanings.insert(0, column_sums.by_year[years[0]])
            slack = reader.rounding(total.cells, column) + column_sums.rounding
            if stated is not None and not any(_agree(stated, summed, slack) for summed in meanings):
                mismatch = (
                    f"it states {_shown(stated)} in {layout.column_name(column.position)}, "
                    f"but the periods add up to {_shown(meanings[0])}"
                )
                break
        if mismatch and not total.is_labelled:
            raise period_refusal(layout, total.cells[layout.period_index])
        notes.append(
            f"Left out the total in {layout.line_name(total.cells)}: {mismatch or 'it matches the sum'}."
        )
        start = total.periods_above
    return notes


class _ColumnSums:
    def __init__(self, lines: list[PeriodLine], column: WasteColumn, reader: TonnageReader) -> None:
        tonnes = [reader.stated_sum(line.cells, column) or 0.0 for line in lines]
        self._running = [0.0, *accumulate(tonnes)]
        # Rounding errors partly cancel, so they add in quadrature.
        self.rounding = 2 * math.hypot(*(reader.rounding(line.cells, column) for line in lines))
        self.by_year: dict[int, float] = {}
        for line, value in zip(lines, tonnes, strict=True):
            self.by_year[line.period.year] = self.by_year.get(line.period.year, 0.0) + value

    def of_lines(self, start: int, stop: int) -> float:
        return self._running[stop] - self._running[start]


def _agree(stated: float, summed: float, rounding: float) -> bool:
    return math.isclose(stated, summed, rel_tol=1e-9, abs_tol=rounding)


def _shown(tonnes: float) -> str:
    return f"{tonnes:,.3f}".rstrip("0").rstrip(".") + " t"
