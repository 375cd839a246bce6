from django.urls import URLPattern, URLResolver, include, path

from monitoring.views import account, confirmation, lists, logs, results
from monitoring.views.editing import DEVICES, INSTRUMENTS, PERIODS

project: list[URLPattern | URLResolver] = [
    path("equipment/", lists.equipment, name="equipment"),
    path("equipment/devices/", include(DEVICES.urls())),
    path("equipment/instruments/", include(INSTRUMENTS.urls())),
    path("periods/", lists.periods, name="periods"),
    path("periods/", include(PERIODS.urls())),
    path("periods/<uuid:record_id>/herds/", lists.count_table, name="count-table"),
    path("periods/<uuid:record_id>/herds/template/", lists.count_template, name="count-template"),
    path("logs/", logs.logs, name="logs"),
    path("logs/confirm/", confirmation.confirm, name="confirm-logs"),
    path("logs/simulate/", logs.simulate, name="simulate"),
    path("logs/<uuid:log_id>/", logs.log, name="log"),
    path("logs/<uuid:log_id>/preview/", confirmation.preview_log, name="preview-log"),
    path("logs/<uuid:log_id>/withdraw/", logs.withdraw, name="withdraw-log"),
    path("logs/<uuid:log_id>/again/", logs.read_again, name="read-log-again"),
    path("logs/<uuid:log_id>/original/", logs.original, name="original-log"),
    path("account/", account.account, name="issuance"),
    path("monitoring/", results.results, name="monitoring"),
    path("monitoring/<uuid:run_id>/", results.run_detail, name="monitoring-run"),
    path("monitoring/<uuid:run_id>/explore/", results.explore, name="explore"),
    path("monitoring/<uuid:run_id>/lost/", results.lost_hours, name="lost-hours"),
]
urlpatterns = [path("projects/<uuid:project_id>/", include(project))]
