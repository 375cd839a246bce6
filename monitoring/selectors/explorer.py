"""A run's hourly table, from the whole period down to the minute."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
import polars as pl
from django.utils.text import capfirst

from calculations.files import Files
from calculations.metering.hourly_table import LEVELS, Level, totals_by
from calculations.metering.logs.channel_names import channel_name, unit_of
from calculations.metering.reasons import LOSSES
from calculations.readers.logs.clock import clock_time, minute_of
from calculations.readers.logs.timeline import Timeline
from calculations.result import MethaneBalance
from calculations.schema.logs import Log
from core.documents.charts import Chart, Range, RangeChart, Series

FORMATS: dict[Level, str] = {"year": "%Y", "month": "%Y-%m", "day": "%Y-%m-%d", "hour": "%Y-%m-%d %H:00"}
_FINER: dict[Level | None, Level] = {
    None: "year",
    "year": "month",
    "month": "day",
    "day": "hour",
    "hour": "hour",
}
_AXIS_FORMATS = {"year": "%Y", "month": "%b", "day": "%d", "hour": "%H:00"}


@dataclass(frozen=True)
class Zoom:
    """A year, month, day or hour; or, with no level, the whole period."""

    level: Level | None = None
    start: datetime = datetime.min

    @classmethod
    def parse(cls, text: str) -> "Zoom":
        for level, pattern in FORMATS.items():
            try:
                return cls(level, datetime.strptime(text, pattern))
            except ValueError:
                continue
        return cls()

    @property
    def crumbs(self) -> list[str]:
        levels = list(FORMATS)[: list(FORMATS).index(self.level) + 1] if self.level else []
        return [self.start.strftime(FORMATS[level]) for level in levels]

    def totals(self, rows: pl.DataFrame) -> pl.DataFrame:
        """The rows inside it, summed one level finer. `at` names each for zooming in."""
        if self.level:
            rows = rows.filter(pl.col("hour").dt.truncate(LEVELS[self.level]) == self.start)
        finer = _FINER[self.level]
        lost = pl.sum_horizontal(f"lost_{loss}_nm3" for loss in LOSSES if loss != "gaps")
        return totals_by(rows, finer).with_columns(
            at=pl.col("start").dt.strftime(FORMATS[finer]),
            label=pl.col("start").dt.strftime(_AXIS_FORMATS[finer]),
            coverage=1 - pl.col("gap_minutes") / (60 * pl.col("hours")),
            lost_nm3=lost,
        )


def totals_chart(totals: pl.DataFrame, link: Callable[[str], str]) -> Chart:
    series = [
        Series("Destroyed", totals["destroyed_nm3"].to_list()),
        Series("Lost", totals["lost_nm3"].to_list()),
        Series("In gaps (estimated)", totals["lost_gaps_nm3"].to_list()),
    ]
    links = [link(at) for at in totals["at"]]
    return Chart(
        "Methane", "Nm³ of methane", totals["label"].to_list(), series, stacked=True, links=links, width=960
    )


def minute_charts(
    logs: list[Log], files: Files, device_ids: set[str], zoom: Zoom, time_zone: str | None
) -> list[Chart]:
    """Each channel of a device through one day or hour, as logged."""
    first = minute_of(zoom.start, time_zone)
    end = first + 60 if zoom.level == "hour" else minute_of(zoom.start + timedelta(1), time_zone)
    window = Timeline([files.readings(log, time_zone) for log in logs]).window(first, end)
    labels = [f"{clock_time(minute, time_zone):%H:%M}" for minute in range(first, end)]
    charts = []
    for channel in sorted(window.values):
        if channel.device in ("", *device_ids):
            values = [None if np.isnan(value) else value for value in window.values[channel].tolist()]
            title = capfirst(channel_name(channel))
            charts.append(
                Chart(
                    title,
                    f"{title}, {unit_of(channel)}",
                    labels,
                    [Series(title, values, "line")],
                    width=480,
                    height=170,
                )
            )
    return charts


def waterfall(balance: MethaneBalance, width: int = 600) -> RangeChart:
    ranges, left = (
        [Range("Methane collected", 0, balance.collected_t, f"{balance.collected_t:,.2f} t")],
        balance.collected_t,
    )
    for loss in balance.losses:
        if round(loss.methane_t, 6):
            low, high = sorted((left - loss.methane_t, left))
            change = f"{-loss.methane_t:+,.2f} t".replace("-", "−")
            ranges.append(Range(loss.label, low, high, change, accent=True))
            left -= loss.methane_t
    ranges.append(Range("Methane credited", 0, balance.credited_t, f"{balance.credited_t:,.2f} t"))
    return RangeChart("From methane collected to methane credited", ranges, width=width)


def excess_over_meters(rows: pl.DataFrame, is_meter: pl.Expr) -> pl.DataFrame:
    """The total meter's hours, with what the devices destroyed beyond it as `lost_nm3`."""
    burnt = rows.filter(~is_meter).group_by("hour").agg(burnt=pl.col("destroyed_nm3").sum())
    metered = rows.filter(is_meter).join(burnt, on="hour", maintain_order="left")
    excess = pl.col("burnt") - pl.col("methane_nm3").sum().over("hour")
    return metered.with_columns(lost_nm3=excess).unique("hour", keep="first", maintain_order=True)
