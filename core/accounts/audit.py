"""The audit trail: who changed what, when and by which channel."""

from typing import Any
from uuid import UUID

from django.db.models import Model

from calculations.schema.differences import differences
from core.accounts.access import Actor
from core.models import Change


def record_change(
    actor: Actor,
    action: str,
    subject: object,
    project_id: UUID | None = None,
    before: Any = None,
    after: Any = None,
) -> None:
    change_row(actor, action, subject, project_id, before, after).save(force_insert=True)


def change_row(
    actor: Actor, action: str, subject: object, project_id: UUID | None, before: Any, after: Any
) -> Change:
    return Change(
        organisation=actor.organisation,
        project_id=project_id,
        user=actor.email,
        channel=actor.channel,
        action=action,
        subject=str(subject)[:500],
        subject_model=subject._meta.label_lower if isinstance(subject, Model) else "",
        differences=list(differences(before, after)),
    )
