"""Asking about figures that do not look like a landfill's waste. The limits are Flarebook's own."""

from collections import defaultdict
from datetime import date
from itertools import pairwise
from statistics import median

from calculations.readers.grid.folding import any_of
from calculations.readers.grid.periods import TablePeriod
from calculations.readers.waste.conversion import SCALES
from calculations.readers.waste.deposits import Deposit
from calculations.readers.waste.remarks import Remarks
from calculations.readers.waste.spans import Span
from calculations.schema import waste_file
from calculations.schema.waste_file import WasteFile

YES_OR_NO = {"true": "Yes, a running total", "false": "No, each period's own waste"}
_LEAST_T_A_YEAR = 3_000
_MOST_T_A_YEAR = 10_000_000
_HEAVIEST_LOAD_T = 200
_MAY_BUILD_UP = any_of(r"totals?|on site|in (?:the )?landfill|as (?:of|at)|(?:from|to) \d{4}")


def refuse_heavy_loads(tickets: list[Deposit], options: WasteFile, remarks: Remarks) -> None:
    load = median(ticket.tonnes for ticket in tickets)
    if load > _HEAVIEST_LOAD_T and not (options.unit or options.scale):
        message = f"the usual ticket would weigh {load:,.0f} t, more than any truck carries."
        raise remarks.question(tickets[0].figure, message, "unit", waste_file.UNITS)


def doubt_sampled_days(days: list[TablePeriod], first: Deposit, remarks: Remarks) -> None:
    """Waste a day adds up to a month's only if every working day has its row."""
    listed, spanned = len(set(days)), (date(*max(days)) - date(*min(days))).days + 1
    if 2 * listed < spanned:
        remarks.doubt(
            first.cell, f"only {listed:,} of {spanned:,} days have a row, and the others count as no waste."
        )


def doubt_size(deposits: list[Deposit], options: WasteFile, remarks: Remarks) -> None:
    if options.scale:
        return
    most = max(tonnes * 12 / span.months for span, tonnes in _totals(deposits).items())
    if 0 < most < _LEAST_T_A_YEAR:
        if remarks.contradictions:
            raise remarks.contradictions[0]
        message = (
            f"the site takes at most {most:,.0f} t a year, which is very little for a landfill. "
            "If the figures are in thousands, or are waste a day, set the scale or the rate."
        )
        remarks.doubt(deposits[0].figure, message, "scale", SCALES)
    elif most > _MOST_T_A_YEAR:
        message = (
            f"the site takes up to {most:,.0f} t a year, which is very much for a landfill. "
            "If the figures are in kg, set the scale to 0.001."
        )
        remarks.doubt(
            deposits[0].figure, message, "scale", {"1": SCALES["1"], "0.001": "In thousandths, as kg are"}
        )


def doubt_steady_rise(deposits: list[Deposit], heading_words: str, remarks: Remarks) -> None:
    """A town's waste grows too, but slowly; and a projection grows by smooth steps."""
    totals = [tonnes for _, tonnes in sorted(_totals(deposits).items()) if tonnes]
    steps = [later - earlier for earlier, later in pairwise(totals)]
    if len(totals) < 3 or min(steps) < 0:
        return
    growth = totals[-1] / totals[0]
    is_uneven = any(max(pair) > 1.2 * min(pair) for pair in pairwise(steps))
    is_hinted = _MAY_BUILD_UP.search(heading_words) and len(totals) >= 4 and growth >= 1.06 ** len(steps)
    if is_hinted or growth >= max(2.5, len(totals) / 4) or (len(totals) >= 7 and growth >= 1.4 and is_uneven):
        message = (
            f"the figures only rise, from {totals[0]:,.0f} t to {totals[-1]:,.0f} t, as a running total does. "
            "Each was read as its period's own waste. If they build up, state that they are one."
        )
        remarks.doubt(deposits[0].figure, message, "running_total", YES_OR_NO)


def _totals(deposits: list[Deposit]) -> dict[Span, float]:
    totals: dict[Span, float] = defaultdict(float)
    for deposit in deposits:
        totals[deposit.span] += deposit.tonnes
    return totals
