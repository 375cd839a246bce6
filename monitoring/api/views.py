from typing import Any

import polars as pl
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.metering.hourly_table import totals_by
from calculations.readers.herds.counts import read_count_table
from calculations.schema.logs import LogMapping
from calculations.schema.tables import TableOptions
from core.api.parsers import StrictJsonParser
from core.api.serializers import JobSerializer
from core.api.views import accepted
from core.storage import stored_files
from monitoring.api import serializers
from monitoring.models import Device, Instrument, LogImport, Period
from monitoring.selectors.logs import farms_of
from monitoring.selectors.proposals import proposal_for
from monitoring.services import imports
from projects.api.base import InProjectViewSet, RecordViewSet
from projects.api.serializers import HerdUploadSerializer
from projects.models import Run
from projects.selectors.projects import calculation_of


class DeviceViewSet(RecordViewSet):
    """Flares, engines, boilers, pipelines and meters."""

    queryset = Device.objects.all()
    serializer_class = serializers.DeviceSerializer


class InstrumentViewSet(RecordViewSet):
    """Instruments with their accuracy, service dates and calibrations."""

    queryset = Instrument.objects.all()
    serializer_class = serializers.InstrumentSerializer


class PeriodViewSet(RecordViewSet):
    """Monitoring periods with their records. Each uses the imported logs that reach into it."""

    queryset = Period.objects.all()
    serializer_class = serializers.PeriodSerializer

    @extend_schema(request=HerdUploadSerializer)
    @action(["post"], detail=True, url_path="import-herds", parser_classes=[MultiPartParser])
    def import_herds(self, request: Request, project_id: str, pk: str) -> Response:
        """Replace the period's monitored herds with those of a table."""
        period = self.get_object()
        table = read_count_table(**self.body_for_change(HerdUploadSerializer), farms=farms_of(self.project))
        imports.import_herd_counts(self.actor, period, table)
        return self.answer(period)


class LogViewSet(
    mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, InProjectViewSet
):
    """Logger files. Upload one, then import it with a mapping. DELETE withdraws it."""

    queryset = LogImport.objects.select_related("original")
    serializer_class = serializers.LogImportSerializer
    filterset_fields = ["state", "batch_id", "sha256"]
    parser_classes = [MultiPartParser]

    @extend_schema(request=serializers.LogUploadSerializer, responses={201: serializers.LogImportSerializer})
    def create(self, request: Request, project_id: str) -> Response:
        """Upload. The same bytes again give the earlier import."""
        uploads = self.body_for_change(serializers.LogUploadSerializer)["file"]
        return self.answer(imports.receive_uploads(self.actor, self.project, uploads), 201)

    def perform_destroy(self, instance: LogImport) -> None:
        imports.withdraw(self.actor, instance)

    @extend_schema(
        parameters=[OpenApiParameter("sheet"), OpenApiParameter("encoding")],
        responses=serializers.ProposalSerializer,
    )
    @action(["get"], detail=True)
    def proposal(self, request: Request, project_id: str, pk: str) -> Response:
        """The mapping that the file's headers suggest, or the one remembered for this logger."""
        log_import = self.get_object()
        options = TableOptions.parse(
            {key: request.GET[key] for key in ("sheet", "encoding") if request.GET.get(key)}
        )
        return Response(serializers.ProposalSerializer(proposal_for(log_import, options)).data)

    @extend_schema(request=serializers.MappingSerializer, responses={202: JobSerializer})
    @action(["post"], detail=True, url_path="import", url_name="import", parser_classes=[StrictJsonParser])
    def start(self, request: Request, project_id: str, pk: str) -> Response:
        """Import the file, all or nothing."""
        log_import, body = self.get_object(), self.body_for_change(serializers.MappingSerializer)
        return accepted(imports.start_import(self.actor, log_import, LogMapping.parse(body["mapping"])))

    @extend_schema(request=serializers.BatchSerializer, responses={202: JobSerializer})
    @action(["post"], detail=False, parser_classes=[StrictJsonParser])
    def batches(self, request: Request, project_id: str) -> Response:
        """Push readings. The same batch again gives the same job; other readings under its id give 409."""
        body = self.body_for_change(serializers.BatchSerializer)
        mapping = LogMapping.parse(body["mapping"])
        return accepted(
            imports.push_readings(self.actor, self.project, body["batch_id"], mapping, body["rows"])
        )

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def original(self, request: Request, project_id: str, pk: str) -> FileResponse:
        """The file as it was uploaded."""
        return stored_files.download(self.get_object().original)


class TotalsViewSet(InProjectViewSet):
    queryset = Run.objects.filter(kind=Run.Kind.EX_POST)
    serializer_class = serializers.TotalsSerializer
    filter_backends: Any = []

    @extend_schema(operation_id="runs_totals", parameters=[serializers.TotalsQuerySerializer])
    def list(self, request: Request, project_id: str, run_id: str) -> Response:
        """A monitoring run's totals for each device, by hour, day, month or year."""
        rows = calculation_of(get_object_or_404(self.get_queryset(), pk=run_id)).hours
        query = serializers.TotalsQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        level = query.validated_data.pop("by")
        for column, value in query.validated_data.items():
            rows = rows.filter(pl.col(column) == value)
        totals = totals_by(rows, level).with_columns(pl.col("start").dt.strftime("%Y-%m-%dT%H:%M"))
        numbers: Any = range(len(totals))
        shown = totals[list(self.paginate_queryset(numbers) or [])]
        return self.get_paginated_response(self.get_serializer(shown.to_dicts(), many=True).data)
