"""A project as computed under its methodology version."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from calculations.files import Files, NoFiles
from calculations.methodologies.declaration import Methodology
from calculations.methodologies.versions import METHODOLOGIES
from calculations.programmes import PROGRAMMES
from calculations.programmes.outline import Forms, Outline
from calculations.result import Result
from calculations.schema.project import ProjectFile
from calculations.tools.grid.margins import GridStudy, study_grid
from calculations.trace.figures import Trace
from calculations.trace.ledger import Ledger

if TYPE_CHECKING:
    from polars import DataFrame


@dataclass(frozen=True)
class Calculation:
    project: ProjectFile
    result: Result
    trace: Trace
    load_hours: Callable[[], "DataFrame"] | None = None
    """Gives the hourly table, if there are monitoring periods."""
    run_date: date | None = None
    """For a document's cover. Whoever keeps the run sets it: the engine reads no clock."""
    files: Files = field(default_factory=NoFiles)

    @cached_property
    def grid_study(self) -> GridStudy | None:
        """Why each power unit counts, which the trace does not say. None unless a figure rests on them."""
        if self.project.energy.grid is None or self.trace.find("", None, "operating_margin") is None:
            return None
        return study_grid(Ledger(self.project, self.methodology.parameters, self.files))

    @cached_property
    def hours(self) -> "DataFrame":
        assert self.load_hours, "There are no monitoring periods."
        return self.load_hours()

    @property
    def methodology(self) -> Methodology:
        return METHODOLOGIES[self.project.methodology]

    @property
    def outline(self) -> Outline:
        """Of the design document."""
        return forms_of(self.project).design


def forms_of(project: ProjectFile) -> Forms:
    """The latest that are due for a project of this version and these dates."""
    period, generation = project.crediting_period, METHODOLOGIES[project.methodology].pdd_form
    start = project.registration.project_start or project.operation_start or project.first_crediting_start
    renewal = (project.request_date or period.start) if period.number > 1 else None
    return next(
        forms
        for forms in reversed(PROGRAMMES[project.programme].forms)
        if forms.serves(generation) and forms.are_due(start or date.min, renewal)
    )
