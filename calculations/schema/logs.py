"""A logger's file, and what its columns mean."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Strict, Tag, model_validator

from calculations import limits
from calculations.schema.base import REQUIRED, Flag, KeyProblemError, Name, Number, Section, entry
from calculations.schema.tables import TableOptions
from calculations.words import in_words

Quantity = Literal[
    "flow",
    "methane",
    "gas_temperature",
    "gas_pressure",
    "moisture",
    "carbon_dioxide",
    "flare_temperature",
    "flame",
    "running",
    "exhaust_oxygen",
    "exhaust_methane",
    "electricity_generated",
    "electricity_consumed",
]
GENERATED, CONSUMED = ELECTRICITY = ("electricity_generated", "electricity_consumed")
FLOW_RATES = ("Nm3/h", "Nm3/min", "m3/h", "m3/min", "scfm", "kg/h")
FLOW_AMOUNTS = ("Nm3", "m3", "scf", "kg")
AMOUNTS = (*FLOW_AMOUNTS, "kWh", "MWh")
"""Per logging interval, or the count of a totaliser."""
_SHARES = ("%", "fraction")
_TEMPERATURES = ("degC", "degF", "K")
UNITS: dict[str, tuple[str, ...]] = {
    "flow": FLOW_RATES + FLOW_AMOUNTS,
    "methane": _SHARES,
    "gas_temperature": _TEMPERATURES,
    "gas_pressure": ("kPa", "Pa", "hPa", "mbar", "bar", "psi"),
    "moisture": ("kg/m3", "mg/m3"),
    "carbon_dioxide": _SHARES,
    "flare_temperature": _TEMPERATURES,
    "flame": (),
    "running": (),
    "exhaust_oxygen": _SHARES,
    "exhaust_methane": ("mg/m3", "ppmv"),
    **dict.fromkeys(ELECTRICITY, ("kW", "MW", "kWh", "MWh")),
}
TimeColumns = Annotated[
    Annotated[Name, Tag("<one>")] | Annotated[list[Name], Field(min_length=1, max_length=2), Tag("<two>")],
    Discriminator(lambda value: "<two>" if isinstance(value, list) else "<one>"),
]


class Column(Section):
    device: Name | None = entry(
        "Device", note="Without one, the column serves all devices.", suggest="devices"
    )
    quantity: Quantity = entry("Quantity", default=REQUIRED)
    unit: Name | None = entry("Unit")
    basis: Literal["wet", "dry"] | None = entry(
        "Basis", note="Flow and methane share one unless they say otherwise."
    )
    totaliser: Flag = entry("A counter that only rises, or resets", default=False)
    gauge: Flag = entry("Gauge pressure", default=False)
    also_named: list[Name] = entry("Other headers of this column", default=list, max_length=20)

    @model_validator(mode="after")
    def _fits_its_quantity(self) -> Self:
        units = UNITS[self.quantity]
        if self.unit not in (units or (None,)):
            wanted = f"one of {', '.join(units)}" if units else "no unit"
            raise KeyProblemError("unit", f"{in_words(self.quantity)} takes {wanted}.")
        if self.totaliser and self.unit not in AMOUNTS:
            raise KeyProblemError("totaliser", f"A totaliser counts in {', '.join(AMOUNTS)}.")
        if self.gauge and self.quantity != "gas_pressure":
            raise KeyProblemError("gauge", "Goes with gas pressure.")
        if self.basis and self.quantity not in ("flow", "methane"):
            raise KeyProblemError("basis", "Goes with flow or methane.")
        if self.quantity == "flow" and self.device is None:
            raise KeyProblemError("device", "A flow belongs to one meter; serving all would count it twice.")
        return self


class LogMapping(TableOptions):
    """How one logger writes its files."""

    time: TimeColumns = entry("Time column, or date and time columns", default=REQUIRED)
    interval_minutes: Annotated[int, Strict(), Field(ge=1, le=44_640)] = entry(
        "Logging interval", "minutes", default=REQUIRED
    )
    stamp: Literal["start", "end"] = entry(
        "A time stamp marks",
        default=REQUIRED,
        labels={"start": "The start of its interval", "end": "The end of its interval"},
    )
    clock: Literal["site", "standard", "utc"] = entry(
        "The logger's clock",
        default="site",
        labels={"site": "The site's clock", "standard": "Site time with no daylight saving", "utc": "UTC"},
    )
    ambient_pressure_kpa: Annotated[Number, Field(ge=50, le=110)] | None = entry(
        "Air pressure at the site", "kPa", "Needed for gauge pressure."
    )
    columns: dict[Name, Column] = entry("Columns", default=REQUIRED, max_length=limits.COLUMNS)

    @model_validator(mode="after")
    def _columns_are_usable(self) -> Self:
        if not self.columns:
            raise KeyProblemError("columns", "Map at least one column.")
        if self.ambient_pressure_kpa is None and any(column.gauge for column in self.columns.values()):
            raise KeyProblemError("ambient_pressure_kpa", "Needed to make gauge pressure absolute.")
        return self


class Log(LogMapping):
    file: Name = entry("File", note="CSV, TSV, XLSX, or a ZIP of such files.", default=REQUIRED)
