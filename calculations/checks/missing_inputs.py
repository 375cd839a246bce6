"""What a project needs, learnt by asking the equations themselves, so that no second list of rules can drift."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from calculations.checks.stand_ins import replaced, value_of, with_stand_in
from calculations.errors import InputError, MissingInputError, Problem
from calculations.files import NoFiles
from calculations.methodologies.versions import METHODOLOGIES
from calculations.schema.project import ProjectFile
from calculations.trace.figures import EX_ANTE
from calculations.trace.ledger import Ledger, Sheet

Trial = Callable[[ProjectFile], object]
_MOST_LISTED = 50


def all_missing(project: ProjectFile, first: MissingInputError, trial: Trial) -> list[Problem]:
    return _complete(project.model_copy(update={"uncertainty": None}), first, trial)[1]


def indispensable(project: ProjectFile, paths: Iterable[str]) -> list[str]:
    """Those of these given keys that the forecast cannot do without."""
    if not (given := [path for path in paths if _is_stated(value_of(project, path))]):
        return []
    brief = project.model_copy(update={"farms": project.farms[:1], "monitoring_periods": []})
    if missing := _missing_in(brief, _first_year):
        brief = _complete(brief, missing, _first_year)[0]
        if _missing_in(brief, _first_year):
            return []
    needed = []
    for path in given:
        with suppress(InputError):
            if _missing_in(replaced(brief, path, None), _first_year):
                needed.append(path)
    return needed


def _is_stated(value: object) -> bool:
    """A number, a table or a choice. Sections and lists are the user's own additions."""
    return value != "" and isinstance(value, float | str | bool | dict)


def _complete(
    project: ProjectFile, missing: MissingInputError | None, trial: Trial
) -> tuple[ProjectFile, list[Problem]]:
    """Stand in for each missing input in turn, until the trial asks for no more."""
    problems: dict[str, Problem] = {}
    invented: tuple[str, ...] = ()
    for _ in range(_MOST_LISTED):
        if missing is None or missing.problems[0].path in problems:
            break
        problem, filled = _fill(project, missing)
        if not problem.path.startswith(invented):
            problems[problem.path] = problem
        if filled is None:
            break
        # What an empty section lacks is the user's to give. What a made-up one lacks may not be.
        if problem.path not in ("landfill", "plan"):
            invented += (f"{problem.path}.",)
        project, missing = filled, _missing_in(filled, trial)
    return project, list(problems.values())


def _fill(project: ProjectFile, missing: MissingInputError) -> tuple[Problem, ProjectFile | None]:
    problem = missing.problems[0]
    path, _, year = problem.path.rpartition(".")
    if not (year.isdecimal() and isinstance(table := value_of(project, path), dict)):
        return problem, with_stand_in(project, problem.path, missing.stand_in)
    # A forecast reads a table in each of its years, so the later gaps need no trial of their own.
    in_forecast = project.plan is not None and not path.startswith("monitoring_periods.")
    years = project.crediting_period.years if in_forecast else ()
    later = [other for other in years if other > int(year) and other not in table]
    if later:
        problem = problem._replace(message=f"{problem.message} Also for {', '.join(map(str, later))}.")
    gaps = dict.fromkeys([int(year), *later], next(reversed(table.values()), 0.5))
    return problem, with_stand_in(project, path, table | gaps)


def _missing_in(project: ProjectFile, trial: Trial) -> MissingInputError | None:
    try:
        trial(project)
    except MissingInputError as missing:
        return missing
    except InputError:
        pass  # A stand-in may be what is refused.
    return None


def _first_year(project: ProjectFile) -> None:
    methodology, period = METHODOLOGIES[project.methodology], project.crediting_period
    ledger = Ledger(project, methodology.parameters, NoFiles())
    methodology.equations.ex_ante([Sheet.over(ledger, EX_ANTE, period.within(period.start.year))])
