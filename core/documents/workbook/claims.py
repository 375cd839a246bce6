"""What the workbook shows of monitoring beside the workings: losses, deductions, the account, stops and gaps."""

from calculations.account.issuance import AccountRow, account_rows
from calculations.engine import Calculation
from calculations.result import PeriodResult
from calculations.trace.figures import ACCOUNT, account_line, figure_id
from core.documents.figures import marked
from core.documents.results import TONNES
from core.documents.workbook.pages import Cell, Page, PageColumn, Row, heads
from core.documents.workbook.styles import TWO_DECIMALS, WHOLE, Style
from core.documents.workbook.workings import Workings

_MOMENT = Style("text", "yyyy-mm-dd hh:mm")
_THREE_DECIMALS = "#,##0.000"


def _heads(first: str, *numeric: str) -> Row:
    return heads([PageColumn(first, 0), *(PageColumn(title, 0, numeric=True) for title in numeric)])


def _traced(workings: Workings, name: str, value: float, number_format: str) -> Cell:
    """Linked to its figure, where the trace has one: engine 1.0 traced no loss."""
    if name in workings.trace.figures:
        return workings.linked(name, "formula", number_format)
    return Cell(value, Style("fixed", number_format))


def loss_rows(workings: Workings, period: PeriodResult) -> list[Row]:
    rows: list[Row] = []
    for loss in period.methane.losses:
        methane, worth = (
            figure_id(period.scope, None, f"total_lost_{unit}", loss.step) for unit in ("t", "tco2e")
        )
        if round(loss.methane_t, 6):
            rows.append(
                [
                    _marked(workings, loss.label, methane),
                    _traced(workings, methane, loss.methane_t, _THREE_DECIMALS),
                    _traced(workings, worth, loss.tco2e, TWO_DECIMALS),
                ]
            )
    return [[], _heads("Where the credits went", "t CH₄", TONNES), *rows] if rows else []


def deduction_rows(workings: Workings, period: PeriodResult) -> list[Row]:
    rows: list[Row] = [
        [
            _marked(workings, f"{deduction.label}, {deduction.year} ({deduction.unit})", deduction.figure),
            workings.linked(deduction.figure, "formula", _THREE_DECIMALS),
            Cell(deduction.tco2e, Style("fixed", TWO_DECIMALS)),
        ]
        for deduction in period.deductions
    ]
    return [[], _heads("Deductions outside the methane balance", "Amount", TONNES), *rows] if rows else []


def _marked(workings: Workings, label: str, name: str) -> str:
    figure = workings.trace.figures.get(name)
    return marked(label, [figure]) if figure else label


def add_account(page: Page, workings: Workings) -> None:
    project, result = workings.calculation.project, workings.calculation.result
    if not any(period.issuance for period in result.monitoring_periods):
        return
    page.add_section("Account of all periods")
    titles = ("Claim", "Deficit carried in", "Adjustment", "Issuable")
    page.rows.append(_heads("Days", *(f"{title}\n{TONNES}" for title in titles)))
    page.rows += [_account_row(workings, row) for row in account_rows(project, result)]


def _account_row(workings: Workings, row: AccountRow) -> Row:
    line = account_line(row.start, row.end)
    if row.is_hole:
        return [f"{line}: not monitored"]
    if row.frozen_on or row.number is None:
        label, claim = f"{line}: frozen", Cell(row.claim or 0, Style("fixed", WHOLE))
    else:
        scope = workings.calculation.result.monitoring_periods[row.number - 1].scope
        label, claim = line, workings.linked(figure_id(scope, None, "total_reductions"), "formula", WHOLE)
    looks = {"carried_in": "formula", "adjustment": "formula", "issuable": "result"}
    amounts = [
        workings.linked(figure_id(ACCOUNT, None, key, line), look, WHOLE) for key, look in looks.items()
    ]
    return [label, claim, *amounts]


def interruption_pages(calculation: Calculation) -> list[Page]:
    periods = calculation.result.monitoring_periods
    rows: list[Row] = [
        [
            Cell(number),
            kind,
            time.device,
            Cell(time.start, _MOMENT),
            Cell(time.end, _MOMENT),
            Cell(time.minutes / 60, Style("fixed", TWO_DECIMALS)),
            None if time.methane_t is None else Cell(time.methane_t, Style("fixed", _THREE_DECIMALS)),
            None if time.tco2e is None else Cell(time.tco2e, Style("fixed", TWO_DECIMALS)),
        ]
        for number, period in enumerate(periods, 1)
        for kind, times in (("Stop", period.stops), ("Gap", period.gaps))
        for time in times
    ]
    note = "A stop's methane was metered and earned nothing. A gap's is an estimate."
    if unlisted := sum(period.unlisted_stops + period.unlisted_gaps for period in periods):
        note += f" Shorter ones not listed: {unlisted:,}. The hours have them all."
    columns = [
        *(
            PageColumn("Period", 8),
            PageColumn("Kind", 8),
            PageColumn("Device", 20),
            PageColumn("From", 18),
            PageColumn("Up to", 18),
        ),
        *(PageColumn(title, 14, numeric=True) for title in ("Hours", "t CH₄", TONNES)),
    ]
    return (
        [Page("Stops and gaps", "Stops and gaps", note, columns, rows, filtered_rows=len(rows))]
        if rows
        else []
    )
