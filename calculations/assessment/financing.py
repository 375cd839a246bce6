"""How the project is paid for: the benchmark that it faces, and the debt that equity services (TOOL27)."""

from calculations import parameters
from calculations.parameters import Default
from calculations.parameters.features import Feature
from calculations.schema.additionality import CostOfEquity, Investment
from calculations.trace.expressions import Expr, if_greater, number, total
from calculations.trace.ledger import Ledger, Sheet, required

PATH = "additionality.investment"


def is_equity_return(ledger: Ledger, stated: Investment) -> bool:
    return ledger.version.has(Feature.FINANCED_RETURNS) and stated.irr == "equity"


def benchmark(sheet: Sheet, stated: Investment) -> Expr:
    """The rate stated; or else the cost of equity, weighted with the debt's for a project IRR."""
    if stated.cost_of_equity is None or not sheet.ledger.version.has(Feature.FINANCED_RETURNS):
        return sheet.given("discount_rate", stated.discount_rate, f"{PATH}.discount_rate", stated.source)
    equity = _cost_of_equity(sheet, stated.cost_of_equity)
    if stated.irr == "equity":
        return equity
    share, interest_rate = _terms_of_debt(sheet, stated, "for a weighted cost of capital")
    tax_rate = sheet.given("tax_rate", stated.tax_rate, f"{PATH}.tax_rate", stated.source)
    return sheet.derive("wacc", equity * (1 - share) + interest_rate * share * (1 - tax_rate))


def _cost_of_equity(sheet: Sheet, stated: CostOfEquity) -> Expr:
    path = f"{PATH}.cost_of_equity"
    if stated.country is None:
        rate = sheet.given("cost_of_equity", stated.rate, f"{path}.rate", stated.source)
    else:
        table = parameters.load("cost_of_equity")
        value, group = table["countries"][stated.country], "energy and waste"
        if stated.agriculture and sheet.ledger.version.has(Feature.FARMS):
            value, group = round(value - table["agriculture_discount"], 4), "agriculture"
        source = f"{table['source']}: {stated.country}, {group}, in real terms"
        rate = sheet.default("cost_of_equity", Default(value, source))
    if stated.inflation is None:
        return rate
    inflation = sheet.given("inflation", stated.inflation, f"{path}.inflation", stated.source)
    return sheet.derive("nominal_cost_of_equity", rate + inflation)


def _terms_of_debt(sheet: Sheet, stated: Investment, why: str) -> tuple[Expr, Expr]:
    """Its share of the capital, and its interest rate."""
    path = f"{PATH}.debt"
    debt = required(stated.debt, path, why)
    if debt.share is None:
        share = sheet.default("debt_share")
    else:
        share = sheet.given("debt_share", debt.share, f"{path}.share", debt.source)
    return share, sheet.given("interest_rate", debt.interest_rate, f"{path}.interest_rate", debt.source)


class Loan:
    """The debt's share of each capital cost, followed year by year."""

    def __init__(self, sheet: Sheet, stated: Investment, first_operating_year: int, last_year: int) -> None:
        why = "for an equity IRR"
        self.share, self.interest_rate = _terms_of_debt(sheet, stated, why)
        debt, path = required(stated.debt, f"{PATH}.debt"), f"{PATH}.debt.repayment_years"
        self.term = number(1)
        if self.share.value or debt.repayment_years:
            self.term = sheet.given(
                "repayment_years", required(debt.repayment_years, path, why), path, debt.source
            )
        self.first_operating_year, self.last_year = first_operating_year, last_year
        self.owed = number(0)
        self.drawings: list[tuple[int, Expr]] = []
        """Each with the year of its first instalment."""

    def record_year(self, sheet: Sheet, capital: Expr) -> tuple[Expr, Expr]:
        """The interest, and what is drawn less what is repaid. Years must come in order."""
        year = sheet.calendar_year
        drawn = sheet.derive("debt_drawn", self.share * capital)
        if capital.value:
            self.drawings.append((max(year + 1, self.first_operating_year), drawn))
        interest = sheet.derive("interest", self.interest_rate * self.owed)
        instalments = total(
            if_greater(self.term, year - first, amount / self.term, 0)
            for first, amount in self.drawings
            if first <= year
        )
        repaid = sheet.derive("debt_repaid", self.owed + drawn if year == self.last_year else instalments)
        self.owed = sheet.derive("debt_owed", self.owed + drawn - repaid)
        return interest, drawn - repaid
