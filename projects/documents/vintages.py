"""Tables by vintage, whose rows are calendar years with their first and last day."""

from collections.abc import Sequence

from calculations.programmes.outline import Outline
from calculations.result import Forecast, Reductions, Reported
from calculations.schema.base import Span
from calculations.trace.notation import format_number
from core.documents.model import Block, Header, Paragraph, Table
from core.documents.results import TITLES, TONNES, in_tonnes

VINTAGE = (Header("Vintage start", width=1.25), Header("Vintage end", width=1.25))
_NET = ("Net reductions", "Net removals", "Total net reductions and removals")


def vintage(outline: Outline, span: Span, year: int) -> list[str]:
    return [outline.day(day) for day in span.within(year)]


def vintage_table(outline: Outline, reductions: Reductions, span: Span, emissions: Sequence[str]) -> Table:
    """`emissions` are the columns before the net ones. Nothing is removed from the air, so removals are 0."""

    def cells(reported: Reported) -> list[str]:
        tonnes = [getattr(reported, column) for column in emissions]
        return [format_number(value) for value in (*tonnes, reported.reductions, 0, reported.reductions)]

    titles = [*(TITLES[column] for column in emissions), *_NET]
    return Table(
        [*VINTAGE, *(Header(title, TONNES, numeric=True) for title in titles)],
        [[*vintage(outline, span, year.year), *cells(year.reported)] for year in reductions.years],
        [["Total", "", *cells(reductions.total)]],
    )


def full_vintage_table(outline: Outline, reductions: Reductions, span: Span) -> Table:
    emissions = [column for column in outline.columns if column != "reductions"]
    return vintage_table(outline, reductions, span, emissions)


def scale(outline: Outline, forecast: Forecast, span: Span) -> list[Block]:
    average, limit = forecast.annual_average.reductions, outline.large_above_tco2e
    assert limit
    size = "more than" if average > limit else "at most"
    rows = [
        [*vintage(outline, span, year.year), format_number(year.reported.reductions)]
        for year in forecast.years
    ]
    totals = {
        "Total": forecast.total.reductions,
        "Number of years": forecast.crediting_years,
        "Annual average": average,
    }
    return [
        Paragraph(f"The estimate is {size} {in_tonnes(limit)} a year."),
        Table(
            [*VINTAGE, Header("Estimated net reductions and removals", TONNES, numeric=True, width=2)],
            rows,
            [[label, "", format_number(value)] for label, value in totals.items()],
        ),
    ]
