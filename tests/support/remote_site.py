"""A landfill with one flare on a running server, worked on through the API. Its log is simulated."""

import pytest

from tests.builders import landfill_project, run
from tests.log_builders import DAY, EARLY_DENSITY, FLARE, GOOD_FLARE, log
from tests.support.pdf import pdf_text
from tests.support.server import Session

LOG = log(GOOD_FLARE, rows=1440)
# 5 Nm³ of methane a minute, at the enclosed flare's default efficiency.
DESTROYED_T = pytest.approx(1440 * 5 * 0.9 * EARLY_DENSITY)


class RemoteSite:
    """The `start_` methods return the 202 answer."""

    def __init__(self, api: Session):
        self.api = api
        day = {"start": DAY, "end": DAY, "electricity_consumed_mwh": 0}
        created = api.post("/api/v1/projects/", json=landfill_project(devices=[FLARE]))
        self.id = created.json()["id"]
        self.path = f"/api/v1/projects/{self.id}/"
        api.post(f"{self.path}periods/", json={"data": day}).raise_for_status()

    def listed(self, name: str) -> list[dict]:
        return self.api.get(f"{self.path}{name}/").json()["results"]

    def job(self, accepted) -> dict:
        assert accepted.status_code == 202, accepted.text
        return self.api.get(accepted.headers["Location"]).json()

    def upload(self):
        return self.api.post(f"{self.path}logs/", files={"file": ("log.csv", LOG.content)})

    def start_import(self, uploaded):
        return self.api.post(
            f"{self.path}logs/{uploaded.json()['id']}/import/", json={"mapping": LOG.mapping}
        )

    def start_run(self, kind: str = "ex_ante"):
        return self.api.post(f"{self.path}runs/", json={"kind": kind})

    def start_pdf(self, run_path: str):
        return self.api.post(f"{run_path}documents/", json={"name": "pdd.pdf"})

    def check_forecast(self, accepted) -> str:
        """Wait for a run, compare it with the engine's own result, and return its path."""
        path = self.api.result(accepted)["run"]
        assert (
            self.api.get(path).json()["result"]["ex_ante"]
            == run(landfill_project()).result.as_json()["ex_ante"]
        )
        return path

    def check_pdf(self, accepted, run_path: str) -> None:
        printed = pdf_text(self.api.get(self.api.result(accepted)["download"]).content)
        stored = self.api.get(run_path).json()
        assert stored["fingerprint"] in "".join(printed.split())
        assert f"{stored['result']['ex_ante']['total']['reductions']:,}" in printed

    def check_log_counts_once(self) -> dict:
        """By a monitoring run, whose job's result this returns."""
        assert [(uploaded["state"], uploaded["rows"]) for uploaded in self.listed("logs")] == [
            ("imported", 1440)
        ]
        made = self.api.result(self.start_run("ex_post"))
        (period,) = self.api.get(made["run"]).json()["result"]["monitoring_periods"]
        assert period["years"][0]["methane_destroyed_t"] == DESTROYED_T
        return made
