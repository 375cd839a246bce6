"""The project's cash flow over the plant's life, with and without credits."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass, field

from calculations.assessment.financing import PATH, Loan, benchmark, is_equity_return
from calculations.assessment.plant_life import LifeSheet, energy_sold, plant_life
from calculations.errors import InputError
from calculations.schema.additionality import Investment, YearlyItem
from calculations.trace.expressions import Expr, if_greater, maximum, minimum, number, total
from calculations.trace.figures import EX_ANTE
from calculations.trace.ledger import Ledger, Sheet, required
from calculations.trace.reporting import recorded

SCOPE = "investment"
CASES = ("without_credits", "with_credits")
CAPITAL, RUNNING, REVENUE = "Capital cost", "Running cost", "Revenue"
_LEAD_YEARS = 10


@dataclass
class CashItem:
    """A cost or revenue, with its yearly amounts."""

    kind: str
    amounts: list[float] = field(default_factory=list)

    @property
    def is_cost(self) -> bool:
        return self.kind != REVENUE


class CashFlow:
    """By calendar year, from the first capital cost to the end of the plant's life, discounted to the first."""

    def __init__(self, ledger: Ledger, stated: Investment) -> None:
        self.ledger, self.stated, self.period = ledger, stated, ledger.project.crediting_period
        self.life = plant_life(ledger, stated)
        earliest, last = min(self.life.start, self.period.start).year - _LEAD_YEARS, self.life.end.year
        for n, cost in enumerate(required(stated.capital_costs or None, f"{PATH}.capital_costs")):
            if not earliest <= cost.year <= last:
                message = f"Should lie from {earliest} to {last}, the last year of the plant's life."
                raise InputError(message, f"{PATH}.capital_costs.{n}.year")
        self.years = range(
            min(self.period.start.year, *(cost.year for cost in stated.capital_costs)), last + 1
        )
        self.items: dict[str, CashItem] = {}
        self.sheets = [LifeSheet(ledger, SCOPE, year, self.life.days_in(year)) for year in self.years]
        whole = Sheet(ledger, SCOPE)
        self.rate = benchmark(whole, stated)
        self.loan = (
            Loan(whole, stated, self.life.start.year, last) if is_equity_return(ledger, stated) else None
        )
        for sheet in self.sheets:
            self._record_year(sheet)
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

    def _item(self, kind: str, name: str, amount: Expr) -> Expr:
        self.items.setdefault(f"{kind}: {name}", CashItem(kind)).amounts.append(amount.value)
        return amount

    def _listed(self, sheet: Sheet, key: str, items: Sequence[YearlyItem], kind: str) -> list[Expr]:
        amounts = []
        for n, item in enumerate(items):
            given = sheet.given(key, item.amount, f"{PATH}.{key}s.{n}.amount", item.source, item.name)
            amounts.append(self._item(kind, item.name, sheet.pro_rata(given)))
        return amounts

    def _revenues(self, sheet: Sheet) -> list[Expr]:
        revenues = []
        for name, output in energy_sold(self.ledger, self.life, sheet.calendar_year).items():
            if output and output.value:
                revenue = sheet.derive(f"{name}_revenue", output * self._given(sheet, f"{name}_tariff"))
                revenues.append(self._item(REVENUE, name, revenue))
        return revenues + self._listed(sheet, "other_revenue", self.stated.other_revenues, REVENUE)

    def _credits_sold(self, sheet: Sheet) -> Expr | None:
        """Only days that lie both in the crediting period and in the plant's life earn any."""
        year = sheet.calendar_year
        firsts, lasts = zip(self.period.within(year), self.life.within(year), strict=True)
        if (days := (min(lasts) - max(firsts)).days + 1) <= 0:
            return None
        reductions = maximum(0, recorded(Sheet(self.ledger, EX_ANTE, year), "reported_reductions"))
        if days < self.period.days_in(year):
            reductions = reductions * days / self.period.days_in(year)
        return reductions * self._given(sheet, "credit_price")

    def _capital(self, sheet: Sheet) -> tuple[list[Expr], list[Expr]]:
        """What is spent this year, and what is written off. Writing off starts with operation."""
        spent, written_off = [], []
        for n, cost in enumerate(self.stated.capital_costs):
            amount = sheet.given(
                "capital_cost", cost.amount, f"{PATH}.capital_costs.{n}.amount", cost.source, cost.name
            )
            if cost.year == sheet.year:
                spent.append(self._item(CAPITAL, cost.name, amount))
            in_use = sheet.days and cost.year <= sheet.calendar_year
            if in_use and (self.stated.tax_rate or self.stated.depreciation_years):
                life = self._given(sheet, "depreciation_years")
                earlier = range(cost.year, sheet.calendar_year)
                age = sum(self.life.days_in(year) / (365 + calendar.isleap(year)) for year in earlier)
                written_off.append(amount / life * minimum(sheet.pro_rata(number(1)), maximum(0, life - age)))
        return spent, written_off

    def _tax(self, sheet: Sheet, case: str, profit: Expr) -> Expr:
        """Earlier losses are set against the profit first, and what is left of them is carried on."""
        so_far = self.sheets[: sheet.calendar_year - self.years[0] + 1]
        carried_in = recorded(so_far[-2], f"loss_carried_{case}") if len(so_far) > 1 else number(0)
        carried_on = maximum(0, carried_in - profit)
        if self.stated.loss_carry_forward_years is not None:
            # The oldest loss is used first, so what is left is at most the losses that have not yet lapsed.
            limit = self._given(sheet, "loss_carry_forward_years")
            sheet.derive(f"loss_{case}", maximum(0, 0 - profit))
            recent = (
                if_greater(limit, age, recorded(earlier, f"loss_{case}"), 0)
                for age, earlier in enumerate(reversed(so_far))
            )
            carried_on = minimum(carried_on, total(recent))
        sheet.derive(f"loss_carried_{case}", carried_on)
        return sheet.derive(f"tax_{case}", self._given(sheet, "tax_rate") * maximum(0, profit - carried_in))

    def _record_year(self, sheet: Sheet) -> None:
        operating = sheet.days > 0
        spent, written_off = self._capital(sheet)
        capital = sheet.derive("capital_spent", total(spent))
        revenue = sheet.derive("revenue", total(self._revenues(sheet) if operating else []))
        running = self._listed(sheet, "running_cost", self.stated.running_costs if operating else [], RUNNING)
        costs = sheet.derive("running_costs", total(running))
        depreciation = sheet.derive("depreciation", total(written_off))
        credits = sheet.derive("credit_revenue", total([self._credits_sold(sheet)]))
        discount = (1 + self.rate) ** (sheet.calendar_year - self.years[0])
        outlay, profit_equation, flow_equation = capital, "", ""
        if self.loan:
            interest, borrowed = self.loan.record_year(sheet, capital)
            costs, outlay = costs + interest, capital - borrowed
            profit_equation, flow_equation = "equity_profit", "equity_cash_flow"
        for case, income in zip(CASES, (revenue, revenue + credits), strict=True):
            profit = sheet.derive(f"profit_{case}", income - costs - depreciation, equation=profit_equation)
            flow = income - costs - self._tax(sheet, case, profit) - outlay
            if sheet.year == self.years[-1]:
                flow += self._given(sheet, "residual_value")
            flow = sheet.derive(f"cash_flow_{case}", flow, equation=flow_equation)
            sheet.derive(f"discounted_{case}", flow / discount)
