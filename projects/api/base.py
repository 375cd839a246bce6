"""View sets for what lies inside one project."""

from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from rest_framework import mixins
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.errors import InputError
from core.api.fields import validated
from core.api.views import UUID_PATTERN, ScopedViewSet
from projects.models import Project, ProjectRecord
from projects.selectors.projects import project_or_404
from projects.services.changes import changing, delete_record, require_revision
from projects.services.renaming import save_with_references

IN_PROJECT = f"projects/(?P<project_id>{UUID_PATTERN})"


class InProjectViewSet(ScopedViewSet):
    @cached_property
    def project(self) -> Project:
        return project_or_404(self.actor, self.kwargs["project_id"])

    def scope(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.filter(project=self.project)

    def body_for_change(self, serializer_class: Any = None) -> dict[str, Any]:
        """The checked body. Who may not see the project, or may not change it, is told so first."""
        assert self.project
        self.actor.require_editor()
        return validated(serializer_class or self.get_serializer_class(), self.request)

    def replace(self, record: Any) -> Response:
        body = self.body_for_change()
        if "revision" not in body:
            raise InputError("Needed, so that no one else's change is overwritten unseen.", "revision")
        with changing(self.actor, self.project):
            require_revision(record, body["revision"])
            self.save(record, body)
        return self.answer(record)

    def save(self, record: Any, body: dict[str, Any]) -> None:
        save_with_references(self.actor, record, body["data"])


class RecordViewSet(
    mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, InProjectViewSet
):
    """List, read, add, replace and delete one kind of record."""

    def create(self, request: Request, project_id: str) -> Response:
        body = self.body_for_change()
        record = self.get_queryset().model(project=self.project)
        with changing(self.actor, self.project):
            self.save(record, body)
        return self.answer(record, 201)

    def update(self, request: Request, project_id: str, pk: str) -> Response:
        return self.replace(self.get_object())

    def perform_destroy(self, instance: ProjectRecord) -> None:
        delete_record(self.actor, instance)
