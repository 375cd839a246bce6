"""A landfill's waste history, from the table that its operator keeps."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calculations.errors import InputError
from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.from_bytes import read_grid
from calculations.readers.grid.periods import TablePeriod
from calculations.readers.waste.columns import WasteColumns, choose_columns
from calculations.readers.waste.layout import Line, WasteLayout, could_be_waste_table, find_layout
from calculations.readers.waste.lines import PeriodLine, sort_lines
from calculations.readers.waste.sums import check_total_column, check_total_lines
from calculations.readers.waste.tonnages import TonnageReader
from calculations.readers.waste.vocabulary import EXPECTED_WORDS
from calculations.schema.tables import TableOptions
from calculations.words import listed, quoted

Tonnage = float | dict[str, float]


@dataclass(frozen=True)
class WasteTable:
    waste_t: dict[str, float | dict[str, float]]
    """Each period, "2001" or "2001-03", in order, with its total in tonnes or its tonnes by waste type."""
    notes: list[str]
    """What was skipped or converted, for the preview."""

    @property
    def total_t(self) -> float:
        return sum(sum(row.values()) if isinstance(row, dict) else row for row in self.waste_t.values())


def read_waste_table(name: str, data: bytes, options: TableOptions, waste_types: Sequence[str]) -> WasteTable:
    """Read a CSV, TSV or XLSX file, or pasted text. Raises InputError, naming the row and column."""
    grid = read_grid(name, data, options, is_candidate=could_be_waste_table, expected_words=EXPECTED_WORDS)
    notes = list(grid.notes)
    layout = find_layout(grid)
    lines = sort_lines(layout, options.date_order, notes)
    notes += _skipped_text_notes([*layout.captions, *([] if layout.turned else lines.remarks)])
    if layout.turned:
        notes += [f"Ignored {layout.line_name(line)}: it is no year or month." for line in lines.remarks]
    columns = choose_columns(layout, [line.cells for line in lines.periods], waste_types, notes)
    figures = [line.cells for line in lines.periods] + [line.cells for line in lines.totals]
    numbers = (line[column.position] for line in figures for column in columns.numeric)
    reader = TonnageReader(layout, columns, lines.remarks, grid.decimal_mark(numbers, options.decimal), notes)

    history = _History(grid)
    for line in lines.periods:
        for period, tonnage in _tonnages(layout, columns, line, reader):
            history.add(period, tonnage, line.cells[layout.period_index])
        check_total_column(layout, columns, line, reader)
    notes += check_total_lines(layout, columns, lines, reader)
    notes += _gap_notes(set(history.tonnages))
    return WasteTable({str(period): history.tonnages[period] for period in sorted(history.tonnages)}, notes)


def _tonnages(
    layout: WasteLayout, columns: WasteColumns, line: PeriodLine, reader: TonnageReader
) -> list[tuple[TablePeriod, Tonnage]]:
    first = columns.tonnages[0]
    if first.month:
        if line.period.month:
            raise layout.grid.refusal(first.heading, f"months are given both here and in {line.period}.")
        months = [(TablePeriod(line.period.year, column.month or 0), column) for column in columns.tonnages]
        return [(month, reader.tonnes(line.cells, column, month)) for month, column in months]
    if not first.waste_type:
        return [(line.period, reader.tonnes(line.cells, first, line.period))]
    parts: dict[str, list[float]] = {}
    for column in columns.tonnages:
        parts.setdefault(str(column.waste_type), []).append(reader.tonnes(line.cells, column, line.period))
    return [(line.period, {waste_type: math.fsum(tonnes) for waste_type, tonnes in sorted(parts.items())})]


class _History:
    """Tonnages by period, where no period may overlap another."""

    def __init__(self, grid: Grid) -> None:
        self.tonnages: dict[TablePeriod, Tonnage] = {}
        self._grid = grid
        self._cells: dict[TablePeriod, GridCell] = {}
        self._first_of_year: dict[int, TablePeriod] = {}

    def add(self, period: TablePeriod, tonnage: Tonnage, cell: GridCell) -> None:
        first = self._first_of_year.setdefault(period.year, period)
        if period in self._cells:
            raise self._overlap(cell, f"{period} is given twice", period)
        if bool(first.month) != bool(period.month):
            raise self._overlap(cell, f"{period.year} is given both whole and by month", first)
        self._cells[period] = cell
        self.tonnages[period] = tonnage

    def _overlap(self, cell: GridCell, fault: str, earlier: TablePeriod) -> InputError:
        other = self._cells[earlier]
        return self._grid.refusal(cell, f"{fault}: here and in row {other.row}, column {other.column}.")


def _skipped_text_notes(rows: list[Line]) -> list[str]:
    texts = [f"row {row[0].row} ({quoted(' '.join(cell.text for cell in row if cell.text))})" for row in rows]
    return [f"Skipped {listed(texts)}."] if texts else []


def _gap_notes(periods: set[TablePeriod]) -> list[str]:
    first, last = min(periods), max(periods)
    years = {period.year for period in periods}
    gaps = []
    for year in range(first.year, last.year + 1):
        if year not in years:
            gaps.append(str(year))
        elif TablePeriod(year) not in periods:
            months = (TablePeriod(year, month) for month in range(1, 13))
            gaps += [str(month) for month in months if first < month < last and month not in periods]
    return [f"The table has nothing for {listed(gaps)}."] if gaps else []
