from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo
from rest_framework import serializers

from calculations import limits
from calculations.result import Result
from calculations.risk.fit import Fit
from calculations.schema import farms, landfill
from calculations.schema.base import plain_types
from calculations.schema.herd_file import FarmsFile, HerdFile
from calculations.schema.project import Assumptions, Description
from calculations.schema.tables import TableOptions
from calculations.schema.waste_file import WasteFile
from core.api.fields import ModelJsonField
from projects.models import Project, Run
from projects.selectors.projects import landfill_section


class RecordSerializer(serializers.Serializer):
    """A stored part of the project file. Subclasses add `data`."""

    id = serializers.UUIDField(read_only=True)
    revision = serializers.IntegerField(
        required=False, help_text="PUT needs the revision that you read, and answers 409 if it has moved on."
    )


class ProjectSerializer(RecordSerializer):
    site = serializers.ChoiceField(Project.Site.choices, read_only=True)
    data: Any = ModelJsonField(Description)


class LandfillSerializer(RecordSerializer):
    data: Any = ModelJsonField(landfill.Landfill)

    def to_representation(self, instance: Any) -> dict[str, Any]:
        return super().to_representation(instance) | {"data": landfill_section(instance)}


class FarmSerializer(RecordSerializer):
    data: Any = ModelJsonField(farms.Farm)


class ScenarioSerializer(RecordSerializer):
    name = serializers.CharField(max_length=200)
    is_main = serializers.BooleanField(read_only=True)
    data: Any = ModelJsonField(Assumptions)


class RenewalTaskSerializer(serializers.Serializer):
    path = serializers.CharField(help_text="A dotted key of the project file.")
    message = serializers.CharField()


class RenewalSerializer(serializers.Serializer):
    request_date = serializers.DateField(write_only=True, help_text="Decides the version and the length.")
    project = ProjectSerializer(read_only=True)
    carried_over = serializers.ListField(child=serializers.CharField(), read_only=True)
    to_state = RenewalTaskSerializer(many=True, read_only=True)


class UploadSerializer(serializers.Serializer):
    file = serializers.FileField()


class TableUploadSerializer(UploadSerializer):
    """A table, and the keys that say how to read it. A list or an object is sent as JSON."""

    options: type[TableOptions] = TableOptions

    def get_fields(self) -> dict[str, Any]:
        keys = self.options.model_fields
        return super().get_fields() | {key: _layout_field(option) for key, option in keys.items()}

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        """As the arguments of a table reader."""
        upload = attrs.pop("file")
        options = self.options.parse({key: value for key, value in attrs.items() if value not in (None, "")})
        return {"name": upload.name, "data": upload.read(limits.TABLE_BYTES + 1), "options": options}


def _layout_field(option: FieldInfo) -> Any:
    kind = plain_types(option.annotation)[0]
    about: dict[str, Any] = {"required": False, "help_text": option.description or option.title}
    if get_origin(kind) is Literal:
        return serializers.ChoiceField(get_args(kind), **about)
    if kind is bool:
        return serializers.BooleanField(allow_null=True, **about)
    plain = {str: serializers.CharField, int: serializers.IntegerField, float: serializers.FloatField}
    return plain.get(kind, serializers.JSONField)(**about)


class FarmUploadSerializer(TableUploadSerializer):
    options = FarmsFile


class HerdUploadSerializer(TableUploadSerializer):
    options = HerdFile


class WasteUploadSerializer(TableUploadSerializer):
    options = WasteFile


class WasteTableSerializer(serializers.Serializer):
    waste_t = serializers.DictField(help_text="Ready for the landfill's `waste_t`.")
    sentence = serializers.CharField(
        help_text="Which column was read, in which unit, for what span and total."
    )
    notes = serializers.ListField(child=serializers.CharField())
    doubts = serializers.ListField(child=serializers.CharField(), help_text="What was not understood.")
    waste_reading = serializers.DictField(
        source="reading.as_json",
        help_text="Ready for the landfill's `waste_reading`, to keep these as findings.",
    )


class FarmTableSerializer(serializers.Serializer):
    farms = serializers.ListField(child=ModelJsonField(farms.Farm))
    notes = serializers.ListField(child=serializers.CharField())
    sentence = serializers.CharField(help_text="What was read. It is kept as a finding.")
    doubts = serializers.ListField(child=serializers.CharField(), help_text="Each is kept as a warning.")


class RunSerializer(serializers.ModelSerializer):
    state = serializers.CharField(source="job.state")
    result = ModelJsonField(Result, allow_null=True)

    class Meta:
        model = Run
        fields = [
            "id",
            "kind",
            "scenario",
            "scenario_name",
            "job",
            "state",
            "fingerprint",
            "engine_version",
            "out_of_date",
            "created_by",
            "created_at",
            "result",
        ]


class NewRunSerializer(serializers.Serializer):
    kind = serializers.ChoiceField(Run.Kind.choices, default=Run.Kind.EX_ANTE)
    scenario = serializers.UUIDField(required=False, help_text="Default: the main scenario.")


class DocumentSerializer(serializers.Serializer):
    name = serializers.CharField(help_text="Such as `pdd.pdf`.")
    title = serializers.CharField(read_only=True)
    download = serializers.CharField(
        read_only=True, allow_null=True, help_text="Null until it has been made."
    )


class InputChangeSerializer(serializers.Serializer):
    path = serializers.CharField()
    before = serializers.JSONField(allow_null=True)
    after = serializers.JSONField(allow_null=True)
    effect = serializers.FloatField(allow_null=True, help_text="In t CO₂e, if this alone changed.")


class YearChangeSerializer(serializers.Serializer):
    year = serializers.IntegerField()
    before = serializers.IntegerField(allow_null=True)
    after = serializers.IntegerField(allow_null=True)
    change = serializers.IntegerField()


class ComparisonSerializer(serializers.Serializer):
    change = serializers.IntegerField()
    years = YearChangeSerializer(many=True)
    inputs = InputChangeSerializer(many=True)


class FitSerializer(serializers.Serializer):
    fit = ModelJsonField(Fit)
    data: Any = ModelJsonField(Assumptions)
