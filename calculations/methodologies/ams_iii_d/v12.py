"""AMS-III.D v12: ex post, the methane destroyed less project emissions, capped at the ex-ante baseline."""

from collections.abc import Sequence
from dataclasses import replace

from calculations.metering.metered_year import MeteredYear
from calculations.metering.rules import MeteringRules
from calculations.methodologies.ams_iii_d import applicability, small_scale
from calculations.methodologies.ams_iii_d.baseline import herds_of
from calculations.methodologies.ams_iii_d.digester import stated_emissions
from calculations.methodologies.ams_iii_d.farm_caps import within_farm_caps
from calculations.methodologies.ams_iii_d.farm_findings import check_monitored_year, check_year
from calculations.methodologies.declaration import Equations, Methodology
from calculations.methodologies.submitted_design import design_of, submitted_design, submitted_for_days
from calculations.parameters.version_data import data_beside
from calculations.schema.project import ProjectFile
from calculations.tools.flows import Flows
from calculations.tools.gwp import gwp
from calculations.trace.expressions import Expr, Operand, minimum, total
from calculations.trace.ledger import Ledger, Sheet, required
from calculations.trace.reporting import recorded


class AmsV12(Equations):
    def ex_ante(self, sheets: Sequence[Sheet]) -> None:
        for sheet in sheets:
            plan = required(sheet.project.plan, "plan")
            flows, herds = Flows(sheet, plan, "plan", plan.source), herds_of(sheet)
            small_scale.record_type_i(flows)
            baseline = herds.baseline_tco2e()
            project = total([_power_tco2(flows), stated_emissions(flows, plan, "sludge")])
            small_scale.close_planned_year(sheet, baseline, project)
            check_year(flows, herds.potential_t())

    def ex_post(self, year: MeteredYear) -> None:
        sheet = year.sheet
        destroyed_t = sheet.derive("methane_destroyed_t", total(gas.destroyed_t for gas in year.devices))
        destroyed = sheet.derive("destroyed_tco2e", destroyed_t * gwp(sheet))
        cap, baselines = _cap_tco2e(sheet)
        small_scale.record_type_i(year.flows)
        sludge = year.summed("sludge_tco2e", lambda part: stated_emissions(part.flows, part.period, "sludge"))
        project = total([_power_tco2(year.flows), sludge])
        by_farm = within_farm_caps(year, baselines, cap + project)
        allowed = minimum(by_farm.destroyed_tco2e if by_farm else destroyed, cap + project)
        small_scale.flag_cap(sheet, destroyed.value - project.value, allowed.value - project.value)
        baseline = sheet.derive("unlimited_baseline", allowed, ruling="v12 cap")
        small_scale.close_monitored_year(sheet, baseline, project, borne_by_meters=project)
        check_monitored_year(year)

    def own_emissions(self, year: MeteredYear) -> tuple[Operand, Operand]:
        herds_of(year.own.sheet).baseline_tco2e()  # The period's result gives each farm's share.
        return total(
            [_power_tco2(year.own.flows), stated_emissions(year.own.flows, year.period, "sludge")]
        ), 0


def _cap_tco2e(sheet: Sheet) -> tuple[Expr, dict[str, Expr]]:
    """Paragraph 10 caps at the PDD's figure. Also gives the baselines by which the farms share it."""
    drafted, project = herds_of(sheet).baseline_tco2e(), sheet.project
    baselines = {farm.name: recorded(sheet, "farm_baseline", farm.name) for farm in project.farms}
    if not (cap := submitted_for_days(sheet, "baseline_tco2e")):
        return drafted, baselines
    if (frozen := sheet.ledger.once(_with_frozen_farms)) is None:
        return cap, baselines
    # A later draft can move no farm's cap up: neither by more animals there, nor by fewer elsewhere.
    then = replace(sheet, ledger=replace(sheet.scratch().ledger, project=frozen))
    herds_of(then).baseline_tco2e()
    for name, baseline in baselines.items():
        if submitted := then.find("farm_baseline", name):
            source = "The herds of the submitted PDD"
            baselines[name] = minimum(
                baseline, sheet.measured("submitted_farm_baseline", submitted.value, source, name)
            )
    return minimum(cap, total(baselines.values())), baselines


def _with_frozen_farms(ledger: Ledger) -> ProjectFile | None:
    """The design as it was submitted, if its farms differ from today's."""
    project, design = ledger.project, submitted_design(ledger.project)
    if (
        not design
        or design["methodology"] != project.methodology
        or design.get("farms") in (None, design_of(project).get("farms"))
    ):
        return None
    return ProjectFile.parse({"format": 1, "name": project.name, **design})


def _power_tco2(flows: Flows) -> Expr:
    """Grid losses count only if the user gives them."""
    return small_scale.power_emissions_tco2(flows, flows.sheet.override("grid_losses_project"))


VERSION = Methodology(
    parameters=data_beside(__file__),
    equations=AmsV12(),
    metering=MeteringRules("by_reading", "as_flare", flare_ruling="v12 flare", credits_pipeline=False),
    conditions=applicability.conditions,
    select_baseline=None,
    pdd_form="v03",
)
