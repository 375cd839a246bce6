"""Where two JSON documents differ."""

from collections.abc import Iterator
from typing import Any, TypedDict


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


def _children(value: Any) -> dict[str, Any] | None:
    if isinstance(value, list):
        return {str(n): item for n, item in enumerate(value)}
    return {} if value is None else value if isinstance(value, dict) else None
