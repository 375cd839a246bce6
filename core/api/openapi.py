"""What the generated OpenAPI schema needs to be told."""

from typing import Any

from drf_spectacular.extensions import OpenApiSerializerFieldExtension
from drf_spectacular.openapi import AutoSchema

from core.api.errors import ErrorSerializer
from core.api.fields import ModelJsonField

_ERRORS = {"4XX": "The request was refused.", "503": "Storage is unavailable. Nothing was changed."}


class Schema(AutoSchema):
    """Adds the error shape to every operation, and keeps two families of names apart."""

    def get_serializer_name(self, serializer: Any, direction: Any) -> str:
        """`Device` is the project file's section, and `ApiDevice` the resource that holds one."""
        return f"Api{super().get_serializer_name(serializer, direction)}"

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        if operation := super().get_operation(*args, **kwargs):
            content = {
                "application/json": {"schema": self.resolve_serializer(ErrorSerializer, "response").ref}
            }
            for status, description in _ERRORS.items():
                operation["responses"][status] = {"content": content, "description": description}
        return operation


class ModelJsonFieldExtension(OpenApiSerializerFieldExtension):
    target_class = ModelJsonField

    def map_serializer_field(self, auto_schema: Any, direction: Any) -> dict[str, Any]:
        return auto_schema.resolve_serializer(self.target.model, "response").ref
