"""What a submission adds to a project: answers to warnings, evidence, and the figures as they were submitted."""

from typing import Annotated, Any, Self

from pydantic import Field, Strict, StringConstraints, model_validator

from calculations.schema.base import (
    REQUIRED,
    Day,
    Line,
    Name,
    Number,
    Prose,
    Section,
    Source,
    Span,
    Year,
    entry,
    refuse_repeats,
)

Tonnes = Annotated[Number, Field(ge=-1e15, le=1e15)]
WholeTonnes = Annotated[int, Strict(), Field(ge=-(10**15), le=10**15)]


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
    engine_version: Line = entry("Engine version", default="")
    years: list[SubmittedYear] = entry("Years", default=REQUIRED, max_length=100)
    design: dict[str, Any] | None = entry(
        "What it fixed", note="The project file's keys as they stood, such as `parameters` and `baseline`."
    )


class SubmittedVintage(Section):
    year: Year = entry("Vintage", default=REQUIRED)
    reductions: WholeTonnes = entry("Reductions as reported", "t CO₂e", default=0)
    restated: WholeTonnes = entry("Change to a year that earlier periods claimed", "t CO₂e", default=0)
    settled: WholeTonnes = entry("Corrections of earlier periods that it settled", "t CO₂e", default=0)
    issuable: Annotated[WholeTonnes, Field(ge=0)] = entry("Issuable", "t CO₂e", default=REQUIRED)


class SubmittedPeriod(Span):
    """A frozen monitoring period. Its line in the account stays as it is here."""

    submitted_on: Day = entry("Submitted on", default=REQUIRED)
    fingerprint: Line = entry("Fingerprint of its run", default="")
    engine_version: Line = entry("Engine version", default="")
    vintages: list[SubmittedVintage] = entry("Vintages", default=REQUIRED, max_length=100)
    inputs: dict[Line, Line] = entry(
        "Its inputs", note="Each key's value or hash, by which a change is traced to its cause.", default=dict
    )

    @model_validator(mode="after")
    def _has_each_vintage_once(self) -> Self:
        refuse_repeats("vintages", [vintage.year for vintage in self.vintages])
        return self


class PeriodCorrection(Span):
    """The user's word that a frozen period's claim has changed. The latest for a period counts."""

    claims: dict[Year, WholeTonnes] = entry(
        "The corrected claim by vintage", "t CO₂e", default=REQUIRED, max_length=100
    )
    reason: Annotated[Prose, StringConstraints(min_length=1)] = entry("Reason", default=REQUIRED)
    recorded_on: Day | None = entry("Recorded on")
    recorded_by: Line = entry("Recorded by", default="")
