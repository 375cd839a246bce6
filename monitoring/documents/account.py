"""The account across monitoring periods, as a report prints it."""

from calculations.account.issuance import AccountRow, account_rows
from calculations.trace.figures import ACCOUNT, account_line
from calculations.trace.notation import format_number
from core.documents.calculation import equations
from core.documents.figures import NO_VALUE
from core.documents.model import Block, Bullets, Header, Heading, Paragraph, Table
from core.documents.results import TONNES
from monitoring.documents.period import ReportedPeriod

_COLUMNS = [
    Header("Period", width=1.25),
    Header("Days", width=1.75),
    Header("Claim", TONNES, numeric=True, width=1.1),
    Header("Deficit carried in", TONNES, numeric=True, width=1.1),
    Header("Adjustment", TONNES, numeric=True, width=1.4),
    Header("Issuable", TONNES, numeric=True, width=1.1),
    Header("By vintage", TONNES, numeric=True, width=1.6),
    Header("Frozen", width=1.4),
]
_EXPLANATION = (
    "A period may be issued its claim and its adjustment, less the deficit of earlier periods, and never less than "
    "0. The adjustment is what it settles for earlier periods. A frozen period stands as it was submitted."
)


def account(period: ReportedPeriod) -> list[Block]:
    """Nothing for a result of engine 1.0, which kept no account."""
    if period.result.issuance is None:
        return []
    rows = account_rows(period.project, period.calculation.result)
    corrections = [
        f"{row.start} to {row.end} is corrected to {format_number(sum(row.correction.claims.values()))} {TONNES}: "
        f"{row.correction.reason}"
        for row in rows
        if row.correction
    ]
    blocks: list[Block] = [
        Heading("Account of all periods"),
        Paragraph(_EXPLANATION),
        Table(_COLUMNS, [_cells(row, period.index + 1) for row in rows], caption="The account"),
    ]
    if corrections:
        blocks += [Paragraph("Recorded corrections", "lead"), Bullets(corrections)]
    if carried_out := period.result.issuance.carried_out:
        deficit = f"This period leaves a deficit of {format_number(carried_out)} {TONNES} for the next to make good."
        blocks.append(Paragraph(deficit, "warning"))
    return blocks + _adjustments(period)


def _cells(row: AccountRow, own_number: int) -> list[str]:
    days = f"{row.start} to {row.end}"
    if row.is_hole:
        return ["Not monitored", days, *[NO_VALUE] * 6]
    name = str(row.number or "Deleted")
    if row.number == own_number:
        name += " (this one)"
    line = row.issuance
    amounts = [row.claim, *((line.carried_in, line.adjustment, line.issuable) if line else [None] * 3)]
    vintages = (
        [f"{vintage.year}: {format_number(vintage.issuable)}" for vintage in line.vintages] if line else []
    )
    return [
        name,
        days,
        *(NO_VALUE if amount is None else format_number(amount) for amount in amounts),
        "\n".join(vintages) or NO_VALUE,
        str(row.frozen_on or "No"),
    ]


def _adjustments(period: ReportedPeriod) -> list[Block]:
    """How this period's adjustment comes about."""
    trace, line = period.calculation.trace, account_line(period.records.start, period.records.end)
    parts = [
        figure
        for figure in trace.figures.values()
        if (figure.scope, figure.qualifier) == (ACCOUNT, line) and figure.key in ("restated", "settled")
    ]
    return [block for figure in parts for block in equations(trace, [figure], figure.year or 0)]
