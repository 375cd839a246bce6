from django.urls import URLPattern, URLResolver, include, path, re_path

from projects.views import (
    documents,
    history,
    home,
    manage,
    moved,
    renewal,
    review,
    risk,
    runs,
    scenarios,
    start,
    steps,
    tables,
)
from projects.views.farms import FARMS

scenario = [
    path("", scenarios.change_scenario, name="change-scenario"),
    path("results/", runs.results, name="results"),
    path("review/", review.review, name="review"),
    path("outlook/", risk.outlook, name="outlook"),
    path("uncertainty/", moved.to_outlook, name="uncertainty"),
    path("gas-curve/", moved.to_outlook, {"part": "gas-curve"}, name="gas-curve"),
    path("waste/preview/", tables.preview_waste, name="preview-waste"),
    path("gas/preview/", tables.preview_plants, name="preview-plants"),
    path("selection/", moved.selection, name="selection"),
    path("<slug:name>/", steps.step, name="step"),
    path("<slug:name>/estimate/", steps.live_estimate, name="estimate"),
]
run = [
    path("", runs.run_detail, name="run"),
    path("figure/", runs.figure, name="figure"),
    path("documents/", documents.request_document, name="request-document"),
    re_path(r"^documents/(?P<name>[a-z0-9.-]+)$", documents.download, name="download"),
]
project: list[URLPattern | URLResolver] = [
    path("", runs.open_project, name="project"),
    path("scenarios/", scenarios.scenarios, name="scenarios"),
    path("scenarios/<uuid:scenario_id>/", include(scenario)),
    path("farms/", steps.farms, name="farms"),
    path("farms/table/", tables.farm_table, name="farm-table"),
    path("farms/template/", tables.farm_template, name="farm-template"),
    path("farms/", include(FARMS.urls())),
    path("power-units/template/", tables.plant_template, name="plant-template"),
    path("fit/", risk.fit, name="fit"),
    path("runs/", runs.run_list, name="runs"),
    path("runs/<uuid:run_id>/", include(run)),
    path("runs/compare/", history.compare, name="compare"),
    path("history/", history.history, name="history"),
    path("evidence/", review.evidence, name="evidence"),
    path("evidence/<uuid:evidence_id>/", review.evidence_file, name="evidence-file"),
    path("jobs/<uuid:job_id>/", documents.delivery, name="delivery"),
    path("submissions/", review.frozen_submissions, name="submissions"),
    path("submissions/<uuid:submission_id>/", review.download_submission, name="submission"),
    path("manage/validators/<uuid:member_id>/", manage.end_validation, name="end-validation"),
    path("renew/", renewal.renew, name="renew"),
    path("manage/", manage.manage, name="manage"),
    path("export/", manage.export, name="export"),
    path("delete/", manage.delete, name="delete-project"),
]
urlpatterns = [
    path("", home.home, name="home"),
    path("portfolio.csv", home.export_portfolio, name="export-portfolio"),
    path("welcome/", home.welcome, name="welcome"),
    path("projects/new/", start.new_project, name="new-project"),
    path("projects/import/", home.import_project, name="import-project"),
    path("projects/example/", home.add_example, name="add-example"),
    path("projects/<uuid:project_id>/", include(project)),
]
