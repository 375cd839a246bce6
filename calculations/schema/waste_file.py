"""How to read a waste table, and what is kept of a reading."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculations import limits
from calculations.schema.base import (
    REQUIRED,
    Flag,
    KeyProblemError,
    Line,
    Name,
    Number,
    Section,
    Year,
    entry,
)
from calculations.schema.differences import digest
from calculations.schema.tables import TableOptions

UNITS = {
    "t": "Metric tonnes",
    "kg": "Kilograms",
    "short_ton": "Short (US) tons",
    "long_ton": "Long (imperial) tons",
    "lb": "Pounds",
    "m3": "Cubic metres",
    "yd3": "Cubic yards",
}
RATES = {
    "none": "The waste of its whole period",
    "day": "Waste a day",
    "week": "Waste a week",
    "month": "Waste a month",
    "quarter": "Waste a quarter",
    "year": "Waste a year",
}
PERIODS = {
    "year": "A calendar year",
    "year_starting": "A year that starts then",
    "year_ending": "A year that ends then",
    "quarter": "A quarter",
    "month": "A month",
    "day": "A day or a ticket",
}
_MONTH_NAMES = "January February March April May June July August September October November December"
MONTHS = {str(number): name for number, name in enumerate(_MONTH_NAMES.split(), start=1)}
_MOST_REMARKS = 40
History = Mapping[str, float | Mapping[str, float]]


class WasteFile(TableOptions):
    period_column: Name | None = entry("Column of years or dates", suggest="headings")
    month_column: Name | None = entry(
        "Column of months or quarters", note="Where it stands beside the years.", suggest="headings"
    )
    column: Name | None = entry(
        "Column of tonnages", note="Where years run across, the row's label.", suggest="headings"
    )
    type_column: Name | None = entry("Column of waste types", suggest="headings")
    types: dict[Name, Name] | None = entry(
        "Names of waste types",
        note="A name in the file, and the waste type that it stands for.",
        suggest="waste_types",
        max_length=limits.COLUMNS,
    )
    unit: Literal["t", "kg", "short_ton", "long_ton", "lb", "m3", "yd3"] | None = entry(
        "Unit", note='Of a table that states none, an unclear one, or only "tons".', labels=UNITS
    )
    scale: Annotated[Number, Field(ge=1e-6, le=1e9)] | None = entry(
        "Scale", note="1000 if the figures are in thousands. It replaces what the file says."
    )
    density_t_m3: Annotated[Number, Field(ge=0.05, le=3)] | None = entry(
        "Density", "t/m³", "Turns a volume into tonnes."
    )
    rate: Literal["none", "day", "week", "month", "quarter", "year"] | None = entry(
        "Each figure is", labels=RATES
    )
    days_per_year: Annotated[Number, Field(ge=1, le=366)] | None = entry(
        "Days a year", note="Turns waste a day into a year's."
    )
    running_total: Flag | None = entry("Running total", note="Each figure includes the rows before it.")
    period: Literal["year", "year_starting", "year_ending", "quarter", "month", "day"] | None = entry(
        "Each year or date stands for", labels=PERIODS
    )
    fiscal_year_start: Annotated[int, Field(ge=1, le=12)] | None = entry(
        "First month of the fiscal year", labels=MONTHS
    )
    opening_year: Year | None = entry("Opening year", note="Where waste in place began to build up.")
    closing_year: Year | None = entry("Closing year", note="Of waste in place that is one total.")
    add_up: Flag | None = entry("Add up the rows of one period")

    @model_validator(mode="after")
    def _opens_before_it_closes(self) -> Self:
        if self.opening_year and self.closing_year and self.closing_year < self.opening_year:
            raise KeyProblemError("closing_year", f"Lies before the opening year, {self.opening_year}.")
        return self


class WasteReading(Section):
    """What was said of a table when its tonnes were taken in. It holds only while they stay the same."""

    sentence: Line = entry("What was read", default=REQUIRED)
    notes: list[Line] = entry("Notes", default=list, max_length=_MOST_REMARKS)
    doubts: list[Line] = entry("Doubts", default=list, max_length=_MOST_REMARKS)
    tonnes_digest: Name = entry("Mark of the tonnes read", default=REQUIRED)

    @classmethod
    def of(cls, history: History, sentence: str, notes: list[str], doubts: list[str]) -> Self:
        return cls(
            sentence=_fitted([sentence])[0],
            notes=_fitted(notes),
            doubts=_fitted(doubts),
            tonnes_digest=_digest_of(history),
        )

    def is_of(self, history: object) -> bool:
        return isinstance(history, Mapping) and self.tonnes_digest == _digest_of(history)


def _fitted(texts: list[str]) -> list[str]:
    if len(texts) > _MOST_REMARKS:
        texts = [
            *texts[: _MOST_REMARKS - 1],
            f"There are {len(texts) - _MOST_REMARKS + 1:,} more of this kind.",
        ]
    return ["".join(char if char.isprintable() else " " for char in text[:1000]) for text in texts]


def _digest_of(history: History) -> str:
    return digest(
        {
            period: {name: f"{tonnes:.6f}" for name, tonnes in deposit.items()}
            if isinstance(deposit, Mapping)
            else f"{deposit:.6f}"
            for period, deposit in history.items()
        }
    )
