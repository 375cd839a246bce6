"""The controls that say what a logger's columns mean."""

import csv
import io
from dataclasses import dataclass
from typing import Any

from pydantic.fields import FieldInfo

from calculations.metering.logs.channel_names import channel_name, unit_of
from calculations.readers.logs.clock import clock_time
from calculations.readers.logs.log_file import read_log
from calculations.readers.logs.proposal import Proposal
from calculations.schema.logs import UNITS, Log, LogMapping
from core.forms.widgets import FormState, Widget, key_in_words
from core.forms.wording import unit_in_print


class TimeColumnsWidget(Widget):
    template = "monitoring/time_columns.html"

    @property
    def headers(self) -> list[str]:
        return list(self.form.context.suggestions["headers"])

    @property
    def chosen(self) -> list[str]:
        return [self.typed(0), self.typed(1)]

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
    faults: list[str]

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

    def __init__(self, form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.samples, self.devices = form.context.suggestions["headers"], form.context.suggestions["devices"]
        self.faults: dict[str, list[str]] = {}

    @property
    def time_headers(self) -> list[str]:
        card = self.name.rpartition(".")[0]
        return [self.form.typed.get(f"{card}.time.{n}", "") for n in (0, 1)]

    def place_of(self, below: str) -> tuple[str, str]:
        """The header that a key such as `Flow 1.unit` is about, and the name of its control."""
        header, _, key = below.rpartition(".")
        if header not in self.samples:
            return "", self.name
        control = {"device": "device", "basis": "basis", "totaliser": "kind", "gauge": "kind"}.get(
            key, "meaning"
        )
        return header, f"{self.name}.{list(self.samples).index(header)}.{control}"

    def blame(self, below: str, message: str) -> None:
        header, _ = self.place_of(below)
        self.faults.setdefault(header, []).append(message)
        super().blame(header or below, message)

    @property
    def rows(self) -> list[ColumnRow]:
        keys = ("meaning", "device", "basis", "kind")
        return [
            ColumnRow(
                header,
                samples,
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

    def read(self) -> Any:
        same: dict[tuple[str, ...], list[str]] = {}
        for row in self.rows:
            if row.meaning:
                same.setdefault((row.meaning, row.device, row.basis, row.kind), []).append(row.header)
        columns = {}
        for (meaning, device, basis, kind), (header, *others) in same.items():
            quantity, _, unit = meaning.partition(" ")
            column = {
                "quantity": quantity,
                "unit": unit,
                "device": device,
                "basis": basis,
                "also_named": others,
                kind: bool(kind),
            }
            columns[header] = {key: value for key, value in column.items() if value}
        return columns


def unanswered(proposal: Proposal) -> dict[str, Any]:
    """The proposed mapping without the devices that are asked about, so that none is taken unseen."""
    columns = {
        header: column | {"device": None} if f"columns.{header}.device" in proposal.questions else column
        for header, column in proposal.mapping["columns"].items()
    }
    return proposal.mapping | {"columns": columns}


def preview(proposal: Proposal, mapping: LogMapping, time_zone: str | None) -> dict[str, Any]:
    """The file's first rows as the engine would take them."""
    text = io.StringIO()
    text.write("sep=\t\r\n")
    filled = [
        n
        for n in range(len(proposal.headers))
        if any(n < len(row) and row[n] for row in proposal.sample_rows)
    ]
    csv.writer(text, delimiter="\t").writerows(
        [row[n] if n < len(row) else "" for n in filled] for row in [proposal.headers, *proposal.sample_rows]
    )
    present = {proposal.headers[n] for n in filled}
    columns = {
        header: column for header, column in mapping.columns.items() if present & {header, *column.also_named}
    }
    sample = mapping.model_copy(
        update={"columns": columns or mapping.columns, "encoding": "utf-8", "sheet": None}
    )
    readings = read_log(
        Log.parse(sample.as_json() | {"file": "The first rows"}),
        io.BytesIO(text.getvalue().encode()),
        time_zone,
    )
    titles = [(channel_name(channel), unit_of(channel)) for channel in readings.channels]
    rows = [
        (clock_time(start, time_zone), [None if value != value else float(value) for value in values])
        for start, *values in zip(readings.starts, *readings.channels.values(), strict=True)
    ]
    time = [mapping.time] if isinstance(mapping.time, str) else mapping.time
    used = {
        *time,
        *(name for header, column in mapping.columns.items() for name in (header, *column.also_named)),
    }
    return {
        "titles": titles,
        "rows": rows,
        "unused": [header for header in proposal.headers if header not in used],
    }
