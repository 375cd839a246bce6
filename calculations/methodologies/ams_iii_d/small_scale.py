"""What both versions share: power emissions, the type I component, and the limit of 60,000 t."""

from calculations.tools import electricity
from calculations.tools.displaced_energy import displaced_energy_terms
from calculations.tools.flows import Flows
from calculations.tools.fuel import project_fuel_tco2
from calculations.tools.gwp import gwp
from calculations.trace.expressions import Expr, Operand, maximum, minimum, total
from calculations.trace.ledger import Sheet
from calculations.trace.reporting import close_year, record_columns, recorded


def power_emissions_tco2(flows: Flows, losses: Expr | None) -> Expr:
    sheet = flows.sheet
    consumed = electricity.emissions_tco2(
        flows.consumed_mwh(), electricity.consumption_factor_t_per_mwh(sheet), losses
    )
    return sheet.derive(
        "power_emissions", total([sheet.derive("project_electricity", consumed), project_fuel_tco2(flows)])
    )


def record_type_i(flows: Flows) -> None:
    """Displaced energy stands apart, and does not count toward the limit."""
    if flows.sheet.project.digester.claims_energy and (terms := displaced_energy_terms(flows)):
        flows.sheet.derive("type_i_tco2e", total(terms))


def _limit_tco2e(sheet: Sheet) -> Expr:
    return sheet.pro_rata(sheet.default("small_scale_limit"))


def close_planned_year(sheet: Sheet, baseline: Expr, project: Expr, leakage: Operand = 0) -> None:
    close_year(sheet, baseline, project, leakage)
    reductions, limit = recorded(sheet, "reductions_tco2e").value, _limit_tco2e(sheet).value
    if reductions > limit:
        message = (
            f"The reductions of {sheet.year}, {reductions:,.0f} t CO₂e, "
            f"are above the limit of {limit:,.0f} t for its days."
        )
        sheet.flag("small_scale_limit", message, "farms", about=sheet.year, tonnes=reductions - limit)


def close_monitored_year(
    sheet: Sheet, baseline: Expr, project: Expr, leakage: Operand = 0, *, borne_by_meters: Expr
) -> None:
    """The claim stops at the limit: the baseline is lowered until the reductions meet it.

    `borne_by_meters` are the project emissions that come off the metered methane even where no cap binds.
    """
    highest = _limit_tco2e(sheet) + project + leakage
    if baseline.value > highest.value:
        message = (
            f"The claim for {sheet.year} stops at the limit of "
            f"{_limit_tco2e(sheet).value:,.0f} t CO₂e for its monitored days so far."
        )
        about, excess = f"{sheet.scope}.{sheet.year}", baseline.value - highest.value
        sheet.flag("small_scale_limit", message, about=about, tonnes=excess, severity="warning")
    record_columns(sheet, minimum(baseline, highest), project, leakage, equation="ex_post")
    claimed = recorded(sheet, "baseline_tco2e") - recorded(sheet, "project_tco2e") + borne_by_meters
    sheet.derive(
        "methane_credited_t",
        minimum(recorded(sheet, "methane_destroyed_t"), maximum(0, claimed / gwp(sheet))),
    )


def flag_cap(sheet: Sheet, metered_tco2e: float, allowed_tco2e: float) -> None:
    if metered_tco2e > allowed_tco2e + 1e-12 * abs(allowed_tco2e):
        message = (
            f"The meters show reductions of {metered_tco2e:,.1f} t CO₂e in {sheet.year}, "
            f"but the herds allow {allowed_tco2e:,.1f} t."
        )
        sheet.flag(
            "capped",
            message,
            "farms",
            about=f"{sheet.scope}.{sheet.year}",
            tonnes=metered_tco2e - allowed_tco2e,
        )
