"""A herd table as rows of named cells, with merged cells filled in and numbers read."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from calculations import limits
from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.doubts import Doubt
from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.doubts import names_scale
from calculations.readers.grid.folding import any_of, fold
from calculations.readers.grid.from_bytes import read_grid
from calculations.readers.grid.stated_layout import with_second_header_row
from calculations.readers.herds.columns import COLUMNS, columns_of, find_header
from calculations.readers.herds.doubts import caption_doubts, heading_doubts, neighbour_doubts, unit_cells
from calculations.readers.herds.names import spelling
from calculations.readers.herds.units import COUNTS, HEAD_SCALES, HerdUnit, UnitReader
from calculations.readers.herds.wide import row_for_each_animal
from calculations.schema.base import Section
from calculations.schema.herd_file import MOST_DOUBTS, TEMPERATURE_UNITS, FarmsFile
from calculations.schema.tables import TableOptions
from calculations.words import in_words, listed, quoted

Row = dict[str, GridCell]
"""Cells by the key of their column."""

_FRACTIONS = ("share", "mcf", "specific_vs")
_TOTAL = any_of("(?:grand |sub ?|farm )?total(?:s|es)?(?: general| geral)?|sum|suma|soma")
_ALL_FARMS = any_of("all(?: farms| sites)?|tod[oa]s(?: l?[oa]s)?(?: granjas| fazendas| fincas)?")
_NAMED = ("animal", "system", "region")
_TOTALLED = {"head": "head", "animals_produced": "animals produced a year", "manure_t": "t of dry manure"}
_HOTTEST_C = 45
_SELDOM_HOTTER_C = 30
_EXPECTED_WORDS = [*(column.names for column in COLUMNS.values()), any_of("suinos|suinas|anaerobia|america")]


def _grid_of(name: str, data: bytes, options: FarmsFile, wanted: Collection[str]) -> tuple[Grid, int]:
    """With the index of its headings."""
    grid = read_grid(
        name,
        data,
        options,
        is_candidate=lambda sheet: find_header(sheet, wanted, options) is not None,
        expected_words=_EXPECTED_WORDS,
    )
    start = find_header(grid, wanted, options) or 0
    return with_second_header_row(grid, start), start


class HerdTable:
    def __init__(
        self,
        name: str,
        data: bytes,
        options: TableOptions,
        wanted: Collection[str],
        needed: Sequence[Sequence[str]],
    ) -> None:
        """`needed` lists the columns that must be there, each as its alternatives."""
        self._options = stated = FarmsFile.parse(options.as_json())
        grid, start = _grid_of(name, data, stated, wanted)
        self.grid, self.notes = grid, list(grid.notes)
        header, body = grid.rows[start], grid.rows[start + 1 :]
        self._columns = columns = columns_of(grid, header, wanted, stated)
        self.headings: Row = {key: header[position] for key, position in columns.by_key.items()}
        self._animals = {
            position: (header[position], name) for position, name in sorted(columns.animals.items())
        }
        self._require(needed, header)
        self._note_ignored(header, body)
        self._skipped = [row[0].row for row in grid.rows[:start]]
        self._captions = [cell for row in grid.rows[:start] for cell in row if cell.text]
        self._body: list[list[GridCell]] = []
        self.rows = list(self._filled_in(self._data_rows(body)))
        if self._animals:
            self.rows = row_for_each_animal(grid, self.rows, self._body, columns.animals)
            self.headings["head"] = header[min(self._animals)]
        self._rename()
        if self._skipped:
            rows = listed([f"row {row}" for row in sorted(self._skipped)])
            self.notes.append(f"Skipped titles, totals and remarks: {rows}.")
        if not self.rows:
            raise InputError(f"{grid.source}: there are no herds under the headings of row {header[0].row}.")
        self._captions += unit_cells(grid, header, self._body, columns)
        self._units = self._read_units(header)
        numbers = (_bare(cell) for row in self.rows for key, cell in row.items() if COLUMNS[key].unit)
        self._decimal = grid.decimal_mark(numbers, options.decimal)
        self._in_percent = {key: self._is_in_percent(key) for key in _FRACTIONS if key in self.headings}
        farms = [row["farm"].text for row in self.rows]
        self.doubts = [
            *map(Doubt, grid.doubts),
            *heading_doubts(grid, header, columns),
            *neighbour_doubts(grid, header, self._body, columns),
            *(
                []
                if stated.head_scale
                else caption_doubts(grid, self._captions[:MOST_DOUBTS], farms, self.headings)
            ),
            *self._number_doubts(),
        ][:MOST_DOUBTS]

    def _require(self, needed: Sequence[Sequence[str]], header: list[GridCell]) -> None:
        present = {*self.headings, *(("animal", "head") if self._animals else ())}
        if self._options.system:
            present.add("system")
        for keys in needed:
            if present.isdisjoint(keys):
                titles = " or ".join(quoted(COLUMNS[key].title) for key in keys)
                found = listed([quoted(cell.text) for cell in header if cell.text], 20)
                otherwise = ", or state one system for every herd" if "system" in keys else ""
                raise InputError(
                    f"{self.grid.source}, row {header[0].row}: no column is headed {titles}. The headings are "
                    f"{found}. Set the header rows, or state under Columns which it is{otherwise}."
                )

    def _rename(self) -> None:
        names = {fold(name): meant for name, meant in (self._options.names or {}).items()}
        for row in self.rows:
            if self._options.system and "system" not in row:
                row["system"] = GridCell(row["animal"].row, row["animal"].column, self._options.system)
            for key in _NAMED if names else ():
                if key in row and (meant := names.get(fold(row[key].text))):
                    self.notes.append(f"{quoted(row[key].text)} was read as {in_words(meant)}, as stated.")
                    row[key] = row[key]._replace(text=meant)

    def _read_units(self, header: list[GridCell]) -> dict[str, HerdUnit]:
        reader, stated = UnitReader(self.grid, self._options, header, self._captions), self._columns.stated
        units = {
            key: reader.unit(key, header[position], is_stated=position in stated)
            for key, position in self._columns.by_key.items()
            if COLUMNS[key].unit
        }
        for position, (heading, animal) in self._animals.items():
            units["head"] = reader.unit("head", heading, animal, is_stated=position in stated)
        scaled = {names_scale(heading.text) for heading, _ in self._animals.values()}
        if len(scaled) > 1 and self._options.head_scale != 1:
            raise self.grid.refusal(
                self.headings["head"], "only some of the animals are counted singly. Count them all one way."
            )
        return units

    def _assumed(self, key: str) -> list[tuple[float, GridCell]]:
        """The values of a column whose unit nothing states."""
        if key not in self._units or not self._units[key].is_assumed:
            return []
        return [(value, row[key]) for row in self.rows if (value := self.number(row, key)) is not None]

    def _number_doubts(self) -> Iterator[Doubt]:
        for value, cell in sorted(self._assumed("temperature_c"), key=lambda pair: -pair[0])[:1]:
            said = f"{self.grid.place(cell)}: a year's mean temperature of {quoted(cell.text)}"
            if value > _HOTTEST_C:
                raise AmbiguousInputError(
                    f"{said} is above {_HOTTEST_C} °C.", "temperature_unit", TEMPERATURE_UNITS
                )
            if value > _SELDOM_HOTTER_C:
                yield Doubt(
                    f"{said} was read as °C, which is very hot.", "temperature_unit", TEMPERATURE_UNITS
                )
        for key in COUNTS:
            counts = self._assumed(key)
            broken = next((cell for value, cell in counts if value % 1), None)
            if broken and max(value for value, _ in counts) < 100:
                message = f"{quoted(broken.text)} was read as single animals, but looks like thousands."
                yield Doubt(f"{self.grid.place(broken)}: {message}", "head_scale", HEAD_SCALES)
            elif few := [
                cell for value, cell in counts if value < 1000 and re.search(r"[.,]\d{3}$", cell.text)
            ]:
                yield Doubt(
                    f"{self.grid.place(few[0])}: {quoted(few[0].text)} was read with decimals, as the table's other "
                    "numbers are. If it is in thousands, leave the separator out."
                )

    def sentence(self, herds: str, figures: Iterable[tuple[str, int | None, float]]) -> str:
        """What was read. `figures` has each herd's amounts, as key, year and value."""
        totals: dict[str, dict[int | None, float]] = {}
        for key, year, value in figures:
            by_year = totals.setdefault(key, {})
            by_year[year] = by_year.get(year, 0) + value
        years = sorted({year for by_year in totals.values() for year in by_year if year})
        last = years[-1] if years else 0
        amounts = " and ".join(
            f"{by_year.get(None, 0) + by_year.get(last, 0):,.0f} {_TOTALLED[key]}"
            for key, by_year in totals.items()
        )
        span = f" for {years[0]} to {last}" if len(years) > 1 else ""
        headings = {key: [quoted(cell.text)] for key, cell in self.headings.items()}
        if self._animals:
            headings["head"] = [quoted(heading.text) for heading, _ in self._animals.values()]
        read = [
            f"{listed(headings[key], 5)} as {COLUMNS[key].title} in {unit.name}"
            for key, unit in self._units.items()
            if key not in _FRACTIONS
        ]
        total = f"{amounts} in {last}" if last else amounts
        return f"{self.grid.source}: read {herds}{span}, in all {total}, taking {'; '.join(read)}."

    def _note_ignored(self, header: list[GridCell], body: list[list[GridCell]]) -> None:
        ignored, read = [], {*self._columns.by_key.values(), *self._animals}
        for position, heading in enumerate(header):
            if position in read:
                continue
            if heading.text:
                ignored.append(quoted(heading.text))
            elif stray := next((row[position] for row in body if row[position].text), None):
                # An unquoted comma shifts the rest of its row, and this is the only sign of it.
                if position > max(read):
                    raise self.grid.refusal(stray, f"{quoted(stray.text)} stands under no heading.")
                ignored.append(f"column {heading.column}")
        if ignored:
            self.notes.append(f"Ignored {listed(ignored, 30)}.")

    def _data_rows(self, body: list[list[GridCell]]) -> Iterator[Row]:
        farms = {fold(cells[self._columns.by_key["farm"]].text) for cells in body}
        farms = {name for name in farms if name and not _TOTAL.fullmatch(name)}
        for cells in body:
            row = {key: cells[position] for key, position in self._columns.by_key.items()}
            filled = [cell for cell in cells if cell.text]
            is_header = all(cell.text == self.headings[key].text for key, cell in row.items())
            is_total = any(_TOTAL.fullmatch(fold(row[key].text)) for key in ("farm", "animal") if key in row)
            is_total = is_total or _sums_farms(fold(row["farm"].text), farms)
            is_read = any(cell.text for cell in (*row.values(), *(cells[n] for n in self._animals)))
            if is_header or is_total or not is_read:
                self._skipped.append(cells[0].row)
                self._captions += [] if is_header or is_total else filled
            else:
                self._body.append(cells)
                yield row

    def _filled_in(self, rows: Iterator[Row]) -> Iterator[Row]:
        """A blank farm continues the one above; so do an animal within its farm, and a year within a merged block."""
        above: Row = {}
        for row in rows:
            filled = [key for key, cell in row.items() if cell.text]
            if filled == ["farm"] and not any(self._body[-1][position].text for position in self._animals):
                self._skipped.append(self._body.pop()[0].row)
                self._captions.append(row["farm"])
                above = row
                continue
            same_farm = above and spelling(row["farm"].text) in ("", spelling(above["farm"].text))
            continued = {"farm": True, "animal": same_farm and "animal" in row}
            if "year" in row:
                continued["year"] = all(
                    row[key].column > row["year"].column for key in continued if key in filled
                )
            for key, continues in continued.items():
                if above and continues and key not in filled:
                    row[key] = row[key]._replace(text=above[key].text, stored_number=above[key].stored_number)
            for key in ("farm", "animal"):
                if key in row and not row[key].text:
                    advice = "" if above else " If this row holds units, make it one of the header rows."
                    raise self.grid.refusal(row[key], f"the {key} is {self.grid.blank}.{advice}")
            above = row
            yield row

    def _is_in_percent(self, key: str) -> bool:
        """Whether the column's numbers without a % sign are percentages."""
        heading, title = self.headings[key], COLUMNS[key].title
        cells = [row[key] for row in self.rows if not row[key].is_missing and not row[key].text.endswith("%")]
        values = [(cell, self.grid.number(cell, self._decimal, f"the {title}")) for cell in cells]
        small = next((cell for cell, value in values if 0 < value <= 1), None)
        large = next((cell for cell, value in values if value > 1), None)
        words = fold(heading.text).split()
        says_percent = not {"%", "percent", "porcentaje", "porcentagem"}.isdisjoint(words)
        if {"fraction", "fraccion", "fracao"}.intersection(words) and not says_percent:
            return False
        if small and says_percent and not large and key == "share":
            # A workbook stores 60% as 0.6, and no table has only shares of 1% or less.
            self.notes.append(f"{quoted(heading.text)} was read as fractions: 1 is 100%.")
            return False
        if small and says_percent != bool(large):
            raise self.grid.refusal(
                small,
                f"the {title} {quoted(small.text)} could be a fraction or a percentage. "
                'Write percentages with their % sign, or head a column of fractions "fraction".',
            )
        if large and not says_percent:
            self.notes.append(f"{quoted(heading.text)} was read as percent.")
        return bool(large)

    def number(self, row: Row, key: str) -> float | None:
        """None where the column or the value is missing."""
        cell = row.get(key)
        if cell is None or cell.is_missing:
            return None
        what = f"the {COLUMNS[key].title}"
        if key not in _FRACTIONS:
            return self._units[key].convert(self.grid.number(cell, self._decimal, what))
        if cell.text.endswith("%") and _bare(cell).is_missing:
            raise self.grid.refusal(cell, f"{what} is {quoted(cell.text)}, which is not a number.")
        value = self.grid.number(_bare(cell), self._decimal, what)
        is_percent = self._in_percent[key] or cell.text.endswith("%")
        return float(Decimal(repr(value)) / 100) if is_percent else value

    def year(self, row: Row) -> int | None:
        cell = row.get("year")
        if cell is None or not cell.text:
            return None
        year = cell.number("point") or cell.number("comma")
        if not year or year % 1 or not limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
            raise self.grid.refusal(cell, f"{quoted(cell.text)} is no calendar year, such as 2024.")
        return int(year)

    def check(
        self, section: type[Section], values: Mapping[str, Any], cells: Row, otherwise: GridCell
    ) -> None:
        """Validate `values`. A fault is blamed on the cell that `cells` has for its dotted key."""
        try:
            section.parse(values)
        except InputError as error:
            path, message = error.problems[0]
            cell = cells.get(path, otherwise)
            raise self.grid.refusal(cell, f"{section.title_of(path)}: {message}") from None


def _sums_farms(name: str, farms: Collection[str]) -> bool:
    """True of "All farms", and of "Hill total" beside "Hill". "Total Pork" may be a farm."""
    rest = _TOTAL.sub("", name).strip()
    return len(farms) > 1 and bool(_ALL_FARMS.fullmatch(rest) or (rest != name and rest in farms))


def _bare(cell: GridCell) -> GridCell:
    return cell._replace(text=cell.text.removesuffix("%").strip())
