"""Forecasts that monitoring could never deliver. They keep their figures."""

from calculations.schema.plan import GAS_USES, Plan
from calculations.tools.flaring import ENCLOSED_DEFAULT, OPEN_DEFAULT
from calculations.tools.flows import Flows
from calculations.tools.gwp import gwp
from calculations.trace.evaluation import Evaluation
from calculations.trace.figures import EX_ANTE
from calculations.trace.ledger import Ledger, Sheet
from calculations.trace.reporting import recorded

DEFAULT_FLARE_EFFICIENCY = {"open": OPEN_DEFAULT, "enclosed": ENCLOSED_DEFAULT, None: ENCLOSED_DEFAULT}


def check_deliverable(ledger: Ledger) -> None:
    plan, period = ledger.project.plan, ledger.project.crediting_period
    if plan is None:
        return
    sheets = [Sheet.over(ledger, EX_ANTE, period.within(year)) for year in period.years]
    if plan.flare_efficiency is None and sheets[0].find("methane_captured_t"):
        _check_flare_loss(ledger, plan, sheets)
    if plan.biogas_methane_t is not None and "biogas_methane_t" in ledger.version.terms:
        _check_biogas(ledger, plan, sheets)


def _value(sheet: Sheet, key: str) -> float:
    """0 for a use or a source that the year does not have."""
    figure = sheet.find(key)
    return figure.value if figure else 0


def _flared_t(sheet: Sheet, plan: Plan) -> float:
    """All that is captured and has no other use."""
    captured = _value(sheet, "methane_captured_t")
    if plan.engines:
        return captured - sum(_value(sheet, f"{use}_methane_t") for use in ("engine", "boiler", "pipeline"))
    if plan.flared_share is not None:
        return captured * sheet.given("flared_share", plan.flared_share, "plan.flared_share").value
    uses = (*GAS_USES, "electricity_generated_mwh", "heat_generated_tj")
    return 0 if any(getattr(plan, use) for use in uses) else captured


def _check_flare_loss(ledger: Ledger, plan: Plan, sheets: list[Sheet]) -> None:
    efficiency = DEFAULT_FLARE_EFFICIENCY[plan.flare_type]
    flared_t = [round(_flared_t(sheet, plan), 6) for sheet in sheets]
    if not any(tonnes > 0 for tonnes in flared_t):
        return
    destroyed = [recorded(sheet, "methane_destroyed_t") for sheet in sheets]
    with_loss = Evaluation(
        ledger.trace,
        {
            str(year.node): year.value - flared * (1 - efficiency)
            for year, flared in zip(destroyed, flared_t, strict=True)
        },
    )
    reductions = [recorded(sheet, "reductions_tco2e") for sheet in sheets]
    tonnes = float(sum(year.value - with_loss[str(year.node)] for year in reductions))
    message = (
        f"The forecast counts all {sum(flared_t):,.0f} t of methane sent to flares as destroyed. At the default "
        f"efficiency of {efficiency:g}, monitoring would credit {tonnes:,.0f} t CO₂e less. Give a flare efficiency."
    )
    ledger.flag("flare_loss_absent", message, "plan.flare_efficiency", tonnes=tonnes, scope=EX_ANTE)


def _check_biogas(ledger: Ledger, plan: Plan, sheets: list[Sheet]) -> None:
    """Against the meters' side of AMS-III.D v21 eq. 10. Leakage comes off either side."""
    excess = {}
    for sheet in sheets:
        biogas = Flows(sheet, plan, "plan", plan.source).amount("biogas_methane_t", plan.biogas_methane_t)
        destroyed = (biogas * gwp(sheet)).value - _value(sheet, "flare_emissions")
        by_meter = destroyed - _value(sheet, "power_emissions")
        by_herd = _value(sheet, "baseline_tco2e") - _value(sheet, "project_tco2e")
        if round(by_herd - by_meter, 6) > 0:
            excess[sheet.year] = by_herd - by_meter
    if excess:
        tonnes = sum(excess.values())
        message = (
            f"The forecast is {tonnes:,.0f} t CO₂e above what the planned biogas would earn on the meters, "
            f"beginning in {next(iter(excess))}. Check the methane in the biogas, and the herds."
        )
        ledger.flag("forecast_exceeds_gas", message, "plan.biogas_methane_t", tonnes=tonnes, scope=EX_ANTE)
