"""The hourly rows that monitoring starts from, and the figures that add them up."""

from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING

from calculations.metering.reasons import LOSSES, in_words
from calculations.trace.figures import Figure, period_scope
from core.documents.workbook.addresses import Address, down
from core.documents.workbook.pages import FIRST_ROW, Cell, Page, PageColumn, Row
from core.documents.workbook.styles import TWO_DECIMALS, Style
from core.documents.workbook.workings import Workings

if TYPE_CHECKING:
    from polars import DataFrame

SHEET_ROWS = 1_048_576

_COLUMNS = {
    "device": PageColumn("Device", 20),
    "hour": PageColumn("Hour from (site's clock)", 18),
    "minutes": PageColumn("Minutes with data", 11, numeric=True),
    "gas_nm3": PageColumn("Gas, Nm³", 12, numeric=True),
    "metered_nm3": PageColumn("Methane metered, Nm³", 14, numeric=True),
    "lost_excluded_nm3": PageColumn("Less excluded, Nm³", 14, numeric=True),
    "lost_calibration_nm3": PageColumn("Less late calibration, Nm³", 16, numeric=True),
    "methane_nm3": PageColumn("Methane counted, Nm³", 14, numeric=True),
    "efficiency": PageColumn("Efficiency", 12, numeric=True),
    "destroyed_nm3": PageColumn("Methane destroyed, Nm³", 16, numeric=True),
    "reasons": PageColumn("Why", 60),
}
_BREAKDOWN = {
    f"lost_{step}_nm3": PageColumn(f"{label}, Nm³", 18, numeric=True)
    for step, label in LOSSES.items()
    if f"lost_{step}_nm3" not in _COLUMNS
}
_COLUMNS |= _BREAKDOWN
_SUMMED = ("methane_nm3", "destroyed_nm3", *(f"lost_{step}_nm3" for step in LOSSES))
"""The trace has the sum of each as `logged_…`."""
_NOTE = (
    "Methane metered is flow × methane fraction, reading by reading; the efficiency is the hour's mean, weighted "
    "by methane. Both come from the logs. Filter these rows but do not sort them: the periods add them up by position. "
    "The columns after “Why” say where the rest went; they do not follow a changed efficiency."
)
_HOUR, _MINUTES = Style("text", "yyyy-mm-dd hh:mm"), Style("fixed", "0")
_GAS, _GIVEN, _COMPUTED = (Style(look, TWO_DECIMALS) for look in ("fixed", "input", "formula"))
_EFFICIENCY = Style("input", "0.0000")


def hour_pages(workings: Workings) -> list[Page]:
    """A device's year is never split, so a new sheet starts where the next would not fit."""
    if not workings.calculation.result.monitoring_periods:
        return []
    hours = workings.calculation.hours
    blocks = hours.with_columns(year=hours["hour"].dt.year()).partition_by("period", "year", "device")
    pages: list[Page] = []
    streams: list[list[Iterator[Row]]] = []
    for block in blocks:
        if not pages or FIRST_ROW + pages[-1].filtered_rows + len(block) > SHEET_ROWS:
            name = f"Hours {len(pages) + 1}" if pages else "Hours"
            streams.append([])
            columns, streamed = list(_COLUMNS.values()), chain.from_iterable(streams[-1])
            pages.append(
                Page(name, "Each device, hour by hour", _NOTE, columns, [], streamed, frozen_columns=2)
            )
        first_row = FIRST_ROW + pages[-1].filtered_rows
        sums = _record_sums(workings, block, Address(pages[-1].name, 0, first_row))
        streams[-1].append(_rows(block, first_row, destroys="destroyed_nm3" in sums))
        pages[-1].filtered_rows += len(block)
    return pages


def _record_sums(workings: Workings, block: "DataFrame", first: Address) -> dict[str, Figure]:
    """The figures that add up this block, by column."""
    scope, year, device = period_scope(block["period"][0] - 1), block["year"][0], block["device"][0]
    sums = {
        column: figure
        for column in _SUMMED
        if (figure := workings.trace.find(scope, year, f"logged_{column}", device))
    }
    for column, figure in sums.items():
        workings.sums[figure.id] = down(first._replace(column=list(_COLUMNS).index(column)), len(block))
    return sums


def _rows(block: "DataFrame", first_row: int, *, destroys: bool) -> Iterator[Row]:
    words = {reasons: in_words(reasons) for reasons in block["reasons"].unique()}
    for n, row in enumerate(block.select(*_COLUMNS).iter_rows(), first_row + 1):
        (
            device,
            hour,
            minutes,
            gas,
            metered,
            excluded,
            late,
            counted,
            efficiency,
            destroyed,
            reasons,
            *rest,
        ) = row
        yield [
            device,
            Cell(hour, _HOUR),
            Cell(minutes, _MINUTES),
            Cell(gas if minutes else "", _GAS),
            Cell(metered if minutes else "", _GIVEN),
            Cell(excluded, _GIVEN),
            Cell(late, _GIVEN),
            Cell(counted, _COMPUTED, f"E{n}-F{n}-G{n}"),
            Cell(efficiency, _EFFICIENCY) if destroys else "",
            Cell(destroyed, _COMPUTED, f"H{n}*I{n}") if destroys else "",
            words[reasons],
            *(Cell(lost, _GAS) if lost else None for lost in rest),
        ]
