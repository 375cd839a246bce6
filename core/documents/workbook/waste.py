"""The waste by type, and the trace's `decay` operator spelt out as a matrix of deposits by years."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from calculations.trace.decay_sum import days_in_month
from calculations.trace.expressions import Node
from calculations.trace.figures import Deposits, Figure, Trace
from core.documents.figures import grouped
from core.documents.model import Symbol
from core.documents.workbook.addresses import Address, down
from core.documents.workbook.formulas import value_of
from core.documents.workbook.pages import FIRST_ROW, Cell, Page, PageColumn, Row
from core.documents.workbook.styles import TWO_DECIMALS, Style
from core.documents.workbook.workings import Workings

_WASTE, _DECAY = "Waste", "Decay"
_AMOUNT, _TOTAL = Style("formula", TWO_DECIMALS), Style("result", TWO_DECIMALS)
_YEARLY_NOTE = (
    "Tonnes of carbon that decay in year y (across) from the waste of year x (down): "
    "W × DOC × exp(−k × (y − x)) × (1 − exp(−k)). Waste emits in the year in which it is dumped."
)
_MONTHLY_NOTE = (
    "Tonnes of carbon that decay in a year (across) from the waste of one month (down). The monthly terms "
    "W × DOC × exp(−k/12 × age) × (1 − exp(−k/12)) of a year add up to W × DOC × (exp(−k/12 × a) − exp(−k/12 × b)), "
    "where a and b are the waste's age in months at the year's start (0 if dumped in it) and at its end."
)


class _Stretch(NamedTuple):
    """A column of the matrix."""

    year: int
    month_days: tuple[int, ...]
    """The days that count of each month. Empty for a whole year."""

    @classmethod
    def of(cls, decay_sum: Figure) -> "_Stretch":
        assert isinstance(decay_sum.formula, list)
        return cls(decay_sum.formula[3], tuple(decay_sum.formula[4:]))

    def share_of(self, month: int) -> float:
        return self.month_days[month - 1] / days_in_month(self.year, month)


def waste_pages(workings: Workings) -> list[Page]:
    trace = workings.trace
    if not trace.deposits:
        return []
    steps = sorted({step for deposits in trace.deposits.values() for step in deposits.steps})
    decaying = [
        figure
        for figure in trace.figures.values()
        if isinstance(figure.formula, list) and figure.formula[0] == "decay"
    ]
    return [_waste_page(trace, steps), *([_Matrix(workings, steps, decaying).page] if decaying else [])]


def _time_columns(trace: Trace) -> list[PageColumn]:
    return (
        [PageColumn("Year", 10), PageColumn("Month", 9)]
        if trace.steps_per_year > 1
        else [PageColumn("Year x", 14)]
    )


def _time_cells(trace: Trace, step: int) -> list[Cell]:
    year, month = divmod(step, trace.steps_per_year)
    return [Cell(year), Cell(month + 1)] if trace.steps_per_year > 1 else [Cell(year)]


def _by_step(deposits: Deposits) -> dict[int, Cell]:
    cells = {}
    for step, own in grouped(range(len(deposits.steps)), deposits.steps.__getitem__).items():
        nodes = [deposits.formulas[n] for n in own]
        node = nodes[0] if len(nodes) == 1 else ["sum", *nodes]
        cells[step] = Cell(math.fsum(deposits.tonnes[n] for n in own), _AMOUNT, node=node)
    return cells


def _waste_page(trace: Trace, steps: Sequence[int]) -> Page:
    times = _time_columns(trace)
    columns = [*times, *(PageColumn(name, 16, numeric=True) for name in trace.deposits)]
    note = "Tonnes: the waste disposed × the share of each type, or the tonnes stated for that type."
    page = Page(_WASTE, "Waste by type", note, columns, frozen_columns=len(times))
    by_type = [_by_step(deposits) for deposits in trace.deposits.values()]
    page.rows += [[*_time_cells(trace, step), *(own.get(step, "") for own in by_type)] for step in steps]
    totals = [
        Cell(math.fsum(deposits.tonnes), _TOTAL, node=down(Address(_WASTE, column, FIRST_ROW), len(steps)))
        for column, deposits in enumerate(trace.deposits.values(), len(times))
    ]
    page.rows.append([*(Cell(words, Style("result_text")) for words in ("Total", "")[: len(times)]), *totals])
    return page


class _Matrix:
    """A block for each waste type: its DOC and k, a row for each deposit, and the sums that the workings take."""

    def __init__(self, workings: Workings, steps: Sequence[int], decaying: Sequence[Figure]) -> None:
        self.workings, self.trace = workings, workings.trace
        self.waste_rows = {step: row for row, step in enumerate(steps, FIRST_ROW)}
        self.stretches = sorted(set(map(_Stretch.of, decaying)))
        self.monthly = self.trace.steps_per_year > 1
        times = _time_columns(self.trace)
        self.waste_column = len(times)
        columns = [
            *times,
            PageColumn((Symbol.of("W_j,i" if self.monthly else "W_j,x"), ", t"), 14, numeric=True),
            *(PageColumn(stretch.year, 12, numeric=True) for stretch in self.stretches),
        ]
        note = _MONTHLY_NOTE if self.monthly else _YEARLY_NOTE
        self.page = Page(_DECAY, "Decay matrix", note, columns, frozen_columns=len(times) + 1)
        self.january_row = self.page.next_row + 1
        if any(stretch.month_days for stretch in self.stretches):
            self._add_month_shares()
        for name, figures in grouped(decaying, lambda figure: figure.qualifier).items():
            self._add_block(name, figures)

    def _column(self, stretch: _Stretch) -> int:
        return self.waste_column + 1 + self.stretches.index(stretch)

    def _add_month_shares(self) -> None:
        self.page.add_section(
            "Part years add up their monthly terms, each by the share of its days that counts"
        )
        for month in range(1, 13):
            row: list[Cell | str] = ["", Cell(month), ""]
            for stretch in self.stretches:
                if stretch.month_days:
                    days = f"{stretch.month_days[month - 1]}/{days_in_month(stretch.year, month)}"
                    row.append(Cell(stretch.share_of(month), _AMOUNT, days))
                else:
                    row.append("")
            self.page.rows.append(row)

    def _add_block(self, name: str, figures: Sequence[Figure]) -> None:
        page, formula = self.page, figures[0].formula
        assert isinstance(formula, list)
        page.add_section(f"{name}: {figures[0].source}")
        doc, k = self._add_parameter("DOC_j", formula[1]), self._add_parameter("k_j", formula[2])
        first, deposits = page.next_row, _by_step(self.trace.deposits[name])
        source_column = self.waste_column + list(self.trace.deposits).index(name)
        for step in sorted(deposits):
            waste = deposits[step]._replace(
                node=down(Address(_WASTE, source_column, self.waste_rows[step]), 1)
            )
            decayed = [self._decayed(step, stretch, waste, doc, k) for stretch in self.stretches]
            page.rows.append([*_time_cells(self.trace, step), waste, *decayed])
        totals = dict.fromkeys(self.stretches, Cell("", _TOTAL))
        for figure in figures:
            stretch = _Stretch.of(figure)
            column = self._column(stretch)
            area = down(Address(_DECAY, column, first), len(deposits))
            totals[stretch] = Cell(figure.value, _TOTAL, node=area)
            self.workings.sums[figure.id] = down(Address(_DECAY, column, page.next_row), 1)
        label = Cell((Symbol.of(figures[0].symbol), f", {figures[0].unit}"), Style("result_text"))
        page.rows.append([label, *[Cell("", _TOTAL)] * self.waste_column, *totals.values()])

    def _add_parameter(self, symbol: str, node: Node) -> tuple[float, str]:
        """Its value, and the cell that repeats it."""
        value, cell = (
            value_of(self.trace, node),
            xl_rowcol_to_cell(self.page.next_row, self.waste_column, True, True),
        )
        row: Row = [
            Cell(Symbol.of(symbol)),
            *([""] if self.monthly else []),
            Cell(value, Style("formula"), node=node),
        ]
        self.page.rows.append(row)
        return value, cell

    def _decayed(
        self, step: int, stretch: _Stretch, waste: Cell, doc: tuple[float, str], k: tuple[float, str]
    ) -> Cell | str:
        per_year, year = self.trace.steps_per_year, stretch.year
        if step // per_year > year:
            return ""
        row, column = self.page.next_row, self._column(stretch)
        tonnes, dumped, month = (xl_rowcol_to_cell(row, n, col_abs=True) for n in (self.waste_column, 0, 1))
        age = f"({xl_rowcol_to_cell(FIRST_ROW - 1, column, row_abs=True)}-{dumped})"
        rate = k[0] / per_year
        if stretch.month_days:
            months, shares = (
                xl_range_abs(self.january_row, n, self.january_row + 11, n) for n in (1, column)
            )
            ages = f"(12*{age}+{months}-{month})"
            formula = f"SUMPRODUCT({shares}*({ages}>=0)*EXP(-{k[1]}/12*{ages}))*(1-EXP(-{k[1]}/12))"
            share = (1 - math.exp(-rate)) * math.fsum(
                stretch.share_of(now % 12 + 1) * math.exp(-rate * (now - step))
                for now in range(max(step, year * 12), year * 12 + 12)
            )
        else:
            if self.monthly:
                months = f"12*{age}-{month}"
                formula = f"(EXP(-{k[1]}/12*MAX(0,{months}+1))-EXP(-{k[1]}/12*({months}+13)))"
            else:
                formula = f"EXP(-{k[1]}*{age})*(1-EXP(-{k[1]}))"
            start, end = (math.exp(-rate * max(0, edge * per_year - step)) for edge in (year, year + 1))
            share = start - end
        assert isinstance(waste.value, float)
        return Cell(waste.value * doc[0] * share, _AMOUNT, f"{tonnes}*{doc[1]}*{formula}")
