"""The project's cash flow with and without credits, from the forecast's own yearly figures."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass, field

from calculations.errors import InputError
from calculations.expressions import Expr, maximum, minimum, number, total
from calculations.ledger import Ledger, Sheet, required
from calculations.reporting import recorded
from calculations.schema.additionality import Investment, YearlyItem
from calculations.schema.base import YearlyValue
from calculations.tools.flows import Flows
from calculations.trace import EX_ANTE

SCOPE = "investment"
PATH = "additionality.investment"
CASES = ("without_credits", "with_credits")
CAPITAL, RUNNING, REVENUE = "Capital cost", "Running cost", "Revenue"


@dataclass
class CashItem:
    """A cost or revenue: its yearly amounts, and the inputs that scale it."""

    kind: str
    amounts: list[float] = field(default_factory=list)
    inputs: set[str] = field(default_factory=set)

    @property
    def is_cost(self) -> bool:
        return self.kind != REVENUE


class CashFlow:
    """By calendar year, from the first capital cost to the end of the crediting period, discounted to the first."""

    def __init__(self, ledger: Ledger, stated: Investment) -> None:
        self.ledger, self.stated, self.period = ledger, stated, ledger.project.crediting_period
        for n, cost in enumerate(required(stated.capital_costs or None, f"{PATH}.capital_costs")):
            if not self.period.start.year - 10 <= cost.year <= self.period.end.year:
                raise InputError(
                    "Should lie in the crediting period, or up to 10 years before.",
                    f"{PATH}.capital_costs.{n}.year",
                )
        self.years = range(
            min(self.period.start.year, *(cost.year for cost in stated.capital_costs)),
            self.period.end.year + 1,
        )
        self.items: dict[str, CashItem] = {}
        self.sheets = [Sheet(ledger, SCOPE, year, self.period.days_in(year)) for year in self.years]
        for sheet in self.sheets:
            self._record_year(sheet)
        whole = Sheet(ledger, SCOPE)
        self.npv = {
            case: whole.derive(
                f"npv_{case}", total(recorded(sheet, f"discounted_{case}") for sheet in self.sheets)
            )
            for case in CASES
        }

    def flows(self, case: str) -> list[Expr]:
        return [recorded(sheet, f"cash_flow_{case}") for sheet in self.sheets]

    def summed(self, key: str) -> float:
        return sum(recorded(sheet, key).value for sheet in self.sheets)

    def _given(self, sheet: Sheet, key: str) -> Expr:
        return sheet.given(key, getattr(self.stated, key), f"{PATH}.{key}", self.stated.source)

    def _item(self, kind: str, name: str, amount: Expr, scaled_by: Expr) -> Expr:
        item = self.items.setdefault(f"{kind}: {name}", CashItem(kind))
        item.amounts.append(amount.value)
        item.inputs.add(str(scaled_by.node))
        return amount

    def _listed(self, sheet: Sheet, key: str, items: Sequence[YearlyItem], kind: str) -> list[Expr]:
        amounts = []
        for n, item in enumerate(items):
            stated: YearlyValue = item.amount
            given = sheet.given(key, stated, f"{PATH}.{key}s.{n}.amount", item.source, item.name)
            amounts.append(self._item(kind, item.name, sheet.pro_rata(given), given))
        return amounts

    def _revenues(self, sheet: Sheet) -> list[Expr]:
        plan, forecast = (
            required(sheet.project.plan, "plan"),
            Sheet(self.ledger, EX_ANTE, sheet.year, sheet.days),
        )
        flows = Flows(forecast, plan, "plan", plan.source)
        derived_mwh = forecast.find("electricity_generated_mwh") if plan.engines else None
        outputs = {"electricity": derived_mwh or flows.generated_mwh(), "heat": flows.heat_tj()}
        revenues = []
        for name, output in outputs.items():
            if output and output.value:
                tariff = self._given(sheet, f"{name}_tariff")
                revenue = sheet.derive(f"{name}_revenue", output * tariff)
                revenues.append(self._item(REVENUE, name, revenue, tariff))
        return revenues + self._listed(sheet, "other_revenue", self.stated.other_revenues, REVENUE)

    def _capital(self, sheet: Sheet) -> tuple[list[Expr], list[Expr]]:
        """What is spent this year, and what is written off. Writing off starts with operation."""
        spent, written_off = [], []
        for n, cost in enumerate(self.stated.capital_costs):
            amount = sheet.given(
                "capital_cost", cost.amount, f"{PATH}.capital_costs.{n}.amount", cost.source, cost.name
            )
            if cost.year == sheet.year:
                spent.append(self._item(CAPITAL, cost.name, amount, amount))
            in_use = sheet.days and cost.year <= sheet.calendar_year
            if in_use and (self.stated.tax_rate or self.stated.depreciation_years):
                life = self._given(sheet, "depreciation_years")
                earlier = range(cost.year, sheet.calendar_year)
                age = sum(self.period.days_in(year) / (365 + calendar.isleap(year)) for year in earlier)
                written_off.append(amount / life * minimum(sheet.pro_rata(number(1)), maximum(0, life - age)))
        return spent, written_off

    def _record_year(self, sheet: Sheet) -> None:
        operating = sheet.days > 0
        spent, written_off = self._capital(sheet)
        capital = sheet.derive("capital_spent", total(spent))
        revenue = sheet.derive("revenue", total(self._revenues(sheet) if operating else []))
        running = self._listed(sheet, "running_cost", self.stated.running_costs if operating else [], RUNNING)
        costs, depreciation = (
            sheet.derive("running_costs", total(running)),
            sheet.derive("depreciation", total(written_off)),
        )
        sold = None
        if operating:
            reductions = recorded(Sheet(self.ledger, EX_ANTE, sheet.year), "reported_reductions")
            sold = maximum(0, reductions) * self._given(sheet, "credit_price")
        credits = sheet.derive("credit_revenue", total([sold]))
        discount = (1 + self._given(sheet, "discount_rate")) ** (sheet.calendar_year - self.years[0])
        for case, income in zip(CASES, (revenue, revenue + credits), strict=True):
            tax = sheet.derive(
                f"tax_{case}", self._given(sheet, "tax_rate") * maximum(0, income - costs - depreciation)
            )
            flow = income - costs - tax - capital
            if sheet.year == self.years[-1]:
                flow += self._given(sheet, "residual_value")
            sheet.derive(f"discounted_{case}", sheet.derive(f"cash_flow_{case}", flow) / discount)
