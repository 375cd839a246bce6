"""What the form of a monitoring period needs beyond the schema."""

import calendar
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from typing import Any

from django.http import HttpRequest
from pydantic.fields import FieldInfo

from calculations.errors import InputError
from calculations.methodologies.calculation import forms_of
from calculations.schema.base import Span
from calculations.schema.farms import Farm
from calculations.schema.project import ProjectFile
from core.forms.containers import RowsWidget
from core.forms.schema_form import FormContext
from core.forms.widgets import FormState, MakeWidget, PickWidget, key_in_words
from projects.forms.herd_tables import HerdReadingWidget
from projects.forms.texts import TextsWidget
from projects.models import ProjectRecord

Item = dict[str, Any]


class MonthlyRows(RowsWidget):
    """A new row is the month after the last row's, for the same device."""

    def __init__(self, period: Span, form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.period = period

    def next_item(self) -> Item:
        last = {key: child.text for key, child in self.rows[-1].children.items()} if self.rows else {}
        start, carried = self.period.start, {}
        with suppress(ValueError):
            if start <= (end := date.fromisoformat(last.get("end", ""))) < self.period.end:
                start = end + timedelta(1)
                carried = {key: last[key] for key in ("device", "medium") if key in last}
        month_end = start.replace(day=calendar.monthrange(start.year, start.month)[1])
        return carried | {"start": start, "end": min(month_end, self.period.end)}


class ExpectedRows(RowsWidget):
    """A row stands ready for each record that the period should have. One left empty is not saved."""

    def __init__(self, expected: list[Item], form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.expected = expected
        self.note = f"{self.note or ''} A row left empty is not saved."

    def write(self, value: Any) -> None:
        self.rows = []
        keys = list(self.expected[0]) if self.expected else []
        waiting = {tuple(item.values()): item for item in self.expected}
        for item in value or []:
            is_expected = waiting.pop(tuple(item.get(key) for key in keys), None)
            self.add(item, keys if is_expected else ())
        for item in waiting.values():
            self.add(item, keys)


def herds_to_count(farms: Sequence[Farm], period: Span) -> list[Item]:
    return [
        {"farm": farm.name, "animal": animal, "year": year}
        for farm in farms
        for animal in farm.herd_names
        for year in period.years
    ]


def period_context(
    context: FormContext, project: ProjectFile, record: ProjectRecord, request: HttpRequest
) -> FormContext:
    if not record.data:
        return context
    period = Span.parse({key: record.data[key] for key in Span.model_fields})
    # Dates that were just changed bring their years with them.
    with suppress(InputError):
        typed = Span.parse({key: request.POST.get(key) for key in Span.model_fields})
        period = typed if project.crediting_period.contains(typed) else period
    each_farm = partial(ExpectedRows, [{"farm": farm.name} for farm in project.farms])
    widgets: dict[str, MakeWidget] = {
        **dict.fromkeys(("totals", "operating_hours", "heat_readings"), partial(MonthlyRows, period)),
        "herds": partial(ExpectedRows, herds_to_count(project.farms, period)),
        "herds_reading": HerdReadingWidget,
        "texts": partial(TextsWidget, forms_of(project).report.texts("period")),
        "inspections": each_farm,
        "sludge_applications": each_farm,
    }
    herds = {name: key_in_words(name) for farm in project.farms for name in farm.herd_names}
    return replace(
        context,
        years=period.years,
        always_by_year=True,
        suggestions={**context.suggestions, "animals": herds},
        widgets={**context.widgets, **widgets},
        pickers={**context.pickers, "animals": PickWidget},
    )
