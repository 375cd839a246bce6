"""Keys and values of the project file, in the words that the forms use for them."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, Literal, NamedTuple, get_origin

from pydantic.fields import FieldInfo

from calculations.errors import Problem
from calculations.schema.base import Section, hint, plain_types
from calculations.schema.project import ProjectFile
from core.forms.widgets import as_typed, key_in_words

IPCC_LISTS = ("animals", "systems")
"""The suggestions whose names are keys, such as `market_swine`."""
ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western European (cp1252)",
    "cp1250": "Central European (cp1250)",
    "cp1251": "Cyrillic (cp1251)",
    "cp1254": "Turkish (cp1254)",
    "cp1258": "Vietnamese (cp1258)",
    "gb18030": "Chinese, simplified (gb18030)",
    "cp950": "Chinese, traditional (cp950)",
    "mac_roman": "Mac Roman",
    "cp850": "DOS (cp850)",
}
# What stands in quotes is the user's own, and so is a file's name.
_QUOTED_OR_KEY = re.compile(r'"[^"]*"|(?<![\w.\'-])[a-z][a-z0-9]*(?:_[a-z0-9]+)+(?![\w-]|\.\w)')


class WordedChange(NamedTuple):
    path: str
    title: str
    before: str
    after: str


def unit_in_print(unit: str) -> str:
    """A log's unit as people write it: `degC` is °C, and `Nm3/h` is Nm³/h."""
    return unit.replace("deg", "°").replace("m3", "m³")


def problem_in_words(problem: Problem, schema: type[Section] = ProjectFile) -> str:
    message = message_in_words(problem.message)
    return f"{message_in_words(schema.title_of(problem.path))}: {message}" if problem.path else message


def message_in_words(message: str) -> str:
    """A refusal names keys, for those who write project files. A page names the fields instead."""
    return _QUOTED_OR_KEY.sub(lambda found: _field_titles().get(found[0], found[0]), message)


@cache
def _field_titles() -> dict[str, str]:
    titles: dict[str, set[str | None]] = {}
    sections = [Section]
    for section in sections:
        sections += section.__subclasses__()
        for key, field in section.model_fields.items():
            titles.setdefault(key, set()).add(field.title)
    # A key that has several titles is spelt out, as the message does not say which is meant.
    return {
        key: f"“{(len(known) == 1 and known.pop()) or key_in_words(key)}”" for key, known in titles.items()
    }


def changes_in_words(schema: type[Section], differences: Iterable[Mapping[str, Any]]) -> list[WordedChange]:
    return [change_in_words(schema, row["path"], row["before"], row["after"]) for row in differences]


def change_in_words(schema: type[Section], path: str, before: Any, after: Any) -> WordedChange:
    title, values = values_in_words(schema, path, (before, after))
    return WordedChange(path, title, *values)


def values_in_words(schema: type[Section], path: str, values: Iterable[Any]) -> tuple[str, list[str]]:
    """A key's whole title, so that one herd is told from another, and each of these values of it."""
    titles, field = schema.follow(path)
    if field and get_origin(plain_types(field.annotation)[0]) is tuple:
        titles[-1] = {"0": "lowest", "1": "highest"}.get(titles[-1], titles[-1])
    return ", ".join(titles), [_value_in_words(field, value) for value in values]


def _value_in_words(field: FieldInfo | None, value: Any) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if value == {}:
        return "Switched on"
    if field and value and isinstance(value, str):
        is_choice = get_origin(plain_types(field.annotation)[0]) is Literal
        if is_choice or hint(field, "suggest") in IPCC_LISTS:
            return hint(field, "labels", {}).get(value, key_in_words(value))
    return as_typed(value) or "–"
