"""The table of a grid's power units, with a unit to a line."""

from typing import Any

from pydantic.fields import FieldInfo

from calculations.readers.plants.columns import YEARLY
from core.forms.containers import GroupWidget, RowsWidget, RowWidget
from core.forms.widgets import FormState, NumberWidget, as_typed

_HOW = "One number for all years, or as “2024: 900; 2025: 950”."


class YearsCell(NumberWidget):
    """One number, or years with theirs, on one line."""

    def write(self, value: Any) -> None:
        if isinstance(value, dict):
            value = "; ".join(f"{year}: {as_typed(amount)}" for year, amount in value.items())
        self.put(value)

    def read(self) -> Any:
        if ":" not in self.text:
            return super().read()
        amounts: dict[str, float | None] = {}
        for part in filter(str.strip, self.text.split(";")):
            year, _, amount = map(str.strip, part.partition(":"))
            if not (year.isdecimal() and amount) or year in amounts:
                self.blame("", f"Give each year once. {_HOW}")
                return None
            amounts[year] = self.number(amount, year)
        return amounts


class PowerUnitsWidget(RowsWidget):
    def _row(self, n: int) -> RowWidget:
        row = super()._row(n)
        for key in YEARLY:
            cell = row.children[key] = YearsCell(self.form, f"{row.name}.{key}", row.children[key].field)
            cell.note = _HOW
        return row


class PowerGridWidget(GroupWidget):
    def __init__(self, form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        # A stored project holds the rows themselves.
        del self.children["units_file"]
