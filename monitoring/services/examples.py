"""A simulated year of monitoring for the example landfill, made on demand."""

import io
from datetime import date

from calculations.schema.logs import LogMapping
from calculations.schema.project import Assumptions
from core.accounts.access import Actor
from core.errors import ConflictError
from monitoring.models import Device, Instrument, LogImport, Period
from monitoring.services import imports, simulation
from projects.models import Project, Scenario
from projects.services.changes import changing, save_record
from projects.services.runs import start_run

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
    actor.require_editor()
    project, year = scenario.project, _first_whole_year(scenario)
    if not can_simulate(scenario) or year is None:
        raise ConflictError("Logs are simulated only for an example landfill with no devices or periods.")
    log = simulation.simulated_log(year)
    with changing(actor, project):
        # The notes go onto the first page of every document, and into an export.
        notes = f"{NOTE} {project.data.get('notes', '')}"
        save_record(actor, project, project.data | {"notes": notes})
        start_run(actor, scenario)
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
        energy = {
            "electricity_generated_mwh": 1450,
            "electricity_consumed_mwh": 410,
            "heat_generated_tj": 11.5,
        }
        period = {
            "start": f"{year}-01-01",
            "end": f"{year}-12-31",
            "fuels": [{"fuel": "diesel", "tonnes": {year: 7.5}}],
        }
        save_record(
            actor, Period(project=project), period | {key: {year: amount} for key, amount in energy.items()}
        )
        received = imports.receive(actor, project, f"simulated-log-{year}.csv", io.BytesIO(log))
        imports.start_import(actor, received, LogMapping.parse(simulation.MAPPING))
    return received


def _add_instrument(actor: Actor, project: Project, tag: str, year: int, due: str, **keys: str) -> None:
    calibrations = [{"date": f"{year - 1}-11-21", "due": f"{year}-{due}", "certificate": SIMULATED}]
    instrument = {"id": tag, "model": SIMULATED, "accuracy": 0.015, "calibrations": calibrations, **keys}
    save_record(actor, Instrument(project=project), instrument)
