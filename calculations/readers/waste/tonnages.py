"""The cells of a waste table in tonnes."""

import calendar
import math
from decimal import Decimal

from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.numbers import DecimalMark
from calculations.readers.waste.columns import WasteColumn, WasteColumns
from calculations.readers.waste.conversion import Conversion, Converter
from calculations.readers.waste.layout import Line, WasteLayout
from calculations.readers.waste.mass_units import Measure, measure_in
from calculations.readers.waste.remarks import Remarks, some_of
from calculations.readers.waste.spans import Span
from calculations.schema import waste_file
from calculations.schema.waste_file import RATES, WasteFile
from calculations.words import quoted

_MOST_TONNES = 1e12


class TonnageReader:
    """Applies the table's decimal mark, and the unit of the line, the column or the title, in that order."""

    def __init__(
        self,
        layout: WasteLayout,
        columns: WasteColumns,
        titles: list[GridCell],
        decimal: DecimalMark,
        options: WasteFile,
        remarks: Remarks,
    ) -> None:
        self._grid, self._columns, self._decimal = layout.grid, columns, decimal
        self._options, self._remarks, self._lines = options, remarks, layout.lines
        self._converter = Converter(titles, options, remarks)
        self._conversions: dict[tuple[int, str], Conversion] = {}
        self.rates: dict[str, None] = {}
        """In words, each rate that was turned into its period's waste."""

    @property
    def conversions(self) -> list[Conversion]:
        return list(self._conversions.values())

    def tonnes(self, line: Line, column: WasteColumn, span: Span, *, is_day: bool) -> float:
        cell = line[column.position]
        what = f"the {column.waste_type + ' ' if column.waste_type else ''}tonnage for {span}"
        tonnes = self._convert(line, column, self._grid.number(cell, self._decimal, what))
        if tare := self._columns.tare:
            tonnes -= self._convert(
                line, tare, self._grid.number(line[tare.position], self._decimal, "the tare")
            )
        tonnes *= self._times(self._conversion(line, column), cell, span, is_day=is_day)
        if tonnes < 0:
            raise self._grid.refusal(
                cell, f"{what} is negative ({cell.text}{' less the tare' if tare else ''})."
            )
        if not tonnes <= _MOST_TONNES:
            raise self._grid.refusal(cell, f"{what} is impossibly large ({quoted(cell.text)}).")
        return tonnes

    def stated_sum(self, line: Line, column: WasteColumn) -> float | None:
        """A figure that only serves as a check, so that its absence is no fault."""
        number = line[column.position].number(self._decimal)
        return None if number is None else self._convert(line, column, number)

    def rounding(self, line: Line, column: WasteColumn) -> float:
        """Half of the cell's last digit, in tonnes."""
        number = line[column.position].number(self._decimal) or 0.0
        decimals = len(f"{number:.6f}".rstrip("0").partition(".")[2])
        return self._convert(line, column, 0.5 * 10**-decimals)

    def _convert(self, line: Line, column: WasteColumn, number: float) -> float:
        # Decimal arithmetic makes 1.001 kt exactly 1001 t.
        factors = (factor for factor in self._conversion(line, column).factors if factor != 1)
        return float(math.prod(Decimal(repr(factor)) for factor in (number, *factors)))

    def _conversion(self, line: Line, column: WasteColumn) -> Conversion:
        unit = self._columns.unit_of(line)
        key = column.position, unit.text if unit else ""
        if key not in self._conversions:
            if unit:
                self._conversions[key] = self._converter.conversion(unit, column.heading)
            else:
                self._refuse_missing_unit(line, column)
                self._conversions[key] = self._converter.conversion(column.heading)
        return self._conversions[key]

    def _refuse_missing_unit(self, line: Line, column: WasteColumn) -> None:
        if column.measure.names_unit or self._converter.has_title_unit or self._options.unit:
            return
        if any(_needs_converting(other.measure) for other in self._columns.used if other != column):
            message = "no unit is given, while another heading is not in tonnes."
            raise self._remarks.question(column.heading, message, "unit", waste_file.UNITS)
        positions = self._columns.unit_positions
        if any(_needs_converting(measure_in(other[n].text)) for other in self._lines for n in positions):
            message = "no unit is given, while another row is not in tonnes."
            raise self._remarks.question(line[positions[0]], message, "unit", waste_file.UNITS)

    def _times(self, conversion: Conversion, cell: GridCell, span: Span, *, is_day: bool) -> float:
        """How many of its days, weeks, months or years a rate's span has."""
        rate, source = conversion.rate, quoted(conversion.source.text)
        if rate is None or (rate, span.months) in (("year", 12), ("quarter", 3), ("month", 1)):
            return 1
        if is_day and (rate in ("day", "week") or not conversion.is_rate_firm):
            return 1
        if rate == "day":
            if not (days := self._options.days_per_year):
                raise self._grid.refusal(
                    conversion.source,
                    f"{source} is a rate: waste a day. Set days_per_year to the days on which the site took it.",
                )
            self.rates[f"a day for {days:g} days a year"] = None
            return days * _years_by_days(span)
        is_sure = self._options.rate or (rate == "year" and span.months > 12)
        if not is_sure:
            message = f"{source} is a rate, waste a {rate}, but the row is for {span}."
            if conversion.is_rate_firm or span.months >= 12:
                raise self._remarks.question(cell, message, "rate", some_of(RATES, rate, "none"))
            message = (
                f"{source} speaks of a {rate}'s waste, yet each figure was read as that of its whole period."
            )
            self._remarks.doubt(conversion.source, message, "rate", some_of(RATES, rate, "none"))
            return 1
        self.rates[f"a {rate}"] = None
        if rate == "week":
            return _years_by_days(span) * 365 / 7
        return span.months / {"month": 1, "quarter": 3, "year": 12}[rate]


def _needs_converting(measure: Measure) -> bool:
    is_other_unit = measure.unit and (measure.unit.size != 1 or measure.unit.is_volume)
    return bool(is_other_unit or measure.scale or (measure.unit and measure.rate in ("day", "week")))


def _years_by_days(span: Span) -> float:
    if span.months % 12 == 0:
        return span.months // 12
    return math.fsum(
        calendar.monthrange(month.year, month.month)[1] / (365 + calendar.isleap(month.year))
        for month in span.periods
    )
