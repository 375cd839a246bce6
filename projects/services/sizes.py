"""The limits of lists that are stored as rows. They hold at the door: a project already past one stays whole."""

from django.db.models import Model

from calculations import limits
from calculations.errors import InputError
from projects.models import Project

_LISTS = {
    "farm": ("farms", limits.FARMS),
    "evidence": ("evidence files", limits.EVIDENCE_FILES),
    "scenario": ("scenarios", limits.SCENARIOS),
    "device": ("devices", limits.DEVICES),
    "instrument": ("instruments", limits.INSTRUMENTS),
    "period": ("monitoring periods", limits.MONITORING_PERIODS),
}


def require_within_limit(model: type[Model], count: int, path: str = "") -> None:
    words, most = _LISTS[str(model._meta.model_name)]
    if count > most:
        raise InputError(f"A project may have {most:,} {words} at most. This would make {count:,}.", path)


def require_room(project: Project, model: type[Model]) -> None:
    """For one more row. Call inside `changing`."""
    if model._meta.model_name in _LISTS:
        require_within_limit(model, model._default_manager.filter(project=project).count() + 1)
