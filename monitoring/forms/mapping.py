"""The controls that say what a logger's columns mean."""

import re
from dataclasses import dataclass
from typing import Any

from pydantic.fields import FieldInfo

from calculations import limits
from calculations.readers.grid.numbers import parse_typed_number
from calculations.readers.logs.proposal import Proposal
from calculations.schema.logs import STATES, UNITS
from core.forms.widgets import FormState, NumberListWidget, PickWidget, Widget, key_in_words
from core.forms.wording import unit_in_print

_TIME_PARTS = {
    "Date and time, date, or year": "Choose…",
    "Time of day, or month": "No separate time of day",
    "Day of the month": "No separate day",
    "Hour": "No separate hour",
    "Minute": "No separate minute",
}
_DETAILS = ("on", "off", "standard_temperature_c")


class HeaderWidget(PickWidget):
    """One of the file's columns, or none."""

    def __init__(self, form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.suggestions = form.context.suggestions["headers"]

    @property
    def empty_label(self) -> str:
        return "None"


class SheetWidget(Widget):
    def __init__(self, form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.suggestions = form.context.suggestions["sheets"]
        self.note = "Of a workbook. Found when left out."


class RowNumbersWidget(NumberListWidget):
    def __init__(self, form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.note = field.description

    def read(self) -> Any:
        return row_numbers(self.text)


def row_numbers(text: str) -> list[int | str] | None:
    """From "3, 4", "3 and 4" or "3-5". What is no number is left for the schema to refuse."""
    text = re.sub(
        r"\b([0-9]{1,3}) ?(?:[-–]|to) ?([0-9]{1,3})\b",
        lambda ends: " ".join(map(str, range(int(ends[1]), int(ends[2]) + 1))) or ends[0],
        text[:200],
    )
    parts = [part for part in re.split(r"[\s,;]+", text) if part not in ("", "and")]
    return [int(part) if part.isdecimal() else part for part in parts] or None


class RowFilterWidget(Widget):
    template = "monitoring/row_filter.html"

    @property
    def headers(self) -> list[str]:
        return list(dict.fromkeys([*self.form.context.suggestions["headers"], *(self.read() or ())]))

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """Those that are filled in, and room for more."""
        filled = list((self.read() or {}).items())
        return filled + [("", "")] * max(1, 2 - len(filled))

    def write(self, value: Any) -> None:
        for n, (header, text) in enumerate((value or {}).items()):
            self.put_each({f"{n}.header": header, f"{n}.text": text})

    def read(self) -> Any:
        pairs = ((self.typed(f"{n}.header"), self.typed(f"{n}.text")) for n in range(limits.ROW_FILTERS))
        return {header: text for header, text in pairs if header} or None


class TimeColumnsWidget(Widget):
    template = "monitoring/time_columns.html"

    @property
    def headers(self) -> list[str]:
        return list(self.form.context.suggestions["headers"])

    @property
    def chosen(self) -> list[str]:
        return [self.typed(n) for n in range(len(_TIME_PARTS))]

    @property
    def parts(self) -> list[tuple[str, str, str]]:
        """Each control's label, what it says while empty, and its header."""
        return [(*words, header) for words, header in zip(_TIME_PARTS.items(), self.chosen, strict=True)]

    def write(self, value: Any) -> None:
        for n, header in enumerate([value] if isinstance(value, str) else value or []):
            self.put(header, n)

    def read(self) -> Any:
        headers = [header for header in self.chosen if header]
        return headers[0] if len(headers) == 1 else headers or None


@dataclass
class ColumnRow:
    header: str
    samples: str
    meaning: str
    """Quantity and unit, such as `flow Nm3/h`."""
    device: str
    basis: str
    kind: str
    """`totaliser` or `gauge`, if either."""
    on: str
    off: str
    standard_temperature_c: str
    faults: list[str]
    is_asked: bool
    """Whether its texts for on and off are."""

    @property
    def settings(self) -> tuple[str, ...]:
        return (
            self.meaning,
            self.device,
            self.basis,
            self.kind,
            self.on,
            self.off,
            self.standard_temperature_c,
        )

    def as_json(self) -> dict[str, Any]:
        """A detail that was typed for another quantity or unit is out of sight, and is left out."""
        quantity, _, unit = self.meaning.partition(" ")
        column: dict[str, Any] = {
            "quantity": quantity,
            "unit": unit,
            "device": self.device,
            "basis": self.basis,
        }
        column[self.kind] = bool(self.kind)
        if quantity in STATES:
            column |= {
                key: [text.strip() for text in getattr(self, key).split(";") if text.strip()]
                for key in ("on", "off")
            }
        column = {key: value for key, value in column.items() if value}
        if self.meaning in ColumnsWidget.STANDARD and self.standard_temperature_c:
            try:
                column["standard_temperature_c"] = parse_typed_number(self.standard_temperature_c)
            except ValueError:
                column["standard_temperature_c"] = self.standard_temperature_c
        return column

    @property
    def needs_unit(self) -> bool:
        return bool(UNITS.get(self.meaning))

    @property
    def needs_device(self) -> bool:
        return self.meaning.partition(" ")[0] == "flow" and not self.device


class ColumnsWidget(Widget):
    template = "monitoring/columns.html"
    MEANINGS = {
        key_in_words(quantity): {
            f"{quantity} {unit}".strip(): f"{key_in_words(quantity)}, {unit_in_print(unit)}".strip(", ")
            for unit in units or [""]
        }
        for quantity, units in UNITS.items()
    }
    STATES = STATES
    STANDARD = [f"flow {unit}" for unit in UNITS["flow"] if unit.startswith("Sm3")]

    def __init__(self, form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.samples, self.devices = form.context.suggestions["channels"], form.context.suggestions["devices"]
        self.questions = form.context.suggestions["questions"]
        self.faults: dict[str, list[str]] = {}

    @property
    def time_headers(self) -> list[str]:
        card = self.name.rpartition(".")[0]
        return [self.form.typed.get(f"{card}.time.{n}", "") for n in range(len(_TIME_PARTS))]

    def place_of(self, below: str) -> tuple[str, str]:
        """The header that a key such as `Flow 1.unit` is about, and the name of its control."""
        header, _, key = below.rpartition(".")
        if header not in self.samples:
            return "", self.name
        controls = {"device": "device", "basis": "basis", "totaliser": "kind", "gauge": "kind"}
        control = controls.get(key, "meaning")
        return header, f"{self.name}.{list(self.samples).index(header)}.{control}"

    def blame(self, below: str, message: str) -> None:
        header, _ = self.place_of(below)
        self.faults.setdefault(header, []).append(message)
        super().blame(header or below, message)

    @property
    def rows(self) -> list[ColumnRow]:
        keys = ("meaning", "device", "basis", "kind", *_DETAILS)
        return [
            ColumnRow(
                header,
                samples,
                is_asked=f"columns.{header}.on" in self.questions,
                faults=self.faults.get(header, []),
                **{key: self.typed(f"{n}.{key}") for key in keys},
            )
            for n, (header, samples) in enumerate(self.samples.items())
        ]

    def write(self, value: Any) -> None:
        by_header = {
            name: column
            for header, column in (value or {}).items()
            for name in [header, *column.get("also_named", [])]
        }
        for n, header in enumerate(self.samples):
            if column := by_header.get(header):
                self.put(f"{column['quantity']} {column.get('unit') or ''}".strip(), f"{n}.meaning")
                self.put(column.get("device"), f"{n}.device")
                self.put(column.get("basis"), f"{n}.basis")
                self.put(next((kind for kind in ("totaliser", "gauge") if column.get(kind)), ""), f"{n}.kind")
                self.put_each({f"{n}.{key}": "; ".join(column.get(key, ())) for key in ("on", "off")})
                self.put(column.get("standard_temperature_c"), f"{n}.standard_temperature_c")

    def read(self) -> Any:
        same: dict[tuple[str, ...], list[ColumnRow]] = {}
        time_headers = self.time_headers
        for row in self.rows:
            if row.meaning and row.header not in time_headers:
                same.setdefault(row.settings, []).append(row)
        return {
            row.header: row.as_json() | ({"also_named": [other.header for other in others]} if others else {})
            for row, *others in same.values()
        }


def unanswered(proposal: Proposal) -> dict[str, Any]:
    """The proposed mapping without the devices that are asked about, so that none is taken unseen."""
    columns = {
        header: column | {"device": None} if f"columns.{header}.device" in proposal.questions else column
        for header, column in proposal.mapping["columns"].items()
    }
    return proposal.mapping | {"columns": columns}
