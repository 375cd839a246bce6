"""Storing all that the page after an upload settles."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from calculations.schema.logs import LogMapping
from core.accounts.access import Actor
from monitoring.models import Device, LogImport, Period
from monitoring.services.imports import start_import
from monitoring.services.periods import extended
from projects.models import Project
from projects.selectors.projects import main_scenario
from projects.services.changes import changing, require_revision, save_record


@dataclass
class Confirmed:
    logs: Sequence[tuple[LogImport, LogMapping]]
    devices: Sequence[dict[str, Any]]
    time_zone: str | None
    parameters: dict[str, Any]
    """That the main scenario lacks."""
    added_days: dict[str, Any] | None
    """As a period of their own."""
    period_to_extend: Period | None


def confirm_upload(actor: Actor, project: Project, confirmed: Confirmed) -> None:
    with changing(actor, project):
        project.refresh_from_db()
        if confirmed.time_zone:
            save_record(actor, project, project.data | {"time_zone": confirmed.time_zone})
        if confirmed.parameters:
            scenario = main_scenario(project)
            parameters = scenario.data.get("parameters", {}) | confirmed.parameters
            save_record(actor, scenario, scenario.data | {"parameters": parameters})
        for device in confirmed.devices:
            save_record(actor, Device(project=project), device)
        if confirmed.added_days and (period := confirmed.period_to_extend):
            require_revision(period, period.revision)
            save_record(actor, period, extended(period.data, confirmed.added_days))
        elif confirmed.added_days:
            save_record(actor, Period(project=project), confirmed.added_days)
        for log, mapping in confirmed.logs:
            start_import(actor, log, mapping)
