"""Checking a waste table against the sums that it states."""

import math
import re
from itertools import accumulate

from calculations.readers.waste.columns import WasteColumn, WasteColumns
from calculations.readers.waste.layout import WasteLayout
from calculations.readers.waste.lines import PeriodLine, SortedLines, period_refusal
from calculations.readers.waste.remarks import Remarks
from calculations.readers.waste.tonnages import TonnageReader
from calculations.words import listed


def check_total_column(
    layout: WasteLayout, columns: WasteColumns, line: PeriodLine, reader: TonnageReader
) -> None:
    """Refuse parts that miss their total by more than rounding: a waste type may be missing."""
    total = columns.stated_total
    if total is None or line.cells[total.position].is_missing:
        return
    stated = reader.stated_sum(line.cells, total) or 0.0
    summed = math.fsum(reader.stated_sum(line.cells, column) or 0 for column in columns.tonnages)
    if not agree(stated, summed, sum(reader.rounding(line.cells, column) for column in columns.used)):
        raise layout.grid.refusal(
            line.cells[total.position],
            f"the total for {line.span} is {shown(stated)}, but its parts add up to {shown(summed)}. "
            "Add the missing part, or set column to the total.",
        )


def check_total_lines(
    layout: WasteLayout, columns: WasteColumns, lines: SortedLines, reader: TonnageReader, remarks: Remarks
) -> None:
    """A note on each totals line. It may sum the whole table, the lines since the last total, or one year."""
    if not lines.totals:
        return
    sums = {column: _ColumnSums(lines.periods, column, reader) for column in columns.used}
    matching = []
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
            if stated is not None and not any(agree(stated, summed, slack) for summed in meanings):
                mismatch = (
                    f"it states {shown(stated)} in {layout.column_name(column.position)}, "
                    f"but the periods add up to {shown(meanings[0])}"
                )
                break
        if mismatch and not total.is_labelled:
            raise period_refusal(layout, total.cells[layout.period_index])
        if mismatch:
            remarks.doubt(total.cells[layout.period_index], f"this total was left out: {mismatch}.")
        else:
            matching.append(layout.line_name(total.cells))
        start = total.periods_above
    if matching:
        remarks.note(f"Left out the total in {listed(matching)}: it matches the sum.")


class _ColumnSums:
    def __init__(self, lines: list[PeriodLine], column: WasteColumn, reader: TonnageReader) -> None:
        tonnes = [reader.stated_sum(line.cells, column) or 0.0 for line in lines]
        self._running = [0.0, *accumulate(tonnes)]
        # Rounding errors partly cancel, so they add in quadrature.
        self.rounding = 2 * math.hypot(*(reader.rounding(line.cells, column) for line in lines))
        self.by_year: dict[int, float] = {}
        for line, value in zip(lines, tonnes, strict=True):
            self.by_year[line.span.year] = self.by_year.get(line.span.year, 0.0) + value

    def of_lines(self, start: int, stop: int) -> float:
        return self._running[stop] - self._running[start]


def agree(stated: float, summed: float, rounding: float) -> bool:
    return math.isclose(stated, summed, rel_tol=1e-9, abs_tol=rounding)


def shown(tonnes: float) -> str:
    return f"{tonnes:,.3f}".rstrip("0").rstrip(".") + " t"
