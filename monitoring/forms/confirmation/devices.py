"""A device that is not on record yet."""

import re
from typing import Any

from calculations.errors import Problem
from calculations.schema.equipment import Device
from calculations.schema.project import ProjectFile
from core.forms.widgets import FormContext, PickWidget, Widget, as_typed
from monitoring.forms.confirmation.cards import Card, Json

_LIMITS = {"temperature_c": "850 to 1200", "flow_nm3_h": "200 to 2000"}


class LimitsWidget(Widget):
    """Both limits on one line, as a data sheet gives them."""

    numeric = False
    template = "monitoring/limits.html"

    def write(self, value: Any) -> None:
        self.put(" to ".join(map(as_typed, value or [])))

    def read(self) -> Any:
        ends = [end for end in re.split(r"\s*(?:to|[-–—;]|\.{2,}|…)\s*", self.text) if end]
        limits = [self.number(end) for end in ends]
        if not self.errors and not (len(limits) == 2 and (limits[0] or 0) < (limits[1] or 0)):
            self.blame("", "Give the lowest and the highest, from the flare's data sheet.")
        return None if self.errors else limits


class DeviceCard(Card):
    def __init__(self, key: str, proposed: Json, project: ProjectFile, typed: dict[str, str]) -> None:
        context = FormContext(
            suggestions={"farms": dict.fromkeys((farm.name for farm in project.farms), "")},
            choices={
                f"{key}.kind": ["enclosed_flare", "open_flare", "engine", "boiler", "pipeline", "total_meter"]
            },
            widgets={f"{key}.{limits}": LimitsWidget for limits in _LIMITS},
            pickers={"farms": PickWidget},
        )
        super().__init__(key, Device, typed, context)
        self.add("id").note = ""
        self.add("kind")
        for limits, example in _LIMITS.items():
            widget = self.add(limits)
            widget.required, widget.note = True, f"Lowest to highest, written as in “{example}”."
        self.add("low_height").note = "Where the rules deduct 0.1 for a low flare, no answer counts as low."
        if len(project.farms) > 1:
            self.add("farm")
        if f"{key}._proposed" not in typed:
            self.write(proposed)
            typed |= {f"{key}._proposed": proposed["id"], f"{key}._on": "on"}
        self.proposed_name = typed[f"{key}._proposed"]
        """By which the files' columns name it, whatever name is typed."""
        self.title = self.widgets["id"].text or self.proposed_name
        self.is_on = bool(typed.get(f"{key}._on"))

    @property
    def outline(self) -> Device:
        """Enough to tell which columns are its own. A flare of unknown type is a flare all the same."""
        farm = self.typed.get(f"{self.key}.farm") or None
        kind: Any = self.widgets["kind"].text or "open_flare"
        return Device.model_construct(id=self.proposed_name, kind=kind, farm=farm)

    def device(self, taken: set[str]) -> Json:
        values = self.read()
        if values.get("id") in taken:
            self.blame([Problem("id", "Another device has this name.")])
        self.check(values)
        return values
