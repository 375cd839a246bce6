"""Reading a waste table on a page, and carrying what was read until its tonnes are saved."""

import json
from collections.abc import Sequence
from functools import partial
from typing import Any

from calculations.errors import InputError
from calculations.project_file import parse_json
from calculations.readers.waste.history import read_waste_table, waste_headings
from calculations.schema.base import Section
from calculations.schema.waste_file import WasteFile, WasteReading
from core.forms.widgets import Widget
from core.forms.wording import message_in_words
from projects.forms.table_layout import TableReader


def waste_reader(waste_types: Sequence[str]) -> TableReader:
    read = partial(read_waste_table, waste_types=waste_types)
    return TableReader(read, WasteFile, waste_headings, {"waste_types": waste_types})


class ReadingWidget(Widget):
    """Shown, but not typed."""

    template = "projects/waste_reading.html"
    kept: type[Section] = WasteReading

    @property
    def sentence(self) -> str:
        reading = self.read() or {}
        return reading.get("sentence", "")

    @property
    def doubts(self) -> list[str]:
        """Without tonnes there is no run to raise them as findings."""
        has_tonnes = any(
            self.form.typed[f"landfill.waste_t.{key}"] for key in self.form.keys_below("landfill.waste_t")
        )
        return [] if has_tonnes else list(map(message_in_words, (self.read() or {}).get("doubts", [])))

    def write(self, value: Any) -> None:
        self.put(json.dumps(value) if value else "")

    def read(self) -> Any:
        try:
            return self.kept.parse(parse_json(self.text.encode(), self.name)).as_json()
        except InputError:
            return None
