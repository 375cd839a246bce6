"""Evidence and submissions."""

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import JobSerializer
from core.api.views import accepted
from core.storage import stored_files
from projects.api.base import InProjectViewSet
from projects.models import Evidence, Submission
from projects.services import submissions
from projects.services.changes import delete_record


class EvidenceSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    parameter = serializers.CharField(source="path")
    description = serializers.CharField(source="data.description", default="")
    name = serializers.CharField(source="file.name")
    sha256 = serializers.CharField(source="file.sha256")


class EvidenceUploadSerializer(serializers.Serializer):
    file = serializers.FileField()
    parameter = serializers.CharField(
        help_text="A dotted key of the project file, such as `landfill.waste_t`."
    )
    description = serializers.CharField(default="", allow_blank=True)


class SubmissionSerializer(serializers.Serializer):
    id = serializers.UUIDField(read_only=True)
    run = serializers.UUIDField(source="run_id")
    sha256 = serializers.CharField(source="archive.sha256", read_only=True, help_text="Of the ZIP.")
    created_by = serializers.CharField(read_only=True)
    created_at = serializers.DateTimeField(read_only=True)


class EvidenceViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, InProjectViewSet):
    """Files that back a parameter. They go into every later submission."""

    queryset = Evidence.objects.select_related("file")
    serializer_class = EvidenceSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(request=EvidenceUploadSerializer, responses={201: EvidenceSerializer})
    def create(self, request: Request, project_id: str) -> Response:
        note = self.body_for_change(EvidenceUploadSerializer)
        upload = note.pop("file")
        return self.answer(
            submissions.attach_evidence(self.actor, self.project, upload.name, upload, note), 201
        )

    def perform_destroy(self, instance: Evidence) -> None:
        delete_record(self.actor, instance)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def download(self, request: Request, project_id: str, pk: str) -> FileResponse:
        return stored_files.download(self.get_object().file)


class SubmissionViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, InProjectViewSet):
    """Frozen runs. They cannot be changed or deleted."""

    queryset = Submission.objects.select_related("archive")
    serializer_class = SubmissionSerializer

    @extend_schema(responses={202: JobSerializer})
    def create(self, request: Request, project_id: str) -> Response:
        """Freeze a run that is current and has no errors.

        Otherwise 409. The job's `result.download` is the ZIP's path.
        """
        run = get_object_or_404(self.project.runs, pk=self.body_for_change()["run_id"])
        return accepted(submissions.freeze(self.actor, run))

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def download(self, request: Request, project_id: str, pk: str) -> FileResponse:
        return stored_files.download(self.get_object().archive)
