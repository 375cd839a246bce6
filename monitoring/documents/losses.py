"""Where the credits went: the methane balance, the other deductions, and each stop and gap."""

from collections.abc import Sequence

from calculations.result import Deduction, Gap, MethaneBalance
from calculations.trace.notation import format_number
from core.documents.figures import aligned, fixed, some_of
from core.documents.model import Block, ChartBlock, Group, Header, Heading, Paragraph, Table
from core.documents.results import TONNES
from monitoring.documents.period import ReportedPeriod
from monitoring.selectors.explorer import waterfall
from monitoring.selectors.interruptions import interruptions

MOST_ROWS = 500
"""Of stops, and of gaps: some fifteen pages."""


def credits_lost(period: ReportedPeriod) -> list[Block]:
    result = period.result
    explanation = Paragraph(
        "Methane collected is what was metered, plus an estimate for the gaps that earns nothing. Methane "
        "credited is before any deduction for the baseline, project emissions or leakage."
    )
    return [
        Heading("Where the credits went"),
        Group([explanation, ChartBlock(waterfall(result.methane))]),
        _balance(result.methane),
        *_deductions(result.deductions),
    ]


def _balance(balance: MethaneBalance) -> Table:
    losses = [loss for loss in balance.losses if round(loss.methane_t, 6)]
    collected, *lost, credited = aligned(
        [balance.collected_t, *(-loss.methane_t for loss in losses), balance.credited_t]
    )
    columns = [
        Header("Step", width=3),
        Header("Methane", "t CH₄", numeric=True),
        Header("At its GWP", TONNES, numeric=True),
    ]
    rows = [(loss.label, tonnes, fixed(-loss.tco2e, 1)) for loss, tonnes in zip(losses, lost, strict=True)]
    return Table(columns, [("Methane collected", collected, ""), *rows], [("Methane credited", credited, "")])


def _deductions(deductions: Sequence[Deduction]) -> list[Block]:
    columns = [
        Header("Cause", width=5),
        Header("Year", width=0.8),
        Header("Amount", numeric=True, width=2.4),
        Header("In the claim", TONNES, numeric=True, width=1.6),
    ]
    rows = [
        (
            deduction.label,
            str(deduction.year),
            f"{format_number(deduction.amount)} {deduction.unit}",
            fixed(-deduction.tco2e, 1),
        )
        for deduction in deductions
    ]
    note = Paragraph(
        "The tonnes are what this period would claim more without that one deduction. They are 0 where the claim "
        "does not rest on it.",
        "note",
    )
    return [Table(columns, rows, caption="Deductions outside the methane balance"), note] if rows else []


def stops(period: ReportedPeriod) -> list[Block]:
    """Engine 1.0 kept no account and looked for no stops, so its result cannot say that there was none."""
    result = period.result
    if result.stops:
        caption = "Stops of engines, boilers and flares, with the metered methane that earned nothing"
        return _listing(result.stops, result.unlisted_stops, caption, "stops")
    if result.issuance is None or not period.has_hours:
        return []
    return [Paragraph("Stops", "lead"), Paragraph("The logs show no stop of an engine, boiler or flare.")]


def gaps(period: ReportedPeriod) -> list[Block]:
    result = period.result
    if not result.gaps:
        return [Paragraph("Gaps", "lead"), Paragraph("The data have no gap.")]
    caption = "Gaps, which earn nothing, with an estimate of their methane"
    return _listing(result.gaps, result.unlisted_gaps, caption, "gaps")


def _listing(times: Sequence[Gap], unlisted: int, caption: str, noun: str) -> list[Block]:
    found = interruptions(times, unlisted, MOST_ROWS)
    columns = [
        Header("From", width=2),
        Header("Up to", width=2),
        Header("Devices", width=2.4),
        Header("Hours", numeric=True, width=1.1),
        Header("Methane", "t CH₄", numeric=True, width=1.2),
        Header("At its GWP", TONNES, numeric=True, width=1.3),
    ]
    rows = [
        (
            f"{time.start:%Y-%m-%d %H:%M}",
            f"{time.end:%Y-%m-%d %H:%M}",
            some_of(time.devices),
            fixed(time.hours, 2),
            fixed(time.methane_t, 3),
            fixed(time.tco2e, 1),
        )
        for time in found.listed
    ]
    blocks: list[Block] = [Table(columns, rows, caption=caption)]
    if found.unlisted:
        rest = f"Shorter {noun} not listed: {found.unlisted:,}. They count alike, and the hourly table has them all."
        blocks.append(Paragraph(rest, "note"))
    return blocks
