"""What the reading of a log could not be sure of, and the rulings that it went by."""

from dataclasses import dataclass, field

_MOST_DOUBTS = 50


@dataclass
class Remarks:
    doubts: dict[str, str] = field(default_factory=dict)
    """By a topic that is the same in all files of one logger, so that one answer serves them all."""
    rulings: set[str] = field(default_factory=set)
    changed: str = ""
    """Of readings that an earlier engine stored: how this one would read their file otherwise."""

    def doubt(self, topic: str, message: str) -> None:
        if len(self.doubts) < _MOST_DOUBTS:
            self.doubts.setdefault(topic, message)
