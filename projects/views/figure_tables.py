"""A run's figures arranged for a page. Every cell knows its place in the trace."""

from dataclasses import dataclass

from calculations.engine import Calculation
from calculations.result import COLUMNS, Reductions
from calculations.trace.figures import Figure, Trace, to_date_scope
from core.documents.charts import Chart, Series
from core.documents.figures import is_loss

_MOST_QUALIFIERS = 12
Workings = list[tuple[Figure, list[Figure | None]]]


@dataclass
class FigureTables:
    years: list[int]
    summary: list[tuple[str, int | None, list[Figure | None]]]
    """Label, days and the four reported columns."""
    workings: Workings
    """The figures on the way, by year."""
    to_date: Workings
    """Those of the year to date, for a period that is not the first of its year."""
    type_i: list[Figure | None]
    chart: Chart


def figure_tables(calculation: Calculation, reductions: Reductions) -> FigureTables:
    trace, scope = calculation.trace, reductions.scope
    years = [year.year for year in reductions.years]

    def columns(year: int | None, prefix: str) -> list[Figure | None]:
        return [trace.find(scope, year, f"{prefix}_{column}") for column in COLUMNS]

    summary: list[tuple[str, int | None, list[Figure | None]]]
    summary = [(str(year.year), year.days, columns(year.year, "reported")) for year in reductions.years]
    summary.append(("Total", sum(year.days for year in reductions.years), columns(None, "total")))
    if any(columns(None, "average")):
        summary.append(("Annual average", None, columns(None, "average")))

    to_date = _workings(trace, to_date_scope(scope), years[:1])
    series = [
        Series("Reductions", [year.reported.reductions for year in reductions.years]),
        Series(
            "Project emissions and leakage",
            [year.reported.project + year.reported.leakage for year in reductions.years],
        ),
    ]
    chart = Chart(
        "Emission reductions by year",
        "t CO₂e",
        [str(year) for year in years],
        series,
        stacked=True,
        width=460,
        height=330,
    )
    type_i = [trace.find(scope, year, "type_i_tco2e") for year in years]
    return FigureTables(
        years, summary, _workings(trace, scope, years), to_date, type_i if any(type_i) else [], chart
    )


def _workings(trace: Trace, scope: str, years: list[int]) -> Workings:
    by_key: dict[str, dict[str, Figure]] = {}
    for figure in trace.figures.values():
        if (
            figure.scope == scope
            and figure.year
            and figure.formula is not None
            and not figure.key.startswith("reported_")
            and not is_loss(figure)
        ):
            by_key.setdefault(figure.key, {}).setdefault(figure.qualifier, figure)
    # A figure of each of many herds is reached by clicking through its total.
    rows = [figure for same in by_key.values() if len(same) <= _MOST_QUALIFIERS for figure in same.values()]
    return [(row, [trace.find(scope, year, row.key, row.qualifier) for year in years]) for row in rows]
