from csp.constants import SELF, UNSAFE_INLINE
from csp.decorators import csp_update
from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularSwaggerSplitView

from core.api.schema_view import SchemaView

# Swagger UI styles its elements inline.
api_docs = csp_update({"style-src": [SELF, UNSAFE_INLINE]})(
    SpectacularSwaggerSplitView.as_view(url_name="api:schema")
)

api: list[URLPattern | URLResolver] = [
    path("", include("core.api.urls")),
    path("", include("projects.api.urls")),
    path("", include("monitoring.api.urls")),
    path("schema/", SchemaView.as_view(), name="schema"),
    path("docs/", api_docs, name="docs"),
]
urlpatterns = [
    path("", include("core.urls")),
    path("", include("projects.urls")),
    path("", include("monitoring.urls")),
    path("api/v1/", include((api, "api"))),
]
handler400 = "core.views.errors.bad_request"
handler403 = "core.views.errors.forbidden"
handler404 = "core.views.errors.not_found"
handler500 = "core.views.errors.server_error"
