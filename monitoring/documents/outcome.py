"""What a period achieved: the summary, the comparison with the forecast, and where the credits went."""

from dataclasses import replace

from calculations.trace.notation import format_number
from core.documents import results
from core.documents.figures import NO_VALUE, Numbers, grouped, wide_tables
from core.documents.model import Block, Fact, FactTable, Header, Paragraph, Table
from monitoring.documents.period import ReportedPeriod
from projects.documents.vintages import VINTAGE, full_vintage_table, vintage, vintage_table

_VINTAGES = {
    "Before 1 January 2013": range(2013),
    "2013 to 2020": range(2013, 2021),
    "From 1 January 2021": range(2021, 10_000),
}


def summary(period: ReportedPeriod) -> list[Block]:
    return [
        results.summary_table(period.result, period.records, period.outline.columns),
        *results.unverified_warning(period.project, period.outline.unverified),
    ]


def vintages(period: ReportedPeriod) -> list[Block]:
    outline, result, span = period.outline, period.result, period.records
    return [
        full_vintage_table(outline, result, span),
        replace(vintage_table(outline, result, span, ()), caption="By vintage"),
    ]


def vintage_comparison(period: ReportedPeriod) -> list[Block]:
    result, trace = period.result, period.calculation.trace
    if result.delivery is None:
        return []

    def cells(forecast: float | None, achieved: int) -> list[str]:
        expected = None if forecast is None else round(forecast)
        share = f"{achieved / expected - 1:+.1%}".replace("-", "−") if expected and expected > 0 else NO_VALUE
        return [
            NO_VALUE if expected is None else format_number(expected),
            format_number(achieved),
            share,
        ]

    rows = []
    for year in result.years:
        figure = trace.find(result.scope, year.year, "forecast_tco2e")
        compared = cells(figure.value if figure else None, year.reported.reductions)
        rows.append([*vintage(period.outline, period.records, year.year), *compared, "See below."])
    columns = [
        *VINTAGE,
        *(Header(title, results.TONNES, numeric=True) for title in ("Ex-ante estimate", "Achieved")),
        Header("Difference", "of the estimate", numeric=True),
        Header("Explanation", width=1.2),
    ]
    total = ["Total", "", *cells(result.delivery.forecast_tco2e, result.total.reductions), ""]
    return [Table(columns, rows, [total]), explanation(period)]


def commitment_periods(period: ReportedPeriod) -> Table:
    tonnes = [
        sum(year.reported.reductions for year in period.result.years if year.year in years)
        for years in _VINTAGES.values()
    ]
    columns = [Header(title, results.TONNES, numeric=True) for title in (*_VINTAGES, "Total")]
    row = [format_number(value) for value in (*tonnes, period.result.total.reductions)]
    return Table(columns, [row], caption="Reductions by the time in which they were achieved")


def comparison(period: ReportedPeriod) -> list[Block]:
    result, trace = period.result, period.calculation.trace
    if result.delivery is None:
        return [Paragraph("The project has no ex-ante estimate to compare with.")]
    ratio = result.delivery.ratio
    facts = [
        Fact("Achieved", results.in_tonnes(result.total.reductions)),
        Fact("Forecast for the same days", results.in_tonnes(result.delivery.forecast_tco2e)),
        Fact("Share of the forecast", NO_VALUE if ratio is None else f"{ratio:.1%}".replace("-", "−")),
        Fact("Compared with", result.delivery.basis[:1].upper() + result.delivery.basis[1:]),
    ]
    expected = [
        figure for year in result.years if (figure := trace.find(result.scope, year.year, "forecast_tco2e"))
    ]
    used = [behind for figure in expected for behind in (*trace.inputs_of(figure), figure)]
    columns = []
    for key, same in grouped(used, lambda figure: figure.key).items():
        values = {figure.year: figure.value for figure in same}
        title = "Forecast for the year" if key == "reported_reductions" else same[0].label
        columns.append(Numbers(title, same[0].unit, [values.get(year.year) for year in result.years]))
    columns.append(Numbers("Achieved", results.TONNES, [year.reported.reductions for year in result.years]))
    labels = [str(year.year) for year in result.years]
    return [FactTable(facts), *wide_tables("Year", labels, columns, "The forecast, pro-rated by days")]


def explanation(period: ReportedPeriod) -> Paragraph:
    if period.records.forecast_explanation:
        return Paragraph(period.records.forecast_explanation)
    if asked := period.messages("forecast_deviation"):
        return Paragraph(f"No explanation is given. {asked[0]}", "warning")
    if period.result.delivery is None:
        return Paragraph("There is no forecast, and so no difference to explain.")
    return Paragraph("The reductions achieved do not exceed the forecast.")
