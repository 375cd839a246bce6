"""AMS-III.D v12: ex post, the methane destroyed less project emissions, capped at the ex-ante baseline."""

from collections.abc import Mapping, Sequence

from calculations.ams_iii_d import small_scale
from calculations.ams_iii_d.baseline import herds_of
from calculations.ams_iii_d.checks import check_monitored_year, check_year
from calculations.ams_iii_d.digester import stated_emissions
from calculations.ams_iii_d.farm_caps import within_farm_caps
from calculations.expressions import Expr, Operand, minimum, total
from calculations.ledger import Sheet, required
from calculations.metering.claim import Restated
from calculations.metering.metered_year import MeteredYear
from calculations.reporting import recorded
from calculations.submitted import submitted_for_days
from calculations.tools.flows import Flows
from calculations.tools.gwp import gwp


class AmsV12:
    def ex_ante(self, sheets: Sequence[Sheet]) -> None:
        for sheet in sheets:
            plan = required(sheet.project.plan, "plan")
            flows, herds = Flows(sheet, plan, "plan", plan.source), herds_of(sheet)
            small_scale.record_type_i(flows)
            baseline, project = (
                herds.baseline_tco2e(),
                total([_power_tco2(flows), stated_emissions(flows, plan, "sludge")]),
            )
            small_scale.close_planned_year(sheet, baseline, project)
            check_year(flows, herds.potential_t())

    def ex_post(self, year: MeteredYear) -> None:
        sheet = year.sheet
        destroyed_t = sheet.derive("methane_destroyed_t", total(gas.destroyed_t for gas in year.devices))
        destroyed = sheet.derive("destroyed_tco2e", destroyed_t * gwp(sheet))
        cap = herds_of(sheet).baseline_tco2e()
        # Paragraph 10 caps at the PDD's figure, so a later draft with more animals cannot raise it.
        cap = submitted_for_days(sheet, "baseline_tco2e") or cap
        small_scale.record_type_i(year.flows)
        sludge = year.summed("sludge_tco2e", lambda part: stated_emissions(part.flows, part.period, "sludge"))
        project = total([_power_tco2(year.flows), sludge])
        baselines = {farm.name: recorded(sheet, "farm_baseline", farm.name) for farm in sheet.project.farms}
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

    def restated(self, before: Mapping[int, MeteredYear], year: MeteredYear) -> Restated:
        return {}


def _power_tco2(flows: Flows) -> Expr:
    """Grid losses count only if the user gives them."""
    return small_scale.power_emissions_tco2(flows, flows.sheet.override("grid_losses_project"))
