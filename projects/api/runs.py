"""Runs, their documents, and the stateless calculation."""

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calculations.engine import calculate
from calculations.result import Result
from calculations.risk.fit import fit_to_meters, fitted_assumptions
from calculations.schema.project import Assumptions, ProjectFile
from calculations.schema.workload import refuse_long_work
from calculations.submission.run_comparison import compare_runs
from core.api.fields import validated
from core.api.serializers import JobSerializer
from core.api.views import UUID_PATTERN, accepted
from core.storage import stored_files
from projects.api import serializers
from projects.api.base import InProjectViewSet
from projects.documents.catalogue import documents_of
from projects.models import Run
from projects.selectors.projects import TRACE_JSON, calculation_of
from projects.services import runs
from projects.services.design import part_of


class CalculateView(APIView):
    @extend_schema(request=ProjectFile, responses=Result)
    def post(self, request: Request) -> Response:
        """Compute a project file at once. Nothing is stored, so it can name no file."""
        project = ProjectFile.parse(request.data)
        refuse_long_work(project)
        return Response(calculate(project).result.as_json())


class RunViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, InProjectViewSet):
    """Calculations of a project. A run never changes; an edit marks it `out_of_date`."""

    queryset = Run.objects.select_related("job").defer("snapshot")
    serializer_class = serializers.RunSerializer
    filterset_fields = ["kind", "scenario_id", "out_of_date"]

    @extend_schema(request=serializers.NewRunSerializer, responses={202: JobSerializer})
    def create(self, request: Request, project_id: str) -> Response:
        """Start a run. The job's `result.run` is its path."""
        body = self.body_for_change(serializers.NewRunSerializer)
        chosen = {"pk": body["scenario"]} if "scenario" in body else {"is_main": True}
        return accepted(
            runs.start_run(self.actor, get_object_or_404(self.project.scenarios, **chosen), body["kind"]).job
        )

    @extend_schema(responses=ProjectFile)
    @action(["get"], detail=True)
    def snapshot(self, request: Request, project_id: str, pk: str) -> Response:
        """The project file that was computed."""
        return Response(self.get_object().snapshot)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(["get"], detail=True)
    def trace(self, request: Request, project_id: str, pk: str) -> Response:
        """Every figure with its equation, inputs and source."""
        trace = calculation_of(self.get_object()).trace
        return Response({"figures": list(TRACE_JSON.dump_python(trace, mode="json")["figures"].values())})

    @extend_schema(responses=serializers.DocumentSerializer(many=True))
    @action(["get"], detail=True, pagination_class=None, filter_backends=[])
    def documents(self, request: Request, project_id: str, pk: str) -> Response:
        """The documents that this run can give."""
        run = self.get_object()
        made = {
            file.name: reverse("api:run-download", args=[project_id, pk, file.name])
            for file in run.files.all()
        }
        kinds = documents_of(calculation_of(run))
        return Response(
            [{"name": name, "title": kind.title, "download": made.get(name)} for name, kind in kinds.items()]
        )

    @extend_schema(request=serializers.DocumentSerializer, responses={202: JobSerializer})
    @documents.mapping.post
    def make_document(self, request: Request, project_id: str, pk: str) -> Response:
        """Have a document made. The job's `result.download` is its path.

        Beside those listed, an ex-ante run gives `outlook.pdf`: two pages for a lender, with the current meters.
        """
        run = self.get_object()
        return accepted(
            runs.request_document(self.actor, run, validated(serializers.DocumentSerializer, request)["name"])
        )

    @extend_schema(operation_id="runs_download", responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(["get"], detail=True, url_path=r"documents/(?P<name>[a-z0-9.-]+)")
    def download(self, request: Request, project_id: str, pk: str, name: str) -> FileResponse:
        """Download a document that has been made."""
        return stored_files.download(get_object_or_404(self.get_object().files, name=name).file)

    @extend_schema(responses=serializers.ComparisonSerializer)
    @action(["get"], detail=True, url_path=f"compare/(?P<other_id>{UUID_PATTERN})")
    def compare(self, request: Request, project_id: str, pk: str, other_id: str) -> Response:
        """From this run to another: which inputs differ, and the effect in tonnes."""
        first, second = self.get_object(), get_object_or_404(self.get_queryset(), pk=other_id)
        return Response(
            serializers.ComparisonSerializer(compare_runs(calculation_of(first), calculation_of(second))).data
        )

    @extend_schema(responses=serializers.FitSerializer)
    @action(["get"], detail=True)
    def fit(self, request: Request, project_id: str, pk: str) -> Response:
        """The decay model fitted to a monitoring run's meters, with `data` for a new scenario."""
        calculation = calculation_of(self.get_object())
        fit = fit_to_meters(calculation)
        data = fitted_assumptions(fit, part_of(calculation.project.as_json(), Assumptions))
        return Response({"fit": fit.model_dump(mode="json"), "data": data})
