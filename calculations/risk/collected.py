"""The methane that a site collected, month by month, from its logs and entered totals."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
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
    found = []
    for days in _stretches(calculation):
        rates = {name: _rate_t_day(readings, days) for name, readings in by_device.items()}
        for names in (rates.keys() & meters, rates.keys() - meters):
            known = [rate for name in sorted(names) if (rate := rates[name]) is not None]
            if names and len(known) == len(names):
                found.append(Collected(days, sum(known)))
                break
    return found


def _rate_t_day(readings: dict[date, _Day], days: list[date]) -> float | None:
    read = [readings[day] for day in days if day in readings]
    covered = sum(day.covered for day in read)
    return sum(day.methane_t for day in read) / covered if covered >= LEAST_COVERAGE * len(days) else None


def _days_of(span: Span) -> Iterator[date]:
    return (span.start + timedelta(n) for n in range((span.end - span.start).days + 1))


def _by_device_and_day(calculation: Calculation) -> dict[str, dict[date, _Day]]:
    project = calculation.project
    by_device: dict[str, dict[date, _Day]] = {}
    logged = (
        calculation.hours.filter(pl.col("minutes") > 0)
        .group_by("device", pl.col("hour").dt.date())
        .agg(pl.col("metered_nm3", "minutes").sum())
    )
    for device, day, methane_nm3, minutes in logged.iter_rows():
        tonnes = methane_nm3 * parameter_in(project, "methane_density", day.year)
        by_device.setdefault(device, {})[day] = _Day(tonnes, minutes / 1440)
    for period, result in zip(project.monitoring_periods, calculation.result.monitoring_periods, strict=True):
        for entered in period.totals:
            label, days = f"{entered.device}, {entered.start} to {entered.end}", list(_days_of(entered))
            sent = calculation.trace.find(result.scope, entered.start.year, "entered_sent_t", label)
            assert sent
            by_device.setdefault(entered.device, {}).update(
                dict.fromkeys(days, _Day(sent.value / len(days), 1))
            )
    return by_device


def _stretches(calculation: Calculation) -> list[list[date]]:
    """The monitored days, cut at each new month that no entered total runs into."""
    periods = calculation.project.monitoring_periods
    joined = {
        day for period in periods for total in period.totals for day in _days_of(total) if day > total.start
    }
    stretches: list[list[date]] = []
    for day in sorted({day for period in periods for day in _days_of(period)}):
        if not stretches or (day.replace(day=1) > stretches[-1][-1] and day not in joined):
            stretches.append([])
        stretches[-1].append(day)
    return stretches
