"""The example projects that ship with Flarebook."""

import json
import tomllib
from pathlib import Path
from typing import Any

from calculations.files import NoFiles
from core.accounts.access import Actor
from projects.extensions import EXTENSIONS
from projects.models import Project
from projects.services.runs import catch_up_after_commit
from projects.services.transfer import import_project

FOLDER = Path(__file__).parent.parent / "examples"
WITH_LOGS = "complete"
NAMES = (WITH_LOGS, "landfill", "farm")


def _prose(name: str) -> dict[str, Any]:
    return tomllib.loads((FOLDER / "texts" / f"{name}.toml").read_text(encoding="utf-8"))


def period_prose() -> dict[str, Any]:
    """The keys that complete an example's monitoring report."""
    return _prose("shared")["period"]


def example_document(name: str) -> dict[str, Any]:
    """Its project file, with the prose that the examples share and its own."""
    document, prose = json.loads((FOLDER / f"{name}.json").read_bytes()), _prose("shared")
    for_periods = prose.pop("period")
    for period in document.get("monitoring_periods", []):
        period.update(for_periods)
    return document | prose | {key: prose.get(key, {}) | own for key, own in _prose(name).items()}


def add_example(actor: Actor, name: str) -> Project:
    project = import_project(actor, example_document(name), NoFiles())
    project.is_example = True
    project.save(update_fields=["is_example"])
    if name == WITH_LOGS:
        for extension in EXTENSIONS:
            extension.add_simulated_logs(actor, project)
    catch_up_after_commit(actor, project)
    return project
