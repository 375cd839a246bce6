"""The test that allows the simple operating margin (TOOL07 v7 paragraph 40)."""

from typing import NamedTuple

from calculations.errors import InputError
from calculations.schema.grid import GridYear
from calculations.tools.grid.units import PATH, Fleet
from calculations.trace.expressions import Expr, total
from calculations.words import listed

_TEST_YEARS, _LOAD_YEARS = 5, 3
_HOURS_A_YEAR = 8760
_SHARES_MAY_DIFFER_BY = 0.01


class MustRunTest(NamedTuple):
    generation_mwh: dict[int, tuple[Expr, Expr]]
    """By year: the must-run units', and the whole grid's."""
    mean_of_shares: Expr
    share_of_sums: Expr
    loads_mw: tuple[Expr, Expr] | None
    """The must-run units' mean load, and the grid's lowest."""

    @property
    def is_passed(self) -> bool:
        """The tool accepts any one of the three."""
        below_lowest_load = self.loads_mw is not None and self.loads_mw[0].value < self.loads_mw[1].value
        return min(self.mean_of_shares.value, self.share_of_sums.value) < 0.5 or below_lowest_load


def must_run_test(fleet: Fleet) -> MustRunTest:
    """Equations 1 and 2. Call it once the years of the operating margin are known to be complete."""
    sheet, grid = fleet.sheet, fleet.grid
    years = range(grid.year - _TEST_YEARS + 1, grid.year + 1)
    known = {year: mwh for year in years if (mwh := _generation_mwh(fleet, year))}
    shares = [
        sheet.derive("must_run_share", part / whole, str(year)) for year, (part, whole) in known.items()
    ]
    parts, wholes = zip(*known.values(), strict=True)
    loads = None
    if grid.lowest_load_mw is not None:
        mean = total(parts[-_LOAD_YEARS:]) / _LOAD_YEARS / _HOURS_A_YEAR
        if grid.lowest_load_mw > (
            whole_mw := total(wholes[-_LOAD_YEARS:]).value / _LOAD_YEARS / _HOURS_A_YEAR
        ):
            raise InputError(f"Above the grid's mean load of {whole_mw:,.0f} MW.", f"{PATH}.lowest_load_mw")
        lowest = sheet.given("lowest_load_mw", grid.lowest_load_mw, f"{PATH}.lowest_load_mw", grid.source)
        loads = sheet.derive("must_run_load_mw", mean), lowest
    test = MustRunTest(
        known,
        sheet.derive("must_run_mean_share", total(shares) / len(shares)),
        sheet.derive("must_run_pooled_share", total(parts) / total(wholes)),
        loads,
    )
    passes_by_load = loads is not None and loads[0].value < loads[1].value
    if (
        test.is_passed
        and not passes_by_load
        and (missing := [str(year) for year in years if year not in known])
    ):
        message = (
            f"The must-run test takes five years, and lacks {listed(missing)}. "
            "Give each unit's generation or the grid's totals, or choose the average operating margin."
        )
        sheet.ledger.flag("grid_data_missing", message, f"{PATH}.totals")
    return test


def _generation_mwh(fleet: Fleet, year: int) -> tuple[Expr, Expr] | None:
    sheet, label = fleet.sheet, str(year)
    for row, totals in enumerate(fleet.grid.totals):
        if totals.year == year:
            path, source = f"{PATH}.totals.{row}", fleet.grid.source
            if year == fleet.grid.year:
                _check_against_units(fleet, totals, path)
            return (
                sheet.given("must_run_mwh", totals.must_run_mwh, f"{path}.must_run_mwh", source, label),
                sheet.given("grid_mwh", totals.total_mwh, f"{path}.total_mwh", source, label),
            )
    if any(unit.known_mwh(year) is None for unit in fleet.units):
        return None
    running = [unit for unit in fleet.units if unit.mwh(year)]
    if not running:
        raise InputError(f"No unit generates in {year}.", f"{PATH}.units")
    must_run = total(fleet.mwh(unit, year) for unit in running if unit.data.is_must_run)
    whole = total(fleet.mwh(unit, year) for unit in running)
    return sheet.derive("must_run_mwh", must_run, label), sheet.derive("grid_mwh", whole, label)


def _check_against_units(fleet: Fleet, totals: GridYear, path: str) -> None:
    whole = sum(unit.mwh(totals.year) for unit in fleet.units)
    must_run = sum(unit.mwh(totals.year) for unit in fleet.units if unit.data.is_must_run)
    stated = totals.must_run_mwh / totals.total_mwh
    if whole and must_run / whole > stated + _SHARES_MAY_DIFFER_BY:
        message = (
            f"The totals of {totals.year} make {stated:.1%} must-run, but the units {must_run / whole:.1%}."
        )
        fleet.sheet.ledger.flag("grid_data_doubtful", message, f"{path}.must_run_mwh")
