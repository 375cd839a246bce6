"""The methane that a landfill generates year by year, whatever is done with it."""

import calendar
from collections.abc import Iterable

from calculations.acm0001.generation import methane_generated_t
from calculations.files import Files, NoFiles
from calculations.ledger import Ledger, Sheet
from calculations.methodologies import METHODOLOGIES
from calculations.schema.base import YearlyValue
from calculations.schema.project import ProjectFile


def last_of(value: YearlyValue) -> float:
    return value[max(value)] if isinstance(value, dict) else value


def steady(project: ProjectFile) -> ProjectFile:
    """With each parameter that is given by year standing at its last value, so that any year can be computed."""
    flat = {
        name: stated.model_copy(update={"value": last_of(stated.value)})
        for name, stated in project.parameters
        if stated and stated.value != {}
    }
    return project.model_copy(update={"parameters": project.parameters.model_copy(update=flat)})


def methane_by_year_t(project: ProjectFile, years: Iterable[int], files: Files | None = None) -> list[float]:
    """MG of each full year. It needs no plan and no baseline."""
    ledger = Ledger(project, METHODOLOGIES[project.methodology].parameters, files or NoFiles())
    return [
        methane_generated_t(Sheet(ledger, "curve", year, 365 + calendar.isleap(year))).value for year in years
    ]
