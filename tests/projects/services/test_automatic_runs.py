"""A save on a page starts the run that it calls for, and no more."""

import io
from dataclasses import replace

import pytest
from django.urls import reverse

from calculations.schema.logs import LogMapping
from core.jobs import lifecycle
from core.models import Change, Job
from monitoring.services.imports import receive, start_import
from projects.models import Run
from projects.services import design
from projects.services.runs import request_document, start_run
from tests.builders import landfill_project, run
from tests.log_builders import FLARE, GOOD_FLARE, log, period, site
from tests.support.pages import html, page_of, submit, text, whole_number
from tests.support.sites import Site


def total(capture_efficiency):
    return run(landfill_project(plan__capture_efficiency=capture_efficiency)).result.ex_ante.total.reductions


def save(member, scenario, capture_efficiency):
    saved = submit(
        member.client, page_of("step", scenario, "gas"), {"plan.capture_efficiency": capture_efficiency}
    )
    assert saved.status_code == 302


def change_through_api(member, scenario, capture_efficiency):
    address = f"/api/v1/projects/{scenario.project_id}/scenarios/{scenario.pk}/"
    stored = member.api.get(address).json()
    stored["data"]["plan"]["capture_efficiency"] = capture_efficiency
    assert member.api.put(address, stored).status_code == 200


def test_a_burst_of_saves_gives_one_run_of_the_last(editor, scenario, broker):
    broker.paused = True
    for share in ("0.1", "0.2", "0.3"):
        save(editor, scenario, share)
    assert (len(broker.waiting), Job.objects.count()) == (1, 1)
    broker.deliver()
    assert [(one.reductions, one.is_current) for one in Run.objects.all()] == [(total(0.3), True)]
    save(editor, scenario, "0.3")
    assert Run.objects.count() == 1
    assert not Change.objects.filter(action="started").exists()


def test_a_run_that_has_begun_is_left_alone_and_another_follows(editor, scenario, broker):
    broker.paused = True
    save(editor, scenario, "0.1")
    Job.objects.update(state=Job.State.RUNNING, attempts=1)
    save(editor, scenario, "0.2")
    Job.objects.update(state=Job.State.QUEUED)
    broker.deliver()
    assert [(one.reductions, one.is_current) for one in Run.objects.all()] == [
        (total(0.2), True),
        (total(0.1), False),
    ]


def test_a_waiting_run_stays_if_its_document_was_asked_for(editor, scenario, broker):
    broker.paused = True
    save(editor, scenario, "0.1")
    job = request_document(editor.actor, Run.objects.get(), "workbook.xlsx")
    save(editor, scenario, "0.2")
    lifecycle.run_job(broker.waiting.pop(1))
    assert Job.objects.get(pk=job.pk).state == Job.State.QUEUED  # It came before its turn.
    broker.deliver()
    assert Run.objects.get(files__name="workbook.xlsx").reductions == total(0.1)


def test_nothing_starts_while_an_input_is_missing(editor):
    scenario = editor.add_project(landfill_project(plan__flare_efficiency=None))
    save(editor, scenario, "0.1")
    page = editor.client.get(page_of("results", scenario))
    assert not Job.objects.exists()
    assert "Still needed" in text(page)
    assert html(page).find(id="next-step")["href"].endswith("#plan.flare_efficiency")


def test_the_api_starts_no_run_but_the_results_catch_up(editor, reader, scenario, finished_run, broker):
    change_through_api(editor, scenario, 0.2)
    assert Run.objects.count() == 1
    broker.paused = True
    page = reader.client.get(page_of("results", scenario))
    assert whole_number(text(page, "#total")) == total(0.2)
    assert reader.client.get(html(page).find(id="total")["href"]).status_code == 200
    broker.deliver()
    assert Run.objects.get(out_of_date=False).reductions == total(0.2)


def test_a_run_of_an_earlier_engine_is_followed_by_one_of_todays(editor, scenario, finished_run):
    Run.objects.update(engine_version="0.0.1")
    for _ in range(2):
        editor.client.get(page_of("results", scenario))
    assert [one.is_current for one in Run.objects.all()] == [True, False]


def test_a_failed_run_is_tried_again_only_when_asked(editor, scenario, monkeypatch):
    results = page_of("results", scenario)
    with monkeypatch.context() as broken:
        broken.setattr("projects.tasks.put_file", lambda *_: 1 / 0)
        editor.client.get(results)
    page = editor.client.get(results)
    assert "could not be calculated" in text(page) and Run.objects.count() == 1
    submit(editor.client, page)
    assert html(editor.client.get(results)).find(id="total")


def test_a_save_in_another_scenario_calculates_that_one(editor, scenario, finished_run):
    other = design.add_scenario(editor.actor, scenario.project, "Bold", scenario.data)
    save(editor, other, "0.2")
    assert other.runs.get(out_of_date=False).reductions == total(0.2)
    assert scenario.runs.get() == finished_run


def test_the_list_folds_away_the_runs_of_earlier_saves(editor, scenario):
    asked_for = start_run(editor.actor, scenario)
    for share in ("0.1", "0.2", "0.3"):
        save(editor, scenario, share)
    address = reverse("runs", args=[scenario.project_id])
    listed = editor.client.get(address)
    assert [whole_number(cell.text) for cell in html(listed).select("td.number")] == [
        total(0.3),
        Run.objects.get(pk=asked_for.pk).reductions,
    ]
    assert "Show 2 more" in text(listed)
    assert len(html(editor.client.get(address, {"all": 1})).select("td.number")) == 4


@pytest.mark.parametrize(("channel", "runs"), [("form", 1), ("api", 0)])
def test_logs_imported_from_a_page_give_one_run_when_the_last_is_in(editor, broker, channel, runs):
    stored = Site(editor, *site([FLARE], period()))
    actor = replace(editor.actor, channel=channel)
    broker.paused = True
    for n, rows in enumerate((60, 120)):
        simulated = log(GOOD_FLARE, rows=rows)
        mapping = LogMapping.parse(simulated.mapping)
        start_import(
            actor, receive(actor, stored.project, f"{n}.csv", io.BytesIO(simulated.content)), mapping
        )
    broker.deliver()
    monitored = Run.objects.filter(kind=Run.Kind.EX_POST)
    assert [(len(one.file_hashes), one.is_current) for one in monitored] == [(2, True)] * runs


def test_monitoring_without_readings_asks_for_logs(editor):
    stored = Site(editor, *site([FLARE], period()))
    page = editor.client.get(stored.page("monitoring"))
    assert html(page).find(id="next-step")["href"] == stored.page("logs")
    assert not Job.objects.exists()
