"""Readings as the engine takes them: in standard units, on one clock."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculations.readers.logs.remarks import Remarks

Values = NDArray[np.float64]
Mask = NDArray[np.bool_]
"""NaN is missing, which is never zero."""


class Channel(NamedTuple):
    """One quantity of one device.

    Flow is per hour, in Nm³, actual m³ or kg as `form` says. Shares are fractions, temperatures °C, pressure kPa
    absolute, moisture kg/Nm³ of dry gas, exhaust methane mg/Nm³, electricity kW, and flame and running 0 or 1.
    """

    device: str
    """Empty where it serves all devices."""
    quantity: str
    form: str = ""
    """Of a flow: `normal`, `actual` or `mass`."""
    basis: str = ""
    """`wet` or `dry`, if declared."""
    totaliser: bool = False
    """The values are a counter's, not yet a flow."""


@dataclass
class Readings:
    """What one log holds."""

    interval_minutes: int
    starts: NDArray[np.int64]
    """When each reading's interval starts, in minutes since 1970: UTC, or the site's clock if it has no zone."""
    channels: dict[Channel, Values]
    notes: list[str] = field(default_factory=list)
    """What was skipped or assumed, for the user to see."""
    stamped_at_end: bool = False
    """A totaliser's count was taken at the end of its row's interval, not at the start."""
    interval_seconds: float | None = None
    """Of a logger whose readings do not last whole minutes. `interval_minutes` is then rounded up."""
    seconds: NDArray[np.int8] | None = None
    """How far into its minute each of that logger's readings starts."""
    last_change: int | None = None
    """Of a log of changes of state: the minute of its last row. The minutes after it only continue that state."""
    remarks: Remarks = field(default_factory=Remarks)
