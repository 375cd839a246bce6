"""A period's electricity and heat, after exclusions and the faults of their meters."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from calculations.expressions import Expr, total
from calculations.ledger import Sheet
from calculations.metering.heat import heat_from_readings_tj
from calculations.metering.metered_year import Deducted, DeviceGas
from calculations.metering.part import Part
from calculations.schema.equipment import Device, Instrument
from calculations.tools.flows import Flows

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

    @property
    def parts(self) -> Sequence[Flows]:
        return self.periods or [self]

    def generated_mwh(self) -> Expr | None:
        return self.generated

    def heat_tj(self) -> Expr | None:
        return self.heat

    def consumed_mwh(self) -> Expr:
        return self.consumed or super().consumed_mwh()

    def most_generated_mwh(self) -> Expr | None:
        return self.most_generated or self.generated


def metered_energy(part: Part, devices: Sequence[DeviceGas]) -> tuple[Flows, list[Deducted]]:
    """A stated quantity is even over the part's days."""
    meters = _Meters(part, devices)
    flows = AdjustedFlows(part.sheet, part.period, part.path, full_year=False)
    if stated := flows.optional("electricity_generated_mwh"):
        flows.generated, flows.most_generated = meters.made(
            stated, "generation", "mwh", "engine", "electricity"
        )
    if stated := heat_from_readings_tj(part.sheet, part.period, part.path) or flows.optional(
        "heat_generated_tj"
    ):
        flows.heat, _ = meters.made(stated, "heat", "tj", "boiler", "heat")
    flows.consumed = meters.consumed(flows.consumed_mwh())
    return flows, meters.deducted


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


@dataclass
class _Meters:
    part: Part
    devices: Sequence[DeviceGas]
    deducted: list[Deducted] = field(default_factory=list)

    def made(self, stated: Expr, name: str, unit: str, kind: str, quantity: str) -> tuple[Expr, Expr]:
        """What earns, and the most that it may have been."""
        if not stated.value:
            return stated, stated
        part, sheet, shares, excess = self.part, self.part.sheet, dict.fromkeys(_SOURCES, 0.0), 0.0
        makers = self._makers(kind)
        for device, weight in makers:
            served, error = np.ones(sheet.days), np.zeros(sheet.days)
            for meters in self._meters_of(device, [maker for maker, _ in makers], quantity):
                served *= part.instruments.served(meters)
                error = np.maximum(error, part.instruments.error(meters, "generation is lowered"))
            included = np.ones(sheet.days)
            if device:
                included = part.by_day(part.included_share(device)) / part.steps_a_day
            shares["excluded"] += weight * float((1 - included).mean())
            shares["unmetered"] += weight * float((included * (1 - served)).mean())
            shares["late"] += weight * float((included * served * error).mean())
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
            return stated, stated
        return sheet.derive(f"credited_{name}_{unit}", stated - total(lost)), stated * (1 + excess)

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

    def _makers(self, kind: str) -> list[tuple[Device | None, float]]:
        """The devices of this kind, or their shared meters, with their shares by mean rate of gas."""
        names = {device.id for device in self.part.sheet.project.devices if device.kind == kind}
        makers = [gas for gas in self.devices if not names.isdisjoint((gas.device.id, *gas.device.serves))]
        # Heat may be an engine's waste heat.
        if not makers and kind == "boiler":
            return self._makers("engine")
        rates = [gas.tally.metered_t / gas.tally.flow_hours if gas.tally.flow_hours else 0 for gas in makers]
        if not any(rates):
            rates = [1] * len(makers)
        return [(gas.device, rate / sum(rates)) for gas, rate in zip(makers, rates, strict=True)] or [
            (None, 1)
        ]

    def _meters_of(
        self, device: Device | None, makers: Sequence[Device | None], quantity: str
    ) -> list[list[Instrument]]:
        """Its own, and those that measure all that the site makes."""
        meters = [
            meter
            for meter in self.part.sheet.project.instruments
            if meter.quantity == quantity and (quantity == "heat" or meter.direction != "consumed")
        ]
        names = {name for maker in makers if maker for name in (maker.id, *maker.serves)}
        own = (device.id, *device.serves) if device else ()
        return [
            [meter for meter in meters if meter.device in own],
            [meter for meter in meters if meter.device not in names],
        ]
