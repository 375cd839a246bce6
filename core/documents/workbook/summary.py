"""The first sheet, with the reported tables linked to the workings, and the last, with what to know beside them."""

from collections.abc import Sequence

from calculations import parameters
from calculations.engine import Calculation
from calculations.result import COLUMNS, Forecast, Reductions, UncertaintyResult
from calculations.schema.base import Span
from calculations.trace.figures import figure_id
from core.documents.model import Fact
from core.documents.results import TITLES, TONNES, first_page, year_label
from core.documents.workbook.claims import add_account, deduction_rows, loss_rows
from core.documents.workbook.investment import returns_rows
from core.documents.workbook.pages import Cell, Page, PageColumn, Row, heads
from core.documents.workbook.styles import MUTED, WHOLE, Style
from core.documents.workbook.workings import Workings

_REST = len(COLUMNS)
_LEGEND = {
    "input": ("Input", "Stands once, with its unit and source. Change it and the totals follow."),
    "formula": ("Formula", "Computed from other cells."),
    "result": ("Reported", "A formula too: a total, or a figure as the documents print it."),
    "fixed": ("Value", "For information, as it was when the workbook was written. It does not follow."),
}
_NOTE = "The fingerprint identifies the inputs as issued. It does not change when a cell does."


def summary_page(workings: Workings, fingerprint: str, others: Sequence[Page]) -> Page:
    calculation = workings.calculation
    project, result = calculation.project, calculation.result
    columns = [PageColumn("", 42), *[PageColumn("", 21, numeric=True)] * _REST]
    page = Page("Summary", "Emission reduction workbook", _NOTE, columns, portrait=True)
    facts = [Fact("Project", project.name), *first_page(calculation, [], result.findings)]
    for fact in [*facts, Fact("Fingerprint", fingerprint)]:
        page.rows.append([Cell(fact.label, MUTED), Cell(fact.value, span=_REST)])
    page.add_section("Legend")
    for look, (name, meaning) in _LEGEND.items():
        page.rows.append([Cell(name, Style(look)), Cell(meaning, span=_REST)])
    if result.ex_ante:
        _add_reported(page, workings, result.ex_ante, project.crediting_period)
    for period, span in zip(result.monitoring_periods, project.monitoring_periods, strict=True):
        _add_reported(page, workings, period, span)
        page.rows += [*loss_rows(workings, period), *deduction_rows(workings, period)]
    add_account(page, workings)
    if result.investment:
        page.add_section("Investment analysis")
        page.rows += returns_rows(workings, result.investment)
    if result.uncertainty:
        _add_percentiles(page, result.uncertainty)
    page.add_section("Sheets")
    for other in others:
        page.rows.append([Cell(other.name, Style("link"), link=other.name), Cell(other.title, span=_REST)])
    return page


def _add_reported(page: Page, workings: Workings, table: Reductions, span: Span) -> None:
    def row(label: str, year: int | None, kind: str) -> Row:
        look, words = ("formula", "text") if year else ("result", "result_text")
        names = [figure_id(table.scope, year, f"{kind}_{column}") for column in COLUMNS]
        return [Cell(label, Style(words)), *(workings.linked(name, look, WHOLE) for name in names)]

    page.add_section(workings.scope_names(table.scope)[1])
    titles = [PageColumn(f"{TITLES[column]}\n{TONNES}", 0, numeric=True) for column in COLUMNS]
    page.rows.append(heads([PageColumn("Year", 0), *titles]))
    page.rows += [row(year_label(span, year.year), year.year, "reported") for year in table.years]
    page.rows.append(row("Total", None, "total"))
    if isinstance(table, Forecast):
        page.rows.append(row("Annual average", None, "average"))


def _add_percentiles(page: Page, uncertainty: UncertaintyResult) -> None:
    note = (
        f"Values, since they come from {uncertainty.draws:,} random draws (seed {uncertainty.seed}). "
        "The draws take the model as right, so they do not say what the project will deliver."
    )
    if not uncertainty.influences:
        note = "No parameter has a range, so there is nothing to vary."
    page.add_section("Sensitivity of the ex-ante reductions to the parameters", note)
    for name, value in uncertainty.total if uncertainty.influences else ():
        page.rows.append([f"{name[1:]}th percentile, {TONNES}", Cell(value, Style("fixed", WHOLE))])


def findings_page(calculation: Calculation) -> Page:
    columns = [
        PageColumn("Kind", 22),
        PageColumn("Text", 85),
        PageColumn("Rule", 55),
        PageColumn("Justification", 45),
    ]
    note = "As they were when the workbook was written. A ruling is how an unclear text is read."
    page = Page("Findings", "Findings and rulings", note, columns)
    for finding in calculation.result.findings:
        page.rows.append(
            [finding.severity.capitalize(), finding.message, finding.rule, finding.justification or ""]
        )
    texts = parameters.load("rulings")
    page.rows += [[f"Ruling: {ruling}", texts[ruling], "", ""] for ruling in calculation.trace.rulings]
    return page
