"""A device's or a farm's new name, carried into all that refers to it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

from calculations.account.frozen_periods import days_of
from calculations.account.period_inputs import inputs_of
from calculations.schema.base import Section, hint, plain_types, section_of
from calculations.schema.project import ProjectFile

Json = dict[str, Any]
NAME_KEYS = {"devices": "id", "farms": "name"}


@dataclass(frozen=True)
class Renaming:
    key: Literal["devices", "farms"]
    old: str
    new: str

    def in_references(self, schema: type[Section], data: Json) -> Json:
        """The schema marks the keys that hold such a name, so none is forgotten."""
        renamed = dict(data)
        for key, value in data.items():
            field = schema.model_fields[key]
            kind = plain_types(field.annotation)[0]
            member = section_of(get_args(kind)[-1] if get_origin(kind) in (list, dict) else kind)
            if hint(field, "suggest") == self.key:
                renamed[key] = list(map(self._name, value)) if isinstance(value, list) else self._name(value)
            elif member and isinstance(value, list):
                renamed[key] = [self.in_references(member, item) for item in value]
            elif member and get_origin(kind) is dict:
                renamed[key] = {name: self.in_references(member, item) for name, item in value.items()}
            elif member and isinstance(value, dict):
                renamed[key] = self.in_references(member, value)
        return renamed

    def in_document(self, document: Json) -> Json:
        """A project file, or the part of one that a PDD fixed."""
        renamed, name = self.in_references(ProjectFile, document), NAME_KEYS[self.key]
        if self.key in renamed:
            renamed[self.key] = [record | {name: self._name(record[name])} for record in renamed[self.key]]
        return renamed

    def in_finding_id(self, finding_id: str, names: Collection[str]) -> str:
        """A finding about a device ends in its name. `names` are all the devices', as one can end in another."""
        about = "".join(finding_id.split(":", 2)[2:])
        meant = [name for name in names if about == name or about.endswith((f".{name}", f" of {name}"))]
        if self.key == "devices" and max(meant, key=len, default=None) == self.old:
            return finding_id.removesuffix(self.old) + self.new
        return finding_id

    def in_path(self, path: str) -> str:
        """Evidence can name a record by its name, in place of its number."""
        old = f"{self.key}.{self.old}"
        is_named = f"{path}.".startswith(f"{old}.") and not self.old.isdecimal()
        return f"{self.key}.{self.new}{path.removeprefix(old)}" if is_named else path

    def in_frozen_periods(self, document: Json, sha256_of: Callable[[str], str]) -> list[Json]:
        """What was kept of their inputs, so that the new name is never given as the cause of a change."""
        before, after = ProjectFile.parse(document), ProjectFile.parse(self.in_document(document))
        places = {days_of(period): n for n, period in enumerate(before.monitoring_periods)}
        entries = []
        for frozen in before.submitted_periods:
            inputs = frozen.inputs
            if (index := places.get(days_of(frozen))) is not None:
                was, now = inputs_of(before, index, sha256_of), inputs_of(after, index, sha256_of)
                inputs = {
                    (moved := self._input_key(key)): now.get(moved, kept) if was.get(key) == kept else kept
                    for key, kept in inputs.items()
                }
            entries.append(frozen.model_copy(update={"inputs": inputs}).as_json())
        return entries

    def _input_key(self, key: str) -> str:
        return f"{self.key}.{self.new}" if key == f"{self.key}.{self.old}" else key

    def _name(self, name: str | None) -> str | None:
        return self.new if name == self.old else name
