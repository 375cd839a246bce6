"""Simulated monitoring for the example landfills."""

import calendar
import io
from collections.abc import Mapping
from datetime import date

from calculations.schema.logs import LogMapping
from calculations.schema.project import Assumptions
from core.accounts.access import Actor
from core.errors import ConflictError
from monitoring.models import Device, Instrument, LogImport, Period
from monitoring.services import imports, simulation
from projects.models import Project, Scenario
from projects.selectors.projects import main_scenario
from projects.services.changes import changing, save_record
from projects.services.examples import period_prose

SIMULATED = "Simulated"
NOTE = "The monitoring data are simulated: the equipment, the energy records and every reading."


def _first_whole_year(scenario: Scenario) -> int | None:
    period = Assumptions.parse(scenario.data).crediting_period
    return next(
        (year for year in period.years if period.within(year) == (date(year, 1, 1), date(year, 12, 31))), None
    )


def can_simulate(scenario: Scenario) -> bool:
    """Only for an example without records of its own, so that simulated readings never mix with real ones."""
    project = scenario.project
    is_bare = project.is_example and not (project.devices.exists() or project.periods.exists())
    return is_bare and project.site == Project.Site.LANDFILL and _first_whole_year(scenario) is not None


def add_simulated_year(actor: Actor, scenario: Scenario) -> LogImport:
    energy = {"electricity_generated_mwh": 1450, "electricity_consumed_mwh": 410, "heat_generated_tj": 11.5}
    actor.require_editor()
    return _simulate(actor, scenario, 12, energy, diesel_t=7.5)


def add_simulated_quarter(actor: Actor, project: Project) -> LogImport:
    """Short enough to be read while the first visit goes on."""
    energy = {"electricity_generated_mwh": 760, "electricity_consumed_mwh": 102}
    return _simulate(actor, main_scenario(project), 3, energy, diesel_t=1.9)


def _simulate(
    actor: Actor, scenario: Scenario, months: int, energy: Mapping[str, float], diesel_t: float
) -> LogImport:
    project, year = scenario.project, _first_whole_year(scenario)
    if not can_simulate(scenario) or year is None:
        raise ConflictError("Logs are simulated only for an example landfill with no devices or periods.")
    log = simulation.simulated_log(year, months=months)
    with changing(actor, project):
        # The notes go onto the first page of every document, and into an export.
        notes = f"{NOTE} {project.data.get('notes', '')}"
        save_record(actor, project, project.data | {"notes": notes})
        for device in simulation.DEVICES:
            save_record(actor, Device(project=project), device)
            # The engine's meter falls due in November and is calibrated late.
            _add_instrument(
                actor,
                project,
                f"FT-{device['id']}",
                year,
                "11-21" if device["id"] == "engine" else "12-31",
                quantity="flow",
                device=device["id"],
            )
        _add_instrument(actor, project, "AT-methane", year, "12-31", quantity="methane")
        _add_instrument(actor, project, "ET-power", year, "12-31", quantity="electricity")
        period = {
            "start": date(year, 1, 1),
            "end": date(year, months, calendar.monthrange(year, months)[1]),
            "fuels": [{"fuel": "diesel", "tonnes": {year: diesel_t}}],
            **{key: {year: amount} for key, amount in energy.items()},
            **period_prose(),
        }
        save_record(actor, Period(project=project), period)
        received = imports.receive(actor, project, f"simulated-log-{year}.csv", io.BytesIO(log))
        imports.start_import(actor, received, LogMapping.parse(simulation.MAPPING))
    return received


def _add_instrument(actor: Actor, project: Project, tag: str, year: int, due: str, **keys: str) -> None:
    calibrations = [{"date": f"{year - 1}-11-21", "due": f"{year}-{due}", "certificate": SIMULATED}]
    instrument = {"id": tag, "model": SIMULATED, "accuracy": 0.015, "calibrations": calibrations, **keys}
    save_record(actor, Instrument(project=project), instrument)
