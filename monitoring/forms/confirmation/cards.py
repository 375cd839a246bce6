"""What the cards share."""

from collections.abc import Iterable
from typing import Any

from pydantic.fields import FieldInfo

from calculations.errors import InputError, Problem
from calculations.schema.base import Section
from core.forms.containers import default_of, widget_for
from core.forms.widgets import FormContext, FormState, Widget
from core.forms.wording import message_in_words, problem_in_words

Json = dict[str, Any]


class Card:
    """Some keys of one section. The names of its controls begin with `key`, so that cards can share a form."""

    title = ""

    def __init__(self, key: str, schema: type[Section], typed: dict[str, str], context: FormContext) -> None:
        self.key, self.schema, self.typed = key, schema, typed
        self.state = FormState(schema, context, typed)
        self.widgets: dict[str, Widget] = {}
        self.loose_errors: list[str] = []

    def add(self, path: str, field: FieldInfo | None = None) -> Widget:
        field = field or self.schema.model_fields[path]
        self.widgets[path] = widget_for(self.state, f"{self.key}.{path}", field)
        return self.widgets[path]

    def write(self, values: Json) -> None:
        for path, widget in self.widgets.items():
            widget.write(values.get(path, default_of(widget.field)))

    def read(self) -> Json:
        """Call once: text that cannot be read is blamed each time."""
        values = {path: widget.read() for path, widget in self.widgets.items() if widget.shown}
        return {path: value for path, value in values.items() if value is not None}

    def check(self, values: Json) -> bool:
        try:
            self.schema.parse(values)
        except InputError as error:
            self.blame(error.problems)
        return not self.faults

    def blame(self, problems: Iterable[Problem]) -> None:
        """At the nearest control. One that is at fault already keeps its first message."""
        known = {path for path, widget in self.widgets.items() if widget.errors}
        for problem in problems:
            path = problem.path
            while path and path not in self.widgets:
                path = path.rpartition(".")[0]
            if not path:
                self.loose_errors.append(problem_in_words(problem, self.schema))
            elif path not in known:
                self.widgets[path].blame(problem.path[len(path) + 1 :], message_in_words(problem.message))

    @property
    def faults(self) -> list[tuple[str, str]]:
        """The id to go to, and what is wrong there."""
        return [(self.key, message) for message in self.loose_errors] + [
            (widget.name, f"{widget.label}: {' '.join(widget.errors)}")
            for widget in self.widgets.values()
            if widget.errors
        ]
