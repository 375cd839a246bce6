"""A device's gas by time. Logs and totals both take this form, so the later stages treat them alike."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from calculations.metering.reasons import Reasons
from calculations.readers.logs.readings import Mask, Values
from calculations.result import Gap
from calculations.schema.equipment import Device
from calculations.trace.expressions import Expr


@dataclass
class Gas:
    """The methane of a device's logs, or of one total, in each step of `days`."""

    days: slice
    unit_t: Expr
    """The arrays count in this many tonnes: a normal cubic metre for logs, and the whole amount for a total."""
    metered: Values
    included: Values
    """What the exclusions leave."""
    at_best: Values
    """What would be destroyed of that with nothing amiss."""
    destroyed: Values
    gas_nm3: Values | None
    """None where a total states methane alone."""
    read_by: tuple[str, ...]
    """The quantities whose instruments it rests on."""
    usual: tuple[float, float]
    """The methane that came while the device was shown burning, and how much of it burnt."""


@dataclass
class LoggedGas(Gas):
    minutes: NDArray[np.int64]
    """Of each hour, those with a reading of both flow and methane."""
    efficiency: Values
    """In each hour's first minute, which the hourly table shows for an hour without gas."""
    shortfall: str
    """The loss to which anything below `at_best` belongs."""
    reasons: Reasons


@dataclass
class EnteredGas(Gas):
    label: str
    efficiencies: list[tuple[str, Expr]]
    """Each loss in burning, and the efficiency that is left after it."""


@dataclass
class Timesheet:
    """Minutes of each step of a part, by what the records show of one device."""

    gap: Values
    """No usable record, and not excluded."""
    no_flow: Values
    """No record of the flow, excluded or not."""
    silent: Values
    """Of `no_flow`, those in which nothing shows gas going to the device, or the device burning."""
    no_flow_in_order: Values
    """Of `no_flow`, those in which it is shown burning within the limits that can still be seen."""
    burning: Values
    unanalysed_nm3: Values
    """Gas with a flow but no methane fraction."""
    unanalysed_burnt_nm3: Values
    unanalysed_minutes: Values
    gap_by_minute: Mask | None = None
    """Where logs tell it that finely."""

    @classmethod
    def blank(cls, step_minutes: Values, included_share: Values) -> "Timesheet":
        minutes = step_minutes.astype(float)
        return cls(minutes * included_share, minutes, minutes.copy(), *np.zeros((5, len(minutes))))

    @classmethod
    def complete(cls, burning_minutes: Values) -> "Timesheet":
        gap, no_flow, silent, in_order, unanalysed, burnt, unanalysed_minutes = np.zeros(
            (7, len(burning_minutes))
        )
        return cls(
            gap,
            no_flow,
            silent,
            in_order,
            burning_minutes.astype(float),
            unanalysed,
            burnt,
            unanalysed_minutes,
        )

    def enter(self, steps: slice, burning_minutes: Values) -> None:
        """A total covers these steps."""
        for minutes in (self.gap, self.no_flow, self.silent, self.no_flow_in_order):
            minutes[steps] = 0
        self.burning[steps] = burning_minutes


@dataclass
class DeviceRecords:
    """All that one part holds on one device."""

    device: Device
    timesheet: Timesheet
    logged: LoggedGas | None = None
    entered: list[EnteredGas] = field(default_factory=list)
    stops: list[Gap] = field(default_factory=list)
    stop_count: int = 0
    surplus_t: float = 0
    """Of a total meter: the methane beyond the devices' own, in time when one of them has no record of its flow."""
    flare_surplus_t: float = 0
    """Of that, what came while a flare had none."""

    @property
    def gases(self) -> list[Gas]:
        return [self.logged, *self.entered] if self.logged else [*self.entered]
