"""An enclosed flare's own efficiency, where it is tested or measured in place of the default."""

from datetime import date

import numpy as np

from calculations.metering.logs.signals import Signals
from calculations.metering.logs.stream import Stream
from calculations.metering.reasons import Reasons
from calculations.readers.logs.readings import Mask, Values
from calculations.schema.equipment import Device
from calculations.tools import flaring
from calculations.trace.expressions import maximum, total
from calculations.trace.ledger import Sheet

_EXHAUST = ("exhaust_oxygen", "exhaust_methane")


def option_b_efficiency(signals: Signals, flare: Device, stream: Stream, reasons: Reasons) -> Values:
    """NaN wherever the default applies. Where the option's conditions fail, a figure below the default still counts."""
    if flare.efficiency in (None, "default"):
        return signals.missing
    faults, rules = [], signals.part.rules
    if flare.efficiency == "tested":
        dates = sorted(test.date for test in flare.tests if test.date.year == signals.sheet.year)
        if rules.flares != "by_minute":
            faults.append(f"{signals.sheet.project.methodology} has no option for tests")
        elif len(dates) < 2 or not _six_months_apart(dates[0], dates[-1]):
            faults.append("it lacks two tests six months apart")
        efficiency = signals.missing
        if dates and rules.flares == "by_minute":
            efficiency = np.full(signals.length, _tested_efficiency(signals.sheet, flare))
    else:
        oxygen, methane = (_exhaust(signals, flare, quantity, reasons) for quantity in _EXHAUST)
        methane = np.where((oxygen == 0) & (methane == 0), np.nan, methane)  # How a dead analyser reads.
        by_hour = rules.flares != "by_minute"
        efficiency = flaring.measured_efficiency(
            stream.flow_nm3_h, stream.methane, oxygen, methane, by_hour=by_hour
        )
        if unmeasured := np.count_nonzero(np.isnan(efficiency) & (stream.flow_nm3_h * stream.methane > 0)):
            _flag(signals, flare, f"for {unmeasured:,} min its exhaust readings are missing", "exhaust")
    if rules.flares == "by_minute" and not any(
        event.date.year == signals.sheet.year for event in flare.maintenance
    ):
        faults.append("no maintenance is on record")
    if not faults:
        return efficiency
    _flag(signals, flare, " and ".join(faults), "conditions")
    return np.minimum(efficiency, flaring.ENCLOSED_DEFAULT)


def _exhaust(signals: Signals, flare: Device, quantity: str, reasons: Reasons) -> Values:
    """More of either means a lower efficiency."""
    values = signals.evidence(flare.id, quantity, reasons)
    error = signals.error(flare.id, quantity, "its readings are raised")
    return values if error is None else values * (1 + error)


def mean_measured(signals: Signals, flare: Device, stream: Stream, measured: Values, burning: Mask) -> float:
    """The flare's measured efficiency over the year to date, or else in the latest year that has one; else 1.

    While the exhaust analyser is dead the default applies, but a flare known to do worse must not gain by that.
    """
    part, year = signals.part, signals.sheet.calendar_year
    rate = stream.flow_nm3_h * stream.methane
    known = burning & ~np.isnan(rate * measured)
    sums = float(rate[known].sum()), float(rate[known] @ measured[known])
    part.measured.setdefault((flare.id, year), {})[part.first_day] = sums
    part.provisional |= bool((burning & ~known & (stream.flow_nm3_h != 0)).any())
    for known_year in range(year, signals.sheet.project.crediting_period.start.year - 1, -1):
        by_part = part.measured.get((flare.id, known_year), {}).values()
        if sent := sum(methane for methane, _ in by_part):
            return sum(burnt for _, burnt in by_part) / sent
    return 1


def _tested_efficiency(sheet: Sheet, flare: Device) -> float:
    """TOOL06 v4 eq. 1: the mean of the year's tests, less 0.05."""
    path = f"devices.{sheet.project.devices.index(flare)}.tests"
    results = [
        sheet.given(
            "flare_test", test.efficiency, f"{path}.{n}.efficiency", test.source, f"{flare.id}, test {n + 1}"
        )
        for n, test in enumerate(flare.tests)
        if test.date.year == sheet.year
    ]
    tested = maximum(total(results) / len(results) - flaring.TEST_DEDUCTION, 0)
    return sheet.derive("tested_efficiency", tested, flare.id).value


def _six_months_apart(first: date, last: date) -> bool:
    return (last.month - first.month, last.day) >= (6, first.day)


def _flag(signals: Signals, flare: Device, why: str, about: str) -> None:
    year, n = signals.sheet.year, signals.sheet.project.devices.index(flare)
    message = f"{flare.id} falls back on the default efficiency in {year}: {why}."
    signals.sheet.flag(
        "flare_option_fallback",
        message,
        f"devices.{n}.efficiency",
        about=f"{signals.sheet.scope}.{year}.{about}",
    )
