from typing import Any

from rest_framework import serializers

from calculations import limits
from calculations.metering.hourly_table import LEVELS, VOLUMES
from calculations.schema import equipment
from calculations.schema.logs import LogMapping
from calculations.schema.periods import PeriodRecords
from core.api.fields import ModelJsonField
from monitoring.models import LogImport
from projects.api.serializers import RecordSerializer


class DeviceSerializer(RecordSerializer):
    data: Any = ModelJsonField(equipment.Device)


class InstrumentSerializer(RecordSerializer):
    data: Any = ModelJsonField(equipment.Instrument)


class PeriodSerializer(RecordSerializer):
    data: Any = ModelJsonField(PeriodRecords)


class LogImportSerializer(serializers.ModelSerializer):
    name = serializers.CharField(source="original.name")
    mapping = ModelJsonField(LogMapping, allow_null=True)
    summary = serializers.CharField(help_text="Which column, which unit, what span, what total.")
    doubts = serializers.ListField(
        child=serializers.CharField(), help_text="What the file says that its mapping does not."
    )

    class Meta:
        model = LogImport
        fields = [
            "id",
            "name",
            "sha256",
            "parts",
            "batch_id",
            "state",
            "job",
            "mapping",
            "first_day",
            "last_day",
            "rows",
            "notes",
            "summary",
            "doubts",
            "conflicts",
            "created_by",
            "created_at",
        ]


class LogUploadSerializer(serializers.Serializer):
    file = serializers.ListField(
        child=serializers.FileField(), help_text="Text, XLSX, XLS, ODS, HTML or ZIP; repeat for several."
    )


class ProposalSerializer(serializers.Serializer):
    headers = serializers.ListField(child=serializers.CharField())
    sample_rows = serializers.ListField(child=serializers.ListField(child=serializers.CharField()))
    mapping = serializers.DictField(help_text="A mapping to complete and send to `import`.")
    remembered = serializers.BooleanField()
    questions = serializers.DictField(child=serializers.CharField())
    notes = serializers.ListField(child=serializers.CharField())
    doubts = serializers.ListField(child=serializers.CharField())


class MappingSerializer(serializers.Serializer):
    mapping = ModelJsonField(LogMapping)


class BatchSerializer(MappingSerializer):
    batch_id = serializers.RegexField(
        r"^[\w.:-]+$", max_length=200, help_text="Your name for it. Sending it again is safe."
    )
    rows = serializers.ListField(
        child=serializers.DictField(),
        min_length=1,
        max_length=limits.PUSHED_ROWS,
        help_text="Header to value; null is missing.",
    )

    def to_internal_value(self, data: Any) -> Any:
        # The field would check every row first, and their number last.
        rows = data.get("rows") if isinstance(data, dict) else None
        if isinstance(rows, list) and len(rows) > limits.PUSHED_ROWS:
            raise serializers.ValidationError(
                {"rows": f"More than {limits.PUSHED_ROWS:,}. Send several batches."}
            )
        return super().to_internal_value(data)

    def validate_rows(self, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        if len({header for row in rows for header in row}) > limits.COLUMNS:
            raise serializers.ValidationError(f"More than {limits.COLUMNS} columns.")
        for n, row in enumerate(rows):
            if nested := [header for header, value in row.items() if isinstance(value, dict | list)]:
                raise serializers.ValidationError(
                    f"Row {n + 1}, {nested[0]!r}: should be a number, text or null."
                )
        return rows


class TotalsQuerySerializer(serializers.Serializer):
    by = serializers.ChoiceField(list(LEVELS), default="month")
    period = serializers.IntegerField(
        required=False, min_value=1, max_value=1000, help_text="Its number, from 1."
    )
    device = serializers.CharField(required=False)


class TotalsSerializer(serializers.Serializer):
    """Volumes are Nm³ of methane, `gas_nm3` aside. Totals entered in place of logs are not in here."""

    device = serializers.CharField()
    start = serializers.CharField(help_text="On the site's clock.")
    hours = serializers.IntegerField()
    gap_minutes = serializers.IntegerField()
    efficiency = serializers.FloatField(allow_null=True)
    reason = serializers.CharField()

    def get_fields(self) -> dict[str, serializers.Field]:
        return super().get_fields() | {name: serializers.FloatField() for name in VOLUMES}
