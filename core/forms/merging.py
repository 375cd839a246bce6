"""Two edits of one JSON value, made one."""

import json
from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import product
from typing import Any

Row = dict[str, Any]
_MOST_COMPARED = 10_000


def merged(base: Any, first: Any, second: Any) -> Any:
    """Both sides' changes to `base`. Where they clash, `first` wins. None is a value that is not given."""
    if second in (base, first):
        return first
    if base == first:
        return second
    if isinstance(first, dict) and isinstance(second, dict):
        old = base if isinstance(base, dict) else {}
        values = {key: merged(old.get(key), first.get(key), second.get(key)) for key in first | second}
        return {key: value for key, value in values.items() if value is not None}
    if all(map(_are_rows, (base, first, second))):
        return _merged_rows(base or [], first or [], second or []) or None
    return first


def _are_rows(value: Any) -> bool:
    return value is None or (isinstance(value, list) and all(isinstance(row, dict) for row in value))


def _merged_rows(base: list[Row], first: list[Row], second: list[Row]) -> list[Row]:
    """New rows keep the same order whichever side wins, so that only real clashes tell the two outcomes apart."""
    (kept, added), (also_kept, also_added) = _fates(base, first), _fates(base, second)
    if (added or also_added) and len(kept | also_kept) < len(base):
        # A row that both replaced would be counted twice.
        return first
    rows: list[Row | None] = []
    for n in range(len(base) + 1):
        ours, theirs = sorted([added.get(n, []), also_added.get(n, [])], key=_as_text)
        rows += [*ours, *(row for row in theirs if row not in ours)]
        if n < len(base):
            rows.append(merged(base[n], kept.get(n), also_kept.get(n)))
    return [row for row in rows if row is not None]


def _fates(base: list[Row], edited: list[Row]) -> tuple[dict[int, Row], dict[int, list[Row]]]:
    """By place in `base`: what became of each row that is still there, and the new rows before it."""
    places = dict(_pairs(base, edited))
    kept: dict[int, Row] = {}
    added: dict[int, list[Row]] = defaultdict(list)
    following = len(base)
    for n in reversed(range(len(edited))):
        if n in places:
            following = places[n]
            kept[following] = edited[n]
        else:
            added[following].insert(0, edited[n])
    return kept, added


def _pairs(base: list[Row], edited: list[Row]) -> Iterator[tuple[int, int]]:
    """A row's place now and before. Rows have no ids, so an edited one is known by what it still shares."""
    matcher = SequenceMatcher(None, list(map(_as_text, base)), list(map(_as_text, edited)))
    for _, start, end, edited_start, edited_end in matcher.get_opcodes():
        olds, news = range(start, end), range(edited_start, edited_end)
        if len(olds) == len(news):
            likely = list(zip(news, olds, strict=True))
        else:
            likely = list(product(news, olds)) if len(olds) * len(news) <= _MOST_COMPARED else []
        taken: dict[int, int] = {}
        for new, old in sorted(likely, key=lambda pair: -_shared(base[pair[1]], edited[pair[0]])):
            is_alike = 2 * _shared(base[old], edited[new]) >= len(base[old])
            if is_alike and new not in taken and old not in taken.values():
                taken[new] = old
        yield from taken.items()


def _shared(row: Row, other: Row) -> int:
    return sum(other.get(key) == value for key, value in row.items())


def _as_text(value: Any) -> str:
    return json.dumps(value, sort_keys=True)
