"""Freezing, through the forms and the API."""

import io
import json
import zipfile

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import ProtectedError

from calculations.submission.manifest import verify_submission
from core.models import Job
from projects.documents.catalogue import documents_of
from projects.models import Evidence, Project, Run, Submission
from projects.selectors.projects import calculation_of
from projects.services import design
from projects.services.runs import start_run
from tests.builders import landfill_project
from tests.log_builders import FLARE, GOOD_FLARE, log, period, site
from tests.support.pages import html, page_of, submit, text
from tests.support.pdf import pdf_text
from tests.support.sites import Site

OXIDATION = "answer:ex_ante:unverified:confirmations:early_oxidation"
TICKETS = b"Invented weighbridge tickets"


def content(response) -> bytes:
    assert response.status_code == 200
    return b"".join(response.streaming_content)


def members(archive: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(archive)) as opened:
        return {name: opened.read(name) for name in opened.namelist()}


def attach(stored: Site, parameter="landfill.waste_t"):
    sent = {
        "parameter": parameter,
        "description": "Tickets",
        "file": SimpleUploadedFile("Phiếu cân.txt", TICKETS),
    }
    return stored.client.post(stored.page("evidence"), sent)


def ask_to_freeze(stored: Site, run):
    return stored.api.post(stored.endpoint("submissions"), {"run": run.pk})


def frozen(stored: Site, run) -> bytes:
    job = stored.job(ask_to_freeze(stored, run))
    assert job["state"] == "done", job["problems"]
    return content(stored.api.get(job["result"]["download"]))


@pytest.fixture
def landfill(editor):
    """With a forecast, and a simulated day of monitoring."""
    return Site(editor, *site([FLARE], period(log(GOOD_FLARE, rows=1440)), plan=landfill_project()["plan"]))


def assert_refused(stored: Site, run, words):
    response = ask_to_freeze(stored, run)
    assert response.status_code == 409 and words in response.text
    assert not Job.objects.filter(kind="freeze").exists()


def assert_page_refuses(stored: Site, scenario, words):
    review = stored.client.get(page_of("review", scenario))
    assert "Freeze" not in text(review, "#part-ex_ante")
    assert words in text(submit(stored.client, review, {"freeze": "ex_ante"}), "main > [role=alert]")
    assert not Job.objects.filter(kind="freeze").exists()


def test_an_error_blocks_freezing_and_cannot_be_answered(editor):
    answer = {"finding": "not_additional:additionality.required_by_law:ex_ante", "text": "Trust us"}
    stored = Site(editor, landfill_project(additionality__required_by_law=True, justifications=[answer]))
    run = start_run(editor.actor, stored.scenario)
    assert_refused(stored, run, "the only lawful alternative")
    assert_page_refuses(stored, stored.scenario, "the only lawful alternative")
    run.refresh_from_db()
    assert run.result["findings"][0]["id"] == answer["finding"]
    assert "justification" not in run.result["findings"][0]


def test_a_run_that_is_out_of_date_cannot_be_frozen(editor, landfill):
    run = start_run(editor.actor, landfill.scenario)
    submit(editor.client, page_of("step", landfill.scenario, "gas"), {"plan.capture_efficiency": "0.5"})
    assert_refused(landfill, run, "has changed since this run")


def test_nor_one_of_an_older_engine_another_scenario_or_without_a_result(editor, landfill, broker):
    run = start_run(editor.actor, landfill.scenario)
    Run.objects.update(engine_version="0.0.1")
    assert_refused(landfill, run, "upgraded")
    other = design.add_scenario(editor.actor, landfill.project, "Bold", landfill.scenario.data)
    assert_refused(landfill, start_run(editor.actor, other), "Only the main scenario")
    assert_page_refuses(landfill, other, "Only the main scenario")
    broker.paused = True
    assert_refused(landfill, start_run(editor.actor, landfill.scenario), "no result")


def test_freeze_refuses_a_design_that_the_page_did_not_show_and_keeps_the_answers(editor, scenario):
    review = editor.client.get(page_of("review", scenario))
    submit(editor.client, page_of("step", scenario, "gas"), {"plan.capture_efficiency": "0.5"})
    refused = submit(editor.client, review, {OXIDATION: "Seen", "freeze": "ex_ante"})
    assert "Nothing was frozen" in text(refused) and "Justification: Seen" in text(refused)
    assert not Job.objects.filter(kind="freeze").exists()


def test_an_error_that_a_waiting_run_finds_blocks_its_freezing(editor, broker):
    scenario = editor.add_project(landfill_project(additionality__required_by_law=True))
    broker.paused = True
    submit(editor.client, page_of("review", scenario), {"freeze": "ex_ante"})
    broker.deliver()
    assert "Freezing failed. Nothing was frozen." in text(editor.client.get(page_of("review", scenario)))
    assert not Submission.objects.exists()


def test_a_design_submission_holds_its_documents_answers_and_evidence(editor, landfill, broker):
    review = page_of("review", landfill.scenario)
    attach(landfill)
    broker.paused = True
    submit(editor.client, review, {OXIDATION: "A first thought"})
    pressed = submit(editor.client, review, {OXIDATION: "=Checked <b>twice", "freeze": "ex_ante"})
    assert "Freezing the submission" in text(editor.client.get(pressed.url), "#part-ex_ante")
    broker.paused = False
    broker.deliver()
    archive = content(
        editor.client.get(html(editor.client.get(pressed.url)).select_one("[data-deliver]")["href"])
    )

    held, run = members(archive), Submission.objects.get().run
    (evidence,) = json.loads(held["project.json"])["evidence"]
    documents = set(documents_of(calculation_of(run)))
    assert set(held) == {
        "manifest.json",
        "project.json",
        "result.json",
        "figures.json",
        evidence["file"],
        *documents,
    }
    assert {name.rpartition(".")[2] for name in documents} == {"pdf", "docx", "xlsx"}
    assert (evidence["parameter"], held[evidence["file"]]) == ("landfill.waste_t", TICKETS)
    manifest = json.loads(held["manifest.json"])
    assert (manifest["fingerprint"], manifest["frozen_by"]) == (run.fingerprint, editor.user.email)
    assert "=Checked <b>twice" in " ".join(pdf_text(held["pdd.pdf"]).split())
    assert verify_submission("s.zip", io.BytesIO(archive)).faults == []
    assert frozen(landfill, run) == archive

    # An answer to a warning of monitoring alone leaves the PDD as it is.
    broker.paused = True
    submit(editor.client, review, {"answer:ex_post:no_instrument:instruments:flare": "On order"})
    page = editor.client.get(review)
    assert "Submitted, and unchanged since" in text(page, "#part-ex_ante")
    assert "1 answered" in text(page, "#part-ex_post") and "Freeze for" in text(page, "#part-ex_post")


@pytest.mark.usefixtures("short_pdfs")
def test_a_monitoring_submission_holds_the_raw_log_and_outlives_its_withdrawal(landfill):
    archive = frozen(landfill, landfill.calculate())
    held = members(archive)
    (logged,) = json.loads(held["project.json"])["monitoring_periods"][0]["logs"]
    assert held[logged["file"]] == log(GOOD_FLARE, rows=1440).content
    assert {"monitoring-report-1.pdf", "monitoring-report-1.docx", "hourly-1.csv"} < set(held)
    assert "pdd.pdf" not in held
    assert (
        landfill.api.delete(landfill.endpoint(f"logs/{landfill.project.log_imports.get().pk}")).status_code
        == 204
    )
    assert frozen(landfill, Submission.objects.get().run) == archive
    assert verify_submission("s.zip", io.BytesIO(archive)).faults == []


@pytest.mark.usefixtures("short_pdfs")
def test_nothing_submitted_can_be_changed_or_deleted(owner, editor, landfill):
    attach(landfill)
    run = start_run(editor.actor, landfill.scenario)
    archive, submission = frozen(landfill, run), Submission.objects.get()
    before = Run.objects.values("snapshot", "result", "fingerprint").get(pk=submission.run_id)
    for path in (f"submissions/{submission.pk}", f"runs/{run.pk}", f"runs/{run.pk}/documents/pdd.pdf"):
        for method in ("PUT", "PATCH", "DELETE"):
            assert owner.api.generic(method, landfill.endpoint(path)).status_code == 405
    assert owner.api.delete(f"/api/v1/projects/{run.project_id}/").status_code == 409
    assert owner.client.post(landfill.page("delete-project")).status_code == 409
    for row in (run, landfill.project, submission.archive, landfill.project.organisation):
        with pytest.raises(ProtectedError):
            row.delete()

    evidence = Evidence.objects.get()
    assert owner.api.delete(landfill.endpoint(f"evidence/{evidence.pk}")).status_code == 204
    assert default_storage.exists(evidence.file.location)
    design.make_main(
        owner.actor, design.add_scenario(owner.actor, landfill.project, "New", landfill.scenario.data)
    )
    design.delete_scenario(owner.actor, landfill.scenario)
    assert Run.objects.values("snapshot", "result", "fingerprint").get(pk=submission.run_id) == before
    assert content(owner.client.get(landfill.page("submission", submission.pk))) == archive


@pytest.mark.usefixtures("short_pdfs")
def test_tonnage_edited_after_submission(editor, landfill):
    run = start_run(editor.actor, landfill.scenario)
    issued, forecast = (
        members(frozen(landfill, run)),
        landfill.calculate().result["monitoring_periods"][0]["delivery"],
    )
    submit(
        editor.client, page_of("step", landfill.scenario, "waste"), {"landfill.waste_t.10.total": "900000"}
    )

    for name in ("pdd.pdf", "pdd.docx"):
        assert content(editor.client.get(page_of("download", run, name))) == issued[name]
    review = editor.client.get(page_of("review", landfill.scenario))
    assert "changed since" in text(review, "#submissions")
    assert "The forecast has changed since the PDD" in text(review, "#findings-ex_ante")
    history = editor.client.get(html(review).find("a", string="See what changed")["href"])
    change = text(history, "main details:first-of-type")
    assert "Waste history, 2001" in change and "572104" in change
    assert forecast["basis"].startswith("the PDD submitted")
    assert landfill.calculate().result["monitoring_periods"][0]["delivery"] == forecast


@pytest.mark.usefixtures("short_pdfs")
def test_a_file_spoilt_in_storage_is_not_frozen(editor, landfill):
    attach(landfill)
    run = start_run(editor.actor, landfill.scenario)
    with default_storage.open(Evidence.objects.get().file.location, "wb") as file:
        file.write(b"Other")
    ask_to_freeze(landfill, run)
    assert "Phiếu cân.txt has been changed" in text(editor.client.get(page_of("review", landfill.scenario)))
    assert not Submission.objects.exists() and Project.objects.get().submitted_forecast is None


def test_evidence_travels_with_an_export(editor, outsider, landfill):
    sent = {"parameter": "plan.capture_efficiency", "file": SimpleUploadedFile("trial.txt", b"Invented")}
    assert editor.api.post(landfill.endpoint("evidence"), sent, "multipart").status_code == 201
    attach(landfill)
    exported = SimpleUploadedFile("export.zip", content(editor.client.get(landfill.page("export"))))
    assert outsider.api.post("/api/v1/projects/import/", {"file": exported}, "multipart").status_code in (
        201,
        202,
    )
    address = f"/api/v1/projects/{Project.objects.get(organisation=outsider.actor.organisation).pk}/evidence/"
    theirs, ours = (
        api.get(path).json()["results"]
        for api, path in ((outsider.api, address), (editor.api, landfill.endpoint("evidence")))
    )
    assert len(ours) == 2 and [submission | {"id": ""} for submission in theirs] == [
        submission | {"id": ""} for submission in ours
    ]
    assert content(outsider.api.get(f"{address}{theirs[1]['id']}/download/")) == TICKETS


@pytest.mark.parametrize("parameter", ["nothing", "plan.nothing", ""])
def test_evidence_needs_a_real_parameter(landfill, parameter):
    refused = attach(landfill, parameter)
    assert text(refused, ".notice.error") and html(refused).select_one("#description")["value"] == "Tickets"
    assert not Evidence.objects.exists()
