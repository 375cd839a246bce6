"""The project file: the engine's input, a run's snapshot, and the export format."""

from datetime import date
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self
from zoneinfo import available_timezones

from pydantic import AfterValidator, BeforeValidator, Field, Strict, model_validator
from pydantic.json_schema import SkipJsonSchema

from calculations import limits, programmes
from calculations.parameters.features import Feature
from calculations.parameters.version_data import known_versions
from calculations.schema.additionality import Additionality
from calculations.schema.base import (
    REQUIRED,
    Choices,
    Day,
    KeyProblemError,
    Line,
    Name,
    Prose,
    Section,
    Span,
    entry,
    refuse_repeats,
)
from calculations.schema.baseline import Baseline
from calculations.schema.digester import Digester
from calculations.schema.energy import Energy
from calculations.schema.equipment import Device, Instrument
from calculations.schema.farms import Farm
from calculations.schema.herd_file import FarmsFile, HerdReading
from calculations.schema.landfill import Landfill
from calculations.schema.narrative import Deviation, Participant, Place, ProjectTexts, Registration, Role
from calculations.schema.parameters import Confirmation, Parameters
from calculations.schema.periods import MonitoringPeriod
from calculations.schema.plan import Plan
from calculations.schema.references import (
    check_devices,
    check_farms,
    check_periods,
    give_flows_to_the_only_device,
)
from calculations.schema.review import (
    Evidence,
    Justification,
    PeriodCorrection,
    SubmittedForecast,
    SubmittedPeriod,
)
from calculations.schema.selection import BaselineSelection
from calculations.schema.uncertainty import Uncertainty


def _known_version(name: str) -> str:
    if name not in known_versions():
        *others, last = map(repr, known_versions())
        raise ValueError(f"Should be {', '.join(others)} or {last}, not {name!r:.40}.")
    return name


MethodologyName = Annotated[str, AfterValidator(_known_version), Choices(known_versions)]
PROGRAMMES = {name: programme.title for name, programme in programmes.PROGRAMMES.items()}
if TYPE_CHECKING:
    ProgrammeName = str
else:
    ProgrammeName = Literal[*PROGRAMMES]


class CreditingPeriod(Span):
    number: Annotated[int, Strict(), Field(ge=1, le=3)] = entry(
        "Crediting period number",
        note="1, or 2 or 3 after a renewal. Sets the weights of the grid's margins.",
        default=1,
    )

    @model_validator(mode="after")
    def _is_not_endless(self) -> Self:
        if len(self.years) > limits.CREDITING_YEARS + 1:
            raise KeyProblemError("end", f"A crediting period lasts {limits.CREDITING_YEARS} years at most.")
        return self


class MonitoringText(Section):
    """The user's own words for one parameter of the monitoring plan."""

    parameter: Name = entry("Parameter", default=REQUIRED)
    measurement: Prose = entry("Measurement method", default="")
    frequency: Line = entry("Frequency", default="")
    qa_qc: Prose = entry("QA/QC", default="")
    comment: Prose = entry("Comment", default="")


def _known_zone(name: str) -> str:
    if name not in zone_names():
        raise ValueError("Should be a time zone's name, such as Europe/Istanbul.")
    return name


zone_names = cache(available_timezones)


class Description(Section):
    """What a project is called, where it is, and what its documents say of it."""

    name: Name = entry("Project name", default=REQUIRED)
    location: Line = entry("Location", default="")
    time_zone: Annotated[Name, AfterValidator(_known_zone)] | None = entry(
        "Time zone", note="Needed where the site's clock changes for daylight saving.", suggest="time_zones"
    )
    notes: Prose = entry("Notes", note="Printed on the first page of each document.", default="")
    registration: Registration = entry("Registration", default=Registration)
    place: Place = entry("Place", default=Place)
    participants: list[Participant] = entry("Participants", default=list, max_length=50)
    roles: list[Role] = entry("Monitoring roles", default=list, max_length=50)
    deviations: list[Deviation] = entry("Deviations", default=list, max_length=50)
    texts: ProjectTexts = entry("Sections in your words", default=ProjectTexts)
    farms_readings: list[HerdReading] = entry(
        "How the herd tables were read", note="Written on import.", default=list, max_length=limits.FARMS
    )


class Assumptions(Section):
    """What differs between the scenarios of one project."""

    methodology: MethodologyName = entry("Methodology", default=REQUIRED)
    programme: ProgrammeName = entry(
        "Programme",
        note="Sets the global warming potential of methane by year.",
        default=REQUIRED,
        labels=PROGRAMMES,
    )
    crediting_period: CreditingPeriod = entry(
        "Crediting period",
        note="Its length goes by the programme and the day of the request.",
        default=REQUIRED,
    )
    request_date: Day | None = entry(
        "Registration or renewal is requested on",
        note="Decides which versions and period lengths may be used. Default: the crediting period's first day.",
    )
    operation_start: Day | None = entry(
        "The plant began on", note="Default: the first day of the first crediting period."
    )
    parameters: Parameters = entry("Parameters", default=Parameters)
    confirmations: list[Confirmation] = entry("Confirmed items", default=list)
    baseline: Baseline = entry("Baseline", default=Baseline, only=Feature.LANDFILL)
    plan: Plan | None = entry("Plan")
    energy: Energy = entry("Emission factors", default=Energy)
    digester: Digester = entry("Digester", default=Digester, only=Feature.FARMS)
    baseline_selection: BaselineSelection = entry(
        "Baseline selection", default=BaselineSelection, only=Feature.LANDFILL
    )
    additionality: Additionality = entry("Additionality", default=Additionality)
    justifications: list[Justification] = entry("Answers to warnings", default=list)
    uncertainty: Uncertainty | None = entry("Simulate the sensitivity with every run")
    monitoring_plan: list[MonitoringText] = entry("Monitoring plan", default=list)

    @property
    def installed_capacity_mw(self) -> float | None:
        """The larger, where both the generators and the plan's engines state one."""
        engines = self.plan.engines if self.plan else None
        stated = (self.energy.installed_capacity_mw, engines.capacity_mw if engines else None)
        return max((capacity for capacity in stated if capacity is not None), default=None)

    @model_validator(mode="after")
    def _texts_are_given_once(self) -> Self:
        refuse_repeats("monitoring_plan", [text.parameter for text in self.monitoring_plan])
        refuse_repeats("justifications", [answer.finding for answer in self.justifications])
        return self


# The name of a table is accepted too, and moved to `farm_table`, so that the engine meets a list alone.
FarmsOrFile = Annotated[
    list[Farm], BeforeValidator(lambda farms: farms, json_schema_input_type=list[Farm] | Name)
]


class ProjectFile(Assumptions, Description):
    format: Annotated[int, Strict(), Field(ge=1, le=1)] = entry("Format", default=REQUIRED)
    landfill: Landfill | None = entry("Landfill", only=Feature.LANDFILL)
    farms: FarmsOrFile = entry("Farms", note="Or the name of a herd table.", default=list, only=Feature.FARMS)
    farms_file: FarmsFile = entry("How to read the herd table", default=FarmsFile, only=Feature.FARMS)
    farm_table: SkipJsonSchema[Name | None] = Field(None, title="Herd table", exclude=True)
    # Farms and evidence are counted where they are stored, so that a project past their limits still opens.
    evidence: list[Evidence] = entry("Evidence", default=list)
    submitted_forecast: SubmittedForecast | None = entry("The forecast as submitted")
    devices: list[Device] = entry("Devices", default=list, max_length=limits.DEVICES)
    instruments: list[Instrument] = entry("Instruments", default=list, max_length=limits.INSTRUMENTS)
    monitoring_periods: list[MonitoringPeriod] = entry(
        "Monitoring periods", default=list, max_length=limits.MONITORING_PERIODS
    )
    submitted_periods: list[SubmittedPeriod] = entry("Frozen periods", default=list, max_length=1000)
    period_corrections: list[PeriodCorrection] = entry("Corrections of frozen periods", default=list)

    @model_validator(mode="before")
    @classmethod
    def _one_device_needs_no_naming(cls, document: Any) -> Any:
        return give_flows_to_the_only_device(document)

    @model_validator(mode="before")
    @classmethod
    def _farms_may_name_a_table(cls, document: Any) -> Any:
        if isinstance(document, dict) and "farm_table" in document:
            raise KeyProblemError("farm_table", "Unknown key.")
        if isinstance(document, dict) and isinstance(name := document.get("farms"), str):
            if not name.strip() or len(name) > 200 or not name.isprintable():
                raise KeyProblemError("farms", "Should be a list of farms, or the name of a herd table.")
            return document | {"farms": [], "farm_table": name}
        return document

    @model_validator(mode="after")
    def _parts_fit_together(self) -> Self:
        check_periods(self.crediting_period, self.monitoring_periods)
        if not self.farm_table:
            check_farms(self.farms, self.devices, self.monitoring_periods)
        check_devices(self.devices, self.instruments, self.monitoring_periods)
        return self

    @model_validator(mode="after")
    def _corrections_find_their_period(self) -> Self:
        frozen = [f"{period.start} to {period.end}" for period in self.submitted_periods]
        refuse_repeats("submitted_periods", frozen)
        for n, correction in enumerate(self.period_corrections):
            if (days := f"{correction.start} to {correction.end}") not in frozen:
                raise KeyProblemError(f"period_corrections.{n}.start", f"No frozen period runs from {days}.")
        return self

    def as_json(self) -> dict[str, Any]:
        return super().as_json() | ({"farms": self.farm_table} if self.farm_table and not self.farms else {})

    @property
    def first_crediting_start(self) -> date | None:
        period = self.crediting_period
        return period.start if period.number == 1 else self.registration.first_crediting_start

    @property
    def file_names(self) -> list[str]:
        """Every file that this project file names."""
        waste = self.landfill and self.landfill.waste_t
        logs = [log.file for period in self.monitoring_periods for log in period.logs]
        plants = self.energy.grid and self.energy.grid.units
        tables = [name for name in (waste, self.farm_table, plants) if isinstance(name, str)]
        return list(dict.fromkeys([*tables, *logs, *(attached.file for attached in self.evidence)]))
