"""The programmes under which credits are issued. Each is one data file in this folder."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from calculations.parameters import Default, read_toml

_FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Outline:
    """The form that a design document follows."""

    sections: dict[str, tuple[str, str]]
    """By what it holds: its number and title, in order."""
    columns: tuple[str, ...]
    """Of the summary table."""
    states_purposes: bool
    """Parameter tables give a purpose and a frequency, and the summary an annual average."""


@dataclass(frozen=True)
class Programme:
    title: str
    gwp_from: dict[int, Default]
    renewed_years: int | None
    """The length of a renewable period, where it is known."""
    outlines: dict[str, Outline]
    """By the generation of forms that a methodology version belongs to."""

    def gwp(self, year: int) -> Default:
        return self.gwp_from[max(first for first in self.gwp_from if first <= year)]


def _programme(own: dict[str, Any]) -> Programme:
    outlines = read_toml(_FOLDER / "outlines" / f"{own['outlines']}.toml")
    return Programme(
        title=own["title"],
        gwp_from={int(year): Default(**gwp) for year, gwp in own["gwp_from"].items()},
        renewed_years=own.get("renewed_years"),
        outlines={
            form: Outline(
                {key: (number, title) for key, (number, title) in outline["sections"].items()},
                tuple(outline["columns"]),
                outline["states_purposes"],
            )
            for form, outline in outlines.items()
        },
    )


_FILES = sorted(_FOLDER.glob("*.toml"), key=lambda path: read_toml(path)["position"])
PROGRAMMES = {path.stem: _programme(read_toml(path)) for path in _FILES}
