"""The devices that a forecast foresees, for a project that has none on record."""

from collections.abc import Sequence
from typing import Any

from calculations.readers.logs.vocabulary import words_of
from calculations.schema.base import YearlyValue
from calculations.schema.project import ProjectFile

_MOST_FARMS = 20
_LONGEST_FARM_NAME = 150


def forecast_devices(project: ProjectFile, file_names: Sequence[str]) -> list[dict[str, Any]]:
    """A flare has no kind where the plan leaves its type open. Of several farms, those that the files name."""
    devices = _planned(project)
    farms = [farm.name for farm in project.farms]
    if len(farms) < 2:
        return devices
    named = [farm for farm in farms if any(mentions(name, farm) for name in file_names)]
    if not named and len(farms) > _MOST_FARMS:
        return devices
    return [
        device | {"id": f"{farm[:_LONGEST_FARM_NAME]} {device['id'].lower()}", "farm": farm}
        for farm in named or farms
        for device in devices
    ]


def mentions(text: str, name: str) -> bool:
    return f" {words_of(name)} " in f" {words_of(text)} "


def _planned(project: ProjectFile) -> list[dict[str, Any]]:
    if not (plan := project.plan):
        return [{"id": "Flare"}]
    uses = {
        "engine": plan.engines or _ever(plan.engine_share) or _ever(plan.electricity_generated_mwh),
        "boiler": _ever(plan.boiler_share) or _ever(plan.heat_generated_tj),
        "pipeline": _ever(plan.pipeline_share),
    }
    devices = [{"id": kind.title(), "kind": kind} for kind, is_planned in uses.items() if is_planned]
    if plan.flare_type:
        return [{"id": "Flare", "kind": f"{plan.flare_type}_flare"}, *devices]
    # Gas beyond the engines' capacity goes to a flare.
    return [{"id": "Flare"}, *devices] if _ever(plan.flared_share) or plan.engines or not devices else devices


def _ever(value: YearlyValue | None) -> bool:
    return any(value.values()) if isinstance(value, dict) else bool(value)
