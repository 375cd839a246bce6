"""How the rooms above this one add their part to a project, without this room importing them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet

from calculations.account.renaming import Renaming
from calculations.files import Files
from calculations.schema.project import ProjectFile
from core.accounts.access import Actor
from core.models import StoredFile
from projects.drafts import Draft
from projects.models import Project


@dataclass
class Snapshot:
    """A project file, and the stored files that it names."""

    document: dict[str, Any]
    files: dict[str, StoredFile] = field(default_factory=dict)


@dataclass(frozen=True)
class Attention:
    """One line of what the home page points out."""

    project: str
    message: str
    url: str


@dataclass(frozen=True)
class Extension:
    add_to_forecast: Callable[[Project, Snapshot], None]
    """What a design document prints of that room's records."""
    add_to_snapshot: Callable[[Project, Snapshot], None]
    add_to_export: Callable[[Project, Snapshot], dict[str, Any]]
    """Adds the files of what a project file cannot hold, and returns JSON documents about them, by name."""
    import_from: Callable[[Draft, ProjectFile, Files], None]
    check: Callable[[Project], None]
    """Raises InputError if the project's records no longer fit together. It runs after every change."""
    attention: Callable[[QuerySet[Project], int], list[Attention]]
    add_simulated_logs: Callable[[Actor, Project], object]
    """To an example."""
    rename: Callable[[Project, Renaming], None]
    """Carries a device's or farm's new name into whatever is no record."""


EXTENSIONS: list[Extension] = []
