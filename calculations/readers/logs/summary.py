"""The sentence that a reading of a log ends in: which column, which unit, what span, what total."""

from collections.abc import Sequence

import numpy as np

from calculations.readers.logs.clock import clock_time
from calculations.readers.logs.readings import Channel, Readings, Values
from calculations.readers.logs.series import merge
from calculations.readers.logs.totalisers import fast_flows, flows
from calculations.readers.logs.units import channel_of
from calculations.schema.logs import ELECTRICITY, STATES, Column, LogMapping
from calculations.words import listed, quoted

_AMOUNT_UNITS = {"normal": "Nm³", "actual": "m³", "mass": "kg", "": "kWh"}
_SHARES = ("methane", "carbon_dioxide", "exhaust_oxygen")
_MEAN_UNITS = {"gas_pressure": "kPa absolute", "moisture": "kg/Nm³", "exhaust_methane": "mg/Nm³"}
_COLUMNS_NAMED = 12


def summary_of(name: str, mapping: LogMapping, logs: Sequence[Readings], time_zone: str | None) -> str:
    """Of one logger's files, as they are logged: before gaps, overlaps and exclusions are weighed."""
    logs = [log for log in logs if len(log.starts)]
    if not logs:
        return f"{name} holds no readings."
    first = clock_time(min(log.starts.min() for log in logs), time_zone)
    end = clock_time(max(log.starts.max() + log.interval_minutes for log in logs), time_zone)
    columns = [
        f"{quoted(header)}{f' in {column.unit}' if column.unit else ''} {_outcome(column, logs)}"
        for header, column in mapping.columns.items()
    ]
    return f"{name} was read from {first:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M}: {listed(columns, _COLUMNS_NAMED)}."


@np.errstate(over="ignore", invalid="ignore")
def _outcome(column: Column, logs: Sequence[Readings]) -> str:
    channel = channel_of(column)
    total = minutes = 0.0
    for log in logs:
        values, each = (
            _rates(channel, log),
            log.interval_seconds / 60 if log.interval_seconds else log.interval_minutes,
        )
        is_read = ~np.isnan(values)
        total += float(values.sum(where=is_read)) * each
        minutes += np.count_nonzero(is_read) * each
    if not minutes:
        return "has no readings"
    if column.quantity in ("flow", *ELECTRICITY):
        return f"adds up to {_rounded(total / 60)} {_AMOUNT_UNITS[channel.form]}"
    if column.quantity in STATES:
        return f"is on for {_rounded(total / 60)} of {_rounded(minutes / 60)} hours"
    if column.quantity in _SHARES:
        return f"averages {100 * total / minutes:.1f}%"
    return f"averages {_rounded(total / minutes)} {_MEAN_UNITS.get(column.quantity, '°C')}"


def _rates(channel: Channel, log: Readings) -> Values:
    values = log.channels.get(channel, np.empty(0))
    if not channel.totaliser or np.isnan(values).all():
        return values
    if log.seconds is None or not log.interval_seconds:
        return flows(merge([(log.starts, values)]), log.interval_minutes).values
    rates, lengths = fast_flows(
        merge([(log.starts * 60 + log.seconds, values)]), log.interval_seconds, bridges=False
    )
    return rates.values * lengths / log.interval_seconds


def _rounded(value: float) -> str:
    return f"{value:,.0f}" if 100 <= abs(value) < 1e15 else f"{value:.3g}"
