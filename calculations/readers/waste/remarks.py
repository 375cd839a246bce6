"""What is said about a waste table while it is read."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calculations.errors import AmbiguousInputError
from calculations.readers.doubts import Doubt
from calculations.readers.grid.cells import Grid, GridCell


@dataclass
class Remarks:
    grid: Grid
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    contradictions: list[AmbiguousInputError] = field(default_factory=list)
    """Between a title's scale and a heading's. They are raised if the figures side with the title."""
    unit: str = "t"
    """The key of the unit that was read. Stating it confirms the reading."""

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def doubt(
        self, cell: GridCell, message: str, option: str = "", choices: Mapping[str, str] | None = None
    ) -> None:
        doubt = Doubt(f"{self.grid.place(cell)}: {message}", option, choices or {})
        if doubt not in self.doubts:
            self.doubts.append(doubt)

    def doubt_words(self, cell: GridCell, message: str) -> None:
        self.doubt(cell, message, "unit", {self.unit: "It is read rightly: these words change nothing"})

    def question(
        self, cell: GridCell, message: str, option: str, choices: Mapping[str, str]
    ) -> AmbiguousInputError:
        return AmbiguousInputError(f"{self.grid.place(cell)}: {message}", option, choices)


def some_of(labels: Mapping[str, str], *keys: str) -> dict[str, str]:
    return {key: labels[key] for key in keys}
