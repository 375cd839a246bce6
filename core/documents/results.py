"""A result's summary table and chart, and what a reader must know beside them."""

from collections.abc import Sequence
from datetime import date

from calculations import parameters
from calculations.engine import Calculation
from calculations.result import Finding, Forecast, Reductions, Reported
from calculations.schema.base import Span
from calculations.schema.project import PROGRAMMES, ProjectFile
from calculations.trace.notation import format_number
from core.documents.charts import Chart, Series
from core.documents.concerns import unverified_item
from core.documents.figures import MARK, grouped
from core.documents.model import Block, ChartBlock, Fact, Header, Paragraph, Table
from core.documents.unverified import open_items

TONNES = "t CO₂e"
NOT_ANSWERED = "Not yet answered"
TITLES = {
    "baseline": "Baseline emissions",
    "project": "Project emissions",
    "leakage": "Leakage",
    "reductions": "Emission reductions",
}


def day_in_words(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def span_in_words(span: Span) -> str:
    return f"{day_in_words(span.start)} to {day_in_words(span.end)}"


def in_tonnes(value: float) -> str:
    return f"{format_number(value)} {TONNES}"


def first_page(calculation: Calculation, own: Sequence[Fact], found: Sequence[Finding]) -> list[Fact]:
    """A document's own facts, between those that every document has."""
    project, period, day = calculation.project, calculation.project.crediting_period, calculation.outline.day
    open_doubts, found = open_items(calculation, found), _beside_unverified(found)
    doubts = f"{len(open_doubts)}, marked {MARK} and listed in the appendix"
    if answered := sum(bool(doubt.justification) for doubt in open_doubts):
        doubts += f" ({answered} justified)"
    counts = grouped(found, lambda finding: finding.severity)
    raised = [f"{len(same)} {name}{'s' * (len(same) > 1)}" for name, same in counts.items() if name != "info"]
    if justified := sum(bool(finding.justification) for finding in found):
        raised[-1] += f" ({justified} justified)"
    facts = [
        Fact("Location", project.location),
        Fact("Methodology", project.methodology),
        Fact("Programme", PROGRAMMES[project.programme]),
        Fact(f"Crediting period {period.number}", f"{day(period.start)} to {day(period.end)}"),
        *own,
        Fact("Findings", f"{', '.join(raised)}; see Findings" if raised else "No error or warning"),
        Fact("Unverified items", doubts if open_doubts else ""),
        Fact("Date of calculation", day(calculation.run_date) if calculation.run_date else ""),
        Fact("Calculated with", f"Flarebook {calculation.result.engine_version}"),
    ]
    return [fact for fact in facts if fact.value]


def year_label(span: Span, year: int) -> str:
    first, last = span.within(year)
    if (first.month, first.day, last.month, last.day) == (1, 1, 12, 31):
        return str(year)
    return f"{year} ({first.day} {first:%b} to {last.day} {last:%b})"


def summary_table(
    reductions: Reductions, span: Span, order: Sequence[str], *, average: bool = False
) -> Table:
    """The reported tonnes by year, in the columns that `order` names. A forecast may end with its average."""

    def row(label: str, reported: Reported) -> list[str]:
        return [label, *(format_number(getattr(reported, column)) for column in order)]

    totals = [row("Total", reductions.total)]
    if average and isinstance(reductions, Forecast):
        length = format_number(reductions.crediting_years)
        totals.append(["Number of crediting years", *[""] * (len(order) - 1), length])
        totals.append(row("Annual average", reductions.annual_average))
    return Table(
        [Header("Year", width=1.35), *(Header(TITLES[column], TONNES, numeric=True) for column in order)],
        [row(year_label(span, year.year), year.reported) for year in reductions.years],
        totals,
    )


def reductions_chart(reductions: Reductions) -> ChartBlock:
    series = [Series(TITLES["reductions"], [year.reported.reductions for year in reductions.years])]
    labels = [str(year.year) for year in reductions.years]
    return ChartBlock(Chart("Emission reductions by year", TONNES, labels, series, height=220))


def unverified_warning(project: ProjectFile, item: str) -> list[Block]:
    if any(confirmed.item == item for confirmed in project.confirmations):
        return []
    return [Paragraph(f"{MARK} This section rests on an unverified item: see the appendix.", "note")]


def rulings(names: Sequence[str]) -> list[Block]:
    """How the texts were read where they are unclear, as far as that touched this result."""
    texts = parameters.load("rulings")
    rows = [(ruling[0].upper() + ruling[1:], texts[ruling]) for ruling in names]
    columns = [Header("Ruling"), Header("How the text is read", width=4)]
    return [Table(columns, rows, caption="Rulings that touched this result")] if rows else []


def absent_sources(calculation: Calculation) -> list[Block]:
    return [
        Paragraph(finding.message)
        for finding in calculation.result.findings
        if finding.code == "source_absent"
    ]


def _beside_unverified(found: Sequence[Finding]) -> list[Finding]:
    """The unverified items have their own appendix."""
    return [finding for finding in found if not unverified_item(finding)]


def findings(found: Sequence[Finding]) -> list[Block]:
    found = _beside_unverified(found)
    if not found:
        return [Paragraph("The checks raised no finding.")]
    rows = [(finding.severity.capitalize(), _in_full(finding), finding.rule) for finding in found]
    return [Table([Header("Severity"), Header("Finding", width=5), Header("Rule", width=4)], rows)]


def _in_full(finding: Finding) -> str:
    stake = f" At stake: {finding.tonnes:,.0f} {TONNES}." if finding.tonnes else ""
    answer = f"\nJustification: {finding.justification}" if finding.justification else ""
    return finding.message + stake + answer
