"""The years in which the plant runs, and the energy that it yields in them, whether or not they earn credits."""

from datetime import date, timedelta

from calculations import limits
from calculations.errors import InputError
from calculations.methodologies.acm0001.planned_gas import boiler_output_tj, engine_output_mwh
from calculations.methodologies.operation_start import operation_start
from calculations.parameters.features import Feature
from calculations.schema.additionality import Investment
from calculations.schema.base import Span, YearlyValue, months_after
from calculations.tools.flows import Flows
from calculations.trace.expressions import Expr
from calculations.trace.figures import EX_ANTE, PLANT_LIFE
from calculations.trace.ledger import Ledger, Sheet, required

SHORTEST_YEARS = 10


def plant_life(ledger: Ledger, stated: Investment) -> Span:
    """The lifetime; without one, the longest of the crediting period, the depreciation and ten years."""
    start, period = operation_start(ledger), ledger.project.crediting_period
    if start > period.end:
        raise InputError(f"Lies after the crediting period, which ends on {period.end}.", "operation_start")
    years = stated.lifetime_years or max(stated.depreciation_years or 0, SHORTEST_YEARS)
    end = months_after(start, 12 * years) - timedelta(1)
    if stated.lifetime_years is None:
        end = max(end, period.end)
    # An inferred start may lie before the first day that a project file can state.
    return Span.model_construct(start=start, end=min(end, date(limits.LAST_YEAR, 12, 31)))


class LifeSheet(Sheet):
    """A year of the plant's life, which may lie outside the crediting period and its yearly tables."""

    def given(
        self, key: str, value: YearlyValue | None, path: str, source: str = "", qualifier: str = ""
    ) -> Expr:
        """A table's last value continues, and its first serves the years before the crediting period."""
        year, credited = self.calendar_year, self.project.crediting_period.years
        is_table = isinstance(value, dict)
        if isinstance(value, dict) and value and (year > max(value) or year not in credited):
            year = max((listed for listed in value if listed <= year), default=min(value))
        # What the forecast uses too stays one figure, and so one cell of the workbook.
        scope = self.scope if is_table and year not in credited else EX_ANTE
        return Sheet(self.ledger, scope, year).given(key, value, path, source, qualifier)


def energy_sold(ledger: Ledger, life: Span, year: int) -> dict[str, Expr | None]:
    """Electricity in MWh and heat in TJ, for the days of this year on which the plant runs."""
    plan, period = required(ledger.project.plan, "plan"), ledger.project.crediting_period
    is_forecast = life.within(year) == period.within(year)
    sheet = (
        Sheet.over(ledger, EX_ANTE, life.within(year))
        if is_forecast
        else LifeSheet.over(ledger, PLANT_LIFE, life.within(year))
    )
    flows = Flows(sheet, plan, "plan", plan.source)
    if plan.engines and "engine_yield" in ledger.version.terms:
        flows.derived_generation_mwh = (
            sheet.find("electricity_generated_mwh") if is_forecast else engine_output_mwh(sheet, plan.engines)
        )
    equipment, investment = ledger.project.energy.heat_equipment, ledger.project.additionality.investment
    has_price = investment is not None and investment.heat_tariff is not None
    by_methane = ledger.version.has(Feature.HEAT_AND_GAS_SUPPLY) and plan.heat_generated_tj is None
    if equipment and plan.boiler_share and has_price and by_methane:
        flows.derived_heat_tj = boiler_output_tj(sheet, equipment)
    return {"electricity": flows.generated_mwh(), "heat": flows.heat_tj()}
