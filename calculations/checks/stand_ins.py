"""Values that take the place of a missing input, so that a trial calculation can go on to the next one.

They only have to be valid. No figure computed from them is ever shown.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Literal, get_args, get_origin

from calculations.errors import InputError
from calculations.schema.base import Section, plain_types, section_of
from calculations.schema.project import ProjectFile

_PLAIN: dict[Any, list[Any]] = {float: [0.5, 1.0, 20.0], int: [1], bool: [True], str: ["diesel"]}
_HERD = {"animal": "market_swine", "head": 1, "vs_kg_day": 0.3, "b0": 0.3}
_FARM = {"name": "Farm", "herds": [_HERD | {"systems": [{"system": "lagoon", "share": 1, "mcf": 0.5}]}]}


def with_stand_in(project: ProjectFile, path: str, proposed: Any = None) -> ProjectFile | None:
    """None where no valid value is known."""
    for value in _candidates(project, path) if proposed is None else [proposed]:
        with suppress(InputError):
            return replaced(project, path, value)
    return None


def replaced(project: ProjectFile, path: str, value: Any) -> ProjectFile:
    """A copy with one key set. Only the section that holds the key is checked again, as the whole is slow."""

    def within(holder: Any, key: str, *below: str) -> Any:
        if isinstance(holder, list):
            return [within(item, *below) if n == int(key) else item for n, item in enumerate(holder)]
        if not isinstance(holder, Section) or key not in type(holder).model_fields:
            raise InputError("No such key.", path)
        if not below:
            return holder.parse(holder.as_json() | {key: value})
        return holder.model_copy(update={key: within(getattr(holder, key), *below)})

    return within(project, *path.split("."))


def value_of(project: ProjectFile, path: str) -> Any:
    held: Any = project
    for key in path.split("."):
        held = held[int(key)] if isinstance(held, list) else getattr(held, key, None)
    return held


def _candidates(project: ProjectFile, path: str) -> Iterator[Any]:
    start = project.crediting_period.start
    if path == "farms":
        yield [_FARM]
    elif path == "landfill.waste_t":
        closure = project.landfill and project.landfill.closure_year
        yield {str(min(start.year - 10, closure or start.year)): 1e9}
    elif path.endswith(".composition"):
        yield {"food": 1.0}
    elif path.endswith(".commissioned"):
        yield start.replace(start.year - 10, day=1)
    elif field := ProjectFile.follow(path)[1]:
        yield from _samples(field.annotation)


def _samples(annotation: Any) -> list[Any]:
    kind = plain_types(annotation)[0]
    if section := section_of(kind):
        keys = {key: field for key, field in section.model_fields.items() if field.is_required()}
        return [{key: next(iter(_samples(field.annotation)), None) for key, field in keys.items()}]
    if get_origin(kind) is list:
        return [[item] for item in _samples(get_args(kind)[0])]
    return list(get_args(kind)) if get_origin(kind) is Literal else _PLAIN.get(kind, [])
