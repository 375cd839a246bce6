"""Verra's VMR0016 v1.0: the methane equations of ACM0001 v19, with Verra's tools for electricity."""

from dataclasses import replace

from calculations.metering.metered_year import MeteredYear
from calculations.methodologies.acm0001 import v19
from calculations.parameters.version_data import data_beside
from calculations.tools.flows import Flows
from calculations.tools.verra_electricity import consumed_tco2, displaced_tco2
from calculations.trace.expressions import Expr
from calculations.trace.ledger import Sheet


class Vmr0016(v19.Acm0001V19):
    def electricity_tco2(self, flows: Flows, year: MeteredYear | None) -> tuple[Expr | None, Expr]:
        sheet, generated = flows.sheet, flows.generated_mwh()
        sheet.ledger.doubt("vmr0016_equations")
        if generated and generated.value:
            _report_capacity(year.own.sheet if year else sheet, year)
        return displaced_tco2(sheet, generated), consumed_tco2(sheet, flows.consumed_mwh())

    def own_consumption_tco2(self, year: MeteredYear) -> Expr:
        return consumed_tco2(year.own.sheet, year.own.flows.consumed_mwh())


def _report_capacity(sheet: Sheet, year: MeteredYear | None) -> None:
    """A period's own figure, or else the design's."""
    key, project = "installed_capacity_mw", sheet.project
    if year and year.period.installed_capacity_mw is not None:
        sheet.measured(key, year.period.installed_capacity_mw, "Stated for this monitoring period")
    elif (capacity_mw := project.installed_capacity_mw) is not None:
        sheet.measured(key, capacity_mw, "As designed")
    else:
        message = "The project generates electricity, but its installed capacity is not given."
        sheet.ledger.flag("capacity_unreported", message, f"energy.{key}")


VERSION = replace(v19.VERSION, parameters=data_beside(__file__), equations=Vmr0016())
