"""The forms that a programme's documents follow. Their data is in `outlines/`."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, Literal

from calculations.parameters import read_toml

FOLDER = Path(__file__).parent / "outlines"


@dataclass(frozen=True)
class OutlineSection:
    number: str
    title: str
    holds: tuple[str, ...]
    """In order: a part that fills itself, or a user's text, as `project.summary` or `period.summary`."""

    @property
    def depth(self) -> Literal[0, 1, 2]:
        dots = self.number.count(".")
        return 0 if dots == 0 else 1 if dots == 1 else 2


@dataclass(frozen=True, kw_only=True)
class Outline:
    title: str
    form: str
    sections: tuple[OutlineSection, ...]
    columns: tuple[str, ...]
    """Of the summary table."""
    monitored_rows: dict[str, str]
    """Of a monitored parameter's table, in order, with their labels."""
    states_purposes: bool = True
    """Parameter tables give a purpose, and the summary an annual average."""
    numbers_equations: bool = False
    capital_dates: bool = False
    """Dates read 01-JAN-2027."""
    large_above_tco2e: int | None = None
    """The annual average above which the form calls a project large."""
    unverified: str = ""
    """An id in unverified.toml, where we have not read the official form."""

    def has(self, part: str) -> bool:
        return any(part in section.holds for section in self.sections)

    def where(self, *parts: str) -> str:
        """The number of the section that holds the first of these parts that the form has."""
        return next(section.number for part in parts for section in self.sections if part in section.holds)

    @property
    def workings(self) -> str:
        """Where the figures are worked out."""
        first, last = self.where("calculation", "baseline_emissions"), self.where("calculation", "reductions")
        return first if first == last else f"{first} to {last}"

    def texts(self, owner: str) -> dict[str, OutlineSection]:
        """By key, the sections of the texts that the project or the period owns."""
        return {
            part.removeprefix(f"{owner}."): section
            for section in self.sections
            for part in section.holds
            if part.startswith(f"{owner}.")
        }

    def day(self, day: date) -> str:
        return f"{day:%d-%b-%Y}".upper() if self.capital_dates else f"{day.day} {day:%B %Y}"

    def short_day(self, day: date) -> str:
        """For a table of records."""
        return self.day(day) if self.capital_dates else str(day)


@dataclass(frozen=True, kw_only=True)
class Forms:
    """A design document's outline and its report's, and the projects that they are for."""

    design: Outline
    report: Outline
    generation: str = ""
    """Of the methodology versions that they serve; empty for all."""
    from_start: date = date.min
    from_renewal: date = date.max
    """An older project takes them at a renewal from this day on."""

    def serves(self, generation: str) -> bool:
        return self.generation in ("", generation)

    def are_due(self, start: date, renewal: date | None) -> bool:
        return start >= self.from_start or (renewal is not None and renewal >= self.from_renewal)


def read_forms(name: str) -> list[Forms]:
    data = read_toml(FOLDER / f"{name}.toml")

    def outline(key: str) -> Outline:
        own: dict[str, Any] = data["shared"] | data["outlines"][key]
        rows = [row for chapter in own["sections"] for row in data["sections"][chapter]]
        own["sections"] = tuple(OutlineSection(number, title, tuple(holds)) for number, title, *holds in rows)
        own["columns"] = tuple(own["columns"])
        own["monitored_rows"] = data["monitored_rows"][own["monitored_rows"]]
        return Outline(**own)

    return [
        Forms(**forms | {"design": outline(forms["design"]), "report": outline(forms["report"])})
        for forms in data["forms"]
    ]
