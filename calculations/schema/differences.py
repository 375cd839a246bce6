"""Where two JSON documents differ."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from typing import Any, TypedDict

_MOST_LISTED = 6


class Difference(TypedDict):
    path: str
    before: Any
    after: Any


def differences(before: Any, after: Any, path: str = "") -> Iterator[Difference]:
    """Each value that was changed, added (`before` is None) or removed (`after` is None)."""
    if before == after:
        return
    old, new = _children(before), _children(after)
    if old is None or new is None or not (old or new):
        yield Difference(path=path, before=before, after=after)
        return
    for key in old | new:
        yield from differences(old.get(key), new.get(key), f"{path}.{key}" if path else key)


def digest(value: Any) -> str:
    """A short hash that tells one JSON value from another."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:12]


def listed(changes: Sequence[str]) -> str:
    """The first few, and a count of the rest."""
    rest = len(changes) - _MOST_LISTED
    return "; ".join([*changes[:_MOST_LISTED], f"and {rest:,} more"] if rest > 0 else changes)


def _children(value: Any) -> dict[str, Any] | None:
    if isinstance(value, list):
        return {str(n): item for n, item in enumerate(value)}
    return {} if value is None else value if isinstance(value, dict) else None
