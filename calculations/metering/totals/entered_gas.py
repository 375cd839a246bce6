"""The first stage for totals: a total is a coarse log, even over its days."""

from dataclasses import dataclass

import numpy as np

from calculations.metering.logs.combustion import (
    counted_devices,
    default_efficiency,
    efficiency_outside_limits,
)
from calculations.metering.parts.gas import DeviceRecords, EnteredGas
from calculations.metering.parts.instruments import VOLUME_INSTRUMENTS
from calculations.metering.parts.part import Part
from calculations.metering.parts.samples import sampled_methane
from calculations.metering.totals.total_evidence import evidence_for
from calculations.readers.logs.readings import Values
from calculations.schema.equipment import FLARES, Device
from calculations.schema.periods import Total
from calculations.trace.expressions import Expr, minimum, number
from calculations.trace.ledger import required

_FIGURES = {
    "methane_t": "entered_methane_t",
    "gas_nm3": "entered_gas_nm3",
    "methane_fraction": "entered_fraction",
    "efficiency": "entered_efficiency",
    "hours_run": "entered_hours",
}


def enter_total(part: Part, records: DeviceRecords, n: int, included_share: Values) -> None:
    """Add the period's nth total to its device's records."""
    entered = part.period.totals[n]
    reader = _TotalReader(part, records.device, entered, f"{part.path}.totals.{n}")
    amount_t, efficiencies = reader.read()
    days = part.days_of(entered.start, entered.end)
    steps = part.steps_of(days)
    steps_a_day = part.steps_a_day[days]
    share = (1 / (len(steps_a_day) * steps_a_day)).repeat(steps_a_day)
    included, shown = share * included_share[steps], reader.shown_burning()[days].repeat(steps_a_day)
    left = [1.0, *(efficiency.value for _, efficiency in efficiencies)]
    records.entered.append(
        EnteredGas(
            days=days,
            unit_t=amount_t,
            metered=share,
            included=included,
            at_best=included * left[-1],
            destroyed=included * left[-1] * shown,
            gas_nm3=None if entered.gas_nm3 is None else share * entered.gas_nm3,
            read_by=() if entered.already_adjusted else VOLUME_INSTRUMENTS,
            usual=(1, left[-1]),
            label=reader.label,
            efficiencies=efficiencies,
        )
    )
    running = entered.hours_run / entered.clock_hours if entered.hours_run is not None else 1
    # A flare outside its limits earns nothing under TOOL06, but it does burn.
    if not amount_t.value or not (left[-1] or reader.is_overloaded):
        running = 0
    records.timesheet.enter(steps, part.step_minutes[steps] * included_share[steps] * shown * running)


@dataclass
class _TotalReader:
    part: Part
    device: Device
    entered: Total
    path: str

    def __post_init__(self) -> None:
        self.sheet, self.rules = self.part.sheet, self.part.rules
        self.label = f"{self.device.id}, {self.entered.start} to {self.entered.end}"
        self.burners = counted_devices(self.sheet.project.devices, self.device, self.rules)
        self.is_overloaded = False
        self.flares = [burner for burner in self.burners if burner.kind in FLARES]

    def read(self) -> tuple[Expr, list[tuple[str, Expr]]]:
        """The methane metered, and the efficiency that each loss in burning leaves."""
        density, efficiencies = self.sheet.parameter("methane_density"), []
        if self.entered.methane_t is None:
            amount_t = self._stated("gas_nm3") * self._fraction() * density
            efficiency = self._stated_efficiency()
        else:
            amount_t, efficiency = self._stated("methane_t"), self._default_efficiency()
            if efficiency:
                amount_t = amount_t / efficiency
        if efficiency:
            efficiencies.append(("flare_efficiency", efficiency))
            # Pure methane is the least gas that a methane total can have come in.
            if lowered := self._outside_limits(
                efficiency, self.entered.gas_nm3 or amount_t.value / density.value
            ):
                efficiencies.append(("flare_faults", efficiency := lowered))
        if running := self._running_share():
            efficiencies.append(("idle", efficiency * running if efficiency else running))
        if borne_out := self._borne_out(efficiencies[-1][1] if efficiencies else number(1)):
            efficiencies.append(("flare_faults" if self.flares else "idle", borne_out))
        if not self.rules.credits(self.device, self.burners):
            efficiencies.append(("not_credited", number(0)))
        return amount_t, efficiencies

    def shown_burning(self) -> Values:
        """What is left by day. A flare's log would lose as much while its own instruments were out of service."""
        instruments, shown = self.part.instruments, np.ones(self.sheet.days)
        for flare in [] if self.entered.already_adjusted else self.flares:
            for quantity in self.rules.flare_evidence(flare):
                shown *= instruments.served(instruments.of(flare.id, quantity))
            stated, default = self.entered.efficiency or 0, default_efficiency(flare, self.rules)
            if flare.efficiency == "measured" and stated > default:
                exhaust = [instruments.of(flare.id, name) for name in ("exhaust_oxygen", "exhaust_methane")]
                shown *= np.where(
                    instruments.served(exhaust[0]) & instruments.served(exhaust[1]), 1, default / stated
                )
        return shown

    def _stated(self, name: str) -> Expr:
        value = getattr(self.entered, name)
        return self.sheet.given(_FIGURES[name], value, f"{self.path}.{name}", self.entered.source, self.label)

    def _fraction(self) -> Expr:
        if self.entered.methane_fraction is None and not self.entered.gas_nm3:
            return number(0)
        if self.entered.methane_fraction is not None or not (
            sampled := sampled_methane(self.part, self.device)
        ):
            return self._stated("methane_fraction")
        if sampled.basis == "dry":
            message = (
                f"The samples for {self.device.id} are on a dry basis, and nothing shows that its totals were "
                "metered dry. They are used as they stand."
            )
            self.sheet.flag("basis_unstated", message, f"{self.part.path}.totals", about=self.device.id)
        return sampled.fraction

    def _default_efficiency(self) -> Expr | None:
        if not self.flares:
            return None
        self.sheet.rule("flare totals")
        default = min(default_efficiency(flare, self.rules) for flare in self.flares)
        return self.sheet.measured("entered_efficiency", default, "The flare's default", self.label)

    def _stated_efficiency(self) -> Expr | None:
        if not self.flares or (self.entered.efficiency is None and not self.entered.gas_nm3):
            return None
        stated = required(self.entered.efficiency, f"{self.path}.efficiency", "for gas that went to a flare")
        if stated > (default := min(default_efficiency(flare, self.rules) for flare in self.flares)):
            message = (
                f"The efficiency of {stated:g} for {self.label} is above this flare's default "
                f"of {default:g}, so it must be measured."
            )
            self.sheet.flag("flare_efficiency_high", message, f"{self.path}.efficiency")
        return self._stated("efficiency")

    def _outside_limits(self, efficiency: Expr, gas_nm3: float) -> Expr | None:
        mean_nm3_h = gas_nm3 / self.entered.clock_hours
        limit = min((flare.flow_nm3_h[1] for flare in self.flares if flare.flow_nm3_h), default=np.inf)
        if mean_nm3_h <= limit * (1 + 1e-12):
            return None
        source = "The efficiency of an hour outside the maker's limits"
        outside = self.sheet.measured(
            "outside_limits_efficiency", efficiency_outside_limits(self.rules), source, self.label
        )
        lowered, self.is_overloaded = minimum(efficiency, outside), True
        message = (
            f"The mean flow of {self.label} is {'' if self.entered.gas_nm3 else 'at least '}{mean_nm3_h:,.0f} Nm³/h, "
            f"above the maker's {limit:,g}. It earns an efficiency of {lowered.value:g}."
        )
        self.sheet.flag("total_outside_limits", message, self.path)
        return lowered

    def _borne_out(self, stated: Expr) -> Expr | None:
        """A lower efficiency, where the device's other records show more stops than the total allows for."""
        burners = [burner for burner in self.burners if burner.kind in (*FLARES, "engine", "boiler")]
        stopped = max(
            (evidence_for(self.part, burner, self.entered).not_burning for burner in burners), default=0
        )
        # A total of methane destroyed has its stops taken off already, so only a stop throughout contradicts it.
        if not stopped or self.entered.methane_t == 0 or (self.entered.methane_t and stopped < 1):
            return None
        best = max([stated.value, *(default_efficiency(flare, self.rules) for flare in self.flares)])
        most = (1 - stopped) * (best if self.flares else 1)
        if most >= stated.value * (1 - 1e-9) or self.entered.gas_nm3 == 0:
            return None
        message = (
            f"Other records show {self.device.id} not burning for {stopped:.1%} of {self.entered.start} to "
            f"{self.entered.end}, so its total earns an efficiency of {most:.4g}, not {stated.value:.4g}."
        )
        self.sheet.flag("total_contradicted", message, self.path)
        return self.sheet.measured(
            "borne_out_efficiency", most, "The logs or the operating hours", self.label
        )

    def _running_share(self) -> Expr | None:
        has_engine = any(burner.kind in ("engine", "boiler") for burner in self.burners)
        if not (has_engine and self.entered.gas_nm3):
            return None
        if self.entered.hours_run is None:
            engines = [burner for burner in self.burners if burner.kind in ("engine", "boiler")]
            if share := min(evidence_for(self.part, engine, self.entered).burning for engine in engines):
                return self.sheet.measured(
                    "burning_share", share, "The logs or the operating hours", self.label
                )
            message = f"No hours run are given for {self.label}, so that gas earns nothing."
            self.sheet.flag("no_operation_evidence", message, f"{self.path}.hours_run")
            return number(0)
        return self._stated("hours_run") / self.entered.clock_hours
