"""A partner system's way from an empty project to the PDF, through real workers."""

import json
import subprocess

import psycopg
import redis

from calculations.result import COLUMNS
from tests.builders import PROJECT_1910_WASTE_T, landfill_project, run
from tests.support.pdf import number_rows, pdf_text
from tests.support.server import MANAGE


def test_from_an_empty_project_to_the_pdf_on_postgresql_and_redis(
    postgresql_server, database_url, redis_url, tmp_path
):
    document = landfill_project()
    api = postgresql_server.owner_api()
    required = {
        key: document[key] for key in ("format", "name", "methodology", "programme", "crediting_period")
    }
    project = f"/api/v1/projects/{api.post('/api/v1/projects/', json=required).json()['id']}/"

    rows = "".join(
        f"{year};{tonnes:,},0\n".replace(",", ".", 1) for year, tonnes in PROJECT_1910_WASTE_T.items()
    )
    table = api.post(f"{project}landfill/read-table/", files={"file": ("waste.csv", f"Year;Tonnes\n{rows}")})
    landfill = document["landfill"] | {"waste_t": table.json()["waste_t"]}
    revision = api.get(f"{project}landfill/").json()["revision"]
    api.put(f"{project}landfill/", json={"revision": revision, "data": landfill}).raise_for_status()
    (scenario,) = api.get(f"{project}scenarios/").json()["results"]
    scenario["data"] |= {"baseline": document["baseline"], "plan": document["plan"]}
    api.put(f"{project}scenarios/{scenario['id']}/", json=scenario).raise_for_status()

    run_path = api.finish(api.post(f"{project}runs/", json={}))["result"]["run"]
    stored = api.get(run_path).json()
    job = api.finish(api.post(f"{run_path}documents/", json={"name": "pdd.pdf"}))
    printed = pdf_text(api.get(job["result"]["download"]).content)

    snapshot = api.get(f"{run_path}snapshot/").json()
    (tmp_path / "project.json").write_text(json.dumps(snapshot))
    command_line = subprocess.check_output([*MANAGE, "calculate", tmp_path / "project.json", "--json"])
    expected = run(document).result.as_json()
    assert stored["result"] == expected
    assert api.post("/api/v1/calculate/", json=snapshot).json() == expected
    assert json.loads(command_line) == expected
    forecast = expected["ex_ante"]
    for row in [*(year["reported"] for year in forecast["years"]), forecast["total"]]:
        assert sorted(row[column] for column in COLUMNS) in map(sorted, number_rows(printed, 4))
    assert stored["fingerprint"] in "".join(printed.split())

    with psycopg.connect(database_url) as database:
        assert database.execute("SELECT state FROM core_job WHERE id = %s", [job["id"]]).fetchone() == (
            "done",
        )
    with redis.from_url(redis_url) as broker:
        assert broker.exists("_kombu.binding.short")
    assert not (postgresql_server.data / "flarebook.sqlite3").exists()
    assert postgresql_server.complaints == []
