"""What an investment analysis takes for granted, in the words that its page and documents share."""

from calculations.result import InvestmentResult
from calculations.schema.additionality import Investment


def assumptions(stated: Investment, result: InvestmentResult) -> list[str]:
    if result.operation_end is None:
        return ["The cash flow ends with the crediting period.", "Losses are not carried forward."]
    if stated.lifetime_years:
        life = f"its lifetime of {_years(stated.lifetime_years)}"
    else:
        life = "no lifetime is given, so the longest of the crediting period, the depreciation and ten years"
    return [
        f"The plant runs from {result.operation_start} to {result.operation_end}: {life}.",
        "Credits come only in the crediting period; gas, energy and costs go on.",
        "A yearly table's last value continues, and its first serves any years before the crediting period.",
        _losses(stated.loss_carry_forward_years),
        *_financing(stated, result),
    ]


def _financing(stated: Investment, result: InvestmentResult) -> list[str]:
    if result.irr_kind is None or stated.analysis == "simple_cost":
        return []
    listed = ["The project IRR leaves out loans and interest, also in the tax."]
    if result.irr_kind == "equity":
        listed = [
            "The equity IRR counts only equity as outlay. Interest is on the debt of the year before, and lowers tax.",
            "Debt is repaid in equal parts, from the year after it is drawn but not before operation.",
        ]
    if stated.cost_of_equity and stated.cost_of_equity.country and stated.cost_of_equity.inflation is None:
        listed.append("The default cost of equity is real, so prices and interest are taken as real too.")
    return listed


def _losses(limit_years: int | None) -> str:
    if limit_years is None:
        return "Losses are carried forward without limit."
    if limit_years == 0:
        return "Losses are not carried forward."
    return f"Losses are carried forward for {_years(limit_years)}, the oldest being used first."


def _years(count: int) -> str:
    return "1 year" if count == 1 else f"{count} years"
