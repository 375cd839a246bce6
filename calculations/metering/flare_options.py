"""An enclosed flare's own efficiency, where it is tested or measured in place of the default."""

from datetime import date

import numpy as np

from calculations.expressions import maximum, total
from calculations.ledger import Sheet
from calculations.logs.readings import Values
from calculations.metering.reasons import Reasons
from calculations.metering.rules import MeteringRules
from calculations.metering.signals import Signals
from calculations.metering.stream import Stream
from calculations.schema.equipment import Device
from calculations.tools import flaring

_EXHAUST = ("exhaust_oxygen", "exhaust_methane")


def option_b_efficiency(
    signals: Signals, flare: Device, stream: Stream, rules: MeteringRules, reasons: Reasons
) -> Values:
    """NaN wherever the default applies. Where the option's conditions fail, a figure below the default still counts."""
    if flare.efficiency in (None, "default"):
        return signals.missing
    faults = []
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
        oxygen, methane = (signals.evidence(flare.id, quantity, reasons) for quantity in _EXHAUST)
        by_hour = rules.flares != "by_minute"
        efficiency = flaring.measured_efficiency(
            stream.flow_nm3_h, stream.methane, oxygen, methane, by_hour=by_hour
        )
        if unmeasured := np.count_nonzero(
            (np.isnan(efficiency) & (stream.flow_nm3_h * stream.methane > 0))[signals.core]
        ):
            _flag(signals, flare, f"for {unmeasured:,} min its exhaust readings are missing", "exhaust")
    if rules.flares == "by_minute" and not any(
        event.date.year == signals.sheet.year for event in flare.maintenance
    ):
        faults.append("no maintenance is on record")
    if not faults:
        return efficiency
    _flag(signals, flare, " and ".join(faults), "conditions")
    return np.where(efficiency < flaring.ENCLOSED_DEFAULT, efficiency, np.nan)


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
    signals.sheet.ledger.flag(
        "flare_option_fallback",
        message,
        f"devices.{n}.efficiency",
        about=f"{signals.sheet.scope}.{year}.{about}",
    )
