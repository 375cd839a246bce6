"""What a methodology's ex-post equations start from: the gas and energy of the year to date."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from calculations.readers.logs.readings import Values
from calculations.schema.equipment import FLARES, Device
from calculations.schema.periods import MonitoringPeriod
from calculations.tools.flows import Flows
from calculations.tools.gwp import gwp
from calculations.trace.expressions import Expr, total
from calculations.trace.ledger import Sheet


@dataclass(frozen=True)
class Tally:
    """Sums from which the gas of a device's blanks is estimated. Those of the blanks bear their instruments' errors."""

    metered_t: float = 0
    flow_hours: float = 0
    """In which `metered_t` came."""
    analysed_t: float = 0
    analysed_nm3: float = 0
    """The gas in which `analysed_t` came."""
    unanalysed_hours: float = 0
    unanalysed_read_nm3: float = 0
    unanalysed_nm3: float = 0
    unanalysed_burnt_nm3: float = 0
    no_flow_hours: float = 0
    no_flow_in_order_hours: float = 0
    in_order_t: float = 0
    in_order_burnt_t: float = 0
    surplus_t: float = 0
    flare_surplus_t: float = 0

    @classmethod
    def of(cls, tallies: Iterable["Tally"]) -> "Tally":
        return cls(*map(sum, zip(*(vars(tally).values() for tally in tallies), strict=True)))


@dataclass
class DeviceGas:
    device: Device
    sent_t: Expr
    """What exclusions and the instruments' faults leave."""
    destroyed_t: Expr
    uncredited_t: Expr
    """By how much `sent_t` falls short of what was metered, where that raises a deduction."""
    uncredited_unburnt_t: Expr
    lost_t: dict[str, Expr]
    gas_nm3: float | None
    """None if a total states methane alone."""
    destroyed_by_day_t: Values
    tally: Tally
    likely_t: float = 0
    """What was metered, and the mean rate for the blanks."""
    likely_excluded_t: float = 0


class Deducted(NamedTuple):
    """Something outside the methane balance that lowers a period's claim."""

    step: str
    amount: Expr
    """A figure of the period."""
    lever: Expr
    """The figure through which it enters the claim, and which would be less by `amount` without it."""


@dataclass
class MeteredYear:
    """The monitored days of one calendar year, up to the end of one period; or one period's own days in it."""

    sheet: Sheet
    period: MonitoringPeriod
    path: str
    flows: Flows
    devices: list[DeviceGas]
    """Those that take gas."""
    total_meters: list[DeviceGas]
    parts: list["MeteredYear"] = field(default_factory=list)
    """Each period's own days, by date. For the first period of a year, that is this object itself."""
    previous: "MeteredYear | None" = None
    """The same year up to the end of the period before."""
    history: Mapping[int, "MeteredYear"] = field(default_factory=dict)
    """Every year as it stands at the end of this period."""
    deducted: list[Deducted] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.parts = self.parts or [self]

    @property
    def own(self) -> "MeteredYear":
        return self.parts[-1]

    @property
    def all_gas(self) -> list[DeviceGas]:
        return [*self.devices, *self.total_meters]

    def summed(
        self, key: str, of_part: Callable[["MeteredYear"], Expr | None] | None = None, qualifier: str = ""
    ) -> Expr | None:
        """A figure that each period has recorded for its own days, or gets from `of_part`; None if none has it."""
        terms = [
            part.sheet.find(key, qualifier) or (of_part(part) if of_part else None) for part in self.parts
        ]
        if not (self.previous and any(terms)):
            return terms[0]
        return self.sheet.derive(key, total(terms), qualifier, equation="sum_of_periods")

    def since_previous(self, key: str) -> Expr:
        """What this period adds to a figure of the year to date."""
        now, before = self.sheet.find(key), self.previous and self.previous.sheet.find(key)
        return total([now]) - before if before else total([now])

    def total_meter_t(self) -> Expr | None:
        if not self.total_meters:
            return None
        return self.sheet.derive("total_meter_t", total(meter.sent_t for meter in self.total_meters))

    def sent_t(self) -> Expr:
        return self.sheet.derive("methane_sent_t", total(gas.sent_t for gas in self.devices))

    def destroyed_by(self, key: str, *kinds: str) -> Expr | None:
        """The methane destroyed by all devices of these kinds; None if there is no such device."""
        terms = [gas.destroyed_t for gas in self.devices if gas.device.kind in kinds]
        return self.sheet.derive(key, total(terms), equation=f"metered_{key}") if terms else None

    def flaring(self) -> list[DeviceGas]:
        """The flares, and the meters shared with one."""
        flares = {device.id for device in self.sheet.project.devices if device.kind in FLARES}
        return [gas for gas in self.devices if not flares.isdisjoint((gas.device.id, *gas.device.serves))]

    def flare_emissions_tco2e(self, uncredited_t: Expr | None = None) -> Expr | None:
        """PE_flare: what the flares left unburnt."""
        if not (flares := self.flaring()):
            return None
        unburnt = total(gas.sent_t for gas in flares) - total(gas.destroyed_t for gas in flares)
        return self.sheet.derive("flare_emissions", total([unburnt, uncredited_t]) * gwp(self.sheet))
