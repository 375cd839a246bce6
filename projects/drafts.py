"""An import is read, checked and stored as files first. Only then are its rows written, in one short transaction."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from django.db.models import Model

from core.accounts.access import Actor
from core.accounts.audit import change_row
from core.jobs import lifecycle
from core.models import Job
from core.storage.prepared_writes import PreparedWrites
from projects.models import Project, ProjectRecord

R = TypeVar("R", bound=Project | ProjectRecord)


@dataclass
class Draft:
    """Rows of one project that are not written yet."""

    actor: Actor
    project: Project
    rows: list[Model] = field(default_factory=list)

    def add_record(self, record: R, data: Any) -> R:
        """As `save_record`, but for the runs, which it leaves to the caller."""
        section = record.schema.parse(data)
        before, record.data = record.data, section.as_json()
        if record._state.adding or before != record.data:
            record.copy_columns(section)
            record.revision += 1
            self.rows.append(record)
            self.note("created" if record._state.adding else "changed", record, before, record.data)
        return record

    def note(self, action: str, subject: Model, before: Any, after: Any) -> None:
        """In the audit trail."""
        self.rows.append(change_row(self.actor, action, subject, self.project.pk, before, after))

    def prepare(self) -> Callable[[], None]:
        """Call it before the transaction, and what it returns inside."""
        prepared, jobs = PreparedWrites(self.rows), [row for row in self.rows if isinstance(row, Job)]

        def write() -> None:
            prepared.write()
            for job in jobs:
                lifecycle.send_after_commit(job)

        return write
