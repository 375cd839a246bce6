"""The workings that reach beyond a period's own days: the year to date, and the plant's first twelve months."""

from calculations.result import Reductions
from calculations.trace.figures import Figure
from calculations.trace.notation import format_number
from core.documents.calculation import figure_tables, worked_year
from core.documents.figures import NO_VALUE, aligned, figures_of, grouped
from core.documents.model import Block, Header, Heading, Paragraph, Symbol, Table
from core.documents.results import TONNES
from core.documents.scopes import is_foreign, mark_of, part_of, period_number, with_mark
from monitoring.documents.period import ReportedPeriod
from projects.documents.sites import site_of
from projects.documents.workings import EquationNumbers

_INTRODUCTIONS = {
    "to_date": (
        "The year to date",
        "This period is not the first of its year. Every yearly figure, with each cap and minimum, is computed on "
        "all the monitored days of the year so far. The period claims the reductions of those days, less those up "
        "to the end of the period before.",
    ),
    "first_year": (
        "The plant's first twelve months",
        "The adjustment factor rests on the plant's first twelve months. Where this period adds to them, it settles "
        "what the new factor changes in earlier periods.",
    ),
}
_MARKS = "A subscript P1 marks a figure of period 1 alone, and ≤P2 one of the year up to the end of period 2."


def beyond_the_period(period: ReportedPeriod, numbers: EquationNumbers) -> list[Block]:
    """A figure, and the waste or the herds, are printed in the first section that needs them."""
    calculation, site = period.calculation, site_of(period.calculation)
    printed = {figure.id for figure in period.figures}
    has_activity = len(period.scopes) > 1 and bool(site.activity_data(calculation, period.result))
    blocks: list[Block] = []
    for scope in period.scopes[1:]:
        title, introduction = _INTRODUCTIONS[part_of(scope)]
        blocks += [Heading(title), Paragraph(f"{introduction} {_MARKS}")]
        if part_of(scope) == "to_date":
            blocks.append(_claim(period))
        figures = [figure for figure in figures_of(calculation.trace, scope) if figure.id not in printed]
        printed.update(figure.id for figure in figures)
        table = _as_table(period, scope, figures)
        if not has_activity and (activity := site.activity_data(calculation, table)):
            blocks += [*activity, Heading("Equations and figures", 2)]
            has_activity = True
        blocks += [
            *numbers.equations(calculation.trace, figures, worked_year(table)),
            *figure_tables(figures, table),
        ]
    return blocks + _taken_over(period)


def _as_table(period: ReportedPeriod, scope: str, figures: list[Figure]) -> Reductions:
    """The period's years that this scope has figures for; failing any, its first."""
    covered = {figure.year for figure in figures if figure.scope == scope}
    years = [year for year in period.result.years if year.year in covered] or period.result.years[:1]
    return Reductions(scope=scope, years=years, total=period.result.total)


def _claim(period: ReportedPeriod) -> Table:
    trace, year = period.calculation.trace, period.records.start.year
    claim = trace.find(period.result.scope, year, "claim_tco2e")
    assert claim
    to_date, *claimed = map(with_mark, trace.inputs_of(claim))
    labels = [to_date.label, *(f"− {figure.label}" for figure in claimed), "Claim of this period"]
    *rows, total = zip(labels, aligned([figure.value for figure in (to_date, *claimed, claim)]), strict=True)
    columns = [Header(str(year), width=4), Header("Unrounded", TONNES, numeric=True)]
    return Table(columns, rows, [total], "The claim")


def _taken_over(period: ReportedPeriod) -> list[Block]:
    trace = period.calculation.trace
    earlier = {
        used.id: used
        for scope in period.scopes
        for figure in figures_of(trace, scope)
        for used in trace.inputs_of(figure)
        if is_foreign(used, scope) and used.scope not in period.scopes
    }
    by_period = sorted(earlier.values(), key=lambda figure: period_number(figure.scope) or 0)
    rows = [
        _row(figure) for same in grouped(by_period, lambda figure: figure.key).values() for figure in same
    ]
    columns = [
        Header("Symbol", width=17),
        Header("Quantity", width=36),
        Header("Of", width=20),
        Header("Year", width=7),
        Header("Value", numeric=True, width=16),
        Header("Unit", width=10),
    ]
    introduction = Paragraph(f"Each is worked out in the report of its own period. {_MARKS}")
    return [Heading("Figures from earlier periods"), introduction, Table(columns, rows)] if rows else []


def _row(figure: Figure) -> tuple[Symbol | str, ...]:
    return (
        Symbol.of(with_mark(figure).symbol),
        figure.title,
        mark_of(figure.scope).words,
        str(figure.year or NO_VALUE),
        format_number(figure.value),
        figure.unit,
    )
