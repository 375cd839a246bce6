"""Each power unit's generation and emission factor."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from calculations import limits
from calculations.errors import InputError
from calculations.files import Files
from calculations.parameters.features import Feature
from calculations.schema.differences import digest
from calculations.schema.grid import PowerGrid, PowerUnit
from calculations.trace.expressions import Expr
from calculations.trace.figures import GRID
from calculations.trace.ledger import Ledger, Sheet, required
from calculations.words import listed, quoted

PATH = "energy.grid"
GJ_PER_MWH = 3.6
CONSUMED = "consumed"
"""Qualifies a figure that VT0011 works out anew for power consumed."""
_OLD_AFTER_YEARS = 10
_LOWEST_T_PER_MWH = 0.1
"""Half of what natural gas would emit with no losses at all."""
_HIGHEST_T_PER_MWH = 5
"""Lignite at an efficiency of 8%: beyond it, a unit of measure is wrong."""


def power_units(grid: PowerGrid, files: Files) -> list[PowerUnit]:
    return _units_and_remarks(grid, files)[0]


def _units_and_remarks(grid: PowerGrid, files: Files) -> tuple[list[PowerUnit], list[tuple[str, str]]]:
    """Read from their file, where the grid names one. A remark is a finding's code and message."""
    if not isinstance(grid.units, str):
        return grid.units, []
    # Imported here because the table readers double the start-up time.
    from calculations.readers.plants.table import read_plant_table

    with files.open(grid.units) as file:
        data = file.read(limits.TABLE_BYTES + 1)
    table = read_plant_table(grid.units, data, grid.units_file)
    remarks = [("table_read", table.sentence)]
    if table.notes:
        # A column that was not read may hold a factor under another name.
        code = "grid_data_doubtful" if table.has_unread_columns else "table_read"
        remarks.append((code, f"{grid.units}: {' '.join(table.notes)}"))
    remarks += [("table_doubt", doubt) for doubt in table.doubts]
    return power_units(PowerGrid.parse(grid.as_json() | {"units": table.units}, PATH), files), remarks


class Unit(NamedTuple):
    row: int
    data: PowerUnit

    def path(self, key: str) -> str:
        return f"{PATH}.units.{self.row}.{key}"

    def label(self, year: int | None = None) -> str:
        """The qualifier of its figures. One number for every year is recorded once."""
        is_yearly = isinstance(self.data.mwh, dict) or isinstance(self.data.fuel_t, dict)
        return f"{self.row + 1}. {self.data.name}" + (f", {year}" if year and is_yearly else "")

    def known_mwh(self, year: int) -> float | None:
        if not isinstance(self.data.mwh, dict):
            return self.data.mwh
        return self.data.mwh.get(year, 0 if year < (self.data.commissioned or 0) else None)

    def mwh(self, year: int) -> float:
        why = f"for {quoted(self.data.name)} in {year} (0 if it stood still)"
        return required(self.known_mwh(year), self.path("mwh"), why)


class Output(NamedTuple):
    """One unit's year, as it enters a margin."""

    unit: Unit
    year: int
    mwh: Expr
    t_per_mwh: Expr
    tco2: Expr
    option: str


@dataclass(frozen=True)
class Fleet:
    """A grid's units, and the sheet that their figures go on."""

    sheet: Sheet
    grid: PowerGrid
    units: list[Unit]
    consumed: bool = False
    """Whether doubts are settled upward, as VT0011 does for power consumed."""

    @classmethod
    def of(cls, ledger: Ledger) -> "Fleet":
        grid = required(ledger.project.energy.grid, PATH)
        stated, remarks = _units_and_remarks(grid, ledger.files)
        units = [Unit(row, data) for row, data in enumerate(stated)]
        for code, message in remarks:
            ledger.flag(code, message, f"{PATH}.units", about=digest(message))
        _check_single_numbers(ledger, grid, stated)
        for unit in units:
            if (unit.data.commissioned or 0) > grid.year and unit.known_mwh(grid.year):
                message = f"{quoted(unit.data.name)} generates in {grid.year}, before it was commissioned."
                raise InputError(message, unit.path("commissioned"))
        return cls(Sheet(ledger, GRID), grid, units)

    @property
    def by_vt0011(self) -> bool:
        return self.sheet.ledger.version.has(Feature.TWO_GRID_FACTORS)

    def for_consumption(self) -> "Fleet | None":
        """None where no unit's factor differs from that for power supplied."""
        differs = self.by_vt0011 and any(_is_in_doubt(unit.data) for unit in self.units)
        return replace(self, consumed=True) if differs else None

    def qualifier(self, *parts: object) -> str:
        return ", ".join(map(str, [*parts, CONSUMED] if self.consumed else parts))

    def is_old(self, unit: Unit) -> bool:
        return self.grid.year - (unit.data.commissioned or 0) > _OLD_AFTER_YEARS

    def mwh(self, unit: Unit, year: int) -> Expr:
        return self._stated("unit_mwh", unit, "mwh", year)

    def output(self, unit: Unit, year: int, *, only_a2: bool = False) -> Output:
        """`only_a2` sets the fuel burnt aside, and takes TOOL09's efficiency for an old unit."""
        data, label = unit.data, unit.label(year)
        if self.consumed and _is_in_doubt(data):
            label = self.qualifier(label)
        fuel_key = "highest_co2_t_per_tj" if self.consumed and data.highest_co2_t_per_tj else "co2_t_per_tj"
        if data.imported or not getattr(data, fuel_key):
            option, factor = self._without_fuel(unit, label)
        elif data.fuel_t is not None and not only_a2:
            option, factor = (
                "A1",
                self._by_fuel_burnt(unit, year, label, "co2_t_per_tj" if data.co2_t_per_tj else fuel_key),
            )
        else:
            label += ", build margin" if only_a2 else ""
            fuel = self._stated(f"unit_{fuel_key}", unit, fuel_key)
            formula = (
                fuel * GJ_PER_MWH / (1000 * self._efficiency(unit, by_default=only_a2 and self.is_old(unit)))
            )
            option, factor = "A2", self.sheet.derive("unit_factor", formula, label, equation="unit_factor_a2")
        if factor.value > _HIGHEST_T_PER_MWH:
            raise InputError(
                f"{quoted(data.name)} would emit {factor.value:,.1f} t CO₂/MWh in {year}. Check its units of measure.",
                unit.path("fuel_t" if option == "A1" else "efficiency"),
            )
        if option == "A1" and factor.value < _LOWEST_T_PER_MWH:
            message = (
                f"{quoted(data.name)} would emit only {factor.value:.2g} t CO₂/MWh. Is its fuel in tonnes?"
            )
            self.sheet.ledger.flag("grid_data_doubtful", message, unit.path("fuel_t"))
        mwh = self.mwh(unit, year)
        return Output(unit, year, mwh, factor, self.sheet.derive("unit_tco2", mwh * factor, label), option)

    def _by_fuel_burnt(self, unit: Unit, year: int, label: str, fuel_key: str) -> Expr:
        burnt = self._stated("unit_fuel_t", unit, "fuel_t", year)
        if not burnt.value:
            message = f"{quoted(unit.data.name)} generates in {year} but burns nothing."
            raise InputError(message, unit.path("fuel_t"))
        ncv = self._stated("unit_ncv", unit, "ncv_gj_per_t")
        fuel = self._stated(f"unit_{fuel_key}", unit, fuel_key)
        return self.sheet.derive("unit_factor", burnt * ncv * fuel / (1000 * self.mwh(unit, year)), label)

    def _without_fuel(self, unit: Unit, label: str) -> tuple[str, Expr]:
        data = unit.data
        if data.exporter_t_per_mwh is not None:
            option, factor = "import", self._stated("exporter_margin", unit, "exporter_t_per_mwh")
        elif data.co2_t_per_tj == 0 and not data.imported:
            option, factor = "no fossil fuel", self._stated("unit_co2_t_per_tj", unit, "co2_t_per_tj")
        else:
            option = "import" if data.imported else "A3"
            factor = self.sheet.default("unknown_consumed_factor" if self.consumed else "unknown_unit_factor")
        return option, self.sheet.derive("unit_factor", factor, label, equation="unit_factor_as_given")

    def _efficiency(self, unit: Unit, *, by_default: bool) -> Expr:
        data, name = unit.data, quoted(unit.data.name)
        if data.default_efficiency and (by_default or not data.efficiency):
            path, source = unit.path("default_efficiency"), self.grid.default_efficiency_source
            return self.sheet.given(
                "unit_default_efficiency", data.default_efficiency, path, source, unit.label()
            )
        if by_default:
            message = (
                f"{name} is over 10 years old and in the build margin, so it takes TOOL09's default efficiency, "
                "which Flarebook does not hold. Give it, with its source."
            )
            if not data.efficiency:
                raise InputError(message, unit.path("default_efficiency"))
            message += " Until then its own efficiency stands in."
            self.sheet.ledger.flag("grid_data_missing", message, unit.path("default_efficiency"))
        required(
            data.efficiency,
            unit.path("efficiency"),
            f"for {name}, as this build margin allows only option A2",
        )
        return self._stated("unit_efficiency", unit, "efficiency")

    def _stated(self, term: str, unit: Unit, key: str, year: int | None = None) -> Expr:
        value, path, label = getattr(unit.data, key), unit.path(key), unit.label()
        if isinstance(value, dict):
            value = required(value.get(year), path, f"for {quoted(unit.data.name)} in {year}")
            path, label = f"{path}.{year}", unit.label(year)
        return self.sheet.given(term, value, path, self.grid.source, label)


def _check_single_numbers(ledger: Ledger, grid: PowerGrid, units: list[PowerUnit]) -> None:
    """One number serves every year, even those before the unit stood, which matters most for one that emits."""
    young = [
        quoted(unit.name)
        for unit in units
        if not isinstance(unit.mwh, dict)
        and not unit.is_must_run
        and (unit.commissioned or 0) > grid.year - 2
    ]
    if young:
        message = (
            f"One number of MWh serves all three years of the operating margin, though {listed(young)} began "
            "within them. Give the generation by year."
        )
        ledger.flag("grid_data_doubtful", message, f"{PATH}.units", about="one number")


def _is_in_doubt(unit: PowerUnit) -> bool:
    if unit.imported:
        return unit.exporter_t_per_mwh is None
    return unit.co2_t_per_tj is None or unit.highest_co2_t_per_tj is not None
