"""What the instruments' records mean for each day: whether one was in service, and by how much it may have erred."""

from collections.abc import Sequence
from copy import copy
from datetime import date
from typing import Literal, NamedTuple, Self

import numpy as np

from calculations.readers.logs.readings import Mask, Values
from calculations.schema.equipment import Instrument

VOLUME_INSTRUMENTS = ("flow", "methane", "gas_temperature", "gas_pressure")
"""A normal volume rests on all of these, whether the flow computer converted it or we did."""
Effect = Literal[
    "the methane is lowered",
    "generation is lowered",
    "consumption is raised",
    "its readings are raised",
    "its readings are moved towards the maker's limits",
]


class CalibrationState(NamedTuple):
    """One instrument, day by day."""

    serves: Mask
    late: Mask
    error: Values
    """On a late day the larger of the permissible error and the one found next; on others, one found above it."""


class InstrumentDays:
    def __init__(self, instruments: Sequence[Instrument], first: date, last: date) -> None:
        self.days = np.arange(first.toordinal(), last.toordinal() + 1)
        self.records = {instrument.id: _record(instrument, self.days) for instrument in instruments}
        self.applied: dict[str, dict[Effect, Mask]] = {}
        """By instrument, the days on which its error moved a figure, and which way. The findings tell of these."""
        self._measuring: dict[tuple[str | None, str], list[Instrument]] = {}
        for instrument in instruments:
            self._measuring.setdefault((instrument.device, instrument.quantity), []).append(instrument)

    def unnoted(self) -> Self:
        twin = copy(self)
        twin.applied = {}
        return twin

    def of(self, device: str, quantity: str) -> list[Instrument]:
        """The device's own, or else those that serve all."""
        return self._measuring.get((device, quantity)) or self._measuring.get((None, quantity), [])

    def served(self, instruments: Sequence[Instrument]) -> Mask:
        """With no instrument on record, every day passes: that is a finding and changes no figure."""
        if not instruments:
            return np.ones(len(self.days), dtype=bool)
        return np.logical_or.reduce([self.records[instrument.id].serves for instrument in instruments])

    def error(self, instruments: Sequence[Instrument], effect: Effect, days: slice = slice(None)) -> Values:
        """The largest of their errors on each day. The caller moves the readings of `days` by it."""
        errors = {instrument.id: self.records[instrument.id].error for instrument in instruments}
        largest = np.max([np.zeros(len(self.days)), *errors.values()], axis=0)
        for name, error in errors.items():
            if error.any():
                noted = self.applied.setdefault(name, {}).setdefault(
                    effect, np.zeros(len(self.days), dtype=bool)
                )
                noted[days] |= (error == largest)[days]
        return largest


def _record(instrument: Instrument, days: np.ndarray) -> CalibrationState:
    first, last = instrument.in_service_from or date.min, instrument.in_service_to or date.max
    serves = (first.toordinal() <= days) & (days <= last.toordinal())
    calibrations = sorted(instrument.calibrations, key=lambda calibration: calibration.date)
    if not calibrations:
        return CalibrationState(serves, np.zeros(len(days), dtype=bool), np.zeros(len(days)))
    dates = np.array([calibration.date.toordinal() for calibration in calibrations])
    # A calibration covers the days after it; the day of a late one is still late.
    earlier = np.searchsorted(dates, days)
    covered_to = np.maximum.accumulate(
        [0, *(instrument.due(calibration).toordinal() for calibration in calibrations)]
    )
    found = np.array([*(abs(calibration.error_found or 0) for calibration in calibrations), 0])[earlier]
    judged = serves & (days != dates[0])
    late = judged & (days > covered_to[earlier])
    error = np.where(
        late | (judged & (found > instrument.accuracy)), np.maximum(found, instrument.accuracy), 0
    )
    return CalibrationState(serves, late, error)
