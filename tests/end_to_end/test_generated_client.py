"""A partner generates a client from the served schema, and works through that alone."""

import importlib
import io
import subprocess
import sys
import zipfile

import pytest

from tests.builders import landfill_project, run

PACKAGE = "flarebook_client"


@pytest.fixture
def api(server):
    return server.owner_api()


@pytest.fixture
def generated(api, tmp_path, monkeypatch):
    """Imports a module of the generated package."""
    (tmp_path / "schema.json").write_bytes(api.get("/api/v1/schema/?format=json").content)
    (tmp_path / "config.yml").write_text("post_hooks: []")  # They only format the code.
    options = ["--path=schema.json", "--config=config.yml", "--meta=none", f"--output-path={PACKAGE}"]
    command = [sys.executable, "-m", "openapi_python_client", "generate", "--fail-on-warning", *options]
    subprocess.run(command, cwd=tmp_path, check=True)
    monkeypatch.syspath_prepend(tmp_path)
    return lambda name: importlib.import_module(f"{PACKAGE}.{name}")


def test_create_run_wait_and_download(server, api, generated):
    models, file_type = generated("models"), generated("types").File
    token = api.headers["Authorization"].removeprefix("Bearer ")
    client = generated("client").AuthenticatedClient(
        server.url, token, raise_on_unexpected_status=True, httpx_args={"trust_env": False}
    )

    def call(operation, *arguments, **options):
        answer = generated(f"api.{operation}").sync(*arguments, client=client, **options)
        assert not isinstance(answer, models.ApiError), answer
        return answer

    def finish(job):
        for _ in range(6):
            job = call("jobs.jobs_retrieve", job.id, wait=20)
        assert job.state == "done", job
        return job.result

    with client:
        document = landfill_project()
        body = models.ProjectFileRequest.from_dict(document)
        project = call("projects.projects_create", body=body, idempotency_key="one").id
        assert call("projects.projects_create", body=body, idempotency_key="one").id == project

        run_id = finish(call("runs.runs_create", project, body=models.ApiNewRunRequest()))["run_id"]
        assert call("runs.runs_retrieve", project, run_id).result.to_dict() == run(document).result.as_json()

        workbook = models.ApiDocumentRequest(name="workbook.xlsx")
        finish(call("runs.runs_documents_create", project, run_id, body=workbook))
        made = call("runs.runs_download", project, run_id, workbook.name)
        assert "xl/workbook.xml" in zipfile.ZipFile(made.payload).namelist()
        assert "project.json" in zipfile.ZipFile(call("export.export_retrieve", project).payload).namelist()

        content = b"time,flow\n2010-06-01T00:00,600\n"
        note = models.ApiEvidenceUploadRequest(file_type(io.BytesIO(content), "a.csv"), "plan")
        evidence = call("evidence.evidence_create", project, body=note)
        assert call("evidence.evidence_download_retrieve", project, evidence.id).payload.read() == content
        upload = models.ApiLogUploadRequest([file_type(io.BytesIO(content), "a.csv")])
        log = call("logs.logs_create", project, body=upload)
        assert call("logs.logs_original_retrieve", project, log.id).payload.read() == content

    # The schema offers plain bytes for generators' sake. The answer still says what they are.
    assert api.get(f"/api/v1/projects/{project}/export/").headers["Content-Type"] == "application/zip"
