"""What a submission adds to a project: answers to warnings, evidence, and the forecast as it was submitted."""

from typing import Annotated

from pydantic import Field, StringConstraints

from calculations.schema.base import REQUIRED, Day, Line, Name, Number, Prose, Section, Source, Year, entry

Tonnes = Annotated[Number, Field(ge=-1e15, le=1e15)]


class Justification(Section):
    finding: Source = entry("The finding's id", default=REQUIRED)
    text: Annotated[Prose, StringConstraints(min_length=1)] = entry("Justification", default=REQUIRED)


class EvidenceNote(Section):
    parameter: Source = entry("Parameter", note="A dotted key of the project file.", default=REQUIRED)
    description: Line = entry("What it shows", default="")


class Evidence(EvidenceNote):
    file: Name = entry("File", default=REQUIRED)


class SubmittedYear(Section):
    year: Year = entry("Year", default=REQUIRED)
    days: Annotated[int, Field(ge=1, le=366)] = entry("Days", default=REQUIRED)
    baseline_tco2e: Tonnes = entry("Baseline emissions", "t CO₂e", default=REQUIRED)
    reductions: Tonnes = entry("Reductions as reported", "t CO₂e", default=REQUIRED)


class SubmittedForecast(Section):
    """Monitoring is compared with this, and not with a later draft."""

    submitted_on: Day = entry("Submitted on", default=REQUIRED)
    fingerprint: Line = entry("Fingerprint of its run", default="")
    years: list[SubmittedYear] = entry("Years", default=REQUIRED, max_length=100)
