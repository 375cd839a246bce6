from django.urls import path
from rest_framework.parsers import MultiPartParser
from rest_framework.routers import SimpleRouter

from projects.api.base import IN_PROJECT
from projects.api.portfolio import PortfolioViewSet
from projects.api.projects import FarmViewSet, LandfillViewSet, ProjectViewSet, ScenarioViewSet
from projects.api.review import EvidenceViewSet, SubmissionViewSet
from projects.api.runs import CalculateView, RunViewSet

router = SimpleRouter()
router.register("projects", ProjectViewSet)
router.register("portfolio", PortfolioViewSet, basename="portfolio")
router.register(f"{IN_PROJECT}/scenarios", ScenarioViewSet)
router.register(f"{IN_PROJECT}/farms", FarmViewSet)
router.register(f"{IN_PROJECT}/runs", RunViewSet)
router.register(f"{IN_PROJECT}/evidence", EvidenceViewSet)
router.register(f"{IN_PROJECT}/submissions", SubmissionViewSet)
urlpatterns = [
    path("calculate/", CalculateView.as_view(), name="calculate"),
    path(
        "projects/<uuid:project_id>/landfill/",
        LandfillViewSet.as_view({"get": "retrieve", "put": "update"}),
        name="landfill",
    ),
    path(
        "projects/<uuid:project_id>/landfill/read-table/",
        LandfillViewSet.as_view({"post": "read_table"}, parser_classes=[MultiPartParser]),
        name="read-waste-table",
    ),
    *router.urls,
]
