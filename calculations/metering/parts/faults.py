"""The second stage: what the instruments' faults leave of a device's gas."""

from typing import NamedTuple

import numpy as np

from calculations.metering.parts.gas import Gas
from calculations.metering.parts.instruments import VOLUME_INSTRUMENTS
from calculations.metering.parts.part import Part
from calculations.readers.logs.readings import Values
from calculations.schema.equipment import Device


class Faults(NamedTuple):
    """Factors for each step of the gas."""

    served: Values
    """0 on days when one of its instruments was out of service."""
    lowered: Values
    """On gas that earns."""
    raised: Values
    """On gas that raises a deduction."""


def instrument_faults(part: Part, device: Device, gas: Gas | None = None) -> Faults:
    """Each instrument's error applies on top of the others'. Without `gas`, for time with no record at all."""
    instruments, days = part.instruments, gas.days if gas else slice(0, 0)
    served, lowered, raised = np.ones((3, part.sheet.days))
    for quantity in gas.read_by if gas else VOLUME_INSTRUMENTS:
        if measuring := instruments.of(device.id, quantity):
            error = instruments.error(measuring, "the methane is lowered", days)
            served *= instruments.served(measuring)
            lowered *= 1 - error
            raised *= 1 + error
    span = days if gas else slice(None)
    return Faults(*(factor[span].repeat(part.steps_a_day[span]) for factor in (served, lowered, raised)))
