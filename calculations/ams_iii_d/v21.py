"""AMS-III.D v21: ex post, the lower of what the monitored herd and the meters show."""

from collections.abc import Sequence

from calculations.ams_iii_d import digester, small_scale
from calculations.ams_iii_d.baseline import Herds, herds_of
from calculations.ams_iii_d.checks import check_monitored_year, check_year
from calculations.ams_iii_d.herds import Count
from calculations.errors import InputError
from calculations.expressions import Expr, if_greater, maximum, total
from calculations.ledger import Sheet, required
from calculations.metering.metered_year import MeteredYear
from calculations.notation import in_words
from calculations.tools.electricity import consumption_losses
from calculations.tools.flows import Flows
from calculations.tools.gwp import gwp


class AmsV21:
    def ex_ante(self, sheets: Sequence[Sheet]) -> None:
        for sheet in sheets:
            _plan_year(sheet)

    def ex_post(self, years: Sequence[MeteredYear]) -> None:
        for year in years:
            _monitor_year(year)


def _power_tco2(flows: Flows) -> Expr:
    small_scale.record_type_i(flows)
    return small_scale.power_emissions_tco2(flows, consumption_losses(flows.sheet))


def _plan_year(sheet: Sheet) -> None:
    plan = required(sheet.project.plan, "plan")
    flows, herds = Flows(sheet, plan, "plan", plan.source), herds_of(sheet)
    baseline = herds.baseline_tco2e()
    plant = digester.Plant(
        flows, plan, herds, lambda: flows.amount("biogas_methane_t", plan.biogas_methane_t)
    )
    flared, flare = sheet.given("flared_share", plan.flared_share, "plan.flared_share", plan.source), None
    if flared.value:
        efficiency = sheet.given(
            "flare_efficiency", plan.flare_efficiency, "plan.flare_efficiency", plan.source
        )
        flare = sheet.derive("flare_emissions", plant.produced_t() * flared * (1 - efficiency) * gwp(sheet))
    storage = plant.storage_tco2e(sheet.project.digester.stores, "digester.stores")
    project = total(
        [plant.physical_leakage_tco2e(), flare, _power_tco2(flows), plant.transport_tco2e(), storage]
    )
    small_scale.close_planned_year(sheet, baseline, project, plant.leakage_tco2e())
    biogas_t = herds.potential_t() if plan.biogas_methane_t is None else plant.produced_t().value
    check_year(flows, biogas_t * (1 - flared.value))


def _monitor_year(year: MeteredYear) -> None:
    """Eq. 10."""
    sheet, period = year.sheet, year.period
    from_power = _methane_from_electricity_t(year)
    destroyed_t = sheet.derive(
        "methane_destroyed_t", total([*(one.destroyed_t for one in year.devices), from_power])
    )
    destroyed = sheet.derive("destroyed_tco2e", destroyed_t * gwp(sheet))
    herds, power = _monitored_herds(year), _power_tco2(year.flows)
    baseline = herds.baseline_tco2e()
    plant = digester.Plant(year.flows, period, herds, lambda: _produced_t(year, from_power))
    stores = (
        (period.stores, f"{year.path}.stores")
        if period.stores
        else (sheet.project.digester.stores, "digester.stores")
    )
    terms = [
        plant.physical_leakage_tco2e(),
        year.flare_emissions_tco2e(),
        power,
        plant.transport_tco2e(),
        plant.storage_tco2e(*stores),
    ]
    project = sheet.derive("herd_side_project", total(terms))
    by_herd, by_meter = (
        sheet.derive("herd_side", baseline - project),
        sheet.derive("meter_side", destroyed - power),
    )
    small_scale.flag_cap(sheet, by_meter.value, by_herd.value)
    binding = sheet.derive(
        "unlimited_baseline", if_greater(by_meter, by_herd, baseline, destroyed), ruling="lower of two"
    )
    small_scale.close_monitored_year(
        sheet, binding, if_greater(by_meter, by_herd, project, power), plant.leakage_tco2e()
    )
    check_monitored_year(year, from_power.value if from_power else 0)


def _produced_t(year: MeteredYear, from_power: Expr | None) -> Expr:
    """TOOL14 takes the gas at the digester's outlet, which can be more than reaches the devices."""
    used = total([year.sent_t(), from_power])
    return year.sheet.derive(
        "biogas_methane_t", maximum(used, year.total_meter_t) if year.total_meter_t else used
    )


def _monitored_herds(year: MeteredYear) -> Herds:
    sheet, period = year.sheet, year.period
    days = sheet.counted_days()
    if period.days_operated is not None:
        stated = (
            period.days_operated
            if isinstance(period.days_operated, dict)
            else {sheet.calendar_year: period.days_operated}
        )
        days = sheet.given("days_operated", stated, f"{year.path}.days_operated")
        if days.value > sheet.days:
            raise InputError(
                f"The period has only {sheet.days} days in {sheet.year}.", f"{year.path}.days_operated"
            )
    counts = {
        (one.farm, one.animal): Count(one, f"{year.path}.herds.{n}")
        for n, one in enumerate(period.herds)
        if one.year == sheet.year
    }
    uncounted = [
        f"{farm.name}: {in_words(name)}"
        for farm in sheet.project.farms
        for name in farm.herd_names
        if (farm.name, name) not in counts
    ]
    if uncounted and period.herds:
        raise InputError(
            f"No count for {uncounted[0]} in {sheet.year}. Give 0 for a herd that was not there.",
            f"{year.path}.herds",
        )
    if uncounted:
        sheet.ledger.flag(
            "herd_not_monitored",
            "No herd counts are given, so the planned herds are used.",
            f"{year.path}.herds",
        )
    return herds_of(sheet, days, counts)


def _methane_from_electricity_t(year: MeteredYear) -> Expr | None:
    """Eq. 12, in tonnes of methane."""
    sheet, route, path = (
        year.sheet,
        year.period.methane_from_electricity,
        f"{year.path}.methane_from_electricity",
    )
    if route is None:
        return None
    if metered := [
        one.device.id
        for one in year.devices
        if one.device.kind in ("engine", "shared_meter") and one.sent_t.value
    ]:
        raise InputError(f"The gas of {metered[0]} is metered too, so it would count twice.", path)
    mwh = required(
        year.flows.generated_mwh(), f"{year.path}.electricity_generated_mwh", "to derive the methane"
    )
    key = "conversion_efficiency"
    efficiency = (
        sheet.given(key, route.efficiency, f"{path}.efficiency") if route.efficiency else sheet.default(key)
    )
    return sheet.derive(
        "generation_methane_t",
        mwh * 3600 / (sheet.default("methane_ncv") * efficiency) * sheet.default("baseline_density"),
    )
