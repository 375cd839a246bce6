"""Where the methodology versions differ in how they read meters."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class MeteringRules:
    flares: Literal["hourly", "by_minute", "by_reading"]
    """The 2006 flaring tool, TOOL06 v4, or the rule of AMS-III.D v12."""
    shared_meter: Literal["refused", "lowest", "as_flare"]
    whole_hours: bool = False
    """An engine or boiler earns nothing in a clock hour unless it ran in every minute of it."""
    allows_substitution: bool = False
    credits_pipeline: bool = True
    sample_confidence: float = 0.95
    sample_precision: float | None = None
    """The share of the mean within which the samples should pin it down."""
    quarterly_samples: bool = False
    wants_wet_basis: bool = False
