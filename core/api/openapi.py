"""What the generated OpenAPI schema needs to be told."""

from typing import Any

from drf_spectacular.extensions import OpenApiSerializerFieldExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from rest_framework.viewsets import ViewSetMixin

from core.api import idempotency
from core.api.errors import ErrorSerializer
from core.api.fields import ModelJsonField

_ERRORS = {"4XX": "The request was refused.", "503": "Storage is unavailable. Nothing was changed."}

_IDEMPOTENCY_KEY = OpenApiParameter(
    idempotency.HEADER,
    location=OpenApiParameter.HEADER,
    pattern=idempotency.KEY_PATTERN,
    description="Your own name for this request, such as a UUID. For a day, a repeat gets the first answer.",
)


class Schema(AutoSchema):
    """Adds the error shape to every operation, and keeps two families of names apart."""

    def get_serializer_name(self, serializer: Any, direction: Any) -> str:
        """`Device` is the project file's section, and `ApiDevice` the resource that holds one."""
        return f"Api{super().get_serializer_name(serializer, direction)}"

    def get_override_parameters(self) -> list[Any]:
        # Only the stateless calculation is no view set.
        return [_IDEMPOTENCY_KEY] if self.method == "POST" and isinstance(self.view, ViewSetMixin) else []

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
