"""The controls of a schema form. Each writes a stored value as typed text, and reads typed text back."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from calculations.readers.grid.numbers import parse_typed_number
from calculations.schema.base import Choices, Section, hint, plain_types, takes

_SHARE_UNITS = re.compile(r"|fraction.*|per year|t( C)?/t( dry)?|[\d.]+ to [\d.]+")
"""Only a number in one of these, or in none, can be typed as a percentage."""


@dataclass
class FormContext:
    """What a form needs to know about the project around it."""

    methodology: str = ""
    years: Sequence[int] = ()
    always_by_year: bool = False
    defaults: Mapping[str, str] = field(default_factory=dict)
    """By key: the default and its source, in words."""
    suggestions: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    conditions: Mapping[str, Mapping[str, list[str]]] = field(default_factory=dict)
    """By key: the sibling's values that it is shown for, where the schema cannot say."""
    needed: Collection[str] = ()
    """Keys that the schema leaves optional, but this project's calculation cannot do without."""
    missing: Collection[str] = ()
    """Those of them that are not given yet."""
    rare: Mapping[type[Section], Collection[str]] = field(default_factory=dict)
    """By kind of section or row: the keys that are folded away while they are empty."""
    widgets: Mapping[str, "MakeWidget"] = field(default_factory=dict)
    pickers: Mapping[str, "MakeWidget"] = field(default_factory=dict)
    """By list of suggestions: the control that picks from it, in place of a line of text."""


class FormState:
    """What the controls of one form share: the typed text and each other, both by name."""

    def __init__(self, schema: type[Section], context: FormContext, typed: dict[str, str]) -> None:
        self.schema, self.context, self.typed = schema, context, typed
        self.widgets: dict[str, Widget] = {}
        self.faulty_names: set[str] = set()

    def uses(self, field: FieldInfo) -> bool:
        return not self.context.methodology or takes(self.context.methodology, field)

    def keys_below(self, name: str) -> list[str]:
        return [key.removeprefix(f"{name}.") for key in self.typed if key.startswith(f"{name}.")]


MakeWidget = Callable[[FormState, str, FieldInfo], "Widget"]


def as_typed(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else str(value)


def key_in_words(key: str) -> str:
    return key[0].upper() + key[1:].replace("_", " ")


class Widget:
    """One line of text."""

    template = "forms/input.html"
    input_type = "text"
    numeric = False

    def __init__(self, form: FormState, name: str, field: FieldInfo) -> None:
        self.form, self.name, self.field = form, name, field
        self.label, self.note, self.unit = field.title, field.description, hint(field, "unit", "")
        self.required = field.is_required()
        self.default = form.context.defaults.get(name, "")
        self.suggestions = form.context.suggestions.get(hint(field, "suggest", ""), {})
        self.errors: list[str] = []
        parent = name.rpartition(".")[0]
        when = hint(field, "when") or form.context.conditions.get(name, {})
        conditions = [(f"{parent}.{key}".lstrip("."), values) for key, values in when.items()]
        self.depends_on, self.shown_for = conditions[0] if conditions else ("", list[str]())
        form.widgets[name] = self

    @property
    def full_label(self) -> str:
        """Tells this control from others of the same label, such as each “Source”."""
        in_section = self.name.rpartition(".")[0] in self.form.widgets
        return self.form.schema.title_of(self.name) if in_section else self.label or self.name

    @property
    def is_needed(self) -> bool:
        context = self.form.context
        return self.required or self.name in context.needed or self.name in context.missing

    @property
    def is_answered(self) -> bool:
        """Whether it holds anything but its default."""
        below = any(self.typed(key) for key in self.form.keys_below(self.name))
        return below or self.text not in ("", as_typed(self.field.default))

    @property
    def fits_a_cell(self) -> bool:
        if self.template == Widget.template:
            return not self.suggestions
        return self.template in (ChoiceWidget.template, CheckboxWidget.template)

    @property
    def in_words(self) -> str:
        return self.text

    @property
    def shown(self) -> bool:
        """A choice that is itself hidden shows nothing."""
        if not self.depends_on:
            return True
        choice = self.form.widgets.get(self.depends_on)
        return self.form.typed.get(self.depends_on) in self.shown_for and (choice is None or choice.shown)

    @property
    def text(self) -> str:
        return self.typed()

    def typed(self, suffix: object = "") -> str:
        return self.form.typed.get(self._key(suffix), "").strip()

    def put(self, value: Any, suffix: object = "") -> None:
        self.form.typed[self._key(suffix)] = as_typed(value)

    def put_each(self, values: Mapping[Any, Any]) -> None:
        for suffix, value in values.items():
            self.put(value, suffix)

    def _key(self, suffix: object) -> str:
        return self.name if suffix == "" else f"{self.name}.{suffix}"

    def number(self, text: str, below: str = "") -> float | None:
        if text.endswith("%") and not _SHARE_UNITS.fullmatch(self.unit):
            self.blame(below, f"Give this in {self.unit}, not as a percentage.")
            return None
        try:
            return parse_typed_number(text) if text else None
        except ValueError as error:
            self.blame(below, str(error))
            return None

    def blame(self, below: str, message: str) -> None:
        """Show an error about this control, or about the key `below` it."""
        self.errors.append(f"{below}: {message}" if below else message)
        self.form.faulty_names.add(self.name)

    def write(self, value: Any) -> None:
        self.put(value)

    def read(self) -> Any:
        """The value for the project file; None where nothing is given."""
        return self.text or None


class ProseWidget(Widget):
    template = "forms/prose.html"


class DayWidget(Widget):
    input_type = "date"


class MomentWidget(Widget):
    input_type = "datetime-local"


class NumberWidget(Widget):
    numeric = True

    def read(self) -> Any:
        return self.number(self.text)


class WholeNumberWidget(NumberWidget):
    def read(self) -> Any:
        value = super().read()
        return int(value) if value is not None and value.is_integer() else value


class NumberListWidget(Widget):
    def __init__(self, form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.note = f"{self.note or ''} Separate several with semicolons."

    def write(self, value: Any) -> None:
        self.put("; ".join(map(as_typed, value or [])))

    def read(self) -> Any:
        return [self.number(part.strip()) for part in self.text.split(";") if part.strip()] or None


class RangeWidget(Widget):
    template = "forms/range.html"

    @property
    def ends(self) -> list[str]:
        return [self.typed(0), self.typed(1)]

    def write(self, value: Any) -> None:
        self.put_each(dict(enumerate(value or [])))

    def read(self) -> Any:
        return [self.number(end) for end in self.ends] if any(self.ends) else None


class CheckboxWidget(Widget):
    template = "forms/checkbox.html"

    def write(self, value: Any) -> None:
        self.put("on" if value else "")

    def read(self) -> Any:
        return bool(self.text)


@dataclass(frozen=True)
class Fold:
    """Rare controls, out of sight until one holds a value or an error, or is needed."""

    widgets: list[Widget]

    @property
    def is_open(self) -> bool:
        form, inside = self.widgets[0].form, tuple(f"{widget.name}." for widget in self.widgets)
        wanted = [*form.context.missing, *form.faulty_names]
        return any(widget.is_answered or widget.is_needed for widget in self.widgets) or any(
            f"{name}.".startswith(inside) for name in wanted
        )


def choices_of(field: FieldInfo) -> Sequence[str]:
    """The values that a key is limited to, if any."""
    for mark in field.metadata:
        if isinstance(mark, Choices):
            return list(mark.values())
    kind = plain_types(field.annotation)[0]
    if kind is bool:
        return ("yes", "no")
    return get_args(kind) if get_origin(kind) is Literal else ()


class ChoiceWidget(Widget):
    template = "forms/choice.html"

    def __init__(self, form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        labels, values = hint(field, "labels", {}), choices_of(field)
        self.choices = {
            value: labels.get(value, key_in_words(value)) for value in form.context.choices.get(name, values)
        }
        self.may_be_empty = field.default not in self.choices
        self.empty_label = labels.get("", "")


class PickWidget(Widget):
    """One of the suggested names. One that is no longer among them stays in sight, to be refused by name."""

    template = "forms/choice.html"
    may_be_empty = True

    @property
    def empty_label(self) -> str:
        return "" if self.required else "All"

    @property
    def choices(self) -> dict[str, str]:
        return {name: self.suggestions.get(name) or name for name in [*self.suggestions, self.text] if name}

    @property
    def in_words(self) -> str:
        return self.suggestions.get(self.text) or self.text


class OpenPickWidget(Widget):
    """One of the suggested names, or a name of the user's own."""

    template = "forms/open_pick.html"
    OTHER = "_other"

    @property
    def own_name(self) -> str:
        return self.typed(self.OTHER)

    def write(self, value: Any) -> None:
        is_own = bool(value) and value not in self.suggestions
        self.put(self.OTHER if is_own else value)
        self.put(value if is_own else "", self.OTHER)

    def read(self) -> Any:
        return (self.own_name if self.text == self.OTHER else self.text) or None


class YesNoWidget(ChoiceWidget):
    """Unlike a checkbox, it tells “no” from “not answered”."""

    def write(self, value: Any) -> None:
        self.put({True: "yes", False: "no"}.get(value))

    def read(self) -> Any:
        return {"yes": True, "no": False}.get(self.text)


class NamesWidget(Widget):
    """Any of the suggested names."""

    template = "forms/names.html"

    @property
    def options(self) -> list[tuple[str, str, bool]]:
        chosen = self.read() or []
        names = dict.fromkeys([*self.suggestions, *chosen])
        return [(name, self.suggestions.get(name) or name, name in chosen) for name in names]

    def write(self, value: Any) -> None:
        self.put_each(dict.fromkeys(value or [], "on"))

    def read(self) -> Any:
        return self.form.keys_below(self.name) or None


class YearlyWidget(NumberWidget):
    """One number for all years, or a number for each."""

    template = "forms/yearly.html"

    @property
    def by_year(self) -> bool:
        return bool(self.typed("_by_year")) or self.always_by_year

    @property
    def always_by_year(self) -> bool:
        return self.form.context.always_by_year

    @property
    def years(self) -> list[tuple[str, str]]:
        typed = [key for key in self.form.keys_below(self.name) if key.isdecimal()]
        return [(year, self.typed(year)) for year in sorted({*map(str, self.form.context.years), *typed})]

    def write(self, value: Any) -> None:
        if self.always_by_year and isinstance(value, float | int):
            value = dict.fromkeys(self.form.context.years, value)
        if isinstance(value, dict):
            self.put_each({"_by_year": "on", **value})
        else:
            self.put(value)

    def read(self) -> Any:
        if not self.by_year:
            return super().read()
        return {year: self.number(text, year) for year, text in self.years if text} or None


class SharesWidget(Widget):
    """A share for each suggested name, with their running total."""

    template = "forms/shares.html"

    @property
    def shares(self) -> list[tuple[str, str]]:
        names = dict.fromkeys([*self.suggestions, *self.form.keys_below(self.name)])
        return [(name, self.typed(name)) for name in names]

    def write(self, value: Any) -> None:
        self.put_each(value or {})

    def read(self) -> Any:
        typed = {name: text for name, text in self.shares if text}
        shares = {name: self.number(text, name) for name, text in typed.items()}
        bare = [name for name, text in typed.items() if "%" not in text and shares[name]]
        # No fraction is above 1, so one such number shows that they are all percentages.
        if any((shares[name] or 0) > 1 for name in bare):
            shares |= {name: self.number(f"{typed[name]}%", name) for name in bare}
        return shares or None
