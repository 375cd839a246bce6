"""The methane that a site collected, month by month, from its logs and entered totals."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache, partial
from typing import NamedTuple

import polars as pl

from calculations.methodologies.acm0001.curve import parameter_in
from calculations.methodologies.calculation import Calculation
from calculations.schema.base import Span

LEAST_COVERAGE = 0.5


@dataclass(frozen=True)
class Collected:
    """The monitored days of one month; or of several, where an entered total spans them."""

    days: list[date]
    t_day: float


class _Day(NamedTuple):
    methane_t: float
    covered: float
    """The share of the day that has readings."""


def collected_methane(calculation: Calculation) -> list[Collected]:
    """By the total meter, or else by the sum of the devices.

    A gap is not zero: the rate is that of the time covered.
    """
    by_device = _by_device_and_day(calculation)
    meters = {device.id for device in calculation.project.devices if device.kind == "total_meter"}
    standby = {device.id for device in calculation.project.devices if device.standby}
    found = []
    for days in _stretches(calculation):
        for names in (by_device.keys() & meters, by_device.keys() - meters):
            steady = names - standby or names
            rate = _rate_t_day(
                [by_device[name] for name in sorted(steady)],
                [by_device[name] for name in sorted(names - steady)],
                days,
            )
            if rate is not None:
                found.append(Collected(days, rate))
                break
    return found


def _rate_t_day(
    steady: list[dict[date, _Day]], standby: list[dict[date, _Day]], days: list[date]
) -> float | None:
    """Of the days that all have read: while one is blank, its gas may have gone to another, and would count twice."""
    read = [day for day in days if all(day in readings for readings in steady)]
    covered = [sum(readings[day].covered for day in read) for readings in steady]
    if min(covered, default=0) < LEAST_COVERAGE * len(days):
        return None
    tonnes = [
        sum(readings[day].methane_t for day in read if day in readings) for readings in steady + standby
    ]
    # A device on standby takes no gas while it is silent.
    return sum(t / time for t, time in zip(tonnes, covered + [len(read)] * len(standby), strict=True))


def _days_of(span: Span) -> Iterator[date]:
    return (span.start + timedelta(n) for n in range((span.end - span.start).days + 1))


def _by_device_and_day(calculation: Calculation) -> dict[str, dict[date, _Day]]:
    project = calculation.project
    by_device: dict[str, dict[date, _Day]] = {}
    density = cache(partial(parameter_in, project, "methane_density"))
    logged = (
        calculation.hours.select("device", "hour", "metered_nm3", "minutes")
        .filter(pl.col("minutes") > 0)
        .group_by("device", pl.col("hour").dt.date())
        .agg(pl.col("metered_nm3", "minutes").sum())
    )
    for device, day, methane_nm3, minutes in logged.iter_rows():
        by_device.setdefault(device, {})[day] = _Day(methane_nm3 * density(day.year), minutes / 1440)
    for period, result in zip(project.monitoring_periods, calculation.result.monitoring_periods, strict=True):
        for entered in period.totals:
            label, days = f"{entered.device}, {entered.start} to {entered.end}", list(_days_of(entered))
            sent, *shares = (
                calculation.trace.find(result.scope, entered.start.year, key, label)
                for key in ("entered_sent_t", "included_share", "served_share")
            )
            assert sent
            # What the claim leaves out of a total is time without a reading, not time without gas.
            covered = math.prod(share.value for share in shares if share)
            by_device.setdefault(entered.device, {}).update(
                dict.fromkeys(days, _Day(sent.value / len(days), covered))
            )
    return by_device


def _stretches(calculation: Calculation) -> list[list[date]]:
    """The monitored days, cut on the first day of each new month that no entered total runs into."""
    periods = calculation.project.monitoring_periods
    joined = {
        day for period in periods for total in period.totals for day in _days_of(total) if day > total.start
    }
    stretches: list[list[date]] = []
    for day in sorted({day for period in periods for day in _days_of(period)}):
        if not stretches or (day.replace(day=1) > stretches[-1][0] and day not in joined):
            stretches.append([])
        stretches[-1].append(day)
    return stretches
