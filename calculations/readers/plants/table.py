"""From a table with a row for each power unit to the `units` of `energy.grid`."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.doubts import column_doubt, names_scale
from calculations.readers.grid.folding import any_of, fold
from calculations.readers.grid.from_bytes import read_grid
from calculations.readers.grid.numbers import DecimalMark
from calculations.readers.grid.stated_layout import with_second_header_row
from calculations.readers.plants.columns import FLAGS, YEAR, Column, column_of, units_of
from calculations.schema.grid import PowerUnit
from calculations.schema.tables import TableOptions
from calculations.words import counted, listed, quoted

TEMPLATE_ROWS = [
    line.split(",")
    for line in (
        "Name,Commissioned,MWh 2023,MWh 2024,MWh 2025,Must-run,Registered,CO2 factor (t/TJ),Efficiency,"
        "Fuel (t) 2023,Fuel (t) 2024,Fuel (t) 2025,NCV (GJ/t)",
        "Example coal,2016,3900000,4100000,4000000,no,no,89.5,,1560000,1640000,1600000,25",
        "Example gas,2018,1400000,1450000,1500000,no,no,54.3,0.5,,,,",
        "Example wind,2024,,250000,600000,yes,yes,0,,,,,",
    )
]
_TOTAL = any_of("(?:grand |sub ?)?totals?|sum")
_TICKS = dict.fromkeys(["yes", "y", "true", "1", "x"], True) | dict.fromkeys(["no", "n", "false", "0"], False)
_WORDS = ("name", "commissioned", *FLAGS)

Row = dict[Column, GridCell]


class PlantTable(NamedTuple):
    units: list[dict[str, Any]]
    sentence: str
    """How many units were read, from which columns, and what they generated."""
    notes: list[str]
    doubts: list[str]
    has_unread_columns: bool


def read_plant_table(name: str, data: bytes, options: TableOptions) -> PlantTable:
    grid = read_grid(name, data, options, is_candidate=lambda sheet: _header_at(sheet) is not None)
    start = _header_at(grid)
    if start is None:
        raise InputError(
            f"{grid.source}, row {grid.header_row or grid.rows[0][0].row}: no row has the headings "
            '"Name" and "MWh", or "MWh 2025" and so on for each year. If they take several rows, set the header rows.'
        )
    grid = with_second_header_row(grid, start)
    notes = list(grid.notes)
    columns = _columns(grid, start, notes)
    rows = _rows(grid, start, columns, notes)
    numbers = (_bare(cell) for row in rows for column, cell in row.items() if column.key not in _WORDS)
    decimal = grid.decimal_mark(numbers, options.decimal)
    units: dict[str, dict[str, Any]] = {}
    for row in rows:
        unit = _unit(grid, row, decimal)
        if units.setdefault(unit["name"], unit) is not unit:
            message = f"{quoted(unit['name'])} is listed twice. Give a unit one row, and each year a column."
            raise grid.refusal(row[Column("name")], message)
    if any(
        len(row[column].text) > len("2025.0")
        for row in rows
        for column in row
        if column.key == "commissioned"
    ):
        notes.append("Of each date, the year was kept. Within a year, the lower row counts as the newer.")
    read, doubts = list(units.values()), [*grid.doubts, *_doubts(grid, start, columns, rows)]
    return PlantTable(
        read, _sentence(grid, start, columns, read), notes, doubts, len(columns) < len(grid.rows[start])
    )


def _sentence(grid: Grid, start: int, columns: dict[int, Column], units: list[dict[str, Any]]) -> str:
    generation = {position: column for position, column in columns.items() if column.key == "mwh"}
    headings = listed([quoted(grid.rows[start][position].text) for position in generation], 5)
    years = sorted(column.year for column in generation.values() if column.year)
    amounts = (unit.get("mwh") or 0 for unit in units)
    total = sum(mwh.get(str(years[-1]), 0) if isinstance(mwh, dict) else mwh for mwh in amounts)
    span = f" for {years[0]} to {years[-1]}" if years[1:] else ""
    return (
        f"{grid.source}: read {counted(len(units), 'power unit')}{span}, in all {total:,.0f} MWh"
        f"{f' in {years[-1]}' if years else ''}, taking {headings} as generation."
    )


def _doubts(grid: Grid, start: int, columns: dict[int, Column], rows: list[Row]) -> Iterator[str]:
    """Fuels and owners sort the units too, so only a status casts doubt on a row."""
    numbers = {row[Column("name")].row for row in rows}
    body = [cells for cells in grid.rows if cells[0].row in numbers]
    for position, heading in enumerate(grid.rows[start]):
        cells = [cells[position] for cells in body]
        if position not in columns and (doubt := column_doubt(grid, heading, cells, sorting_counts=False)):
            yield doubt
    for cell in (cell for cells in grid.rows[:start] for cell in cells if names_scale(cell.text)):
        yield f"{grid.place(cell)}: {quoted(cell.text)} speaks of a scale. Only the headings' units were used."


def _header_at(grid: Grid) -> int | None:
    stated = grid.header_index
    for index in range(min(len(grid.rows), limits.TITLE_ROWS)) if stated is None else [stated]:
        cells = grid.rows[index]
        if {"name", "mwh"} <= {
            column.key for cell in cells if cell.text and (column := column_of(cell.text))
        }:
            return index
    return None


def _columns(grid: Grid, start: int, notes: list[str]) -> dict[int, Column]:
    """By position."""
    columns: dict[int, Column] = {}
    ignored = []
    for position, heading in enumerate(grid.rows[start]):
        column = column_of(heading.text)
        if column is None:
            if YEAR.fullmatch(heading.text):
                raise grid.refusal(
                    heading, f'say what this year\'s column holds, such as "MWh {heading.text}".'
                )
            ignored.append(quoted(heading.text) if heading.text else f"column {heading.column}")
            continue
        if column.scale is None:
            units = " or ".join(units_of(column.key))
            raise grid.refusal(heading, f"{quoted(heading.text)} needs its unit in the heading: {units}.")
        for other in columns.values():
            if other.key == column.key and (other.year == column.year or None in (other.year, column.year)):
                raise grid.refusal(heading, f"{quoted(heading.text)} repeats an earlier column.")
        columns[position] = column
    if ignored:
        notes.append(f"Ignored {listed(ignored, 30)}.")
    return columns


def _rows(grid: Grid, start: int, columns: dict[int, Column], notes: list[str]) -> list[Row]:
    header, rows = grid.rows[start], []
    skipped = [cells[0].row for cells in grid.rows[:start]]
    width = max(position for position, heading in enumerate(header) if heading.text) + 1
    for cells in grid.rows[start + 1 :]:
        row = {column: cells[position] for position, column in columns.items()}
        filled = [cell for cell in cells if cell.text]
        is_header = all(cells[position].text == header[position].text for position in columns)
        is_total = _TOTAL.fullmatch(fold(row[Column("name")].text) or fold(filled[0].text))
        # A lone short text could be a unit whose figures were forgotten.
        is_remark = len(filled) == 1 and (":" in filled[0].text or len(filled[0].text.split()) > 4)
        if is_header or is_total or is_remark:
            skipped.append(cells[0].row)
        elif stray := next((cell for cell in cells[width:] if cell.text), None):
            # An unquoted comma shifts the rest of its row, and this is the only sign of it.
            raise grid.refusal(stray, f"{quoted(stray.text)} stands under no heading.")
        else:
            rows.append(row)
    if skipped:
        notes.append(f"Skipped titles, totals and remarks: {listed([f'row {row}' for row in skipped])}.")
    if not rows:
        raise InputError(f"{grid.source}: there are no units under the headings of row {header[0].row}.")
    if len(rows) > limits.POWER_UNITS:
        raise InputError(f"{grid.source}: more than {limits.POWER_UNITS:,} units.")
    return rows


def _unit(grid: Grid, row: Row, decimal: DecimalMark) -> dict[str, Any]:
    values: dict[str, Any] = {}
    cells: dict[str, GridCell] = {}
    for column, cell in row.items():
        cells[column.key] = cells[f"{column.key}.{column.year}"] = cell
        if not cell.text or (cell.is_missing and column.key != "name"):
            continue
        value = _value(grid, column, cell, decimal)
        if column.year:
            values.setdefault(column.key, {})[column.year] = value
        else:
            values[column.key] = value
    try:
        return PowerUnit.parse(values).as_json()
    except InputError as error:
        path, message = error.problems[0]
        raise grid.refusal(cells.get(path, cells["name"]), f"{PowerUnit.title_of(path)}: {message}") from None


def _value(grid: Grid, column: Column, cell: GridCell, decimal: DecimalMark) -> object:
    if column.key == "name":
        return cell.text
    if column.key in FLAGS:
        if (tick := _TICKS.get(cell.text.casefold().removesuffix(".0"))) is None:
            raise grid.refusal(cell, f"{quoted(cell.text)} should be yes or no.")
        return tick
    if column.key == "commissioned":
        years = YEAR.findall(cell.text)
        if len(years) != 1:
            raise grid.refusal(cell, f"{quoted(cell.text)} is no calendar year, such as 2018.")
        return int(years[0])
    is_fraction = column.key.endswith("efficiency")
    number = grid.number(
        _bare(cell) if is_fraction else cell, decimal, quoted(PowerUnit.title_of(column.key))
    )
    scale = column.scale or "1"
    if is_fraction and cell.text.endswith("%"):
        scale = "0.01"
    elif is_fraction and number <= 1:
        # A workbook stores 40% as 0.4 under any heading, and no plant runs at 1% or less.
        scale = "1"
    return float(Decimal(repr(number)) * Decimal(scale))


def _bare(cell: GridCell) -> GridCell:
    return cell._replace(text=cell.text.removesuffix("%").strip() or cell.text)
