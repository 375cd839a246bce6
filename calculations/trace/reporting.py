"""From full precision to the printed table: the rounding rule, totals and averages."""

from collections.abc import Sequence
from datetime import date, timedelta

from calculations.result import COLUMNS, FarmResult, Forecast, Reported, YearResult
from calculations.schema.base import Span
from calculations.trace.expressions import Expr, Operand, round_down, round_up, total
from calculations.trace.ledger import Sheet

_OPTIONAL_FIGURES = [name for name, field in YearResult.model_fields.items() if not field.is_required()]


def close_year(
    sheet: Sheet, baseline: Operand, project: Operand, leakage: Operand = 0, equation: str = ""
) -> None:
    """Record a year's four columns, unrounded and as reported."""
    record_columns(sheet, baseline, project, leakage, equation)
    round_year(sheet)


def record_columns(
    sheet: Sheet, baseline: Operand, project: Operand, leakage: Operand = 0, equation: str = ""
) -> None:
    baseline = sheet.derive("baseline_tco2e", baseline, equation=equation)
    project = sheet.derive("project_tco2e", project, equation=equation)
    leakage = sheet.derive("leakage_tco2e", leakage)
    sheet.derive("reductions_tco2e", baseline - project - leakage, equation=equation)


def round_year(sheet: Sheet) -> None:
    baseline, project, leakage = (recorded(sheet, f"{column}_tco2e") for column in COLUMNS[:3])
    reported = (
        sheet.derive("reported_baseline", round_down(baseline), ruling="rounding")
        - sheet.derive("reported_project", round_up(project), ruling="rounding")
        - sheet.derive("reported_leakage", round_up(leakage), ruling="rounding")
    )
    sheet.derive("reported_reductions", reported, ruling="rounding")
    if reported.value < 0:
        message = f"The reductions of {sheet.year} are negative: {reported.value:,.0f} t CO₂e."
        sheet.flag(
            "negative_reductions", message, about=f"{sheet.scope}.{sheet.year}", tonnes=-reported.value
        )


def recorded(sheet: Sheet, key: str, qualifier: str = "") -> Expr:
    figure = sheet.find(key, qualifier)
    assert figure, f"{key} was not recorded"
    return figure


def year_result(sheet: Sheet) -> YearResult:
    figures = {key: figure.value for key in _OPTIONAL_FIGURES if (figure := sheet.find(key))}
    figures |= {f"{column}_tco2e": recorded(sheet, f"{column}_tco2e").value for column in COLUMNS}
    return YearResult(
        year=sheet.calendar_year, days=sheet.days, reported=_columns(sheet, "reported"), **figures
    )


def record_totals(sheets: Sequence[Sheet]) -> Reported:
    whole = Sheet(sheets[0].ledger, sheets[0].scope)
    for column in COLUMNS:
        whole.derive(
            f"total_{column}",
            total(recorded(sheet, f"reported_{column}") for sheet in sheets),
            ruling="rounding",
        )
    return _columns(whole, "total")


def farm_results(sheets: Sequence[Sheet], totals: Reported) -> list[FarmResult] | None:
    baselines = {
        farm.name: {
            sheet.calendar_year: figure.value
            for sheet in sheets
            if (figure := sheet.find("farm_baseline", farm.name))
        }
        for farm in sheets[0].project.farms
    }
    if not any(baselines.values()):
        return None
    whole = sum(sum(years.values()) for years in baselines.values())
    shares = {name: sum(years.values()) / whole if whole else 0 for name, years in baselines.items()}
    return [
        FarmResult(
            name=name, baseline_tco2e=baselines[name], share=share, reductions_tco2e=share * totals.reductions
        )
        for name, share in shares.items()
    ]


def _columns(sheet: Sheet, prefix: str) -> Reported:
    return Reported(**{column: int(recorded(sheet, f"{prefix}_{column}").value) for column in COLUMNS})


def length_in_years(span: Span) -> float:
    """Whole years from anniversary to anniversary, and the days left over as a fraction."""

    def anniversary(years: int) -> date:
        return date(span.start.year + years, span.start.month, 1) + timedelta(span.start.day - 1)

    after = span.end + timedelta(1)
    whole = max(years for years in range(len(span.years) + 1) if anniversary(years) <= after)
    return whole + (after - anniversary(whole)) / (anniversary(whole + 1) - anniversary(whole))


def forecast(sheets: Sequence[Sheet]) -> Forecast:
    whole = Sheet(sheets[0].ledger, sheets[0].scope)
    totals = record_totals(sheets)
    length = whole.measured(
        "crediting_years", length_in_years(whole.project.crediting_period), "The crediting period"
    )
    for column in COLUMNS:
        rounded = round_down if column in ("baseline", "reductions") else round_up
        whole.derive(
            f"average_{column}", rounded(recorded(whole, f"total_{column}") / length), ruling="rounding"
        )
    return Forecast(
        scope=whole.scope,
        years=[year_result(sheet) for sheet in sheets],
        total=totals,
        farms=farm_results(sheets, totals),
        crediting_years=length.value,
        annual_average=_columns(whole, "average"),
    )
