"""The methane that a landfill generates year by year, whatever is done with it."""

import calendar
from collections.abc import Iterable

from calculations.acm0001.generation import methane_generated_t
from calculations.files import Files, NoFiles
from calculations.ledger import Ledger, Sheet
from calculations.methodologies import METHODOLOGIES
from calculations.schema.project import ProjectFile


def methane_by_year_t(project: ProjectFile, years: Iterable[int], files: Files | None = None) -> list[float]:
    """MG of each full year. It needs no plan and no baseline."""
    # MG does not depend on the GWP, and an override of that need not cover these years.
    unscaled = project.model_copy(update={"parameters": project.parameters.model_copy(update={"gwp": None})})
    ledger = Ledger(unscaled, METHODOLOGIES[project.methodology].parameters, files or NoFiles())
    return [
        methane_generated_t(Sheet(ledger, "curve", year, 365 + calendar.isleap(year))).value for year in years
    ]
