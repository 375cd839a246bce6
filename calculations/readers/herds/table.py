"""A herd table as rows of named cells, with merged cells filled in and numbers read."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.folding import any_of, fold
from calculations.readers.grid.from_bytes import read_grid
from calculations.readers.herds.columns import COLUMNS, find_header, positions_of
from calculations.readers.herds.names import spelling
from calculations.schema.base import Section
from calculations.schema.tables import TableOptions
from calculations.words import listed, quoted

Row = dict[str, GridCell]
"""Cells by the key of their column."""

_FRACTIONS = ("share", "mcf", "specific_vs")
_TOTAL = any_of("(?:grand |sub ?|farm )?totals?|sum")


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
        self.grid = grid = read_grid(
            name, data, options, is_candidate=lambda sheet: find_header(sheet, wanted) is not None
        )
        self.notes = list(grid.notes)
        start = find_header(grid, wanted)
        header = grid.rows[start or 0]
        self._positions = positions_of(grid, header, wanted)
        self.headings: Row = {key: header[position] for key, position in self._positions.items()}
        for keys in needed:
            if self.headings.keys().isdisjoint(keys):
                titles = " or ".join(quoted(COLUMNS[key].title) for key in keys)
                raise InputError(f"{grid.source}, row {header[0].row}: no column is headed {titles}.")
        body = grid.rows[(start or 0) + 1 :]
        self._note_ignored(header, body)
        self._skipped = [row[0].row for row in grid.rows[: start or 0]]
        self.rows = list(self._filled_in(self._data_rows(body)))
        if self._skipped:
            rows = listed([f"row {row}" for row in sorted(self._skipped)])
            self.notes.append(f"Skipped titles, totals and remarks: {rows}.")
        if not self.rows:
            raise InputError(f"{grid.source}: there are no herds under the headings of row {header[0].row}.")
        numbers = (_bare(cell) for row in self.rows for key, cell in row.items() if COLUMNS[key].unit)
        self._decimal = grid.decimal_mark(numbers, options.decimal)
        self._in_percent = {key: self._is_in_percent(key) for key in _FRACTIONS if key in self.headings}

    def _note_ignored(self, header: list[GridCell], body: list[list[GridCell]]) -> None:
        ignored = []
        for position, heading in enumerate(header):
            if position in self._positions.values():
                continue
            if heading.text:
                ignored.append(quoted(heading.text))
            elif stray := next((row[position] for row in body if row[position].text), None):
                # An unquoted comma shifts the rest of its row, and this is the only sign of it.
                if position > max(self._positions.values()):
                    raise self.grid.refusal(stray, f"{quoted(stray.text)} stands under no heading.")
                ignored.append(f"column {heading.column}")
        if ignored:
            self.notes.append(f"Ignored {listed(ignored, 30)}.")

    def _data_rows(self, body: list[list[GridCell]]) -> Iterator[Row]:
        for cells in body:
            row = {key: cells[position] for key, position in self._positions.items()}
            is_header = all(cell.text == self.headings[key].text for key, cell in row.items())
            is_total = any(_TOTAL.fullmatch(fold(row[key].text)) for key in ("farm", "animal"))
            if is_header or is_total or not any(cell.text for cell in row.values()):
                self._skipped.append(cells[0].row)
            else:
                yield row

    def _filled_in(self, rows: Iterator[Row]) -> Iterator[Row]:
        """A blank farm continues the one above; so do an animal within its farm, and a year within a merged block."""
        above: Row = {}
        for row in rows:
            filled = [key for key, cell in row.items() if cell.text]
            if filled == ["farm"]:
                self._skipped.append(row["farm"].row)
                above = row
                continue
            same_farm = above and spelling(row["farm"].text) in ("", spelling(above["farm"].text))
            continued = {"farm": True, "animal": same_farm}
            if "year" in row:
                continued["year"] = all(
                    row[key].column > row["year"].column for key in continued if key in filled
                )
            for key, continues in continued.items():
                if above and continues and key not in filled:
                    row[key] = row[key]._replace(text=above[key].text, stored_number=above[key].stored_number)
            for key in ("farm", "animal"):
                if not row[key].text:
                    advice = "" if above else " If this row holds units, move them into the headings."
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
        says_percent = "%" in words or "percent" in words
        if "fraction" in words and not says_percent:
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
            return self.grid.number(cell, self._decimal, what)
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


def _bare(cell: GridCell) -> GridCell:
    return cell._replace(text=cell.text.removesuffix("%").strip())
