from django.urls import path
from rest_framework.routers import SimpleRouter

from monitoring.api import account, views
from projects.api.base import IN_PROJECT

router = SimpleRouter()
router.register(f"{IN_PROJECT}/devices", views.DeviceViewSet)
router.register(f"{IN_PROJECT}/instruments", views.InstrumentViewSet)
router.register(f"{IN_PROJECT}/periods", views.PeriodViewSet)
router.register(f"{IN_PROJECT}/logs", views.LogViewSet)
router.register(f"{IN_PROJECT}/corrections", account.CorrectionViewSet)
urlpatterns = [
    path(
        "projects/<uuid:project_id>/account/",
        account.AccountViewSet.as_view({"get": "retrieve"}),
        name="account",
    ),
    path(
        "projects/<uuid:project_id>/runs/<uuid:run_id>/totals/",
        views.TotalsViewSet.as_view({"get": "list"}),
        name="run-totals",
    ),
    *router.urls,
]
