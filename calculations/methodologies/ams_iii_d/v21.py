"""AMS-III.D v21: ex post, the lower of what the monitored herd and the meters show."""

from collections.abc import Sequence

from calculations.errors import InputError
from calculations.metering.metered_year import MeteredYear
from calculations.metering.rules import MeteringRules
from calculations.metering.uncredited import uncredited_t, uncredited_total_t, uncredited_unburnt_t
from calculations.methodologies.ams_iii_d import applicability, digester, small_scale
from calculations.methodologies.ams_iii_d.baseline import Herds, herds_of
from calculations.methodologies.ams_iii_d.farm_caps import within_farm_caps
from calculations.methodologies.ams_iii_d.farm_findings import check_monitored_year, check_year
from calculations.methodologies.ams_iii_d.herds import Count
from calculations.methodologies.declaration import Equations, Methodology
from calculations.parameters.version_data import data_beside
from calculations.tools.electricity import consumption_losses
from calculations.tools.flows import Flows
from calculations.tools.gwp import gwp
from calculations.trace.expressions import Expr, Operand, if_greater, maximum, total
from calculations.trace.ledger import Sheet, required
from calculations.words import in_words


class AmsV21(Equations):
    def ex_ante(self, sheets: Sequence[Sheet]) -> None:
        for sheet in sheets:
            _plan_year(sheet)

    def ex_post(self, year: MeteredYear) -> None:
        _monitor_year(year)

    def own_emissions(self, year: MeteredYear) -> tuple[Operand, Operand]:
        """All of eq. 6, whichever side binds. A lower estimate of earlier gas cannot make them negative."""
        project, leakage = (year.since_previous(key) for key in ("herd_side_project", "leakage_tco2e"))
        return maximum(0, project), maximum(0, leakage)


def _power_tco2(flows: Flows) -> Expr:
    small_scale.record_type_i(flows)
    return small_scale.power_emissions_tco2(flows, consumption_losses(flows.sheet))


def _plan_year(sheet: Sheet) -> None:
    plan = required(sheet.project.plan, "plan")
    flows, herds = Flows(sheet, plan, "plan", plan.source), herds_of(sheet)
    baseline = herds.baseline_tco2e()
    plant = digester.Plant(flows, plan, herds)

    def produced_t() -> Expr:
        if plan.biogas_methane_t is None:
            return herds.biogas_methane_t()
        return flows.amount("biogas_methane_t", plan.biogas_methane_t)

    flared, flare = sheet.given("flared_share", plan.flared_share, "plan.flared_share", plan.source), None
    if flared.value:
        efficiency = sheet.given(
            "flare_efficiency", plan.flare_efficiency, "plan.flare_efficiency", plan.source
        )
        flare = sheet.derive("flare_emissions", produced_t() * flared * (1 - efficiency) * gwp(sheet))
    storage = plant.storage_tco2e(sheet.project.digester.stores, "digester.stores")
    physical = digester.leakage_of_biogas_tco2e(sheet, produced_t) or plant.leakage_of_potential_tco2e()
    project = total(
        [physical, flare, _power_tco2(flows), digester.stated_emissions(flows, plan, "transport"), storage]
    )
    stored = digester.default_digestate_tco2e(sheet, produced_t) or plant.measured_digestate_tco2e()
    small_scale.close_planned_year(
        sheet, baseline, project, total([stored, digester.stated_emissions(flows, plan, "composting")])
    )
    biogas_t = herds.potential_t() if plan.biogas_methane_t is None else produced_t().value
    check_year(flows, biogas_t * (1 - flared.value))


def _monitor_year(year: MeteredYear) -> None:
    """Eq. 10."""
    sheet = year.sheet
    _record_plant(year.own)
    from_power = year.summed("generation_methane_t", _methane_from_electricity_t)
    destroyed_t = sheet.derive(
        "methane_destroyed_t", total([*(gas.destroyed_t for gas in year.devices), from_power])
    )
    destroyed = sheet.derive("destroyed_tco2e", destroyed_t * gwp(sheet))
    baseline, power = total([year.summed("herd_baseline")]), _power_tco2(year.flows)
    physical = digester.leakage_of_biogas_tco2e(sheet, lambda: _produced_t(year))
    terms = [
        physical or year.summed("physical_leakage"),
        year.flare_emissions_tco2e(uncredited_unburnt_t(year)),
        power,
        year.summed(
            "transport_tco2e", lambda part: digester.stated_emissions(part.flows, part.period, "transport")
        ),
        year.summed("storage_emissions"),
    ]
    project = sheet.derive("herd_side_project", total(terms))
    by_herd = sheet.derive("herd_side", baseline - project)
    by_meter = sheet.derive("meter_side", destroyed - power)
    baselines = {
        farm.name: total([year.summed("farm_baseline", None, farm.name)]) for farm in sheet.project.farms
    }
    by_farm = within_farm_caps(year, baselines, by_herd + power, from_power)
    allowed, meter_baseline, meter_project = by_meter, destroyed, power
    if by_farm:
        # A farm at its cap brings the herd side's columns, and any other the meters'.
        beyond_power = sheet.derive("capped_farms_project", by_farm.capped_share * (project - power))
        allowed = by_farm.destroyed_tco2e - power
        meter_baseline, meter_project = by_farm.destroyed_tco2e + beyond_power, power + beyond_power
    small_scale.flag_cap(sheet, by_meter.value, min(allowed.value, by_herd.value))
    binding = sheet.derive(
        "unlimited_baseline", if_greater(allowed, by_herd, baseline, meter_baseline), ruling="lower of two"
    )
    stored = digester.default_digestate_tco2e(sheet, lambda: _produced_t(year)) or year.summed(
        "digestate_leakage"
    )
    composting = year.summed(
        "composting_tco2e", lambda part: digester.stated_emissions(part.flows, part.period, "composting")
    )
    small_scale.close_monitored_year(
        sheet,
        binding,
        if_greater(allowed, by_herd, project, meter_project),
        total([stored, composting]),
        borne_by_meters=power,
    )
    check_monitored_year(year, from_power.value if from_power else 0)


def _record_plant(own: MeteredYear) -> None:
    """What follows from one period's herds and records, and so adds up over the year."""
    herds, period = _monitored_herds(own), own.period
    herds.baseline_tco2e()
    plant = digester.Plant(own.flows, period, herds)
    plant.leakage_of_potential_tco2e()
    if period.stores:
        plant.storage_tco2e(period.stores, f"{own.path}.stores")
    else:
        plant.storage_tco2e(own.sheet.project.digester.stores, "digester.stores")
    plant.measured_digestate_tco2e()


def _produced_t(year: MeteredYear) -> Expr:
    """TOOL14 takes the gas at the digester's outlet, which can be more than reaches the devices."""
    from_power = [_methane_for_mwh(part, part.flows.most_generated_mwh()) for part in year.parts]
    produced = total([year.sent_t(), uncredited_t(year), *from_power])
    if year.total_meters:
        produced = maximum(produced, total([year.total_meter_t(), uncredited_total_t(year)]))
    return year.sheet.derive("biogas_methane_t", produced)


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
        (count.farm, count.animal): Count(count, f"{year.path}.herds.{n}")
        for n, count in enumerate(period.herds)
        if count.year == sheet.year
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
        sheet.flag(
            "herd_not_monitored",
            "No herd counts are given, so the planned herds are used.",
            f"{year.path}.herds",
        )
    return herds_of(sheet, days, counts)


def _methane_from_electricity_t(own: MeteredYear) -> Expr | None:
    if own.period.methane_from_electricity is None:
        return None
    for gas in own.devices:
        if gas.device.kind in ("engine", "shared_meter") and gas.tally.metered_t:
            message = f"The gas of {gas.device.id} is metered too, so it would count twice."
            raise InputError(message, f"{own.path}.methane_from_electricity")
    mwh = required(
        own.flows.generated_mwh(), f"{own.path}.electricity_generated_mwh", "to derive the methane"
    )
    return own.sheet.derive("generation_methane_t", total([_methane_for_mwh(own, mwh)]))


def _methane_for_mwh(own: MeteredYear, mwh: Expr | None) -> Expr | None:
    """Eq. 12, in tonnes of methane."""
    sheet, route, key = own.sheet, own.period.methane_from_electricity, "conversion_efficiency"
    if route is None or mwh is None:
        return None
    if route.efficiency:
        efficiency = sheet.given(key, route.efficiency, f"{own.path}.methane_from_electricity.efficiency")
    else:
        efficiency = sheet.default(key)
    return mwh * 3600 / (sheet.default("methane_ncv") * efficiency) * sheet.default("baseline_density")


VERSION = Methodology(
    parameters=data_beside(__file__),
    equations=AmsV21(),
    metering=MeteringRules(
        "by_minute",
        "as_flare",
        credits_pipeline=False,
        allows_substitution=True,
        sample_confidence=0.9,
        sample_precision=0.1,
        gas_raises_deductions=True,
        forbids_methane_from_co2=True,
    ),
    conditions=applicability.conditions,
    select_baseline=None,
    pdd_form="later",
)
