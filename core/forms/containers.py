"""Controls that hold other controls, and the choice of a control for each type of the schema."""

import json
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from functools import cached_property
from types import NoneType
from typing import Any, get_args, get_origin

from django.utils.text import camel_case_to_spaces
from pydantic.fields import FieldInfo

from calculations.project_file import parse_json
from calculations.schema.base import Section, hint, plain_types, section_of
from calculations.schema.parameters import Override
from core.forms import widgets
from core.forms.widgets import Fold, FormState, MakeWidget, Widget

_PROSE_LENGTH = 5000
_PLAIN: dict[Any, type[Widget]] = {
    str: Widget,
    float: widgets.NumberWidget,
    int: widgets.WholeNumberWidget,
    date: widgets.DayWidget,
    datetime: widgets.MomentWidget,
    tuple: widgets.RangeWidget,
    dict: widgets.SharesWidget,
}


class GroupWidget(Widget):
    """The keys of a section. An optional section has a box that turns it on."""

    template = "forms/group.html"

    def __init__(self, form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        members = plain_types(field.annotation)
        self.section: type[Section] = members[0]
        self.optional = NoneType in members
        required_first = sorted(self.section.model_fields.items(), key=lambda item: not _comes_first(item[1]))
        self.children = {
            key: widget_for(form, f"{name}.{key}", child) for key, child in required_first if form.uses(child)
        }

    @property
    def is_on(self) -> bool:
        return not self.optional or bool(self.typed("_on"))

    @property
    def usual(self) -> list[Widget]:
        rare = self.form.context.rare.get(self.section, ())
        return [child for key, child in self.children.items() if key not in rare]

    @property
    def fold(self) -> Fold:
        rare = self.form.context.rare.get(self.section, ())
        return Fold([child for key, child in self.children.items() if key in rare])

    @property
    def is_needed(self) -> bool:
        """A section that is always there leaves the marks to its keys."""
        return self.optional and super().is_needed

    @property
    def is_answered(self) -> bool:
        return self.is_on if self.optional else any(child.is_answered for child in self.children.values())

    def write(self, value: Any) -> None:
        self.put("" if value is None else "on", "_on")
        for key, child in self.children.items():
            child.write((value or {}).get(key, default_of(child.field)))
        # Keys that this methodology does not use ride along in the form, so that saving loses none.
        unused = {key: kept for key, kept in (value or {}).items() if key not in self.children}
        self.put(json.dumps(unused) if unused else "", "_kept")

    @property
    def kept(self) -> str:
        return self.typed("_kept")

    def read(self) -> Any:
        if not self.is_on:
            return None
        values = {key: child.read() for key, child in self.children.items() if child.shown}
        kept = parse_json(self.kept.encode(), "The form") if self.kept else {}
        return (kept if isinstance(kept, dict) else {}) | {
            key: value for key, value in values.items() if value is not None
        }


def _comes_first(field: FieldInfo) -> bool:
    """A list is too tall to stand above the plain keys."""
    return field.is_required() and get_origin(field.annotation) is not list


class OverrideWidget(GroupWidget):
    """A default with its source. A value typed here replaces it, and then needs its own source."""

    template = "forms/override.html"

    def __init__(self, form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.children["value"].unit = self.unit


class RowWidget(GroupWidget):
    """One row. Its settled keys say what it is about, and are shown as words that cannot be edited."""

    @property
    def settled(self) -> list[str]:
        return self.typed("_settled").split()

    @property
    def cells(self) -> list[tuple[Widget, bool]]:
        """Each control in the schema's order, and whether it is settled."""
        settled, keys = self.settled, self.section.model_fields
        return [(self.children[key], key in settled) for key in keys if key in self.children]

    @property
    def is_unanswered(self) -> bool:
        return bool(self.settled) and not any(child.text for child, settled in self.cells if not settled)


class RowsWidget(Widget):
    """A list of sections, with buttons that add and remove rows."""

    template = "forms/rows.html"

    def __init__(self, form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.section: type[Section] = get_args(plain_types(field.annotation)[0])[0]

    @property
    def noun(self) -> str:
        """What one row is, such as “methane sample”."""
        return camel_case_to_spaces(self.section.__name__)

    @property
    def columns(self) -> list[Widget]:
        """The first row's controls, if each fits into the cell of a table."""
        controls = [control for control, _ in self.rows[0].cells] if self.rows else []
        return controls if all(control.fits_a_cell for control in controls) else []

    @property
    def kept_rows(self) -> list[RowWidget]:
        return [row for row in self.rows if not row.is_unanswered]

    @cached_property
    def rows(self) -> list[RowWidget]:
        rows: list[RowWidget] = []
        while self.typed(f"{len(rows)}._on"):
            rows.append(self._row(len(rows)))
        return rows

    def _row(self, n: int) -> RowWidget:
        return RowWidget(self.form, f"{self.name}.{n}", FieldInfo(title=self.label, annotation=self.section))

    def write(self, value: Any) -> None:
        self.rows = []
        for item in value or ([{}] if self.required else []):
            self.add(item)

    def next_item(self) -> dict[str, Any]:
        """What a new row starts with."""
        return {}

    def add(self, item: dict[str, Any], settled: Sequence[str] = ()) -> None:
        row = self._row(len(self.rows))
        row.write(item)
        row.put(" ".join(settled), "_settled")
        self.rows.append(row)

    def remove(self, gone: int) -> None:
        """Drop a row's typed text, and move the later rows' up."""
        prefix, moved = f"{self.name}.", {}
        for key in [key for key in self.form.typed if key.startswith(prefix)]:
            index, _, rest = key.removeprefix(prefix).partition(".")
            text = self.form.typed.pop(key)
            if index.isdecimal() and (row := int(index)) != gone:
                moved[f"{prefix}{row - 1 if row > gone else row}.{rest}"] = text
        self.form.typed |= moved
        self.__dict__.pop("rows", None)

    def read(self) -> Any:
        return [row.read() for row in self.kept_rows] or None


def default_of(field: FieldInfo) -> Any:
    return field.default if isinstance(field.default, str | int | float) else None


def widget_for(form: FormState, name: str, field: FieldInfo) -> Widget:
    make = form.context.widgets.get(name) or _control_for(field, form.context.pickers)
    return make(form, name, field)


def _control_for(field: FieldInfo, pickers: Mapping[str, MakeWidget]) -> MakeWidget:
    members = plain_types(field.annotation)
    kind, suggested = members[0], hint(field, "suggest", "")
    if section_of(kind):
        return OverrideWidget if kind is Override else GroupWidget
    if get_origin(kind) is list:
        if section_of(get_args(kind)[0]):
            return RowsWidget
        return widgets.NamesWidget if suggested else widgets.NumberListWidget
    if suggested in pickers:
        return pickers[suggested]
    if kind is bool:
        return widgets.YesNoWidget if NoneType in members or field.is_required() else widgets.CheckboxWidget
    if widgets.choices_of(field):
        return widgets.ChoiceWidget
    if kind is float and any(get_origin(member) is dict for member in members):
        return widgets.YearlyWidget
    if any((getattr(constraint, "max_length", 0) or 0) >= _PROSE_LENGTH for constraint in field.metadata):
        return widgets.ProseWidget
    return _PLAIN[get_origin(kind) or kind]
