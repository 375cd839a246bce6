"""The operating and the build margin of a table of units."""

from dataclasses import dataclass
from typing import Literal

from calculations.errors import InputError
from calculations.schema.grid import SimplifiedMargin
from calculations.tools.grid.build_sample import BuildSample, build_sample
from calculations.tools.grid.must_run import MustRunTest, must_run_test
from calculations.tools.grid.units import PATH, Fleet, Output
from calculations.trace.expressions import Expr, total
from calculations.trace.ledger import Ledger, Sheet, required
from calculations.words import listed, quoted

Method = Literal["simple", "average"]
_POOLED_YEARS = 3
_STALE_AFTER_YEARS = 3
_RENEWABLE_SHARE = 0.2


@dataclass(frozen=True)
class Margin:
    t_per_mwh: Expr
    outputs: list[Output]
    """Empty for a margin that is stated, or a default."""


@dataclass(frozen=True)
class Margins:
    operating: Margin
    build: Margin | None
    """None where the operating margin takes the whole weight."""


@dataclass(frozen=True)
class GridStudy:
    """All that was decided and worked out for a grid."""

    fleet: Fleet
    method: Method
    test: MustRunTest | None
    sample: BuildSample | None
    supplied: Margins
    consumed: Margins


def study_grid(ledger: Ledger) -> GridStudy:
    """Call it through `Ledger.once`."""
    fleet = Fleet.of(ledger)
    grid = fleet.grid
    ledger.rule("grid years")
    if fleet.by_vt0011:
        ledger.doubt("vt0011_margins")
    for year in pooled_years(fleet):
        for unit in fleet.units:
            if unit.mwh(year):
                fleet.mwh(unit, year)
    test = None if grid.simplified or grid.method == "average" else must_run_test(fleet)
    method = _method(fleet, test)
    sample = None if grid.simplified or grid.kept_build_margin else build_sample(fleet)

    def margins(side: Fleet) -> Margins:
        return Margins(operating_margin(side, method), build_margin(side, sample))

    supplied, consuming = margins(fleet), fleet.for_consumption()
    study = GridStudy(fleet, method, test, sample, supplied, margins(consuming) if consuming else supplied)
    _check_data(study)
    return study


def pooled_years(fleet: Fleet) -> range:
    return range(fleet.grid.year - _POOLED_YEARS + 1, fleet.grid.year + 1)


def _method(fleet: Fleet, test: MustRunTest | None) -> Method:
    if test is None:
        return "average"
    if test.is_passed:
        return "simple"
    failed = f"Must-run units make {test.share_of_sums.value:.1%} of the grid's power, which bars the simple margin."
    if fleet.grid.method == "simple":
        raise InputError(f"{failed} Choose the average, or give the lowest load.", f"{PATH}.method")
    fleet.sheet.ledger.flag("grid_average_margin", f"{failed} The average is taken.", f"{PATH}.method")
    return "average"


def operating_margin(fleet: Fleet, method: Method) -> Margin:
    """Equation 3, over three years pooled. The average margin takes must-run units too."""
    sheet, outputs, emissions, generation = fleet.sheet, [], [], []
    units = [unit for unit in fleet.units if method == "average" or not unit.data.is_must_run]
    for year in pooled_years(fleet):
        own = [fleet.output(unit, year) for unit in units if unit.mwh(year)]
        if not own:
            raise InputError(f"No unit of the operating margin generates in {year}.", f"{PATH}.units")
        emissions.append(
            sheet.derive("operating_tco2", total(output.tco2 for output in own), fleet.qualifier(year))
        )
        generation.append(sheet.derive("operating_mwh", total(output.mwh for output in own), str(year)))
        outputs += own
    margin = total(emissions) / total(generation)
    return Margin(_shared(fleet, "operating_margin", margin, f"{method}_operating_margin"), outputs)


def build_margin(fleet: Fleet, sample: BuildSample | None) -> Margin | None:
    """Equation 15, on the latest year."""
    sheet, grid = fleet.sheet, fleet.grid
    if kept := grid.kept_build_margin:
        return Margin(
            sheet.given("build_margin", kept.value, f"{PATH}.kept_build_margin.value", kept.source), []
        )
    if sample is None:
        return _default_build_margin(sheet, required(grid.simplified, f"{PATH}.simplified"))
    outputs = [
        fleet.output(
            unit, grid.year, only_a2=sample.step == "with_old" or (fleet.by_vt0011 and fleet.is_old(unit))
        )
        for unit in sample.units
    ]
    emissions = sheet.derive("build_tco2", total(output.tco2 for output in outputs), fleet.qualifier())
    generation = sheet.derive("build_mwh", total(output.mwh for output in outputs))
    return Margin(_shared(fleet, "build_margin", emissions / generation, "build_margin"), outputs)


def _default_build_margin(sheet: Sheet, facts: SimplifiedMargin) -> Margin | None:
    """Paragraphs 90 and 91."""
    if facts.exempt_country:
        return None
    path, why = f"{PATH}.simplified", "to pick the default build margin"
    share = required(facts.renewable_share, f"{path}.renewable_share", why)
    if share == _RENEWABLE_SHARE:
        sheet.ledger.rule("a fifth renewable")
    if share >= _RENEWABLE_SHARE:
        name = "renewable_build_margin"
    elif required(facts.gas_makes_power, f"{path}.gas_makes_power", why):
        name = "gas_build_margin"
    else:
        name = "oil_build_margin"
    return Margin(sheet.default("build_margin", sheet.ledger.version.defaults[name]), [])


def _shared(fleet: Fleet, key: str, formula: Expr, equation: str) -> Expr:
    """A margin serves every table, while its workings stay on the grid's own sheet."""
    unverified = "vt0011_margins" if fleet.by_vt0011 else ""
    sheet = Sheet(fleet.sheet.ledger)
    return sheet.derive(key, formula, fleet.qualifier(), equation=equation, unverified=unverified)


def _check_data(study: GridStudy) -> None:
    ledger, grid = study.fleet.sheet.ledger, study.fleet.grid
    project, margins = ledger.project, study.supplied

    def doubt(key: str, message: str) -> None:
        ledger.flag("grid_data_doubtful", message, f"{PATH}.{key}")

    outputs = margins.operating.outputs + (margins.build.outputs if margins.build else [])
    if unknown := dict.fromkeys(quoted(output.unit.data.name) for output in outputs if output.option == "A3"):
        counted = "0 for power supplied and 1.3 for power consumed" if study.fleet.by_vt0011 else "0"
        doubt(
            "units",
            f"Only the generation of {listed(list(unknown))} is known, so it counts at {counted} (option A3). "
            "Give the CO₂ factor, which is 0 where no fossil fuel is burnt.",
        )
    if grid.year + _STALE_AFTER_YEARS < (
        needed := (project.request_date or project.crediting_period.start).year
    ):
        doubt("year", f"The grid's data end in {grid.year}. Are there none more recent in {needed}?")
    is_third = project.crediting_period.number > 2
    if is_third and study.sample:
        doubt(
            "kept_build_margin", "The third crediting period keeps the build margin of the second. State it."
        )
    elif grid.kept_build_margin and not is_third:
        doubt("kept_build_margin", "Only the third crediting period keeps an earlier build margin.")
    if grid.simplified and all(unit.data.commissioned or unit.data.imported for unit in study.fleet.units):
        doubt(
            "simplified", "Every unit has its year, so a build margin may be possible, and is then required."
        )
