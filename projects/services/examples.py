"""The example projects that ship with Flarebook."""

import json
from pathlib import Path

from calculations.files import NoFiles
from core.accounts.access import Actor
from projects.models import Project
from projects.selectors.projects import main_scenario
from projects.services.runs import start_run
from projects.services.transfer import import_project

FOLDER = Path(__file__).parent.parent / "examples"


def add_example(actor: Actor, site: str) -> Project:
    project = import_project(actor, json.loads((FOLDER / f"{site}.json").read_bytes()), NoFiles())
    Project.objects.filter(pk=project.pk).update(is_example=True)
    start_run(actor, main_scenario(project))
    return project
