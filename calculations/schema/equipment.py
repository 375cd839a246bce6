"""The devices that take gas, and the instruments that measure it."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, Strict, model_validator

from calculations.parameters.features import Feature
from calculations.schema.base import (
    REQUIRED,
    Amount,
    Day,
    Flag,
    Fraction,
    KeyProblemError,
    Line,
    Name,
    Number,
    Section,
    entry,
    months_after,
)

DEVICE_KINDS = {
    "enclosed_flare": "Enclosed flare",
    "open_flare": "Open flare",
    "engine": "Engine",
    "boiler": "Boiler",
    "pipeline": "Pipeline",
    "total_meter": "Total meter",
    "shared_meter": "Meter shared by several devices",
}
FLARES = ("open_flare", "enclosed_flare")
METERS = ("total_meter", "shared_meter")
SURPRISING_ERROR = 0.1
_ENCLOSED = {"kind": ["enclosed_flare"]}


class FlareTest(Section):
    date: Day = entry("Date", default=REQUIRED)
    efficiency: Fraction = entry("Measured efficiency", "fraction", default=REQUIRED)
    source: Line = entry("Test report", default="")


class Maintenance(Section):
    date: Day = entry("Date", default=REQUIRED)
    work: Line = entry("Work done", default="")


class Device(Section):
    id: Name = entry(
        "Name", note="Logs and totals refer to the device by it, and follow a new name.", default=REQUIRED
    )
    kind: Literal[
        "enclosed_flare", "open_flare", "engine", "boiler", "pipeline", "total_meter", "shared_meter"
    ] = entry("Kind", default=REQUIRED, labels=DEVICE_KINDS)
    temperature_c: tuple[Amount, Amount] | None = entry(
        "The maker's temperature limits", "°C", when=_ENCLOSED
    )
    flow_nm3_h: tuple[Amount, Amount] | None = entry("The maker's flow limits", "Nm³/h", when=_ENCLOSED)
    low_height: Flag | None = entry(
        "Low flare (2 to 10 diameters high)", note="It loses 0.1 under TOOL06 v4.", when=_ENCLOSED
    )
    efficiency: Literal["default", "tested", "measured"] | None = entry(
        "Flare efficiency",
        note="Default: the tool's default values.",
        when=_ENCLOSED,
        labels={
            "": "The default",
            "default": "Default values (option A)",
            "tested": "Tests twice a year (TOOL06 v4 option B.1)",
            "measured": "Measured continuously (option B.2)",
        },
    )
    tests: list[FlareTest] = entry("Flare tests", default=list, when=_ENCLOSED)
    maintenance: list[Maintenance] = entry(
        "Maintenance", note="TOOL06 v4 option B needs these.", default=list, when=_ENCLOSED
    )
    serves: list[Name] = entry(
        "Devices on this meter", default=list, when={"kind": ["shared_meter"]}, suggest="devices"
    )
    standby: Flag = entry(
        "On standby",
        note="Time without a record is then no gap, as long as another device is shown burning.",
        default=False,
        when={"kind": [*FLARES, "engine", "boiler"]},
    )
    farm: Name | None = entry(
        "Farm",
        note="Its gas is then capped by that farm's herds. Without one, by those of all farms.",
        only=Feature.FARMS,
        suggest="farms",
    )

    @model_validator(mode="after")
    def _limits_are_given(self) -> Self:
        for key in ("temperature_c", "flow_nm3_h") if self.kind == "enclosed_flare" else ():
            limits = getattr(self, key)
            if limits is None or limits[0] >= limits[1]:
                raise KeyProblemError(key, "An enclosed flare needs the maker's limits, as [low, high].")
        if self.kind == "shared_meter" and len(set(self.serves)) < 2:
            raise KeyProblemError("serves", "Name the two or more devices on this meter.")
        return self


class Calibration(Section):
    date: Day = entry("Calibrated on", default=REQUIRED)
    due: Day = entry("Next one due", default=REQUIRED)
    error_found: Annotated[Number, Field(ge=-1, le=1)] | None = entry("Error found", "fraction")
    certificate: Line = entry("Certificate", default="")

    @model_validator(mode="after")
    def _is_due_later(self) -> Self:
        if self.due <= self.date:
            raise KeyProblemError("due", f"Should lie after the calibration on {self.date}.")
        return self


class Instrument(Section):
    id: Name = entry("Tag or serial number", default=REQUIRED)
    quantity: Literal[
        "flow",
        "methane",
        "gas_temperature",
        "gas_pressure",
        "flare_temperature",
        "flame",
        "exhaust_oxygen",
        "exhaust_methane",
        "electricity",
        "heat",
    ] = entry("Measures", default=REQUIRED)
    device: Name | None = entry("Device", note="Without one, it serves all devices.", suggest="devices")
    model: Line = entry("Make and model", default="")
    accuracy: Fraction = entry(
        "Maximum permissible error", "fraction", "For 0.2%, type 0.002 or 0.2%.", default=REQUIRED
    )
    planned_accuracy: Fraction | None = entry("Error that the monitoring plan allows", "fraction")
    planned_interval_months: Annotated[int, Strict(), Field(ge=1, le=240)] | None = entry(
        "Calibration interval in the monitoring plan",
        "months",
        "A calibration is due after so many months, or on its certificate's date if that is earlier.",
    )
    direction: Literal["generated", "consumed"] | None = entry(
        "Direction",
        note="Default: both.",
        when={"quantity": ["electricity"]},
        labels={"": "The default", "generated": "Electricity generated", "consumed": "Electricity consumed"},
    )
    in_service_from: Day | None = entry(
        "In service from", note="Readings outside the service dates earn nothing."
    )
    in_service_to: Day | None = entry("In service to")
    infers_from_co2: Flag = entry("It infers methane from CO₂", default=False, when={"quantity": ["methane"]})
    calibrations: list[Calibration] = entry("Calibrations", default=list)
    large_error_confirmed: Flag = entry("An error of 10% or more is meant", default=False)

    def due(self, calibration: Calibration) -> date:
        """The earlier of the certificate's date and the monitoring plan's."""
        if self.planned_interval_months is None:
            return calibration.due
        return min(calibration.due, months_after(calibration.date, self.planned_interval_months))

    @model_validator(mode="after")
    def _is_plausible(self) -> Self:
        if self.in_service_from and self.in_service_to and self.in_service_to < self.in_service_from:
            raise KeyProblemError("in_service_to", f"Lies before {self.in_service_from}.")
        errors = {"accuracy": self.accuracy}
        errors |= {
            f"calibrations.{n}.error_found": calibration.error_found or 0
            for n, calibration in enumerate(self.calibrations)
        }
        for key, error in errors.items():
            if abs(error) >= SURPRISING_ERROR and not self.large_error_confirmed:
                message = (
                    f"That is {error:.0%}. For {error:g}%, give {error / 100:g}; or confirm that it is meant."
                )
                raise KeyProblemError(key, message)
        return self
