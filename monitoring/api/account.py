"""The account, and corrections of frozen periods."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.schema import review
from core.api.fields import ModelJsonField
from monitoring.models import PeriodCorrection
from monitoring.services.account import account_of, record_corrections
from projects.api.base import InProjectViewSet
from projects.models import Run


class AccountVintageSerializer(serializers.Serializer):
    year = serializers.IntegerField()
    issuable = serializers.IntegerField()


class AccountIssuanceSerializer(serializers.Serializer):
    carried_in = serializers.IntegerField()
    adjustment = serializers.IntegerField()
    issuable = serializers.IntegerField()
    carried_out = serializers.IntegerField()
    vintages = AccountVintageSerializer(many=True)


class AccountRowSerializer(serializers.Serializer):
    start = serializers.DateField()
    end = serializers.DateField()
    days = serializers.IntegerField()
    is_hole = serializers.BooleanField(help_text="These days belong to no period.")
    claim = serializers.IntegerField(allow_null=True, help_text="Of a frozen period, as it was submitted.")
    issuance = AccountIssuanceSerializer(allow_null=True)
    frozen_on = serializers.DateField(allow_null=True)


class ChangedClaimSerializer(serializers.Serializer):
    start = serializers.DateField(source="frozen.start")
    end = serializers.DateField(source="frozen.end")
    before = serializers.DictField(child=serializers.IntegerField(), help_text="By vintage.")
    now = serializers.DictField(child=serializers.IntegerField(), help_text="By vintage.")
    change = serializers.IntegerField()


class AccountSerializer(serializers.Serializer):
    run = serializers.UUIDField(
        source="run.pk", allow_null=True, help_text="The latest finished monitoring run."
    )
    is_current = serializers.BooleanField(help_text="False once the project or the engine has changed.")
    rows = AccountRowSerializer(many=True)
    issuable = serializers.IntegerField(allow_null=True)
    vintages = AccountVintageSerializer(many=True)
    changes = ChangedClaimSerializer(many=True, help_text="Frozen periods that await a correction.")
    unsettled = serializers.IntegerField(help_text="Recorded corrections that wait for a next period.")


class CorrectionSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    data: Any = ModelJsonField(review.PeriodCorrection)


class NewCorrectionSerializer(serializers.Serializer):
    run = serializers.UUIDField(help_text="A current monitoring run, whose figures are accepted.")
    reason = serializers.CharField()


class AccountViewSet(InProjectViewSet):
    queryset = Run.objects.filter(kind=Run.Kind.EX_POST)
    serializer_class = AccountSerializer

    def retrieve(self, request: Request, project_id: str) -> Response:
        """Each monitoring period with its claim and issuable tonnes, and the holes between them. In whole t CO₂e."""
        return self.answer(account_of(self.project))


class CorrectionViewSet(mixins.ListModelMixin, InProjectViewSet):
    """Corrections of frozen periods. They cannot be changed or deleted; the latest for a period counts."""

    queryset = PeriodCorrection.objects.all()
    serializer_class = CorrectionSerializer

    @extend_schema(request=NewCorrectionSerializer, responses={201: CorrectionSerializer(many=True)})
    def create(self, request: Request, project_id: str) -> Response:
        """Record one for each frozen period whose claim this run changes.

        409 if the run is out of date or changes none. Start a new run to see the next period settle them.
        """
        body = self.body_for_change(NewCorrectionSerializer)
        run = get_object_or_404(self.project.runs, pk=body["run"])
        return self.answer(record_corrections(self.actor, run, body["reason"]), 201, many=True)
