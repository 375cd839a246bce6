"""The cells of a waste table in tonnes."""

from decimal import Decimal

from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.folding import fold
from calculations.readers.grid.numbers import DecimalMark
from calculations.readers.grid.periods import TablePeriod
from calculations.readers.waste.columns import WasteColumn, WasteColumns
from calculations.readers.waste.layout import Line, WasteLayout
from calculations.readers.waste.mass_units import (
    PER_MONTH,
    PER_YEAR,
    TONNES,
    Unit,
    bare_unit,
    unit_in_caption,
    unit_in_heading,
)
from calculations.words import quoted

_MOST_TONNES = 1e12


class TonnageReader:
    """Applies the table's decimal mark, and the unit of the line, the column or the title, in that order."""

    def __init__(
        self,
        layout: WasteLayout,
        columns: WasteColumns,
        remarks: list[Line],
        decimal: DecimalMark,
        notes: list[str],
    ) -> None:
        self._grid = layout.grid
        self._decimal = decimal
        self._notes = notes
        self._unit_position = columns.unit_position
        self._noted: set[Unit] = set()
        self._captions = [cell for line in (*layout.captions, *remarks) for cell in line if cell.text]
        self._captions.append(layout.headings[layout.period_index])
        self._units = self._column_units(columns.used)

    def tonnes(self, line: Line, column: WasteColumn, period: TablePeriod) -> float:
        cell = line[column.position]
        what = f"the {column.waste_type + ' ' if column.waste_type else ''}tonnage for {period}"
        if (PER_YEAR if period.month else PER_MONTH).search(column.heading.text):
            span = "month" if period.month else "year"
            raise self._grid.refusal(
                cell,
                f"{quoted(column.heading.text)} is a rate, but {period} is a {span}. Give its tonnes.",
            )
        tonnes = self.convert(line, column, self._grid.number(cell, self._decimal, what))
        if tonnes < 0:
            raise self._grid.refusal(cell, f"{what} is negative ({cell.text}).")
        if tonnes > _MOST_TONNES:
            raise self._grid.refusal(cell, f"{what} is impossibly large ({quoted(cell.text)}).")
        return tonnes

    def stated_sum(self, line: Line, column: WasteColumn) -> float | None:
        """A figure that only serves as a check, so that its absence is no fault."""
        number = line[column.position].number(self._decimal)
        return None if number is None else self.convert(line, column, number)

    def rounding(self, line: Line, column: WasteColumn) -> float:
        """Half of the cell's last digit, in tonnes."""
        number = line[column.position].number(self._decimal) or 0.0
        decimals = len(f"{number:.6f}".rstrip("0").partition(".")[2])
        return self.convert(line, column, 0.5 * 10**-decimals)

    def convert(self, line: Line, column: WasteColumn, number: float) -> float:
        unit = self._units[column.position]
        if self._unit_position is not None and (stated := bare_unit(line[self._unit_position].text)):
            unit = self._accept(stated, line[self._unit_position])
        # Decimal arithmetic makes 1.001 kt exactly 1001 t.
        return float(Decimal(repr(number)) * Decimal(repr(unit.tonnes)))

    def _column_units(self, columns: list[WasteColumn]) -> dict[int, Unit]:
        stated = {
            column.position: self._accept(unit, column.heading)
            for column in columns
            if (unit := unit_in_heading(column.heading.text))
        }
        unstated = [column for column in columns if column.position not in stated]
        if not unstated:
            return stated
        default = self._caption_unit()
        other = next((unit for unit in stated.values() if unit != TONNES), None)
        if other and not default:
            raise self._grid.refusal(
                unstated[0].heading,
                f"no unit is given, while another heading is in {other.name}. Give each its unit.",
            )
        return stated | {column.position: default or TONNES for column in unstated}

    def _caption_unit(self) -> Unit | None:
        found = {unit: cell for cell in self._captions if (unit := unit_in_caption(cell.text))}
        if len(found) > 1:
            first, second, *_ = found.values()
            raise self._grid.refusal(
                second,
                f"{quoted(second.text)} and {quoted(first.text)} differ in unit. Put it in the heading.",
            )
        return next((self._accept(unit, cell) for unit, cell in found.items()), None)

    def _accept(self, unit: Unit, cell: GridCell) -> Unit:
        if unit.tonnes is None:
            raise self._grid.refusal(cell, f"{quoted(cell.text)} is {unit.name}. {unit.advice}")
        if unit not in self._noted:
            self._noted.add(unit)
            if unit != TONNES:
                self._notes.append(f"Converted from {unit.name} to tonnes, following {quoted(cell.text)}.")
            elif {"tons", "mt"} & set(fold(cell.text).split()):
                self._notes.append(f"{quoted(cell.text)} was read as metric tonnes.")
        return unit
