import pytest

from core.models import Job
from projects.models import Project
from projects.services.runs import start_run
from tests.builders import ACM0001_VERSIONS, landfill_project, run
from tests.support.designs import detailed_landfill


def runs_of(row):
    return f"/api/v1/projects/{row.project_id}/runs/"


def test_a_run_answers_202_with_a_job_to_poll(editor, scenario, broker):
    broker.paused = True
    accepted = editor.api.post(runs_of(scenario), {})
    assert (accepted.status_code, accepted.json()["state"]) == (202, "queued")
    (waiting,) = editor.api.get(runs_of(scenario)).json()["results"]
    assert waiting["result"] is None
    assert (
        editor.api.post(f"{runs_of(scenario)}{waiting['id']}/documents/", {"name": "pdd.pdf"}).status_code
        == 409
    )
    broker.deliver()
    address = editor.api.get(accepted["Location"]).json()["result"]["run"]
    result = editor.api.get(address).json()["result"]
    assert result == run(landfill_project()).result.as_json()
    figures = {figure["key"]: figure for figure in editor.api.get(f"{address}trace/").json()["figures"]}
    assert figures["total_reductions"]["value"] == result["ex_ante"]["total"]["reductions"]


@pytest.mark.parametrize("method", ["PUT", "PATCH", "DELETE"])
def test_a_run_cannot_be_changed(owner, finished_run, method):
    assert owner.api.generic(method, f"{runs_of(finished_run)}{finished_run.pk}/").status_code == 405


def test_runs_and_jobs_are_filtered(editor, scenario, finished_run):
    start_run(editor.actor, editor.add_project(landfill_project(plan__flare_efficiency=None)))
    filters = [{"scenario_id": scenario.pk}, {"out_of_date": "true"}, {"kind": "ex_post"}]
    assert [editor.api.get(runs_of(scenario), query).json()["count"] for query in filters] == [1, 0, 0]
    (failed,) = editor.api.get("/api/v1/jobs/", {"state": "failed"}).json()["results"]
    assert failed["problems"][0]["path"] == "plan.flare_efficiency"


def test_an_unknown_document_is_refused_with_those_there_are(reader, finished_run):
    documents = f"{runs_of(finished_run)}{finished_run.pk}/documents/"
    assert {"name": "pdd.pdf", "title": "Project design document (PDF)", "download": None} in reader.api.get(
        documents
    ).json()
    assert "pdd.pdf" in reader.api.post(documents, {"name": "poem.pdf"}).json()["error"]["message"]
    assert reader.api.get(f"{documents}pdd.pdf/").status_code == 404


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_a_stored_run_equals_the_stateless_calculation(editor, reader, methodology):
    document = detailed_landfill(methodology)
    stateless = reader.api.post("/api/v1/calculate/", document).json()
    assert not (Project.objects.exists() or Job.objects.exists())
    job = editor.api.post(runs_of(editor.add_project(document)), {}).json()
    assert (
        editor.api.get(job["result"]["run"]).json()["result"] == stateless == run(document).result.as_json()
    )


def test_the_stateless_calculation_reads_no_file(reader, tmp_path):
    (tmp_path / "waste.csv").write_text("Year,Tonnes\n2001,500\n")
    document = landfill_project(landfill__waste_t=str(tmp_path / "waste.csv"))
    assert reader.api.post("/api/v1/calculate/", document).status_code == 400
