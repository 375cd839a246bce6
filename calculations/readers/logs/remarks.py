"""What the reading of a log could not be sure of, and the rulings that it went by."""

from dataclasses import dataclass, field
from typing import Any, Self

_MOST_DOUBTS = 50


@dataclass
class Remarks:
    doubts: dict[str, str] = field(default_factory=dict)
    """By a topic that is the same in all files of one logger, so that one answer serves them all."""
    rulings: set[str] = field(default_factory=set)
    changed: str = ""
    """Of readings that an earlier engine stored: how this one would read their file otherwise."""

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls(dict(stored.get("doubts", ())), set(stored.get("rulings", ())), stored.get("changed", ""))

    def as_json(self) -> dict[str, Any]:
        """The doubts as pairs, since a database may reorder an object's keys."""
        return {"doubts": list(self.doubts.items()), "rulings": sorted(self.rulings), "changed": self.changed}

    def doubt(self, topic: str, message: str) -> None:
        if len(self.doubts) < _MOST_DOUBTS:
            self.doubts.setdefault(topic, message)
