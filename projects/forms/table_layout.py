"""The fold in which a user states a table's layout. Its controls are drawn from the reader's options."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, get_origin

from pydantic.fields import FieldInfo

from calculations.errors import AmbiguousInputError, InputError, Problem
from calculations.readers.doubts import Doubt
from calculations.readers.grid.first_rows import FirstRows, first_rows
from calculations.readers.grid.numbers import parse_typed_number
from calculations.schema.base import hint, plain_types
from calculations.schema.tables import TableOptions
from core.forms.widgets import choices_of, key_in_words
from core.forms.wording import ENCODINGS, message_in_words, problem_in_words

_MOST_PAIRS = 50


@dataclass(frozen=True)
class TableReader:
    read: Callable[[str, bytes, Any], Any]
    """Its table may have `doubts`, as `Doubt` or as text."""
    options: type[TableOptions] = TableOptions
    """A key that suggests "headings" is picked from the file's."""
    headings: Callable[[str, bytes, Any], list[str]] | None = None
    """Where they are not simply the header row's."""
    suggestions: Mapping[str, Sequence[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class LayoutInput:
    name: str
    text: str
    choices: list[tuple[str, str]]
    """Empty for a line of text."""
    label: str = ""
    """For one side of a pair."""


@dataclass(frozen=True)
class LayoutControl:
    label: str
    unit: str
    note: str
    lines: list[list[LayoutInput]]
    """One input, or a line for each pair."""


class TableLayout:
    """Reads a table as the typed controls say: it ends with `table`, a `question` or `refusals`."""

    def __init__(
        self, reader: TableReader, name: str, data: bytes, typed: Mapping[str, str], prefix: str = ""
    ) -> None:
        self.reader, self.name, self.data, self.typed, self.prefix = reader, name, data, typed, prefix
        self.table: Any = None
        self.question: AmbiguousInputError | None = None
        self.refusals: list[str] = []
        self.options = reader.options()
        try:
            self.options = reader.options.parse(self._stated())
            self.table = reader.read(name, data, self.options)
        except AmbiguousInputError as question:
            self.question = question
        except InputError as error:
            self.refuse(error)

    def refuse(self, error: InputError) -> None:
        self.table = None
        self.refusals = [problem_in_words(problem, self.reader.options) for problem in error.problems]

    @cached_property
    def questions(self) -> list[Doubt]:
        """An option is offered once, as two groups of radio buttons with one name would be one group."""
        if self.question:
            found = [Doubt(self.question.question, self.question.option, self.question.choices)]
        else:
            doubts = getattr(self.table, "doubts", [])
            found = [doubt if isinstance(doubt, Doubt) else Doubt(str(doubt)) for doubt in doubts]
        questions: list[Doubt] = []
        for doubt in found:
            is_new = doubt.choices and all(doubt.option != other.option for other in questions)
            words = message_in_words(doubt.message)
            questions.append(Doubt(words, doubt.option, doubt.choices) if is_new else Doubt(words))
        return questions

    @property
    def is_open(self) -> bool:
        doubts = getattr(self.table, "doubts", [])
        unanswerable = any(not (isinstance(doubt, Doubt) and doubt.choices) for doubt in doubts)
        return bool(self.refusals or unanswerable or self.options.model_fields_set)

    @cached_property
    def first_rows(self) -> FirstRows:
        return first_rows(self.name, self.data, self.options)

    @property
    def controls(self) -> list[LayoutControl]:
        """The file's own layout first, then how its text is written."""
        fields = self.reader.options.model_fields
        left_out = {self.question.option} if self.question else set()
        if not self.prefix:
            left_out.add("encoding")  # It stands beside the file.
        if len(self.first_rows.sheets) < 2 and not self._text("sheet"):
            left_out.add("sheet")
        keys = sorted(fields, key=lambda key: key in ("decimal", "date_order", "encoding"))
        return [self._control(key, fields[key]) for key in keys if key not in left_out]

    def _control(self, key: str, option: FieldInfo) -> LayoutControl:
        title, choices = option.title or key, self._choices(key, option)
        if get_origin(plain_types(option.annotation)[0]) is dict:
            headings = self.first_rows.headings if key in ("rows", "columns") else []
            names = {heading: heading for heading in headings}
            lines = [
                [
                    self._input(f"{key}.{n}.left", left, names, f"{title}, name {n + 1}"),
                    self._input(f"{key}.{n}.right", right, choices, f"{title}, value {n + 1}"),
                ]
                for n, (left, right) in enumerate([*self._pairs(key), ("", "")])
            ]
        else:
            lines = [[self._input(key, self._text(key), choices)]]
        return LayoutControl(title, hint(option, "unit", ""), option.description or "", lines)

    def _input(self, name: str, text: str, choices: dict[str, str], label: str = "") -> LayoutInput:
        """What was stated stays in sight, though it is no longer among the choices."""
        kept = {text: text} if choices and text and text not in choices else {}
        return LayoutInput(self.prefix + name, text, list((choices | kept).items()), label)

    def _choices(self, key: str, option: FieldInfo) -> dict[str, str]:
        suggested = hint(option, "suggest", "")
        if key == "encoding":
            return dict(ENCODINGS)
        if plain_types(option.annotation)[0] is bool:
            return {"true": "Yes", "false": "No"}
        if key == "sheet":
            return {sheet: sheet for sheet in self.first_rows.sheets}
        if suggested == "headings":
            return {heading: heading for heading in self._headings}
        values = self.reader.suggestions.get(suggested) or choices_of(option)
        return {value: key_in_words(value) for value in values} | hint(option, "labels", {})

    @cached_property
    def _headings(self) -> list[str]:
        if self.reader.headings:
            with suppress(InputError):
                return self.reader.headings(self.name, self.data, self.options)
        return self.first_rows.headings

    def _text(self, key: str) -> str:
        """The answer to a doubt comes before the key's own control, which offers more."""
        name = self.prefix + key
        return (self.typed.get(f"{name}.answer") or self.typed.get(name, "")).strip()

    def _pairs(self, key: str) -> list[tuple[str, str]]:
        pairs = ((self._text(f"{key}.{n}.left"), self._text(f"{key}.{n}.right")) for n in range(_MOST_PAIRS))
        return [pair for pair in pairs if any(pair)]

    def _stated(self) -> dict[str, Any]:
        stated = {}
        for key, option in self.reader.options.model_fields.items():
            try:
                value = self._value(key, plain_types(option.annotation)[0])
            except ValueError as error:
                raise InputError.of([Problem(key, str(error))]) from None
            if value is not None:
                stated[key] = value
        return stated

    def _value(self, key: str, kind: Any) -> Any:
        if get_origin(kind) is dict:
            # Half a pair is still being filled in.
            return {left: right for left, right in self._pairs(key) if left and right} or None
        if not (text := self._text(key)):
            return None
        if get_origin(kind) is list:
            return [part for part in text.replace(",", " ").replace(";", " ").split() if part != "and"]
        if kind is bool:
            return text == "true"
        return parse_typed_number(text) if kind is float else text
