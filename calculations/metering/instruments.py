"""What the instruments' records mean for each day: whether one was in service, and any penalty for late calibration."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from calculations.ledger import Ledger
from calculations.logs.readings import Values
from calculations.schema.base import Span
from calculations.schema.equipment import Instrument
from calculations.tools.flaring import Mask
from calculations.tools.substitution import stretches

PENALISED = ("flow", "methane")


def days_of(first: date, last: date) -> list[date]:
    return [first + timedelta(n) for n in range((last - first).days + 1)]


def instruments_for(instruments: Sequence[Instrument], device: str, quantity: str) -> list[Instrument]:
    """The device's own, or else those that serve all."""
    measuring = [one for one in instruments if one.quantity == quantity]
    return [one for one in measuring if one.device == device] or [
        one for one in measuring if one.device is None
    ]


def _serves_on(instrument: Instrument, day: date) -> bool:
    return (instrument.in_service_from or day) <= day <= (instrument.in_service_to or day)


def late_error(instrument: Instrument, day: date) -> float | None:
    """The error to apply on a day that no calibration covers; None on other days, and without any record."""
    calibrations = sorted(instrument.calibrations, key=lambda one: one.date)
    if not calibrations or not _serves_on(instrument, day) or day == calibrations[0].date:
        return None
    if any(one.date < day <= one.due for one in calibrations):
        return None
    found = next((one.error_found for one in calibrations if one.date >= day), None)
    return max(instrument.accuracy, abs(found or 0))


def in_service(instruments: Sequence[Instrument], days: Sequence[date]) -> Mask:
    """With no instrument on record, every day passes: that is a finding and changes no figure."""
    return np.array([not instruments or any(_serves_on(one, day) for one in instruments) for day in days])


def calibration_factors(instruments: Sequence[Instrument], device: str, days: Sequence[date]) -> Values:
    """What is left of each day's methane after the penalties on its flow meter and its analyser."""
    factors = np.ones(len(days))
    for quantity in PENALISED:
        if measuring := instruments_for(instruments, device, quantity):
            factors *= [1 - max(late_error(one, day) or 0 for one in measuring) for day in days]
    return factors


def check_instruments(ledger: Ledger, period: Span, scope: str) -> None:
    days = days_of(period.start, period.end)
    for n, instrument in enumerate(ledger.project.instruments):
        path, name = f"instruments.{n}", instrument.id
        if not any(_serves_on(instrument, day) for day in days):
            continue
        if instrument.planned_accuracy is not None and instrument.accuracy > instrument.planned_accuracy:
            message = (
                f"{name} may err by {instrument.accuracy:.2%}, "
                f"but the plan allows {instrument.planned_accuracy:.2%}."
            )
            ledger.flag("instrument_coarser_than_plan", message, f"{path}.accuracy")
        if instrument.infers_from_co2 and ledger.project.methodology in ("ACM0001 v09", "AMS-III.D v21"):
            ledger.flag("methane_from_co2", f"{name} infers methane from CO₂.", f"{path}.infers_from_co2")
        if not instrument.calibrations:
            ledger.flag("no_calibration", f"{name} has no calibration on record.", f"{path}.calibrations")
        errors = [late_error(instrument, day) for day in days]
        for start, end in stretches(np.array([error is not None for error in errors])):
            effect = "No penalty is set for this kind of instrument."
            if instrument.quantity in PENALISED:
                effect = f"Its readings are lowered by {errors[start]:.2%}."
                ledger.doubt("late_calibration")
            message = (
                f"{name} was out of calibration for {end - start} days, "
                f"{days[start]} to {days[end - 1]}. {effect}"
            )
            ledger.flag("calibration_late", message, f"{path}.calibrations", about=f"{scope}.{days[start]}")
