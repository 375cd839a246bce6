"""One year's energy quantities, from a plan or from a monitoring period."""

from collections.abc import Sequence
from dataclasses import dataclass

from calculations.schema.base import YearlyValue
from calculations.schema.energy import EnergyFlows
from calculations.trace.expressions import Expr
from calculations.trace.ledger import Sheet, required


@dataclass
class Flows:
    """A plan states full years, which are pro-rated; a period states what was metered in its days."""

    sheet: Sheet
    stated: EnergyFlows
    path: str
    source: str = ""
    full_year: bool = True
    derived_heat_tj: Expr | None = None
    derived_generation_mwh: Expr | None = None

    @property
    def parts(self) -> Sequence["Flows"]:
        """Those of each monitoring period, where these add up several."""
        return [self]

    def amount(
        self, key: str, value: YearlyValue | None, name: str = "", qualifier: str = "", source: str = ""
    ) -> Expr:
        stated = self.sheet.given(key, value, f"{self.path}.{name or key}", source or self.source, qualifier)
        return self.sheet.pro_rata(stated) if self.full_year else stated

    def optional(self, key: str) -> Expr | None:
        value = getattr(self.stated, key)
        return None if value is None else self.amount(key, value)

    def generated_mwh(self) -> Expr | None:
        return self.derived_generation_mwh or self.optional("electricity_generated_mwh")

    def most_generated_mwh(self) -> Expr | None:
        """For where generation raises a deduction."""
        return self.generated_mwh()

    def heat_tj(self) -> Expr | None:
        return self.derived_heat_tj or self.optional("heat_generated_tj")

    def consumed_mwh(self) -> Expr:
        key = "electricity_consumed_mwh"
        return self.amount(
            key, required(self.stated.electricity_consumed_mwh, f"{self.path}.{key}", "even if it is 0")
        )
