"""What the home page shows."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.views import ScopedViewSet
from projects.models import Project
from projects.selectors.portfolio import Status, needs_attention, portfolio_rows
from projects.selectors.projects import projects_of


class PortfolioFiguresSerializer(serializers.Serializer):
    forecast = serializers.IntegerField(allow_null=True, help_text="t CO₂e.")
    achieved = serializers.IntegerField(allow_null=True, help_text="t CO₂e.")
    ratio = serializers.FloatField(allow_null=True, help_text="Achieved over the forecast for the same days.")


class DueSerializer(serializers.Serializer):
    day = serializers.DateField()
    what = serializers.CharField()


class PortfolioRowSerializer(serializers.Serializer):
    project_id = serializers.UUIDField()
    name = serializers.CharField()
    status = serializers.ChoiceField(Status.choices)
    issued = serializers.IntegerField(allow_null=True, help_text="t CO₂e that its frozen reports ask for.")
    next_due = DueSerializer(allow_null=True)
    out_of_date = serializers.ListField(
        child=serializers.CharField(),
        help_text="Which of `forecast` and `achieved` come from a run that the project has changed since.",
    )
    total = PortfolioFiguresSerializer()
    years = serializers.DictField(child=PortfolioFiguresSerializer())


class AttentionItemSerializer(serializers.Serializer):
    project = serializers.CharField()
    message = serializers.CharField()
    url = serializers.CharField(help_text="The page that settles it.")


class AttentionSerializer(serializers.Serializer):
    items = AttentionItemSerializer(many=True)
    has_more = serializers.BooleanField()


class PortfolioViewSet(ScopedViewSet):
    """Status, tonnes issued and what is due next by project; forecast, achieved and delivery by year too."""

    queryset = Project.objects.all()
    serializer_class = PortfolioRowSerializer

    def scope(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return projects_of(self.actor)

    def list(self, request: Request) -> Response:
        projects = self.get_queryset()
        listed = [project.pk for project in self.paginate_queryset(projects) or []]
        rows = portfolio_rows(projects.filter(pk__in=listed))
        return self.get_paginated_response(self.get_serializer(rows, many=True).data)

    @extend_schema(responses=AttentionSerializer)
    @action(["get"], detail=False)
    def attention(self, request: Request) -> Response:
        """Calibrations due and runs out of date, the first few of each kind."""
        items, has_more = needs_attention(self.get_queryset())
        return Response(AttentionSerializer({"items": items, "has_more": has_more}).data)
