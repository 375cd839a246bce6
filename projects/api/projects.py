"""Projects, their site and their scenarios."""

from functools import cached_property
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.files import NoFiles
from calculations.readers.herds.farms import read_farm_table
from calculations.readers.waste.history import read_waste_table
from calculations.risk.gas_curve import GasCurve, gas_curve
from calculations.schema.project import ProjectFile
from core.api.fields import validated
from projects.api import serializers
from projects.api.base import InProjectViewSet, RecordViewSet
from projects.models import Farm, Landfill, Project, Scenario
from projects.selectors.outlook import ScenarioOutlook, scenario_outlook
from projects.selectors.projects import design_document, named_like, projects_of, snapshot_of
from projects.services import design, renewal, transfer


class ProjectFilter(django_filters.FilterSet):
    name = django_filters.CharFilter(method=lambda projects, _, text: named_like(projects, text))
    site = django_filters.ChoiceFilter(choices=Project.Site.choices)


class ProjectViewSet(
    mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, InProjectViewSet
):
    """The organisation's projects."""

    queryset = Project.objects.all()
    serializer_class = serializers.ProjectSerializer
    filterset_class = ProjectFilter
    lookup_url_kwarg = "project_id"

    def scope(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return projects_of(self.actor)

    @extend_schema(request=ProjectFile, responses={201: serializers.ProjectSerializer})
    def create(self, request: Request) -> Response:
        """Create a project from a project file, whole or with its required keys alone."""
        self.actor.require_editor()
        return self.answer(transfer.import_project(self.actor, request.data, NoFiles()), 201)

    def update(self, request: Request, project_id: str) -> Response:
        return self.replace(self.project)

    def perform_destroy(self, instance: Project) -> None:
        design.delete_project(self.actor, instance)

    @extend_schema(request=serializers.UploadSerializer, responses={201: serializers.ProjectSerializer})
    @action(["post"], detail=False, url_path="import", url_name="import", parser_classes=[MultiPartParser])
    def import_file(self, request: Request) -> Response:
        """Import a project file, or a ZIP with `project.json` and the files that it names."""
        self.actor.require_editor()
        upload = validated(serializers.UploadSerializer, request)["file"]
        return self.answer(transfer.import_upload(self.actor, upload.name, upload), 201)

    @extend_schema(request=serializers.RenewalSerializer, responses={201: serializers.RenewalSerializer})
    @action(["post"], detail=True)
    def renew(self, request: Request, project_id: str) -> Response:
        """Make the next crediting period, as a new project. Answers 409 if this one cannot be renewed."""
        day = self.body_for_change(serializers.RenewalSerializer)["request_date"]
        project, made = renewal.renew(self.actor, self.project, day)
        answer = {"project": project, "carried_over": made.carried_over, "to_state": made.to_state}
        return Response(serializers.RenewalSerializer(answer).data, 201)

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def export(self, request: Request, project_id: str) -> FileResponse:
        """A ZIP of the project file, its files and the other scenarios."""
        return FileResponse(transfer.export_project(self.project), as_attachment=True, filename="project.zip")


class LandfillViewSet(InProjectViewSet):
    """A landfill project's site and waste history."""

    queryset = Landfill.objects.all()
    serializer_class = serializers.LandfillSerializer

    @cached_property
    def landfill(self) -> Landfill:
        return get_object_or_404(self.get_queryset())

    def retrieve(self, request: Request, project_id: str) -> Response:
        return self.answer(self.landfill)

    def update(self, request: Request, project_id: str) -> Response:
        return self.replace(self.landfill)

    def save(self, record: Landfill, body: dict[str, Any]) -> None:
        design.save_landfill(self.actor, record, body["data"])

    @extend_schema(request=serializers.WasteUploadSerializer, responses=serializers.WasteTableSerializer)
    def read_table(self, request: Request, project_id: str) -> Response:
        """Read a waste history from a table. Nothing is saved: PUT the result to the landfill."""
        types = Landfill.schema.parse(self.landfill.data).type_names
        table = read_waste_table(**self.body_for_change(serializers.WasteUploadSerializer), waste_types=types)
        return Response(serializers.WasteTableSerializer(table).data)


class FarmViewSet(RecordViewSet):
    """A manure project's farms with their herds."""

    queryset = Farm.objects.all()
    serializer_class = serializers.FarmSerializer

    @extend_schema(request=serializers.FarmUploadSerializer, responses=serializers.FarmTableSerializer)
    @action(["post"], detail=False, url_path="import", url_name="import", parser_classes=[MultiPartParser])
    def import_table(self, request: Request, project_id: str) -> Response:
        """Import farms from a table, all or none. A farm of the same name has its herds replaced."""
        table = read_farm_table(**self.body_for_change(serializers.FarmUploadSerializer))
        design.import_farms(self.actor, self.project, table)
        return Response(serializers.FarmTableSerializer(table).data)


class ScenarioViewSet(RecordViewSet):
    """A project's scenarios. To copy one, POST its `data` under a new name."""

    queryset = Scenario.objects.all()
    serializer_class = serializers.ScenarioSerializer
    filterset_fields = ["is_main"]

    def save(self, record: Scenario, body: dict[str, Any]) -> None:
        if record._state.adding:
            record.name = body["name"]
        design.save_scenario(self.actor, record, body["data"], body["name"])

    def perform_destroy(self, instance: Any) -> None:
        design.delete_scenario(self.actor, instance)

    @extend_schema(request=None)
    @action(["post"], detail=True, url_path="make-main")
    def make_main(self, request: Request, project_id: str, pk: str) -> Response:
        """Make this the scenario that monitoring and export follow."""
        scenario = self.get_object()
        design.make_main(self.actor, scenario)
        return self.answer(scenario)

    @extend_schema(responses=ProjectFile)
    @action(["get"], detail=True, url_path="project-file")
    def project_file(self, request: Request, project_id: str, pk: str) -> Response:
        """The scenario as a project file; the main scenario's includes monitoring."""
        scenario = self.get_object()
        return Response(
            ProjectFile.parse(snapshot_of(scenario, monitored=scenario.is_main).document).as_json()
        )

    @extend_schema(responses=GasCurve)
    @action(["get"], detail=True, url_path="gas-curve")
    def curve(self, request: Request, project_id: str, pk: str) -> Response:
        """A landfill's gas, and the power it supports, over 100 years."""
        return Response(
            gas_curve(ProjectFile.parse(design_document(self.get_object()))).model_dump(mode="json")
        )

    @extend_schema(responses=ScenarioOutlook)
    @action(["get"], detail=True)
    def outlook(self, request: Request, project_id: str, pk: str) -> Response:
        """What real projects suggest that the scenario, as it stands, will deliver. It needs no run of its own."""
        return Response(scenario_outlook(self.get_object()).model_dump(mode="json", exclude_none=True))
