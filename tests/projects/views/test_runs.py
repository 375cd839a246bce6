from urllib.parse import unquote

import pytest
from django.urls import reverse

from core.documents import pdf
from core.models import Job
from projects.models import Run
from projects.selectors.projects import calculation_of
from projects.services.examples import example_document
from projects.services.runs import start_run
from tests.builders import ACM0001_VERSIONS, landfill_project, run
from tests.support.designs import detailed_landfill
from tests.support.pages import html, page_of, submit, text, whole_number

TOTAL = run(landfill_project()).result.ex_ante.total.reductions


def test_results_show_at_once_with_the_progress_of_their_run(editor, scenario, broker):
    broker.paused = True
    results = page_of("results", scenario)
    page = editor.client.get(results)
    assert whole_number(text(page, "#total")) == TOTAL
    progress = html(page).select_one("#live .job")["hx-get"]
    assert "Waiting for a worker" in text(editor.client.get(progress), ".job")
    broker.deliver()
    assert editor.client.get(progress)["HX-Trigger"] == "job-ended"
    page = editor.client.get(results)
    assert (whole_number(text(page, "#total")), text(page, "#live")) == (TOTAL, "")


def test_results_lead_to_what_is_needed_next(editor, reader, scenario):
    def next_step(member, of):
        return text(member.client.get(page_of("results", of)), "main .primary")

    assert next_step(editor, scenario) == "Show baseline and additionality"
    assert next_step(reader, scenario) == ""
    assert next_step(editor, editor.add_project(example_document("landfill"))) == "Review and submit"


def test_a_download_needs_no_scripts(editor, scenario, broker):
    broker.paused = True
    waiting = submit(
        editor.client, page_of("results", scenario), {"name": "workbook.xlsx"}, "#documents form"
    ).url
    page = editor.client.get(waiting)
    assert page["Refresh"] == "1" and html(page).select("progress")
    broker.deliver()
    address = editor.client.get(waiting)["Refresh"].removeprefix("0; url=")
    assert editor.client.get(address).getvalue().startswith(b"PK")


def test_a_waiting_run_computes_what_was_there_when_it_was_started(editor, scenario, broker):
    broker.paused = True
    started = start_run(editor.actor, scenario)
    submit(editor.client, page_of("step", scenario, "gas"), {"plan.capture_efficiency": "0.1"})
    broker.deliver()
    started.refresh_from_db()
    assert (started.reductions, started.out_of_date) == (TOTAL, True)


@pytest.mark.usefixtures("short_pdfs")
def test_an_edit_marks_a_run_out_of_date_and_changes_neither_it_nor_its_pdf(
    editor, reader, scenario, finished_run
):
    made = reader.client.post(page_of("request-document", finished_run), {"name": "pdd.pdf"})
    download = html(reader.client.get(made.url, headers={"HX-Request": "true"})).select_one("[data-deliver]")[
        "href"
    ]
    issued, before = reader.client.get(download).getvalue(), Run.objects.values().get()
    assert issued.startswith(b"%PDF")

    submit(editor.client, page_of("step", scenario, "waste"), {"landfill.waste_t.11.total": "1"})
    assert Run.objects.values().get(pk=finished_run.pk) == before | {"out_of_date": True}
    reader.client.post(page_of("request-document", finished_run), {"name": "pdd.pdf"})
    assert Job.objects.filter(kind="document").count() == 1
    assert reader.client.get(download).getvalue() == issued
    page = editor.client.get(finished_run.get_absolute_url())
    assert "has changed since this run" in text(page)
    assert whole_number(text(page, "#total")) == TOTAL

    listed = editor.client.get(reverse("runs", args=[scenario.project_id]))
    assert text(listed, "tbody .badge") == "current out of date"


def test_a_failed_run_links_to_the_field(editor):
    scenario = editor.add_project(landfill_project(plan__flare_efficiency=None))
    failed = start_run(editor.actor, scenario)
    link = html(editor.client.get(failed.get_absolute_url())).select_one("main [role=alert] a")
    assert link["href"] == page_of("step", scenario, "gas") + "#plan.flare_efficiency"


def test_a_machine_that_cannot_make_pdfs_says_what_to_install(editor, finished_run, monkeypatch):
    def unavailable():
        raise pdf.PdfUnavailableError("Install Pango.")

    monkeypatch.setattr(pdf, "_weasyprint", unavailable)
    response = editor.client.post(page_of("request-document", finished_run), {"name": "pdd.pdf"}, follow=True)
    assert text(response, "main [role=alert]") == "The document could not be made. Install Pango."
    assert "Refresh" not in response


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_every_figure_explains_itself(editor, methodology):
    finished = start_run(editor.actor, editor.add_project(detailed_landfill(methodology)))
    finished.refresh_from_db()
    trace = calculation_of(finished).trace
    fields = set()
    for figure in trace.figures.values():
        response = editor.client.get(
            page_of("figure", finished), {"id": figure.id}, headers={"HX-Request": "true"}
        )
        panel = html(response)
        assert figure.title in panel.h2.text
        assert bool(panel.math) == (figure.formula is not None)
        assert figure.source
        assert figure.source in panel.text
        assert len(panel.select("a[data-figure]")) == len(trace.inputs_of(figure))
        fields |= {link["href"] for link in panel.select("a:not([data-figure])")}
    results = html(editor.client.get(finished.get_absolute_url()))
    links = {unquote(link["href"].partition("?id=")[2]) for link in results.select("a[data-figure]")}
    assert links
    assert links <= trace.figures.keys()
    pages = {page: html(editor.client.get(page)) for page in {field.partition("#")[0] for field in fields}}
    for page, _, key in (field.partition("#") for field in fields):
        assert any(f"{key}.".startswith(f"{field['id']}.") for field in pages[page].select(".field[id]")), key
