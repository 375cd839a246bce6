"""A project as computed under its methodology version."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from calculations.methodologies.declaration import Methodology
from calculations.methodologies.versions import METHODOLOGIES
from calculations.programmes import PROGRAMMES, Outline
from calculations.result import Result
from calculations.schema.project import ProjectFile
from calculations.trace.figures import Trace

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

    @cached_property
    def hours(self) -> "DataFrame":
        assert self.load_hours, "There are no monitoring periods."
        return self.load_hours()

    @property
    def methodology(self) -> Methodology:
        return METHODOLOGIES[self.project.methodology]

    @property
    def outline(self) -> Outline:
        return PROGRAMMES[self.project.programme].outlines[self.methodology.pdd_form]
