"""Serializer parts that hand validation and documentation over to the project file's schema."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel
from rest_framework import serializers
from rest_framework.request import Request

from calculations.schema.base import Section


class ModelJsonField(serializers.JSONField):
    """JSON that a pydantic model describes. Input is checked against it."""

    def __init__(self, model: type[BaseModel], **kwargs: Any) -> None:
        self.model = model
        super().__init__(**kwargs)

    def to_internal_value(self, data: Any) -> Any:
        assert issubclass(self.model, Section)
        return self.model.parse(data, self.field_name or "").as_json()


def validated(serializer_class: Any, request: Request) -> dict[str, Any]:
    """The request's body, checked. As in a project file, an unknown key is an error."""
    serializer = serializer_class(data=request.data)
    if isinstance(request.data, Mapping) and (
        unknown := [key for key in request.data if key not in serializer.fields]
    ):
        raise serializers.ValidationError(dict.fromkeys(unknown[:20], "Unknown key."))
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data
