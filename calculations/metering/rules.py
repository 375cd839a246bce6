"""Where the methodology versions differ in how they read meters."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from calculations.schema.equipment import Device


@dataclass(frozen=True)
class MeteringRules:
    flares: Literal["hourly", "by_minute", "by_reading"]
    """The 2006 flaring tool, TOOL06 v4, or the rule of AMS-III.D v12."""
    shared_meter: Literal["refused", "lowest", "as_flare"]
    flare_ruling: str = ""
    """The id of our reading of that rule, where it needs one."""
    whole_hours: bool = False
    """An engine or boiler earns nothing in a clock hour unless it ran in every minute of it."""
    allows_substitution: bool = False
    allows_sampling: bool = True
    credits_pipeline: bool = True
    gas_raises_deductions: bool = False
    """More gas can mean a lower claim, through flare emissions, leakage or the baseline."""
    sample_confidence: float = 0.95
    sample_precision: float | None = None
    """The share of the mean within which the samples should pin it down."""
    quarterly_samples: bool = False
    wants_wet_basis: bool = False
    forbids_methane_from_co2: bool = False

    def credits(self, meter: Device, devices: Sequence[Device]) -> bool:
        """Whether gas can earn at all that went through this meter to these devices."""
        if meter.kind == "shared_meter" and self.shared_meter == "refused":
            return False
        return self.credits_pipeline or all(device.kind != "pipeline" for device in devices)

    def flare_evidence(self, flare: Device) -> tuple[str, ...]:
        """The quantities that show it burning."""
        if flare.kind == "open_flare":
            return ("flame",)
        return ("flare_temperature", "flame") if self.flares == "by_minute" else ("flare_temperature",)
