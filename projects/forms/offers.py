"""A section of a form whose usual answers stand ready, and count only once the user confirms them."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from pydantic.fields import FieldInfo

from calculations.project_file import parse_json
from core.forms.containers import GroupWidget
from core.forms.schema_form import set_value, value_at
from core.forms.widgets import CheckboxWidget, FormState, Widget

_UNCONFIRMED = "You changed the words offered. Tick this box to save them."


@dataclass(frozen=True)
class Part:
    """Some keys of the section, under one heading."""

    name: str
    title: str
    keys: Sequence[str]
    intro: str = ""
    usual: Mapping[str, Any] = field(default_factory=dict)
    """By key: the answer to offer while none is stored."""
    folded: bool = False
    guests: Sequence[str] = ()
    """Controls of other sections that belong here."""


@dataclass
class ShownPart:
    part: Part
    controls: list[Widget]
    tick: Widget
    offer: str
    """What was offered, as it rides in the form; empty if nothing was."""
    offered_controls: list[Widget]
    is_open: bool


class OfferingWidget(GroupWidget):
    template = "projects/offering.html"

    def __init__(self, parts: Sequence[Part], form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.parts = parts
        self.ticks = {
            part.name: CheckboxWidget(
                form,
                f"confirm-{part.name}",
                FieldInfo(title=f"{part.title}: I confirm these answers", default=False),
            )
            for part in parts
        }

    @property
    def shown_parts(self) -> list[ShownPart]:
        faulty = [f"{name}." for name, widget in self.form.widgets.items() if widget.errors]
        shown = []
        for part in self.parts:
            controls = self._controls([f"{self.name}.{key}" for key in part.keys])
            offered = self._controls([f"{self.name}.{key}" for key in self._offered(part)])
            if controls:
                has_fault = any(name.startswith(f"{own.name}.") for name in faulty for own in controls)
                shown.append(
                    ShownPart(
                        part,
                        controls + self._controls(part.guests),
                        self.ticks[part.name],
                        self.typed(f"_offered_{part.name}"),
                        offered,
                        has_fault or not part.folded,
                    )
                )
        return shown

    def _controls(self, names: Sequence[str]) -> list[Widget]:
        """A key that the version does not take has none."""
        return [self.form.widgets[name] for name in names if name in self.form.widgets]

    def _offered(self, part: Part) -> dict[str, Any]:
        text = self.typed(f"_offered_{part.name}")
        offered = parse_json(text.encode(), "The form") if text else {}
        return offered if isinstance(offered, dict) else {}

    def write(self, value: Any) -> None:
        super().write(value)
        for part in self.parts:
            offered = {}
            # After a clash the form is written anew, and an earlier tick must not cover a new offer.
            self.ticks[part.name].write(False)
            for key, usual in part.usual.items():
                control = self.form.widgets.get(f"{self.name}.{key}")
                if control and value_at(value, key) is None:
                    control.write(usual)
                    offered[key] = control.read()
            self.put(json.dumps(offered) if offered else "", f"_offered_{part.name}")

    def read(self) -> Any:
        """Without its tick an offer is left out; if it was edited, the save is refused, so that nothing is lost."""
        answers = super().read()
        for part in self.parts:
            if (tick := self.ticks[part.name]).read():
                continue
            for key, offered in self._offered(part).items():
                if value_at(answers, key) not in (offered, None, {}):
                    tick.errors = [_UNCONFIRMED]
                set_value(answers, key, None)
        return {key: answer for key, answer in answers.items() if answer != {}} or None
