"""A landfill's waste as the decay model takes it: tables, charts, and one decay sum term by term."""

import calendar
from collections import defaultdict
from dataclasses import replace

import numpy as np

from calculations.methodologies.acm0001.waste import projected_years
from calculations.result import Forecast, Reductions
from calculations.trace.decay_sum import carbon_of_year_t, decomposed_by_step_t
from calculations.trace.figures import Figure, Trace
from calculations.trace.notation import format_number
from core.documents.calculation import worked_year
from core.documents.charts import Chart, Series
from core.documents.figures import Numbers, aligned, grouped, wide_tables
from core.documents.model import Block, ChartBlock, Heading, Paragraph, Symbol, Table
from core.documents.parameters import source_list


def waste_blocks(trace: Trace, reductions: Reductions) -> list[Block]:
    amounts = [figure for figure in trace.figures.values() if figure.key in ("waste_t", "waste_type_t")]
    totals: dict[int, float] = defaultdict(float)
    for figure in amounts:
        totals[_year(figure)] += figure.value
    projected = set(projected_years(trace))
    return [
        Heading("Waste disposed", 2),
        _explanation(trace, projected),
        Paragraph(f"Source: {source_list(amounts)}", "note"),
        *_yearly_tables(trace, totals, projected),
        *(_monthly_tables(amounts) if trace.steps_per_year == 12 else []),
        _waste_chart(totals, projected),
        *_decay_terms(trace, reductions),
        *([_methane_chart(reductions)] if isinstance(reductions, Forecast) else []),
    ]


def _year(amount: Figure) -> int:
    return int(amount.qualifier[:4])


def _explanation(trace: Trace, projected: set[int]) -> Paragraph:
    rest = ". A year that is not listed had no waste."
    if trace.steps_per_year == 12:
        rest += " A year given as a whole is spread evenly over its twelve months i; m is a month of year y."
    if projected:
        growth = format_number(100 * trace.figures["waste_growth"].value)
        rest += f" Projected waste changes by {growth}% from each year to the next."
    waste, share = Symbol.of("W_j,x"), Symbol.of("p_j")
    return Paragraph(
        (
            waste,
            " is the waste of type j disposed in year x: as given, or the total times the type's share ",
            share,
            rest,
        )
    )


def _yearly_tables(trace: Trace, totals: dict[int, float], projected: set[int]) -> list[Table]:
    years = sorted(totals)
    columns = [
        Numbers(
            Symbol.of("W_x"),
            "t",
            [round(totals[year], 2) if year in projected else totals[year] for year in years],
            "Total",
        )
    ]
    for name, deposits in trace.deposits.items():
        tonnes = trace.yearly_tonnes(deposits)
        columns.append(Numbers(name, "t", [round(tonnes.get(year, 0.0), 2) for year in years]))
    labels = [f"{year} projected" if year in projected else str(year) for year in years]
    return wide_tables("Year", labels, columns, "Waste by year and type")


def _monthly_tables(amounts: list[Figure]) -> list[Table]:
    """Qualifiers here read `2001-03`, or `2001-03, food`."""
    monthly = [figure for figure in amounts if figure.qualifier[4:5] == "-"]
    tables = []
    for name, figures in grouped(monthly, lambda figure: figure.qualifier[9:]).items():
        tonnes = {figure.qualifier[:7]: figure.value for figure in figures}
        years = sorted({period[:4] for period in tonnes})
        columns = [
            Numbers(calendar.month_abbr[month], "t", [tonnes.get(f"{year}-{month:02}") for year in years])
            for month in range(1, 13)
        ]
        tables += wide_tables("Year", years, columns, f"Waste by month: {name or 'total'}")
    return tables


def _decay_terms(trace: Trace, reductions: Reductions) -> list[Table]:
    """What each year's waste of the first type adds to the worked year, by the engine's own decay model."""
    year, steps = worked_year(reductions), trace.steps_per_year
    key = (reductions.scope, year, "decomposed_carbon")
    carbon = next(
        (figure for figure in trace.figures.values() if (figure.scope, figure.year, figure.key) == key), None
    )
    if carbon is None:
        return []
    (doc, k), deposits = trace.inputs_of(carbon), trace.deposits[carbon.qualifier]
    tonnes = {dumped: amount for dumped, amount in trace.yearly_tonnes(deposits).items() if dumped <= year}
    if not tonnes:
        return []
    years = sorted(tonnes)
    apart = np.zeros(((year + 1 - years[0]) * steps, len(years)))
    for step, amount in zip(deposits.steps, deposits.tonnes, strict=True):
        if step // steps <= year:
            apart[step - years[0] * steps, years.index(step // steps)] += amount * doc.value
    assert isinstance(carbon.formula, list)
    by_step = decomposed_by_step_t(apart, k.value, year + 1 - years[0], steps)[-1]
    terms = carbon_of_year_t(by_step, year, carbon.formula[4:])
    columns = [
        Numbers("Age, y − x", "years", [year - dumped for dumped in years]),
        Numbers(Symbol.of("W_j,x"), "t", [round(tonnes[dumped], 2) for dumped in years], "Waste disposed"),
        Numbers(f"Carbon that decays in {year}", carbon.unit, terms.tolist()),
    ]
    caption = f"The decay sum term by term: {carbon.qualifier} in {year} (DOC {doc.value:g}, k {k.value:g})"
    (table,) = wide_tables("Year disposed, x", [str(dumped) for dumped in years], columns, caption)
    *cells, total = aligned([*terms.tolist(), carbon.value])
    rows = [(*row[:-1], cell) for row, cell in zip(table.rows, cells, strict=True)]
    return [replace(table, rows=rows, totals=[(("Sum, ", Symbol.of(carbon.symbol)), "", "", total)])]


def _waste_chart(totals: dict[int, float], projected: set[int]) -> ChartBlock:
    years = range(min(totals), max(totals) + 1)
    series = [Series("Listed", [None if year in projected else totals.get(year) for year in years])]
    if projected:
        series.append(Series("Projected", [totals[year] if year in projected else None for year in years]))
    return ChartBlock(
        Chart("Waste disposed by year", "t", list(map(str, years)), series, stacked=True, height=200)
    )


def _methane_chart(reductions: Reductions) -> ChartBlock:
    series = [
        Series("Generated by the landfill", [year.methane_generated_tco2e for year in reductions.years]),
        Series("Credited as baseline emissions", [year.baseline_methane_tco2e for year in reductions.years]),
    ]
    labels = [str(year.year) for year in reductions.years]
    return ChartBlock(Chart("Methane in the crediting period", "t CO₂e", labels, series, height=220))
