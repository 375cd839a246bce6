"""Why the project would not happen without credits (TOOL01, TOOL24, TOOL27 and VT0009)."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, Strict, model_validator

from calculations import parameters
from calculations.parameters.features import Feature
from calculations.schema.base import (
    REQUIRED,
    Amount,
    Day,
    Flag,
    Fraction,
    KeyProblemError,
    Line,
    Name,
    Number,
    Positive,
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
RETURNS = {"project": "Project IRR", "equity": "Equity IRR"}
DIFFERENCES = {
    "fuel": "Energy source or fuel",
    "feedstock": "Feedstock",
    "size": "Size class",
    "investment_climate": "Investment climate",
    "unit_cost": "Unit cost, by 20% or more",
    "other": "Another feature",
}
MANDATES = {
    "none": "No law mandates the activity",
    "high_income": "A law mandates it, in a high-income country",
    "enforced": "A law mandates it elsewhere, and is systematically enforced",
    "unenforced": "A law mandates it elsewhere, but is not systematically enforced",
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


class Debt(Section):
    interest_rate: Fraction = entry(
        "Interest rate", "fraction", "Before tax. Real or nominal, as the cash flow is.", default=REQUIRED
    )
    source: Source = entry("Source", default=REQUIRED)
    share: Fraction | None = entry(
        "Share of the capital", "fraction", "Default: 0.5 (TOOL27 v6, paragraphs 26 and 27)."
    )
    repayment_years: Annotated[int, Strict(), Field(ge=1, le=50)] | None = entry(
        "Repaid over", "years", "In equal parts. Needed for an equity IRR."
    )


def _listed_country(name: str) -> str:
    if name not in parameters.load("cost_of_equity")["countries"]:
        raise ValueError("Should be a country as TOOL27's appendix spells it, such as Viet Nam.")
    return name


class CostOfEquity(Section):
    basis: Literal["stated", "default"] = entry(
        "Taken from",
        default="stated",
        labels={"stated": "A current source", "default": "TOOL27's default of July 2015"},
    )
    rate: Fraction | None = entry("Cost of equity", "fraction", "After tax.", when={"basis": ["stated"]})
    country: Annotated[Name, AfterValidator(_listed_country)] | None = entry(
        "Host country",
        note="The table dates from July 2015 and has since been revised. Use the current value if you can.",
        when={"basis": ["default"]},
        suggest="equity_countries",
    )
    agriculture: Flag = entry(
        "Take the rate for agriculture, 0.5 points below that for waste and energy",
        default=False,
        only=Feature.FARMS,
        when={"basis": ["default"]},
    )
    inflation: Fraction | None = entry(
        "Inflation to add",
        "fraction",
        "Where the rate is real, as the default is, and the cash flow nominal.",
    )
    source: Line = entry("Source of the rate and the inflation", default="")

    @model_validator(mode="after")
    def _is_given_and_sourced(self) -> Self:
        needed = "rate" if self.basis == "stated" else "country"
        if getattr(self, needed) is None:
            raise KeyProblemError(needed, "Required, but not given.")
        if (self.rate is not None or self.inflation) and not self.source:
            raise KeyProblemError("source", "Required, but not given.")
        return self


class Investment(Section):
    analysis: Literal["simple_cost", "investment_comparison", "benchmark"] = entry(
        "Analysis", default=REQUIRED, labels=ANALYSES
    )
    currency: Annotated[Name, Field(max_length=20)] = entry(
        "Currency", note="Such as USD, or million VND.", default=REQUIRED
    )
    discount_rate: Fraction | None = entry("Discount rate or benchmark", "fraction", "After tax.")
    irr: Literal["project", "equity"] = entry(
        "Return",
        note="A project IRR leaves loans out. An equity IRR counts only equity as outlay, and services the debt.",
        default="project",
        labels=RETURNS,
        only=Feature.FINANCED_RETURNS,
    )
    cost_of_equity: CostOfEquity | None = entry(
        "Build the benchmark from the cost of equity, in place of the rate above",
        note="For a project IRR it is weighted with the debt's interest (WACC).",
        only=Feature.FINANCED_RETURNS,
    )
    debt: Debt | None = entry(
        "Debt",
        note="Needed for a WACC or an equity IRR. Give a share of 0 if there is none.",
        only=Feature.FINANCED_RETURNS,
    )
    decided_on: Day | None = entry(
        "The investment was decided on",
        note="Use the figures known on that day. What was spent before it is sunk.",
        only=Feature.FINANCED_RETURNS,
    )
    decision_evidence: Line = entry(
        "Where management and lenders saw these figures", default="", only=Feature.VERRA_ADDITIONALITY
    )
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

    @model_validator(mode="after")
    def _has_one_benchmark(self) -> Self:
        if self.discount_rate is None and self.cost_of_equity is None:
            raise KeyProblemError("discount_rate", "Required, but not given.")
        if self.discount_rate is not None and self.cost_of_equity:
            raise KeyProblemError("discount_rate", "Give either this or the cost of equity, not both.")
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
    capacity: Positive | None = entry("Capacity", only=Feature.COUNTED_PRACTICE)
    started_on: Day | None = entry("Running since", only=Feature.COUNTED_PRACTICE)
    seeks_credits: Flag | None = entry("Registered, or on its way", only=Feature.COUNTED_PRACTICE)
    difference: Literal["fuel", "feedstock", "size", "investment_climate", "unit_cost", "other"] | None = (
        entry("Differs in", labels=DIFFERENCES, only=Feature.COUNTED_PRACTICE)
    )
    distinction: Line = entry("Essential distinction from this project", default="")

    @model_validator(mode="after")
    def _difference_is_explained(self) -> Self:
        if self.difference and not self.distinction:
            raise KeyProblemError("distinction", "Say how it differs.")
        return self


class CommonPractice(Section):
    region: Name = entry("Region examined", default=REQUIRED)
    source: Source = entry("Source", default=REQUIRED)
    capacity: Positive | None = entry(
        "This project's capacity or output",
        note="Plants within 50% of it count. Default: the installed capacity, if the unit is MW.",
        only=Feature.COUNTED_PRACTICE,
    )
    capacity_unit: Annotated[Name, Field(max_length=20)] = entry(
        "Unit of every capacity", default="MW", only=Feature.COUNTED_PRACTICE
    )
    running_before: Day | None = entry(
        "Plants count if running before",
        note="The project's start, or the publication of its design document if that is earlier.",
        only=Feature.COUNTED_PRACTICE,
    )
    similar_activities: list[SimilarActivity] = entry("Similar activities", default=list, max_length=200)
    conclusion: Prose = entry("Conclusion", default="")


class NoRegulation(Section):
    source: Source = entry("Evidence", default=REQUIRED)
    energy_capacity_mw: Amount | None = entry(
        "Capacity of a type I component", "MW", "It is covered too if under 5 MW."
    )


class PositiveList(Section):
    only_vented_or_flared: Flag = entry(
        "Before the project the gas was, or would have been, only vented or flared", default=REQUIRED
    )
    source: Source = entry(
        "Evidence on the gas", note="What shows that the gas was not used.", default=REQUIRED
    )


class FirstOfItsKind(Section):
    region: Name = entry("Region examined", default=REQUIRED)
    source: Source = entry("Evidence", default=REQUIRED)


class LegalTest(Section):
    mandate: Literal["none", "high_income", "enforced", "unenforced"] = entry(
        "The law", default=REQUIRED, labels=MANDATES
    )
    source: Source = entry(
        "Evidence on the law", note="The laws or the opinion that you checked.", default=REQUIRED
    )
    provides_for_credits: Flag = entry(
        "That law provides for carbon credits", default=False, when={"mandate": ["high_income", "enforced"]}
    )


class Additionality(Section):
    legal_test: LegalTest | None = entry("Take the VCS's legal test", only=Feature.LEGAL_TEST)
    positive_list: PositiveList | None = entry(
        "Use the simplified procedure (the positive list)",
        note="For flaring, heat, or power up to 10 MW.",
        only=Feature.POSITIVE_LIST,
    )
    first_of_its_kind: FirstOfItsKind | None = entry(
        "The project is the first of its kind", only=Feature.FIRST_OF_ITS_KIND
    )
    alternatives: Prose = entry(
        "Realistic alternatives, and whether each is lawful", default="", only=Feature.FINANCED_RETURNS
    )
    no_regulation: NoRegulation | None = entry(
        "No regulation requires manure methane to be collected and destroyed (paragraph 15)",
        only=Feature.NO_REGULATION_TEST,
    )
    required_by_law: Flag | None = entry("The project is the only alternative that complies with the law")
    investment: Investment | None = entry("Make an investment analysis")
    barriers: list[Barrier] = entry("Barriers", default=list, max_length=50)
    common_practice: CommonPractice | None = entry("Examine common practice")
