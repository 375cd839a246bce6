"""The logs of a period: their files, monthly totals, gaps, stops and exclusions."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

import polars as pl

from calculations.metering.hourly_table import totals_by
from calculations.readers.grid.stated_layout import filter_in_words
from calculations.schema.logs import Log
from core.documents.figures import NO_VALUE, fixed, grouped, most_decimals
from core.documents.model import Block, Bullets, Header, Paragraph, Table
from monitoring.documents.losses import gaps, stops
from monitoring.documents.period import ReportedPeriod

_VOLUMES = {
    "gas_nm3": "Gas",
    "metered_nm3": "Methane metered",
    "methane_nm3": "Methane counted",
    "destroyed_nm3": "Methane destroyed",
}


def data_quality(period: ReportedPeriod) -> list[Block]:
    return [
        *_files(period),
        *_adjusted_totals(period),
        *_monthly_totals(period),
        *gaps(period),
        *stops(period),
        *_exclusions(period),
        *_substitution(period),
    ]


def _interval(log: Log) -> str:
    if log.events:
        return "on change"
    return f"{log.interval_seconds:,g} s" if log.interval_seconds else f"{log.interval_minutes:,} min"


def _columns(log: Log) -> str:
    return ", ".join(log.columns) + (f", where {filter_in_words(log.rows)}" if log.rows else "")


def _files(period: ReportedPeriod) -> list[Block]:
    """Files of one logger share a row."""
    by_logger = grouped(period.records.logs, lambda log: (_interval(log), _columns(log)))
    rows = [(", ".join(log.file for log in logs), *read) for read, logs in by_logger.items()]
    if not rows:
        sections = " and ".join(map(period.outline.where, ("monitored_parameters", "baseline_emissions")))
        return [Paragraph(f"No log is on record. Totals entered in place of logs are in {sections}.")]
    columns = [
        Header("File", width=4),
        Header("Interval", numeric=True),
        Header("Columns read", width=5),
    ]
    return [Table(columns, rows, caption="Log files")]


def _adjusted_totals(period: ReportedPeriod) -> list[Block]:
    rows = [
        (entered.device, str(entered.start), str(entered.end), entered.source)
        for entered in period.records.totals
        if entered.already_adjusted
    ]
    columns = [Header("Device"), Header("From"), Header("To"), Header("Source", width=3)]
    caption = "Totals entered as already adjusted for their instruments' faults"
    return [Table(columns, rows, caption=caption)] if rows else []


def _monthly_totals(period: ReportedPeriod) -> list[Block]:
    if not period.has_hours:
        return []
    blocks: list[Block] = [
        Paragraph(
            "Methane counted is what was metered, less excluded times and penalties. Each hour's methane counted "
            "times its efficiency is the methane destroyed; the hourly table lists both for every hour. Coverage is "
            "the share of the time outside gaps. "
            f"The sums of each year enter {period.outline.where('baseline_emissions')}."
        )
    ]
    meters = {device.id for device in period.project.devices if device.kind == "total_meter"}
    for (device,), hours in period.hours.group_by("device", maintain_order=True):
        blocks.append(_device_table(str(device), hours, burns=device not in meters))
    return blocks


def _device_table(device: str, hours: pl.DataFrame, *, burns: bool) -> Table:
    volumes = [name for name in _VOLUMES if burns or name != "destroyed_nm3"]
    decimals = min(2, most_decimals(hours.select(volumes).sum().row(0)))

    def cells(label: str, row: Mapping[str, Any]) -> list[str]:
        efficiency = NO_VALUE if row["efficiency"] is None else f"{row['efficiency']:.4f}"
        # Rounded down, so that a month with any gap never shows as whole.
        coverage = (10_000 * (60 * row["hours"] - row["gap_minutes"]) // (60 * row["hours"])) / 100
        amounts = [fixed(row[name], decimals) for name in volumes]
        return [label, f"{coverage:.2f}", *amounts, *([efficiency] if burns else [])]

    columns = [
        Header("Month", width=0.8),
        Header("Coverage", "%", numeric=True, width=0.8),
        *(Header(_VOLUMES[name], "Nm³", numeric=True, width=1.3) for name in volumes),
        *([Header("Efficiency", "fraction", numeric=True, width=0.8)] if burns else []),
    ]
    months = [cells(f"{row['start']:%b %Y}", row) for row in totals_by(hours, "month").iter_rows(named=True)]
    years = [cells(f"Sum {row['start']:%Y}", row) for row in totals_by(hours, "year").iter_rows(named=True)]
    return Table(columns, months, years, f"Monthly totals: {device}")


def _moment(time: datetime) -> str:
    return f"{time:%Y-%m-%d %H:%M}"


def _exclusions(period: ReportedPeriod) -> list[Block]:
    rows = [
        (_moment(exclusion.start), _moment(exclusion.end), exclusion.device or "all", exclusion.reason)
        for exclusion in period.records.exclusions
    ]
    columns = [
        Header("From", width=2),
        Header("Up to", width=2),
        Header("Device", width=1.5),
        Header("Reason", width=4.5),
    ]
    return [Table(columns, rows, caption="Excluded times, which earn nothing")] if rows else []


def _substitution(period: ReportedPeriod) -> list[Block]:
    lead = Paragraph("Substitution", "lead")
    if not period.records.substitution:
        return [lead, Paragraph("It is off: no gap is filled.")] if period.has_hours else []
    filled = period.messages("data_substituted") or ["It is on, but no gap qualified."]
    return [lead, Bullets([*period.messages("substitution_deviation"), *filled])]
