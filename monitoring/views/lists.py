"""The lists of devices, instruments and periods."""

from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.views.decorators.http import require_GET, require_POST

from calculations.readers.herds import counts
from calculations.schema.base import Span
from core.documents.spreadsheets import kept_as_text
from monitoring.forms.period import herds_to_count
from monitoring.selectors.logs import farms_of, periods_lacking_consumption
from monitoring.views.editing import PERIODS
from projects.forms.herd_tables import count_reader
from projects.views.pages import ProjectPage
from projects.views.tables import csv_template, with_posted_table


@require_GET
def equipment(request: HttpRequest, project_id: UUID) -> HttpResponse:
    return ProjectPage(request, project_id).render("monitoring/equipment.html", today=timezone.localdate())


@require_GET
def periods(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    return page.render("monitoring/periods.html", lacking=periods_lacking_consumption(page.project))


@require_POST
def count_table(request: HttpRequest, project_id: UUID, record_id: UUID) -> HttpResponse:
    """A period's monitored herds, from a spreadsheet. They are saved with the rest of its form."""
    page = ProjectPage(request, project_id)
    period = get_object_or_404(page.project.periods, pk=record_id)

    def show(table: counts.CountTable) -> HttpResponse:
        widgets = PERIODS.form(page, period).widgets
        if not (rows := widgets.get("herds")):
            raise Http404
        rows.write(table.herds)
        reading = widgets["herds_reading"]
        reading.write(table.reading().as_json())
        return page.render("monitoring/count_preview.html", table=table, w=rows, reading=reading)

    return with_posted_table(page, count_reader(farms_of(page.project)), show)


@require_GET
def count_template(request: HttpRequest, project_id: UUID, record_id: UUID) -> HttpResponse:
    """A row for each herd and year of the period, ready for its count."""
    project = ProjectPage(request, project_id).project
    period = get_object_or_404(project.periods, pk=record_id)
    herds = herds_to_count(farms_of(project), Span(start=period.start, end=period.end))
    rows = [[*(kept_as_text(str(value)) for value in herd.values()), "", ""] for herd in herds]
    return csv_template("herd-counts.csv", [counts.TEMPLATE_ROWS[0], *rows])
