"""AMS-III.D v12: ex post, the methane destroyed less project emissions, capped at the ex-ante baseline."""

from collections.abc import Sequence

from calculations.ams_iii_d import small_scale
from calculations.ams_iii_d.baseline import herds_of
from calculations.ams_iii_d.checks import check_monitored_year, check_year
from calculations.expressions import Expr, minimum, total
from calculations.ledger import Sheet, required
from calculations.metering.metered_year import MeteredYear
from calculations.submitted import submitted_for_days
from calculations.tools.flows import Flows
from calculations.tools.gwp import gwp


class AmsV12:
    def ex_ante(self, sheets: Sequence[Sheet]) -> None:
        for sheet in sheets:
            plan = required(sheet.project.plan, "plan")
            flows, herds = Flows(sheet, plan, "plan", plan.source), herds_of(sheet)
            small_scale.close_planned_year(sheet, herds.baseline_tco2e(), _project_tco2(flows))
            check_year(flows, herds.potential_t())

    def ex_post(self, years: Sequence[MeteredYear]) -> None:
        for year in years:
            sheet = year.sheet
            destroyed_t = sheet.derive("methane_destroyed_t", total(one.destroyed_t for one in year.devices))
            destroyed = sheet.derive("destroyed_tco2e", destroyed_t * gwp(sheet))
            cap, project = herds_of(sheet).baseline_tco2e(), _project_tco2(year.flows)
            # Paragraph 10 caps at the PDD's figure, so a later draft with more animals cannot raise it.
            cap = submitted_for_days(sheet, "baseline_tco2e") or cap
            small_scale.flag_cap(sheet, destroyed.value - project.value, cap.value)
            baseline = sheet.derive("unlimited_baseline", minimum(destroyed, cap + project), ruling="v12 cap")
            small_scale.close_monitored_year(sheet, baseline, project)
            check_monitored_year(year)


def _project_tco2(flows: Flows) -> Expr:
    """Grid losses count only if the user gives them."""
    small_scale.record_type_i(flows)
    return small_scale.power_emissions_tco2(flows, flows.sheet.override("grid_losses_project"))
