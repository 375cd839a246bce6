"""Why the project would not happen without credits (TOOL01)."""

from typing import Annotated, Literal, Self

from pydantic import Field, Strict, model_validator

from calculations.parameters.features import Feature
from calculations.schema.base import (
    REQUIRED,
    Amount,
    Flag,
    Fraction,
    Line,
    Name,
    Number,
    Prose,
    Section,
    Source,
    Year,
    YearlyAmount,
    entry,
    refuse_repeats,
)

ANALYSES = {
    "simple_cost": "Simple cost analysis (option I)",
    "investment_comparison": "Investment comparison (option II)",
    "benchmark": "Benchmark analysis (option III)",
}
BARRIERS = {
    "investment": "Investment",
    "technological": "Technological",
    "prevailing_practice": "Prevailing practice",
    "first_of_its_kind": "Prevailing practice: first of its kind",
    "other": "Other",
}


class CapitalCost(Section):
    name: Name = entry("Item", default=REQUIRED)
    amount: Amount = entry("Amount", default=REQUIRED)
    year: Year = entry("Spent in", default=REQUIRED)
    source: Line = entry("Source", default="")


class YearlyItem(Section):
    name: Name = entry("Item", default=REQUIRED)
    amount: YearlyAmount = entry("Amount", "a year", default=REQUIRED)
    source: Line = entry("Source", default="")


class RunningCost(YearlyItem):
    pass


class Revenue(YearlyItem):
    pass


class Rival(Section):
    name: Name = entry("The alternative", default=REQUIRED)
    npv: Annotated[Number, Field(ge=-1e15, le=1e15)] = entry(
        "Its net present value", note="At the same discount rate.", default=REQUIRED
    )
    source: Source = entry("Source", default=REQUIRED)


class Investment(Section):
    analysis: Literal["simple_cost", "investment_comparison", "benchmark"] = entry(
        "Analysis", default=REQUIRED, labels=ANALYSES
    )
    currency: Annotated[Name, Field(max_length=20)] = entry(
        "Currency", note="Such as USD, or million VND.", default=REQUIRED
    )
    discount_rate: Fraction = entry("Discount rate or benchmark", "fraction", "After tax.", default=REQUIRED)
    lifetime_years: Annotated[int, Strict(), Field(ge=1, le=60)] | None = entry(
        "The plant's lifetime",
        "years",
        "From the day it began. Default: the longest of the crediting period, the depreciation and 10 years.",
    )
    tax_rate: Fraction = entry("Tax on profit", "fraction", default=REQUIRED)
    loss_carry_forward_years: Annotated[int, Strict(), Field(ge=0, le=60)] | None = entry(
        "Losses are carried forward for", "years", "The host country's rule; 0 for none. Default: no limit."
    )
    depreciation_years: Annotated[int, Strict(), Field(ge=1, le=50)] | None = entry(
        "Straight-line depreciation", "years", "Needed where there is tax."
    )
    credit_price: YearlyAmount = entry("Credit price", "per t CO₂e", default=REQUIRED)
    electricity_tariff: YearlyAmount | None = entry(
        "Electricity tariff", "per MWh", "Needed if the project generates any."
    )
    heat_tariff: YearlyAmount | None = entry("Heat tariff", "per TJ", "Needed if the project generates any.")
    residual_value: Amount = entry(
        "Value of the assets at the end",
        note="Their fair value in the last year of the plant's life.",
        default=REQUIRED,
    )
    source: Line = entry("Source of the rates and prices", default="")
    capital_costs: list[CapitalCost] = entry("Capital costs", default=REQUIRED, max_length=50)
    running_costs: list[RunningCost] = entry("Running costs", default=list, max_length=50)
    other_revenues: list[Revenue] = entry("Other revenues", default=list, max_length=50)
    alternative: Rival | None = entry("Compare with", when={"analysis": ["investment_comparison"]})

    @model_validator(mode="after")
    def _items_are_distinct(self) -> Self:
        for key in ("capital_costs", "running_costs", "other_revenues"):
            refuse_repeats(key, [cost.name for cost in getattr(self, key)])
        return self


class Barrier(Section):
    kind: Literal["investment", "technological", "prevailing_practice", "first_of_its_kind", "other"] = entry(
        "Kind", default=REQUIRED, labels=BARRIERS
    )
    description: Prose = entry("How it prevents the project", default=REQUIRED)
    evidence: Source = entry("Evidence", default=REQUIRED)
    spared_alternative: Source = entry("The alternative that it does not prevent", default=REQUIRED)


class SimilarActivity(Section):
    name: Name = entry("Activity", default=REQUIRED)
    distinction: Line = entry("Essential distinction from this project", default="")


class CommonPractice(Section):
    region: Name = entry("Region examined", default=REQUIRED)
    source: Source = entry("Source", default=REQUIRED)
    similar_activities: list[SimilarActivity] = entry(
        "Similar activities without credits", default=list, max_length=200
    )
    conclusion: Prose = entry("Conclusion", default="")


class NoRegulation(Section):
    source: Source = entry("Evidence", default=REQUIRED)
    energy_capacity_mw: Amount | None = entry(
        "Capacity of a type I component", "MW", "It is covered too if under 5 MW."
    )


class Additionality(Section):
    no_regulation: NoRegulation | None = entry(
        "No regulation requires manure methane to be collected and destroyed (paragraph 15)",
        only=Feature.NO_REGULATION_TEST,
    )
    required_by_law: Flag | None = entry("The project is the only alternative that complies with the law")
    investment: Investment | None = entry("Make an investment analysis")
    barriers: list[Barrier] = entry("Barriers", default=list, max_length=50)
    common_practice: CommonPractice | None = entry("Examine common practice")
