"""A logger's file, and what its columns mean."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Strict, Tag, ValidationInfo, field_validator, model_validator
from pydantic_core import PydanticKnownError

from calculations import limits
from calculations.schema.base import (
    REQUIRED,
    Flag,
    KeyProblemError,
    Name,
    Number,
    Section,
    entry,
    refuse_repeats,
)
from calculations.schema.tables import TableOptions
from calculations.words import in_words, quoted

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
STATES = ("flame", "running")
FLOW_RATES = (
    *("Nm3/h", "Nm3/min", "Nm3/s", "Nm3/d"),
    *("m3/h", "m3/min", "m3/s", "m3/d"),
    *("Sm3/h", "Sm3/min", "Sm3/d"),
    *("scfm", "scfh", "scfd", "Mscfd", "MMscfd", "acfm"),
    "kg/h",
)
FLOW_AMOUNTS = ("Nm3", "m3", "Sm3", "scf", "Mscf", "MMscf", "kg")
AMOUNTS = (*FLOW_AMOUNTS, "kWh", "MWh")
"""Per logging interval, or the count of a totaliser."""
_SHARES = ("%", "fraction")
_TEMPERATURES = ("degC", "degF", "K")
UNITS: dict[str, tuple[str, ...]] = {
    "flow": FLOW_RATES + FLOW_AMOUNTS,
    "methane": _SHARES,
    "gas_temperature": _TEMPERATURES,
    "gas_pressure": ("kPa", "Pa", "hPa", "mbar", "bar", "psi", "inH2O"),
    "moisture": ("kg/m3", "mg/m3"),
    "carbon_dioxide": _SHARES,
    "flare_temperature": _TEMPERATURES,
    "flame": (),
    "running": (),
    "exhaust_oxygen": _SHARES,
    "exhaust_methane": ("mg/m3", "ppmv"),
    **dict.fromkeys(ELECTRICITY, ("kW", "MW", "kWh", "MWh")),
}
NAMES_A_CLOCK = re.compile(
    r"(?i:utc|gmt|zulu)|[(\[][+−–-]|\b(?:[A-Z]{1,3}[SD]T|[CEW][AE]T|WI[BT]A?|MSK|MES?Z|[BA]RT|ICT)\b"
)
TimeColumns = Annotated[
    Annotated[Name, Tag("<one>")] | Annotated[list[Name], Field(min_length=1, max_length=5), Tag("<two>")],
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
    on: list[Name] = entry("More texts that mean on", default=list, max_length=20)
    off: list[Name] = entry("More texts that mean off", default=list, max_length=20)
    standard_temperature_c: Annotated[Number, Field(ge=0, le=40)] | None = entry(
        "Temperature of a standard cubic metre",
        "°C",
        "Often 15, 20 or 25. The meter's data sheet says which.",
    )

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

    @model_validator(mode="after")
    def _states_are_clear(self) -> Self:
        if (self.on or self.off) and self.quantity not in STATES:
            raise KeyProblemError("on" if self.on else "off", "Goes with flame or running.")
        if both := {text.casefold() for text in self.on} & {text.casefold() for text in self.off}:
            raise KeyProblemError("off", f"{quoted(min(both))} cannot mean both on and off.")
        return self

    @model_validator(mode="after")
    def _standard_is_stated(self) -> Self:
        is_standard = (self.unit or "").startswith("Sm3")
        if is_standard and self.standard_temperature_c is None:
            raise KeyProblemError(
                "standard_temperature_c", f"Needed for {self.unit}: meters take 15, 20 or 25 °C as standard."
            )
        if not is_standard and self.standard_temperature_c is not None:
            raise KeyProblemError("standard_temperature_c", "Goes with a flow in standard cubic metres, Sm3.")
        return self


class LogMapping(TableOptions):
    """How one logger writes its files."""

    time: TimeColumns = entry(
        "Time column, or date and time columns",
        note="Or the columns of the year, month and day, then of the hour and minute if there are any.",
        default=REQUIRED,
    )
    events: Flag = entry(
        "A row for each change of state",
        note="A state holds until the next row, and the last one to the end of its day.",
        default=False,
    )
    interval_seconds: Annotated[Number, Field(ge=1, le=3600)] | None = entry(
        "Logging interval in seconds", "seconds", "In place of minutes, for a faster logger."
    )
    interval_minutes: Annotated[
        Annotated[int, Strict(), Field(ge=1, le=44_640)] | None, Field(validate_default=True)
    ] = entry("Logging interval", "minutes")
    stamp: Annotated[Literal["start", "end"] | None, Field(validate_default=True)] = entry(
        "A time stamp marks",
        labels={"start": "The start of its interval", "end": "The end of its interval"},
    )
    clock: Literal["site", "standard", "utc"] | None = entry(
        "The logger's clock",
        labels={
            "": "As the file says, or else the site's",
            "site": "The site's clock",
            "standard": "Site time with no daylight saving",
            "utc": "UTC",
        },
    )
    ambient_pressure_kpa: Annotated[Number, Field(ge=50, le=110)] | None = entry(
        "Air pressure at the site", "kPa", "Needed for gauge pressure."
    )
    tag: Name | None = entry("Column of tags", note="Where each row holds one reading of one channel.")
    value: Name | None = entry("Column of values", note="Goes with the column of tags.")
    columns: dict[Name, Column] = entry("Columns", default=REQUIRED, max_length=limits.COLUMNS)

    @property
    def time_headers(self) -> list[str]:
        return [self.time] if isinstance(self.time, str) else self.time

    @property
    def row_minutes(self) -> float:
        """How long a row's reading lasts. A change of state has no length, and counts as a minute."""
        return self.interval_seconds / 60 if self.interval_seconds else self.interval_minutes or 1

    @field_validator("interval_minutes", "stamp")
    @classmethod
    def _stated_or_replaced(cls, value: Any, info: ValidationInfo) -> Any:
        in_its_place = ["events", "interval_seconds"] if info.field_name == "interval_minutes" else ["events"]
        # A key that is absent from the data has a fault of its own.
        if value is None and not any(info.data.get(key, True) for key in in_its_place):
            raise PydanticKnownError("missing")
        return value

    @field_validator("clock")
    @classmethod
    def _kept_where_it_matters(cls, clock: str | None, info: ValidationInfo) -> str | None:
        """The site's clock goes without saying, unless it overrules a heading. So fingerprints stay as they were."""
        return None if clock == "site" and not NAMES_A_CLOCK.search(str(info.data.get("time"))) else clock

    @model_validator(mode="after")
    def _rows_have_one_shape(self) -> Self:
        if self.interval_seconds and self.interval_minutes:
            raise KeyProblemError("interval_seconds", "Give the interval in minutes or in seconds, not both.")
        if bool(self.tag) != bool(self.value):
            raise KeyProblemError("value" if self.tag else "tag", "Tags and values need a column each.")
        if self.tag and self.tag == self.value:
            raise KeyProblemError("value", "Tags and values need a column each.")
        refuse_repeats("time", self.time_headers)
        return self

    @model_validator(mode="after")
    def _events_are_states(self) -> Self:
        if not self.events:
            return self
        for key in ("interval_minutes", "interval_seconds", "stamp"):
            if getattr(self, key):
                raise KeyProblemError(key, "Leave this out: a change of state has a time but no interval.")
        for header, column in self.columns.items():
            if column.quantity not in STATES:
                raise KeyProblemError(
                    "events",
                    f"Only flame and running hold from one row to the next, but {quoted(header)} is "
                    f"{in_words(column.quantity)}. A measured value needs a logging interval.",
                )
        return self

    @model_validator(mode="after")
    def _columns_are_usable(self) -> Self:
        if not self.columns:
            raise KeyProblemError("columns", "Map at least one column.")
        if self.ambient_pressure_kpa is None and any(column.gauge for column in self.columns.values()):
            raise KeyProblemError("ambient_pressure_kpa", "Needed to make gauge pressure absolute.")
        return self


class Log(LogMapping):
    file: Name = entry("File", note="CSV, TSV, XLSX, or a ZIP of such files.", default=REQUIRED)
