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

_BYTES = {"type": "string", "format": "binary"}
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
            for response in operation["responses"].values():
                _offer_as_bytes(response.get("content", {}))
            content = {
                "application/json": {"schema": self.resolve_serializer(ErrorSerializer, "response").ref}
            }
            for status, description in _ERRORS.items():
                operation["responses"][status] = {"content": content, "description": description}
        return operation


def _offer_as_bytes(content: dict[str, Any]) -> None:
    """Generators drop a download whose media type they do not know. All of them know plain bytes."""
    if any(media["schema"] == _BYTES for media in content.values()):
        content["application/octet-stream"] = {"schema": _BYTES}


def title_by_name(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Generators name classes by title, and a model's request and response would share one."""
    for name, schema in result["components"].get("schemas", {}).items():
        if "title" in schema:
            schema["title"] = name
    return result


class ModelJsonFieldExtension(OpenApiSerializerFieldExtension):
    target_class = ModelJsonField

    def map_serializer_field(self, auto_schema: Any, direction: Any) -> dict[str, Any]:
        return auto_schema.resolve_serializer(self.target.model, "response").ref
