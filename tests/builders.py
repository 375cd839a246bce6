"""Small project files for tests, and the way to run one."""

from copy import deepcopy

import pytest

from calculations.engine import Calculation, calculate
from calculations.errors import InputError
from calculations.schema.project import ProjectFile

V06, V07, V09, V19 = "ACM0001 v06", "ACM0001 v07", "ACM0001 v09", "ACM0001 v19"
ACM0001_VERSIONS = (V06, V07, V09, V19)

# Tonnage of CDM project 1910 (Viet Nam), from the Asian CDM Landfill Gas & Engineering Dataset v1.0
# (Avinash Joshi, CC BY 4.0). Every other input here is invented.
_TONNES = (45466, 71714, 110059, 67264, 162321, 299510, 314760, 296277, 381784, 495577, 572104, 374887)
PROJECT_1910_WASTE_T = {str(year): tonnes for year, tonnes in enumerate(_TONNES, 1991)}


def changed(project: dict, **changes) -> dict:
    """A copy with keys replaced. `plan__flared_share=1` reaches inside a section, and None removes a key."""
    project = deepcopy(project)
    for path, value in changes.items():
        *sections, key = path.split("__")
        section = project
        for name in sections:
            section = section.setdefault(name, {})
        if value is None:
            section.pop(key, None)
        else:
            section[key] = deepcopy(value)
    return project


def landfill_project(methodology: str = V09, **changes) -> dict:
    """A closed landfill that flares all it captures from 2008 to 2014 and uses no energy."""
    project = {
        "format": 1,
        "name": "Test landfill",
        "methodology": methodology,
        "programme": "cdm",
        "crediting_period": {"start": "2008-01-01", "end": "2014-12-31"},
        "landfill": {
            "climate": "tropical_wet",
            "site_type": "anaerobic_managed",
            "closure_year": 2002,
            "waste_t": PROJECT_1910_WASTE_T,
            "composition": {
                "food": 0.55,
                "paper": 0.1,
                "textiles": 0.04,
                "wood": 0.03,
                "garden": 0.08,
                "inert": 0.2,
            },
        },
        "baseline": {"requirement": "none", "existing_system": "none"},
        "plan": {
            "capture_efficiency": 0.6,
            "flared_share": 1,
            "flare_efficiency": 0.9,
            "electricity_consumed_mwh": 0,
        },
    }
    if methodology != V19:
        project = changed(project, landfill__oxidising_cover=True, baseline={"method": "none"})
    return changed(project, **changes)


def stated(value) -> dict:
    """An entry of `parameters`."""
    return {"value": value, "source": "Stated for this test"}


def run(project: dict, files=None) -> Calculation:
    return calculate(ProjectFile.parse(project), files)


def refusal(project: dict, files=None):
    """The first problem (`path`, `message`) of a project that must be refused."""
    with pytest.raises(InputError) as refused:
        run(project, files)
    return refused.value.problems[0]


def findings(calculation: Calculation, code: str) -> list:
    return [finding for finding in calculation.result.findings if finding.code == code]


def figure(calculation: Calculation, key: str, year: int | None = None, scope: str = "ex_ante"):
    """A figure of the trace by `key` or `key:qualifier`: the year's own, or else the one that all years share."""
    for where in ((scope, year), ("", year), (scope, None), ("", None)):
        if found := calculation.trace.find(*where, key):
            return found
    raise KeyError(key)


def value(calculation: Calculation, key: str, year: int | None = None, scope: str = "ex_ante") -> float:
    return figure(calculation, key, year, scope).value
