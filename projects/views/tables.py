"""Tables that users upload or paste: the waste history, a grid's power units, and farms with their herds."""

import csv
from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.template.defaultfilters import pluralize
from django.template.loader import render_to_string
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_GET, require_POST
from django_htmx.http import HttpResponseClientRefresh

from calculations import limits
from calculations.errors import InputError
from calculations.readers.herds import farms
from calculations.readers.herds.names import country_code
from calculations.readers.plants import table as plants
from calculations.readers.waste.history import WasteTable
from calculations.schema.landfill import Landfill
from core.storage.stored_files import plain_name
from projects.forms.herd_tables import farm_reader
from projects.forms.table_layout import TableLayout, TableReader
from projects.forms.waste_table import waste_reader
from projects.services.design import import_farms
from projects.views.pages import ProjectPage
from projects.views.steps import StepPage


def with_posted_table(
    page: ProjectPage, reader: TableReader, use: Callable[[Any], HttpResponse]
) -> HttpResponse:
    """Read the posted file or cells and hand the table on; or answer with the question or refusal."""
    page.actor.require_editor()
    request, upload = page.request, page.request.FILES.get("table")
    name = plain_name(upload.name or "") if upload else "The pasted cells"
    data = upload.read(limits.TABLE_BYTES + 1) if upload else request.POST.get("pasted", "").encode()
    # The encoding has a control of its own, and can be asked about too; the one left empty does not count.
    typed = {key: said for key, values in request.POST.lists() for said in values if said}
    layout, response = TableLayout(reader, name, data, typed), HttpResponse()
    if layout.table is not None:
        try:
            response = use(layout.table)
        except InputError as error:
            layout.refuse(error)
    # The controls travel with the preview, so that confirming it reads the table the same way.
    context = {"layout": layout, "preview": mark_safe(response.content.decode())}
    response.content = render_to_string("parts/table_outcome.html", context)
    return response


def csv_template(name: str, rows: list[list[str]]) -> HttpResponse:
    response = HttpResponse(
        content_type="text/csv", headers={"Content-Disposition": f'attachment; filename="{name}"'}
    )
    csv.writer(response).writerows(rows)
    return response


@require_POST
def preview_waste(request: HttpRequest, project_id: UUID, scenario_id: UUID) -> HttpResponse:
    """The rows go into the grid, where they are saved with the rest of the page."""
    page = StepPage(request, project_id, scenario_id, "waste")
    types = (page.parsed.landfill or Landfill()).type_names

    def show(table: WasteTable) -> HttpResponse:
        grid, reading = (page.form.widgets[f"landfill.{key}"] for key in ("waste_t", "waste_reading"))
        grid.write(table.waste_t)
        reading.write(table.reading.as_json())
        return page.render("projects/waste_preview.html", table=table, w=grid, reading=reading)

    return with_posted_table(page, waste_reader(types), show)


@require_POST
def preview_plants(request: HttpRequest, project_id: UUID, scenario_id: UUID) -> HttpResponse:
    page = StepPage(request, project_id, scenario_id, "gas")

    def show(table: plants.PlantTable) -> HttpResponse:
        rows = page.form.widgets["energy.grid.units"]
        rows.write(table.units)
        return page.render("projects/plant_preview.html", table=table, w=rows)

    return with_posted_table(page, TableReader(plants.read_plant_table), show)


@require_GET
def plant_template(request: HttpRequest, project_id: UUID) -> HttpResponse:
    ProjectPage(request, project_id)
    return csv_template("power-units.csv", plants.TEMPLATE_ROWS)


@require_POST
def farm_table(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)

    def use(table: farms.FarmTable) -> HttpResponse:
        known = {farm.data["name"] for farm in page.project.farms.all()}
        country = country_code(page.project.data.get("place", {}).get("country", ""))
        for farm in table.farms:
            if country and farm["name"] not in known and "region" not in farm:
                farm.setdefault("country", country)
        if "confirm" not in request.POST:
            return page.render("projects/farm_preview.html", table=table, known=known)
        import_farms(page.actor, page.project, table)
        messages.success(request, f"{len(table.farms)} farm{pluralize(table.farms)} imported.")
        return HttpResponseClientRefresh()

    return with_posted_table(page, farm_reader(), use)


@require_GET
def farm_template(request: HttpRequest, project_id: UUID) -> HttpResponse:
    ProjectPage(request, project_id)
    return csv_template("farms.csv", farms.TEMPLATE_ROWS)
