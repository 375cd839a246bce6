"""The methane that would have been destroyed without the project: MD_BL, or F_CH4,BL under v19."""

import calendar
from collections.abc import Sequence

from calculations.errors import InputError
from calculations.methodologies.acm0001.first_year import first_year_efficiency
from calculations.methodologies.acm0001.gas_year import GasYear
from calculations.methodologies.acm0001.generation import methane_generated_t, methane_generated_tco2e
from calculations.methodologies.operation_start import operation_start
from calculations.tools.gwp import gwp
from calculations.trace.expressions import Expr, maximum
from calculations.trace.ledger import Ledger, Sheet, required

KEY = "methane_baseline_t"


def _stated(sheet: Sheet, name: str, key: str = "") -> Expr:
    baseline = sheet.project.baseline
    return sheet.given(key or name, getattr(baseline, name), f"baseline.{name}", baseline.source)


def _year_before_the_project(ledger: Ledger) -> int:
    """Where the plant's start is only inferred, and cannot be right, the year before this renewal stands in."""
    project, year = ledger.project, operation_start(ledger).year - 1
    renewal, baseline = project.crediting_period.start.year - 1, project.baseline
    if project.operation_start or year == renewal or baseline.historic_generated_t is not None:
        return year
    trial = Sheet(ledger, "history", year, 365 + calendar.isleap(year)).scratch()
    generated_t = methane_generated_t(trial).value
    if generated_t and generated_t >= (baseline.historic_destroyed_t or 0):
        return year
    message = (
        f"The waste history generates too little methane in {year} for that to be the year before the project, "
        f"so {renewal} stands in. Give the day on which the plant began."
    )
    ledger.flag("operation_start_inferred", message, "operation_start", about=renewal)
    return renewal


def _historic_efficiency(ledger: Ledger) -> Expr:
    """Methane destroyed over methane generated in the year before the project (v09 eq. 3)."""
    year = _year_before_the_project(ledger)
    before = Sheet(ledger, "history", year, 365 + calendar.isleap(year))
    destroyed = _stated(before, "historic_destroyed_t")
    if ledger.project.baseline.historic_generated_t is not None:
        generated = _stated(before, "historic_generated_t")
    else:
        generated = before.derive("historic_generated_t", methane_generated_tco2e(before) / gwp(before))
    if not generated.value:
        message = f"The waste history generates no methane in {year}, so no efficiency follows from it."
        raise InputError(message, "baseline.historic_generated_t")
    if destroyed.value > generated.value:
        message = f"More than the {generated.value:,.1f} t of methane generated in {year}."
        raise InputError(message, "baseline.historic_destroyed_t")
    return Sheet(ledger).derive("baseline_efficiency", destroyed / generated)


def _baseline_efficiency(sheet: Sheet) -> Expr:
    if sheet.project.baseline.historic_destroyed_t is None:
        return _stated(sheet, "baseline_efficiency")
    return sheet.ledger.once(_historic_efficiency)


def fixes_factor_in_first_year(sheet: Sheet) -> bool:
    baseline = sheet.project.baseline
    return baseline.method == "efficiency_ratio" and baseline.option == "first_year"


def by_first_year_factor_t(gas: GasYear, years: Sequence[GasYear]) -> Expr:
    """MD_BL with AF from the project's efficiency in its first year (v09 eq. 2 and 6)."""
    fixed, efficiency = first_year_efficiency(years)
    if efficiency is None:
        # ε_PR is zero so far, but over the months that fix it, it cancels out of eq. 2, 4 and 6.
        return _baseline_efficiency(gas.sheet) * methane_generated_t(gas.sheet)
    return gas.destroyed_t * fixed.derive("adjustment_factor", _baseline_efficiency(gas.sheet) / efficiency)


def baseline_destroys_methane(sheet: Sheet) -> bool:
    """Under v06 to v09."""
    match sheet.project.baseline.method:
        case "quantity":
            return _stated(sheet, "methane_t", "stated_baseline_t").value > 0
        case "adjustment_factor":
            return _stated(sheet, "adjustment_factor").value > 0
        case "efficiency_ratio":
            return _baseline_efficiency(sheet).value > 0
    return False


def rests_on_gas_captured(sheet: Sheet) -> bool:
    """Under v19."""
    return sheet.project.baseline.requirement in ("share", "capture_and_flare")


def early_baseline_t(gas: GasYear, years: Sequence[GasYear]) -> Expr:
    """MD_BL of v06 to v09: none, a quantity, or MD_project × AF (v09 eq. 2 to 7)."""
    sheet, baseline = gas.sheet, gas.sheet.project.baseline
    method = required(baseline.method, "baseline.method")
    if method == "none":
        return sheet.derive(KEY, 0)
    if method == "quantity":
        return sheet.derive(KEY, sheet.pro_rata(_stated(sheet, "methane_t", "stated_baseline_t")))
    if method == "adjustment_factor":
        factor = _stated(sheet, "adjustment_factor")
    elif required(baseline.option, "baseline.option") == "first_year":
        return sheet.derive(KEY, by_first_year_factor_t(gas, years), equation="methane_baseline_by_factor")
    else:
        generated = methane_generated_t(sheet)
        if not gas.destroyed_t.value or not generated.value:
            # ε_PR is zero or undefined, but it cancels out of eq. 2, 5 and 7.
            return sheet.derive(
                KEY, _baseline_efficiency(sheet) * generated, equation="methane_baseline_by_factor"
            )
        efficiency = sheet.derive("project_efficiency", gas.destroyed_t / generated)
        factor = sheet.derive(
            "adjustment_factor", _baseline_efficiency(sheet) / efficiency, equation="yearly_adjustment_factor"
        )
    return sheet.derive(KEY, gas.destroyed_t * factor, equation="methane_baseline_by_factor")


def _requirement_t(gas: GasYear) -> Expr | None:
    sheet = gas.sheet
    match required(sheet.project.baseline.requirement, "baseline.requirement"):
        case "amount":
            return sheet.pro_rata(_stated(sheet, "required_t"))
        case "share":
            return _stated(sheet, "required_share") * gas.captured_t
        case "capture_and_flare":
            return sheet.default("default_baseline_share") * gas.captured_t
    return None


def _existing_system_t(gas: GasYear) -> Expr | None:
    sheet = gas.sheet
    match required(sheet.project.baseline.existing_system, "baseline.existing_system"):
        case "metered":
            return sheet.pro_rata(_stated(sheet, "existing_t"))
        case "historic":
            return sheet.ledger.once(_historic_efficiency) * gas.destroyed_t
        case "no_data":
            return sheet.default("default_baseline_share") * gas.destroyed_t
    return None


def v19_baseline_t(gas: GasYear) -> Expr:
    """F_CH4,BL of v19: the larger of what is required and what an existing system destroys."""
    sheet, doubt = gas.sheet, "v19_baseline_flaring"
    terms = {"requirement_term": _requirement_t(gas), "existing_system_term": _existing_system_t(gas)}
    recorded = [sheet.derive(key, term, unverified=doubt) for key, term in terms.items() if term]
    if not recorded and sheet.project.baseline.requirement == "none":
        return sheet.derive(KEY, 0, equation="no_baseline_destruction")
    return sheet.derive(KEY, maximum(*recorded) if recorded else 0, unverified=doubt)
