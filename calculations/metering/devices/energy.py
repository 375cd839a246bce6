"""A period's electricity and heat, after exclusions and the faults of their meters."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from calculations.metering.devices.heat import heat_from_readings_tj
from calculations.metering.devices.logged_electricity import (
    LoggedGeneration,
    logged_consumption,
    logged_generation,
)
from calculations.metering.metered_year import Deducted, DeviceGas
from calculations.metering.parts.part import Part
from calculations.readers.logs.readings import Values
from calculations.schema.equipment import Instrument
from calculations.tools.flows import Flows
from calculations.trace.expressions import Expr, total
from calculations.trace.ledger import Sheet
from calculations.trace.reporting import recorded

_SOURCES = {
    "excluded": "The excluded times of the devices that make it, each by its share of their gas",
    "unmetered": "The meters' service dates",
    "late": "The meters' calibration records",
}


@dataclass
class AdjustedFlows(Flows):
    """Holds the quantities that count, in place of those stated."""

    generated: Expr | None = None
    consumed: Expr | None = None
    heat: Expr | None = None
    most_generated: Expr | None = None
    """With its meter's error the other way."""
    periods: Sequence[Flows] = field(default_factory=list)
    logged: dict[str, Expr] = field(default_factory=dict)
    """By the key that it stands in for: what the logs give, before the meters' faults."""

    def optional(self, key: str) -> Expr | None:
        return self.logged.get(key) or super().optional(key)

    @property
    def parts(self) -> Sequence[Flows]:
        return self.periods or [self]

    def generated_mwh(self) -> Expr | None:
        return self.generated

    def heat_tj(self) -> Expr | None:
        return self.heat

    def consumed_mwh(self) -> Expr:
        return self.consumed or self.logged.get("electricity_consumed_mwh") or super().consumed_mwh()

    def most_generated_mwh(self) -> Expr | None:
        return self.most_generated or self.generated


def metered_energy(part: Part, devices: Sequence[DeviceGas]) -> tuple[Flows, list[Deducted]]:
    """A stated quantity is even over the part's days."""
    meters = _Meters(part, devices)
    flows = AdjustedFlows(part.sheet, part.period, part.path, full_year=False)
    if generation := logged_generation(part, meters.engines):
        flows.logged["electricity_generated_mwh"] = generation.mwh
    if consumption := logged_consumption(part):
        flows.logged["electricity_consumed_mwh"] = consumption
    if stated := flows.optional("electricity_generated_mwh"):
        flows.generated, excess = meters.made(
            stated, "generation", "mwh", "engine", "electricity", generation
        )
        most = generation.most_mwh if generation else stated
        flows.most_generated = most * (1 + excess) if excess is not None else most
    if stated := heat_from_readings_tj(part.sheet, part.period, part.path) or flows.optional(
        "heat_generated_tj"
    ):
        flows.heat, _ = meters.made(stated, "heat", "tj", "boiler", "heat", by_day=_heat_by_day(part))
    flows.consumed = meters.consumed(flows.consumed_mwh())
    return flows, meters.deducted


def _heat_by_day(part: Part) -> Values | None:
    """Each day's share, where readings date the heat."""
    heat_tj = np.zeros(part.sheet.days)
    for n, reading in enumerate(part.period.heat_readings):
        if reading.start.year == part.sheet.year:
            days = part.days_of(reading.start, reading.end)
            heat_tj[days] += recorded(part.sheet, "reading_heat_tj", f"reading {n + 1}").value / len(
                heat_tj[days]
            )
    return heat_tj / heat_tj.sum() if heat_tj.any() else None


def energy_to_date(sheet: Sheet, periods: Sequence[Flows]) -> Flows:
    """The sums over the year's periods."""

    def summed(key: str, terms: list[Expr | None]) -> Expr | None:
        return sheet.derive(key, total(terms), equation="sum_of_periods") if any(terms) else None

    return AdjustedFlows(
        sheet,
        periods[-1].stated,
        periods[-1].path,
        full_year=False,
        generated=summed("electricity_generated_mwh", [flows.generated_mwh() for flows in periods]),
        consumed=summed("electricity_consumed_mwh", [flows.consumed_mwh() for flows in periods]),
        heat=summed("heat_generated_tj", [flows.heat_tj() for flows in periods]),
        most_generated=total(flows.most_generated_mwh() for flows in periods),
        periods=periods,
    )


def _names(gas: DeviceGas | None) -> tuple[str, ...]:
    return (gas.device.id, *gas.device.serves) if gas else ()


@dataclass
class _Meters:
    part: Part
    devices: Sequence[DeviceGas]
    deducted: list[Deducted] = field(default_factory=list)

    @property
    def engines(self) -> set[str]:
        return {name for gas, _ in self._makers("engine") for name in _names(gas)}

    def made(
        self,
        stated: Expr,
        name: str,
        unit: str,
        kind: str,
        quantity: str,
        logged: LoggedGeneration | None = None,
        by_day: Values | None = None,
    ) -> tuple[Expr, float | None]:
        """What earns; and if a fault lowers that, by what share it may have been more than stated."""
        if not stated.value:
            return stated, None
        part, sheet, shares, excess = self.part, self.part.sheet, dict.fromkeys(_SOURCES, 0.0), 0.0
        makers = self._makers(kind)
        for gas, weight in makers:
            served, error = np.ones(sheet.days), np.zeros(sheet.days)
            for meters in self._meters_of(gas, [maker for maker, _ in makers], quantity):
                served *= part.instruments.served(meters)
                error = np.maximum(error, part.instruments.error(meters, "generation is lowered"))
            if logged:
                left, excluded = self._as_logged(gas, logged.shares_of(_names(gas), weight))
                part_of_all = 1.0
            else:
                (left, excluded), part_of_all = self._spread(gas, by_day), weight
            shares["excluded"] += part_of_all * excluded
            shares["unmetered"] += part_of_all * float(left @ (1 - served))
            shares["late"] += part_of_all * float(left @ (served * error))
            excess += weight * float(error.mean())
        lost = [
            self._deduct(f"{name}_{fault}", unit, stated, share, _SOURCES[fault])
            for fault, share in shares.items()
            if share
        ]
        if shares["unmetered"]:
            message = (
                f"No meter was in service for {shares['unmetered']:.2%} of the {quantity} "
                f"generated in {sheet.year}, which earns nothing."
            )
            sheet.flag(
                "instrument_out_of_service",
                message,
                "instruments",
                about=f"{sheet.scope}.{sheet.year}.{name}",
            )
        if not lost:
            return stated, None
        return sheet.derive(f"credited_{name}_{unit}", stated - total(lost)), excess

    def _spread(self, gas: DeviceGas | None, by_day: Values | None) -> tuple[Values, float]:
        """Each day's share that is not excluded, and the share that is. Even, unless `by_day` shares it out."""
        part, days = self.part, self.part.sheet.days
        included = part.by_day(part.included_share(gas.device)) / part.steps_a_day if gas else np.ones(days)
        left = included * (1 / days if by_day is None else by_day)
        if gas and gas.likely_t and by_day is None and left.any():
            left *= (1 - gas.likely_excluded_t / gas.likely_t) / left.sum()
        return left, max(1 - float(left.sum()), 0) if (included < 1).any() else 0

    def _as_logged(self, gas: DeviceGas | None, by_minute: Values) -> tuple[Values, float]:
        """The same, where a log dates every minute's share."""
        excluded = self.part.excluded(gas.device) if gas else None
        left = by_minute if excluded is None else np.where(excluded, 0, by_minute)
        midnights = self.part.day_minutes.cumsum() - self.part.day_minutes
        return np.add.reduceat(left, midnights), 0 if excluded is None else float(by_minute[excluded].sum())

    def consumed(self, stated: Expr) -> Expr:
        """Days with no meter change nothing here: the power was drawn all the same."""
        meters = [
            meter
            for meter in self.part.sheet.project.instruments
            if meter.quantity == "electricity" and meter.direction != "generated"
        ]
        if not stated.value or not (
            share := float(self.part.instruments.error(meters, "consumption is raised").mean())
        ):
            return stated
        more = self._deduct("consumption_late", "mwh", stated, share, _SOURCES["late"])
        return self.part.sheet.derive("counted_consumption_mwh", stated + more)

    def _deduct(self, step: str, unit: str, stated: Expr, share: float, source: str) -> Expr:
        sheet = self.part.sheet
        share_figure = sheet.measured("energy_share", share, source, step.replace("_", ", "))
        amount = sheet.derive(f"{step}_{unit}", stated * share_figure, ruling="energy meters")
        self.deducted.append(Deducted(step, amount, amount))
        return amount

    def _makers(self, kind: str) -> list[tuple[DeviceGas | None, float]]:
        """The devices of this kind, or their shared meters, with their shares of the gas."""
        names = {device.id for device in self.part.sheet.project.devices if device.kind == kind}
        makers = [gas for gas in self.devices if not names.isdisjoint((gas.device.id, *gas.device.serves))]
        # Heat may be an engine's waste heat.
        if not makers and kind == "boiler":
            return self._makers("engine")
        amounts = [gas.likely_t for gas in makers]
        if not any(amounts):
            amounts = [1] * len(makers)
        return [(gas, amount / sum(amounts)) for gas, amount in zip(makers, amounts, strict=True)] or [
            (None, 1)
        ]

    def _meters_of(
        self, gas: DeviceGas | None, makers: Sequence[DeviceGas | None], quantity: str
    ) -> list[list[Instrument]]:
        """Its own, and those that measure all that the site makes."""
        meters = [
            meter
            for meter in self.part.sheet.project.instruments
            if meter.quantity == quantity and (quantity == "heat" or meter.direction != "consumed")
        ]
        names, own = {name for maker in makers for name in _names(maker)}, _names(gas)
        return [
            [meter for meter in meters if meter.device in own],
            [meter for meter in meters if meter.device not in names],
        ]
