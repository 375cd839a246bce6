"""Saving a device or a farm under a new name. Stored runs and frozen submissions keep the old one."""

from typing import Any

from django.apps import apps

from calculations.account.renaming import NAME_KEYS, Renaming
from calculations.schema import equipment, farms
from core.accounts.access import Actor
from projects.extensions import EXTENSIONS
from projects.models import Evidence, Project, ProjectRecord, Scenario
from projects.selectors.frozen import submitted_forecast
from projects.selectors.projects import main_scenario, snapshot_of
from projects.services.changes import save_record

_NAMED: dict[Any, Any] = {equipment.Device: "devices", farms.Farm: "farms"}


def save_with_references(actor: Actor, record: Any, data: Any) -> None:
    """Like `save_record`, but whatever names the record follows a change of its name. Call inside `changing`."""
    if (key := _NAMED.get(record.schema)) and not record._state.adding:
        name = NAME_KEYS[key]
        renaming = Renaming(key, record.data[name], getattr(record.schema.parse(data), name))
        if renaming.old != renaming.new:
            _follow(actor, record, renaming)
    save_record(actor, record, data)


def _follow(actor: Actor, renamed: ProjectRecord, renaming: Renaming) -> None:
    project = renamed.project
    project.refresh_from_db()
    names = [
        data[NAME_KEYS[renaming.key]]
        for data in _records(type(renamed), project).values_list("data", flat=True)
    ]
    if renaming.new in names:
        return  # The check that follows every change refuses it.
    _follow_in_what_is_frozen(project, renaming)
    for model in apps.get_models():
        for record in (
            _records(model, project).exclude(pk=renamed.pk) if issubclass(model, ProjectRecord) else ()
        ):
            data = renaming.in_references(record.schema, record.data)
            if isinstance(record, Scenario) and "justifications" in data:
                data["justifications"] = _answers(data["justifications"], renaming, names)
            if isinstance(record, Evidence):
                data["parameter"] = renaming.in_path(record.path)
            if data != record.data:
                save_record(actor, record, data)
    for extension in EXTENSIONS:
        extension.rename(project, renaming)


def _records(model: Any, project: Project) -> Any:
    return model.objects.filter(project=project)


def _answers(answers: list[dict[str, str]], renaming: Renaming, names: list[str]) -> list[dict[str, str]]:
    """One that moves replaces any left by a deleted device of the new name."""
    texts = {answer["finding"]: answer["text"] for answer in answers}
    for old in list(texts):
        if (new := renaming.in_finding_id(old, names)) != old:
            texts[new] = texts.pop(old)
    return [{"finding": finding, "text": text} for finding, text in texts.items()]


def _follow_in_what_is_frozen(project: Project, renaming: Renaming) -> None:
    """The project's own notes of it, against which later changes are found."""
    snapshot = snapshot_of(main_scenario(project), monitored=True)
    if snapshot.document.get("submitted_periods"):
        project.submitted_periods = renaming.in_frozen_periods(
            snapshot.document, lambda name: snapshot.files[name].sha256
        )
    if (forecast := submitted_forecast(project)) and forecast.get("design"):
        project.submitted_forecast = forecast | {"design": renaming.in_document(forecast["design"])}
    project.save(update_fields=["submitted_periods", "submitted_forecast"])
