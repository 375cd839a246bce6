"""A scenario's outlook, and the monitoring result that it may rest on."""

from dataclasses import dataclass
from typing import Literal
from uuid import UUID

from calculations.engine import calculate
from calculations.result import Outlook
from calculations.risk.outlook.outlook import outlook_of
from calculations.schema.project import ProjectFile
from projects.models import Project, Run, Scenario
from projects.selectors.projects import calculation_of, design_document, main_scenario
from projects.selectors.runs import NO_PERIOD, NO_READINGS, Standing, standing_of

OUTLOOK_PDF = "outlook.pdf"
MetersState = Literal["none", "current", "out_of_date"]


@dataclass(frozen=True)
class Meters:
    state: MetersState
    run: Run | None = None
    """Only one that is current."""

    @classmethod
    def of(cls, standing: Standing) -> "Meters":
        if standing.current and standing.current.result is not None and not standing.awaited:
            return cls("current", standing.current)
        return cls("none" if {NO_PERIOD, NO_READINGS} & set(standing.missing) else "out_of_date")

    @property
    def are_left_out(self) -> bool:
        return self.state == "out_of_date"

    @property
    def pdf_name(self) -> str:
        """A run keeps the first document of each name for good, so other meters need another name."""
        if self.run:
            return f"outlook-{self.run.pk.hex[-12:]}.pdf"
        return "outlook-without-meters.pdf" if self.are_left_out else OUTLOOK_PDF


def meters_of(project: Project) -> Meters:
    return Meters.of(standing_of(main_scenario(project), Run.Kind.EX_POST))


class ScenarioOutlook(Outlook):
    meters: MetersState
    """Readings whose result is out of date are left out."""
    monitoring_run: UUID | None = None


def scenario_outlook(scenario: Scenario) -> ScenarioOutlook:
    document, meters = design_document(scenario), meters_of(scenario.project)
    # As in a run, the forecast stands by itself. The simulation has no part in an outlook.
    project = ProjectFile.parse(document | {"submitted_forecast": None, "uncertainty": None})
    outlook = outlook_of(calculate(project), calculation_of(meters.run) if meters.run else None)
    return ScenarioOutlook(
        **dict(outlook), meters=meters.state, monitoring_run=meters.run.pk if meters.run else None
    )
