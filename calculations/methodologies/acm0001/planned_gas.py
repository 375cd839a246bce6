"""Ex ante: the methane captured, how the plan shares it out, and the electricity it yields."""

from calculations.errors import InputError
from calculations.methodologies.acm0001.gas_year import GasYear
from calculations.methodologies.acm0001.generation import methane_generated_tco2e, uncredited_methane_t
from calculations.schema.energy import HeatEquipment
from calculations.schema.plan import GAS_USES, Engines, Plan
from calculations.tools.electricity import GJ_PER_MWH
from calculations.tools.flows import Flows
from calculations.tools.gwp import gwp
from calculations.trace.expressions import Expr, minimum
from calculations.trace.ledger import Sheet, required


def planned_gas(sheet: Sheet, *, flare_loss_required: bool, credits_pipeline: bool = True) -> GasYear:
    """MD_project or F_PJ = methane generated × capture efficiency, less what the flares leave unburnt."""
    plan = required(sheet.project.plan, "plan")
    ruling = "capture" if flare_loss_required else ""
    capture = _capture_efficiency(sheet, plan)
    captured = sheet.derive(
        "methane_captured_t", capture * methane_generated_tco2e(sheet) / gwp(sheet), ruling=ruling
    )

    counts_flare_loss = flare_loss_required or plan.flare_efficiency is not None
    shares = _shares(sheet, plan, counts_flare_loss)
    flows = Flows(sheet, plan, "plan", plan.source)
    flared = captured * shares["flared_share"] if "flared_share" in shares else None
    if plan.engines:
        offered = captured * (shares.get("engine_share") or _all_unflared(shares))
        burnt, flows.derived_generation_mwh = _generation(sheet, plan, plan.engines, offered)
        flared = flared + (offered - burnt) if flared else offered - burnt
        if offered.value > burnt.value:
            sheet.rule("surplus gas")
    boiler, pipeline = (
        sheet.derive(f"{use}_methane_t", captured * shares[f"{use}_share"])
        if f"{use}_share" in shares
        else None
        for use in ("boiler", "pipeline")
    )

    destroyed = captured
    if flared and counts_flare_loss and (flared.value > 0 or plan.flare_efficiency is not None):
        required(plan.flare_efficiency, "plan.flare_efficiency", f"for the gas flared in {sheet.year}")
        destroyed -= sheet.derive("flare_methane_t", flared) * (1 - _planned(sheet, plan, "flare_efficiency"))
    if pipeline and pipeline.value and not credits_pipeline:
        sheet.ledger.flag(
            "pipeline_not_credited", "Gas sent to a pipeline earns nothing.", "plan.pipeline_share"
        )
        destroyed -= pipeline
    # Shares that add up to 1 can leave a float's hair below zero.
    for_energy = max(0.0, captured.value - sum(part.value for part in (flared, pipeline) if part))
    _check_gas_has_a_use(sheet, plan, shares)
    return GasYear(
        sheet,
        flows,
        captured,
        sheet.derive("methane_destroyed_t", destroyed, equation="planned_methane_destroyed", ruling=ruling),
        for_energy,
        boiler,
        pipeline,
    )


def engine_output_mwh(sheet: Sheet, engines: Engines) -> Expr:
    """The electricity alone, for days outside the forecast."""
    plan = required(sheet.project.plan, "plan")
    captured = _uncredited_capture_t(sheet, plan)
    if plan.engine_share is None:
        share = 1 - _planned(sheet, plan, "flared_share")
    else:
        share = _planned(sheet, plan, "engine_share")
    return _generation(sheet, plan, engines, captured * share)[1]


def boiler_output_tj(sheet: Sheet, equipment: HeatEquipment) -> Expr:
    """Where the credits go by the methane burnt, the plan states no heat. It has a price all the same."""
    plan = required(sheet.project.plan, "plan")
    captured = sheet.find("methane_captured_t") or _uncredited_capture_t(sheet, plan)
    efficiency = sheet.given(
        "heat_equipment_efficiency", equipment.efficiency, "energy.heat_equipment.efficiency"
    )
    return captured * _planned(sheet, plan, "boiler_share") * sheet.default("methane_energy") * efficiency


def _uncredited_capture_t(sheet: Sheet, plan: Plan) -> Expr:
    captured = _capture_efficiency(sheet, plan) * uncredited_methane_t(sheet)
    return sheet.derive("methane_captured_t", captured, equation="uncredited_capture")


def _capture_efficiency(sheet: Sheet, plan: Plan) -> Expr:
    if plan.capture_efficiency is None and "capture_efficiency" in sheet.ledger.version.defaults:
        return sheet.default("capture_efficiency")
    return _planned(sheet, plan, "capture_efficiency")


def _planned(sheet: Sheet, plan: Plan, key: str) -> Expr:
    return sheet.given(key, getattr(plan, key), f"plan.{key}", plan.source)


def _shares(sheet: Sheet, plan: Plan, flared_share_required: bool) -> dict[str, Expr]:
    shares = {
        key: _planned(sheet, plan, key)
        for key in ("flared_share", *GAS_USES)
        if getattr(plan, key) is not None
    }
    whole = sum(share.value for share in shares.values())
    if flared_share_required:
        rest = max(0.0, 1 - whole)
        required(plan.flared_share, "plan.flared_share", "for the flares' loss", stand_in=rest)
    if shares.keys() - {"flared_share"} and abs(whole - 1) > 1e-6:
        raise InputError(
            f"The shares of the gas add up to {whole:.1%} in {sheet.year}, not 100%.", "plan.flared_share"
        )
    return shares


def _check_gas_has_a_use(sheet: Sheet, plan: Plan, shares: dict[str, Expr]) -> None:
    if list(shares) != ["flared_share"] or shares["flared_share"].value == 1:
        return
    if not (plan.engines or plan.electricity_generated_mwh or plan.heat_generated_tj):
        message = (
            f"{1 - shares['flared_share'].value:.0%} of the gas is not flared in {sheet.year} and counts as "
            "destroyed, but the plan names no use for it."
        )
        sheet.ledger.flag("gas_use_unstated", message, "plan.flared_share")


def _all_unflared(shares: dict[str, Expr]) -> Expr:
    """The engines' share where the plan only says how much is flared."""
    return 1 - required(
        shares["flared_share"] if list(shares) == ["flared_share"] else None,
        "plan.engine_share",
        "for the engines",
        stand_in=max(0.0, 1 - sum(share.value for share in shares.values())),
    )


def methane_mwh_per_t(sheet: Sheet) -> Expr:
    """The energy in a tonne of methane."""
    return sheet.default("methane_ncv") / (1000 * GJ_PER_MWH * sheet.parameter("methane_density"))


def _generation(sheet: Sheet, plan: Plan, engines: Engines, offered_t: Expr) -> tuple[Expr, Expr]:
    """The methane that the engines can take, and their net output in MWh."""

    def stated(key: str, name: str) -> Expr:
        return sheet.given(key, getattr(engines, name), f"plan.engines.{name}", plan.source)

    mwh_per_t = sheet.derive_fixed(
        "engine_yield", methane_mwh_per_t(sheet) * stated("engine_efficiency", "efficiency")
    )
    most_mwh = sheet.pro_rata(
        stated("engine_capacity", "capacity_mw") * stated("engine_hours", "operating_hours")
    )
    burnt = sheet.derive("engine_methane_t", minimum(offered_t, most_mwh / mwh_per_t))
    net_mwh = burnt * mwh_per_t * (1 - stated("engine_own_use", "own_use_share"))
    return burnt, sheet.derive("electricity_generated_mwh", net_mwh)
