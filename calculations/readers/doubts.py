"""What a reader did not understand in a file that it could read all the same."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Doubt:
    message: str
    option: str = ""
    """The key that settles it, where one of `choices` would."""
    choices: Mapping[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        return self.message
