"""The methane that a landfill generates year by year, whatever is done with it."""

import calendar
from collections.abc import Sequence

from calculations.files import Files, NoFiles
from calculations.methodologies.acm0001.generation import methane_generated_t
from calculations.parameters.version_data import known_versions
from calculations.schema.base import YearlyValue
from calculations.schema.project import ProjectFile
from calculations.trace.expressions import Expr
from calculations.trace.figures import Trace
from calculations.trace.ledger import Ledger, Sheet


def nearest(value: YearlyValue, year: int) -> float:
    """A table's entry for this year, or else for the nearest year that it has."""
    if not isinstance(value, dict):
        return value
    return value[year if year in value else min(value, key=lambda listed: (abs(listed - year), listed))]


def methane_curve(
    project: ProjectFile, years: Sequence[int], files: Files | None = None
) -> tuple[list[Expr], Trace]:
    """MG of each full year, with its trace. It needs no plan and no baseline.

    A parameter that is given by year takes its nearest year's value where it has none.
    """
    filled = {
        name: stated.model_copy(update={"value": {year: nearest(stated.value, year) for year in years}})
        for name, stated in project.parameters
        if stated and stated.value and isinstance(stated.value, dict)
    }
    project = project.model_copy(update={"parameters": project.parameters.model_copy(update=filled)})
    ledger = Ledger(project, known_versions()[project.methodology], files or NoFiles())
    sheets = (Sheet(ledger, "curve", year, 365 + calendar.isleap(year)) for year in years)
    return [methane_generated_t(sheet) for sheet in sheets], ledger.trace


def methane_by_year_t(project: ProjectFile, years: Sequence[int], files: Files | None = None) -> list[float]:
    return [tonnes.value for tonnes in methane_curve(project, years, files)[0]]


def parameter_in(project: ProjectFile, key: str, year: int) -> float:
    """The user's value of a parameter in or nearest to a year, else the version's default."""
    stated = getattr(project.parameters, key)
    if stated and stated.value != {}:
        return nearest(stated.value, year)
    return known_versions()[project.methodology].defaults[key].value


def planned_capture(project: ProjectFile, year: int) -> float | None:
    """The plan's capture efficiency in or nearest to a year, else the version's default if it has one."""
    if project.plan and (stated := project.plan.capture_efficiency) is not None and stated != {}:
        return nearest(stated, year)
    default = known_versions()[project.methodology].defaults.get("capture_efficiency")
    return default.value if default else None
