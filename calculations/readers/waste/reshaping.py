"""Rewriting a table's years into one column of the common era, before its layout is looked for."""

import re
from dataclasses import replace
from itertools import pairwise

from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.folding import fold
from calculations.readers.grid.periods import period_readings
from calculations.readers.waste import vocabulary
from calculations.readers.waste.layout import ROWS_SEARCHED, Line, is_period
from calculations.readers.waste.mass_units import measure_in
from calculations.schema.waste_file import WasteFile

_BUDDHIST_YEAR = re.compile(r"(?<![\d.,])(?:24[89]\d|25\d\d|26[0-4]\d)(?![\d,])")
_BUDDHIST_ERA = 543


def reshaped(grid: Grid, options: WasteFile) -> Grid:
    grid = _in_common_era(grid)
    if not options.period_column:
        grid = _with_spans(grid) or _with_spans(_turned(grid)) or grid
    return _with_stated_years(grid, options)


def _in_common_era(grid: Grid) -> Grid:
    top = grid.rows[:ROWS_SEARCHED]
    # With no heading to go by, years of the common era come first.
    is_dated = any(sum(map(is_period, line)) > 2 for line in (*top, *zip(*top, strict=True)))
    columns = {
        line[0].column
        for line in zip(*top, strict=True)
        if _is_buddhist(line, line[0] is top[0][0] and not is_dated)
    }
    rows = (
        set()
        if columns
        else {line[0].row for line in top if _is_buddhist(line, line is top[0] and not is_dated)}
    )
    if not (columns or rows):
        return grid

    def converted(cell: GridCell) -> GridCell:
        if cell.column not in columns and cell.row not in rows:
            return cell
        text = _BUDDHIST_YEAR.sub(lambda year: str(int(year[0]) - _BUDDHIST_ERA), cell.text)
        return cell if text == cell.text else GridCell(cell.row, cell.column, text)

    note = f"The years were read as Buddhist era, less {_BUDDHIST_ERA}."
    return replace(grid, rows=[list(map(converted, row)) for row in grid.rows], notes=[*grid.notes, note])


def _is_buddhist(line: Line | tuple[GridCell, ...], is_first: bool) -> bool:
    """Tonnages near 2,500 look the same, so it takes a heading, or years in a row at the table's edge."""
    figures = [cell for cell in line if cell.text[:1].isdigit()]
    years = [found[0] for cell in figures if (found := _BUDDHIST_YEAR.search(cell.text))]
    if not years or len(years) < len(figures) or any(map(is_period, figures)):
        return False
    above = [cell.text for cell in line[: line.index(figures[0])] if cell.text][-1:]
    if any(vocabulary.heads_periods(text) and not vocabulary.WASTE.search(fold(text)) for text in above):
        return True
    steps = {abs(int(later) - int(year)) for year, later in pairwise(years)}
    return is_first and len(years) > 2 and steps <= {0, 1} and 1 in steps


def _turned(grid: Grid) -> Grid:
    """A short list of names and values, as one header and one row."""
    pairs = [
        filled for row in grid.rows[:ROWS_SEARCHED] if len(filled := [cell for cell in row if cell.text]) > 1
    ]
    if not pairs or len(pairs) < len(grid.rows) - 3 or any(is_period(pair[0]) for pair in pairs):
        return replace(grid, rows=[])
    names = [name._replace(text=" ".join(cell.text for cell in (name, *unit))) for name, _, *unit in pairs]
    titles = [
        [cell for cell in row if cell.text] for row in grid.rows if sum(bool(cell.text) for cell in row) == 1
    ]
    padded = [title + [title[0]._replace(text="", stored_number=None)] * (len(pairs) - 1) for title in titles]
    return replace(grid, rows=[*padded, names, [pair[1] for pair in pairs]], header_row=None)


def _with_spans(grid: Grid) -> Grid | None:
    """A column of opening years and one of closing years, as one of spans."""
    for index, (header, below) in enumerate(pairwise(grid.rows[:ROWS_SEARCHED])):
        years = {
            position: heading.text
            for position, heading in enumerate(header)
            if _is_year(below[position]) and not measure_in(heading.text).names_unit
        }
        # Waste in place may be that of a survey, years before the site closes.
        ends = [
            n
            for n, text in years.items()
            if vocabulary.CLOSING.search(fold(text)) or measure_in(text).is_running
        ]
        starts = [n for n, text in years.items() if n not in ends and vocabulary.OPENING.search(fold(text))]
        has_own_years = any(vocabulary.heads_periods(years[n]) for n in years if n not in starts + ends)
        has_figure = any(cell.is_number for n, cell in enumerate(below) if n not in years)
        if starts and ends and has_figure and not has_own_years:
            return _joined(grid, index, starts[0], ends)
    return None


def _joined(grid: Grid, header: int, start: int, ends: list[int]) -> Grid:
    rows = [list(row) for row in grid.rows]
    rows[header][start] = rows[header][start]._replace(text="Years")
    for row in rows[header + 1 :]:
        if _is_year(row[start]):
            last = min((row[end].text for end in ends if _is_year(row[end])), default="?")
            row[start] = GridCell(row[start].row, row[start].column, f"{row[start].text} to {last}")
    for row in rows[header:]:
        for end in ends:
            row[end] = GridCell(row[end].row, row[end].column, "")
    return replace(grid, rows=rows)


def _is_year(cell: GridCell) -> bool:
    return bool(re.fullmatch(r"\d{4}", cell.text) and period_readings(cell.text))


def _with_stated_years(grid: Grid, options: WasteFile) -> Grid:
    """One total, with no year beside it, is that of the stated opening to closing year."""
    if not (options.opening_year and options.closing_year) or len(grid.rows) > ROWS_SEARCHED:
        return grid
    figures = [row for row in grid.rows if any(cell.is_number for cell in row)]
    if len(figures) != 1 or any(map(is_period, figures[0])):
        return grid
    index = grid.rows.index(figures[0])
    if len(figures[0]) == 2 and not figures[0][0].is_number and not (index and grid.rows[index - 1][1].text):
        name, total = figures[0]  # "Waste in place (t), 2400000"
        rows = [
            *grid.rows[:index],
            [name, name._replace(text="")],
            [total, total._replace(text="", stored_number=None)],
        ]
        grid, index = replace(grid, rows=rows + grid.rows[index + 1 :]), index + 1
    texts = {index - 1: "Years", index: f"{options.opening_year} to {options.closing_year}"}
    rows = [
        [*row, GridCell(row[0].row, row[-1].column + 1, texts.get(n, ""))] for n, row in enumerate(grid.rows)
    ]
    return replace(grid, rows=rows)
