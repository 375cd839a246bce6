"""The OpenAPI schema as a client fetches it."""

from drf_spectacular.renderers import OpenApiJsonRenderer2
from drf_spectacular.views import SpectacularAPIView
from rest_framework.renderers import BaseRenderer


class SchemaView(SpectacularAPIView):
    """The OpenAPI schema, as YAML unless JSON is asked for."""

    def get_renderers(self) -> list[BaseRenderer]:
        request = self.request
        if request.GET.get("format") == "json" or "json" in request.headers.get("Accept", ""):
            return [OpenApiJsonRenderer2()]
        return super().get_renderers()
