"""What a period achieved: the summary, the comparison with the forecast, and where the credits went."""

from calculations.result import COLUMNS
from calculations.trace.notation import format_number
from core.documents import results
from core.documents.figures import NO_VALUE, Numbers, grouped, wide_tables
from core.documents.model import Block, Fact, FactTable, Header, Heading, Paragraph, Table
from monitoring.documents.period import ReportedPeriod
from projects.documents.sites import site_of

_VINTAGES = {
    "Before 1 January 2013": range(2013),
    "2013 to 2020": range(2013, 2021),
    "From 1 January 2021": range(2021, 10_000),
}


def summary(period: ReportedPeriod, workings: list[Block], type_i_workings: list[Block]) -> list[Block]:
    return [
        Heading("Emission reductions achieved", number="E.4"),
        results.summary_table(period.result, period.records, COLUMNS),
        _vintages(period),
        *results.unverified_warning(period.project, "form_layout"),
        *results.absent_sources(period.calculation),
        *workings,
        *site_of(period.calculation).breakdown(period.calculation, period.result),
        *type_i_workings,
    ]


def _vintages(period: ReportedPeriod) -> Table:
    tonnes = [
        sum(year.reported.reductions for year in period.result.years if year.year in years)
        for years in _VINTAGES.values()
    ]
    columns = [Header(title, results.TONNES, numeric=True) for title in (*_VINTAGES, "Total")]
    row = [format_number(value) for value in (*tonnes, period.result.total.reductions)]
    return Table(columns, [row], caption="Reductions by the time in which they were achieved")


def comparison(period: ReportedPeriod) -> list[Block]:
    return [
        Heading("Achieved against the forecast", number="E.5"),
        *_against_forecast(period),
        Heading("Remarks on the difference", number="E.6"),
        _explanation(period),
    ]


def _against_forecast(period: ReportedPeriod) -> list[Block]:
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


def _explanation(period: ReportedPeriod) -> Paragraph:
    if period.records.forecast_explanation:
        return Paragraph(period.records.forecast_explanation)
    if asked := period.messages("forecast_deviation"):
        return Paragraph(f"No explanation is given. {asked[0]}", "warning")
    if period.result.delivery is None:
        return Paragraph("There is no forecast, and so no difference to explain.")
    return Paragraph("The reductions achieved do not exceed the forecast.")
