"""Forms drawn from the project file's schema, so that a form, the API and a file are checked alike."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.core import signing
from django.http import HttpRequest

from calculations.errors import InputError, Problem
from calculations.schema.base import Section, section_of
from calculations.schema.differences import differences
from core.errors import ConflictError, StorageError
from core.forms.containers import RowsWidget, default_of, widget_for
from core.forms.merging import merged
from core.forms.widgets import Fold, FormContext, FormState, Widget
from core.forms.wording import WordedChange, changes_in_words, message_in_words, problem_in_words

Document = dict[str, Any]
MERGED = " Changes saved elsewhere in the meantime were kept too."
_SEEN_SALT = "values that a form was opened with"


@dataclass(frozen=True)
class Panel:
    title: str
    paths: Sequence[str]
    intro: str = ""
    rare: Sequence[str] = ()
    """Those of `paths` that few projects use. They are folded away while they are empty."""


@dataclass(frozen=True)
class ShownPanel:
    panel: Panel
    usual: list[Widget]
    fold: Fold


class SchemaForm(FormState):
    """Edits some keys of a document. What was typed stays as typed until it has been saved."""

    def __init__(
        self,
        request: HttpRequest,
        schema: type[Section],
        panels: Sequence[Panel],
        document: Document,
        context: FormContext,
    ) -> None:
        super().__init__(schema, context, request.POST.dict() if request.method == "POST" else {})
        self.loose_errors: list[str] = []
        self.their_changes: list[WordedChange] = []
        self.was_merged = False
        self._build(panels)
        self.is_saving = request.method == "POST" and not ("_add" in self.typed or "_remove" in self.typed)
        if request.method == "POST":
            self._change_rows()
        else:
            self._write(self._values_in(document))
            self._note_seen(document)

    @property
    def shown_panels(self) -> list[ShownPanel]:
        return [
            ShownPanel(
                panel,
                [widget for widget in widgets if widget.name not in panel.rare],
                Fold([widget for widget in widgets if widget.name in panel.rare]),
            )
            for panel, widgets in self.panels
        ]

    @property
    def seen(self) -> str:
        return self.typed.get("_seen", "")

    @property
    def faulty(self) -> list[Widget]:
        return [widget for widget in self.widgets.values() if widget.errors]

    def applied_to(self, document: Document) -> Document:
        """A copy of the document with what was typed. Raises InputError where text cannot be read."""
        edited = copy.deepcopy(document)
        for widget in self.top:
            set_value(edited, widget.name, widget.read() if widget.shown else None)
        if self.faulty:
            raise InputError.of([Problem(widget.name, widget.errors[0]) for widget in self.faulty])
        return edited

    def save(self, store: Callable[[Callable[[Document], Document]], object]) -> bool:
        """Hand `store` the edit to apply to what it holds. False, with the errors shown, if that is refused."""
        if not self.is_saving:
            return False
        try:
            store(self._edit)
        except InputError as error:
            if not self.faulty:
                self.blame(error.problems)
            return False
        except StorageError as error:
            self.loose_errors.append(str(error))
            return False
        return True

    def blame(self, problems: Sequence[Problem]) -> None:
        """Show each problem at the nearest control."""
        for problem in problems:
            name = path = self._as_shown(problem.path)
            while name and name not in self.widgets:
                name = name.rpartition(".")[0]
            if name:
                self.widgets[name].blame(path[len(name) + 1 :], message_in_words(problem.message))
            else:
                self.loose_errors.append(problem_in_words(problem, self.schema))

    def _as_shown(self, path: str) -> str:
        """Unanswered rows are not saved, so a saved row can stand further down in the form."""
        shown = ""
        for key in path.split("."):
            rows = self.widgets.get(shown)
            kept = rows.kept_rows if isinstance(rows, RowsWidget) and key.isdecimal() else []
            shown = kept[int(key)].name if kept and int(key) < len(kept) else f"{shown}.{key}".lstrip(".")
        return shown

    def _edit(self, current: Document) -> Document:
        """What was typed, with whatever has been saved elsewhere since the form was opened."""
        edited, seen, theirs = self.applied_to(current), self._seen_values(), self._values_in(current)
        if seen == theirs:
            return edited
        typed = self.schema.parse(edited).as_json()
        ours = self._values_in(typed)
        if ours == theirs:
            return edited
        # A control that the form did not have when it was opened has changed nothing.
        base = ours | seen if seen else theirs
        ours_win = _with_values(
            current, {name: merged(base[name], ours[name], theirs[name]) for name in ours}
        )
        theirs_win = _with_values(
            current, {name: merged(base[name], theirs[name], ours[name]) for name in ours}
        )
        try:
            self.schema.parse(ours_win)
        except InputError:
            seen = None
        if seen is None:
            ours_win, theirs_win = typed, current
        if ours_win == theirs_win:
            self.was_merged = True
            return ours_win
        self.their_changes = changes_in_words(self.schema, differences(theirs_win, ours_win))
        self._build([panel for panel, _ in self.panels])
        self._write({name: value for name, value in self._values_in(ours_win).items() if value != ours[name]})
        self._note_seen(current)
        raise ConflictError(
            "Someone else saved this page while you were editing, or you did in another tab. "
            "The values below clash. Save again to keep yours, or type the saved ones in."
        )

    def _values_in(self, document: Document) -> Document:
        return {widget.name: value_at(document, widget.name) for widget in self.top}

    def _note_seen(self, document: Document) -> None:
        self.typed["_seen"] = signing.Signer(salt=_SEEN_SALT).sign_object(
            self._values_in(document), compress=True
        )

    def _seen_values(self) -> Document | None:
        """None for a page from before an upgrade or a new secret key."""
        try:
            return signing.Signer(salt=_SEEN_SALT).unsign_object(self.seen)
        except signing.BadSignature:
            return None

    def _write(self, values: Document) -> None:
        for name, value in values.items():
            for key in [name, *(f"{name}.{below}" for below in self.keys_below(name))]:
                self.typed.pop(key, None)
            widget = self.widgets[name]
            widget.write(default_of(widget.field) if value is None else value)

    def _build(self, panels: Sequence[Panel]) -> None:
        self.widgets.clear()
        self.panels = [(panel, shown) for panel in panels if (shown := self._widgets_of(panel))]
        self.top = [widget for _, shown in self.panels for widget in shown]

    def _widgets_of(self, panel: Panel) -> list[Widget]:
        shown = []
        for path in panel.paths:
            section: type[Section] | None = self.schema
            fields = []
            for key in path.split("."):
                assert section, f"{path} is not in the schema"
                fields.append(section.model_fields[key])
                section = section_of(fields[-1].annotation)
            if all(map(self.uses, fields)):
                shown.append(widget_for(self, path, fields[-1]))
        return shown

    def _change_rows(self) -> None:
        removed, _, index = self.typed.get("_remove", "").rpartition(".")
        if (rows := self._rows_named(removed)) and index.isdecimal():
            rows.remove(int(index))
        if rows := self._rows_named(self.typed.get("_add", "")):
            rows.add(rows.next_item())

    def _rows_named(self, name: str) -> RowsWidget | None:
        keys = name.split(".")
        for depth in range(1, len(keys)):
            # A list inside a row exists only once that row has been built.
            getattr(self.widgets.get(".".join(keys[:depth])), "rows", None)
        found = self.widgets.get(name)
        return found if isinstance(found, RowsWidget) else None


def _with_values(document: Document, values: Document) -> Document:
    changed = copy.deepcopy(document)
    for path, value in values.items():
        set_value(changed, path, value)
    return changed


def value_at(document: Any, path: str) -> Any:
    for key in path.split("."):
        document = document.get(key) if isinstance(document, dict) else None
    return document


def set_value(document: Document, path: str, value: Any) -> None:
    """Set or remove a key. A section left empty goes too."""
    key, _, below = path.partition(".")
    if below:
        inner = document.get(key) or {}
        set_value(inner, below, value)
        value = inner or None
    if value is None:
        document.pop(key, None)
    else:
        document[key] = value
