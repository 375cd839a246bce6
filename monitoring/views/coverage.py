"""Each device's coverage calendar. Its cells are made here: in a template, a year of them took 80 ms."""

import calendar
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

import polars as pl
from django.utils.html import format_html
from django.utils.safestring import SafeString

from calculations.metering.hourly_table import totals_by

_OUTSIDE_PERIOD = SafeString("<i></i>")


@dataclass
class CoverageCalendar:
    address: str
    """Of the device's charts."""
    months: dict[str, list[SafeString]]


def coverage_calendars(rows: pl.DataFrame, explorer_address: str) -> dict[str, CoverageCalendar]:
    calendars = {
        device: CoverageCalendar(f"{explorer_address}&{urlencode({'device': device})}", {})
        for device in rows["device"].unique(maintain_order=True)
    }
    days = totals_by(rows, "day").select("device", "start", "gap_minutes", "hours", "reason")
    for row in days.iter_rows(named=True):
        day, own = row["start"], calendars[row["device"]]
        blank = [_OUTSIDE_PERIOD] * calendar.monthrange(day.year, day.month)[1]
        own.months.setdefault(f"{day:%b %Y}", blank)[day.day - 1] = _cell(own.address, row)
    return calendars


def _cell(address: str, row: dict[str, Any]) -> SafeString:
    coverage = 1 - row["gap_minutes"] / (60 * row["hours"])
    day = row["start"].date().isoformat()
    return format_html(
        '<a class="day {}" tabindex="-1" href="{}" title="{}"></a>',
        "full" if coverage == 1 else "most" if coverage >= 0.9 else "some" if coverage else "none",
        f"{address}&at={day}",
        f"{day}: {coverage:.1%} covered; {row['reason']}",
    )
