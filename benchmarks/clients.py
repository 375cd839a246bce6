"""50 API clients at once, without pauses, against a `manage.py serve` that is started here on loopback.

Each reads its project, saves a scenario, calculates it at once, and starts a run whenever its last one is over.
For PostgreSQL and Redis: `python -m benchmarks.clients --database-url URL --redis-url URL`, both empty.
"""

import argparse
import http.client
import json
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from typing import Any

import numpy as np

from benchmarks.measuring import ROOT, Measurement, in_fresh_process, machine
from benchmarks.server import serving

CLIENTS = 50
PATIENCE_SECONDS = 120
"""For an answer, and for the jobs that are open at the end."""


class FailedRequestError(Exception):
    pass


class Client:
    def __init__(self, port: int, token: str) -> None:
        self.port, self.token = port, token
        self.milliseconds: list[tuple[str, float]] = []
        self.errors: list[str] = []
        self.jobs_started = self.jobs_right = 0
        self.open_job: tuple[str, Any] | None = None
        """Its path, and the forecast that it must give."""

    def send(self, kind: str, method: str, path: str, body: Any = None) -> Any:
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        started = time.perf_counter()
        try:
            with closing(http.client.HTTPConnection("127.0.0.1", self.port, PATIENCE_SECONDS)) as connection:
                connection.request(method, path, None if body is None else json.dumps(body), headers)
                response = connection.getresponse()
                content = response.read()
            if response.status >= 300:
                raise FailedRequestError(response.status, content[:200])
        except (OSError, http.client.HTTPException, FailedRequestError) as error:
            self.errors.append(f"{method} {path}: {error!r}")
            raise FailedRequestError from error
        finally:
            self.milliseconds.append((kind, 1000 * (time.perf_counter() - started)))
        return json.loads(content)

    def work(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        document = json.loads((ROOT / "projects/examples/landfill.json").read_bytes())
        with suppress(FailedRequestError):
            project = f"/api/v1/projects/{self.send('save', 'POST', '/api/v1/projects/', document)['id']}/"
            while True:
                document["plan"]["capture_efficiency"] = 0.3 + len(self.milliseconds) % 500 / 1000
                with suppress(FailedRequestError):
                    self._round(project, document)
                if time.monotonic() > end:
                    break
        while self.open_job and time.monotonic() < end + PATIENCE_SECONDS:
            time.sleep(1)
            with suppress(FailedRequestError):
                self._poll()

    def _round(self, project: str, document: dict[str, Any]) -> None:
        self.send("read", "GET", "/api/v1/projects/")
        (scenario,) = self.send("read", "GET", f"{project}scenarios/")["results"]
        scenario["data"]["plan"] = document["plan"]
        self.send("save", "PUT", f"{project}scenarios/{scenario['id']}/", scenario)
        forecast = self.send("calculate", "POST", "/api/v1/calculate/", document)["ex_ante"]
        self._poll()
        if not self.open_job:
            job = self.send("start a run", "POST", f"{project}runs/", {})
            self.jobs_started += 1
            self.open_job = f"/api/v1/jobs/{job['id']}/", forecast

    def _poll(self) -> None:
        if self.open_job:
            path, forecast = self.open_job
            job = self.send("read", "GET", path)
            if job["state"] == "done":
                self.jobs_right += (
                    self.send("read", "GET", job["result"]["run"])["result"]["ex_ante"] == forecast
                )
            if job["state"] in ("done", "failed"):
                self.open_job = None


def _add_members(environment: dict[str, str], count: int) -> list[str]:
    """A token for each. The rate limit counts by user, and stays on."""
    os.environ.clear()
    os.environ |= environment
    import django

    django.setup()
    from core.accounts import services
    from core.accounts.access import Actor
    from core.models import Membership, Organisation, Role, User

    organisation = Organisation.objects.create(name="Benchmark")
    users = [User.objects.create(email=f"client-{n}@example.com") for n in range(count)]
    members = [
        Membership.objects.create(user=user, organisation=organisation, role=Role.EDITOR) for user in users
    ]
    return [services.create_token(Actor(member, "api"), "Benchmark")[1] for member in members]


def measure(seconds: float, count: int = CLIENTS, **services: str) -> list[Measurement]:
    with serving(**services) as (port, environment), ThreadPoolExecutor(count) as pool:
        crowd = [Client(port, token) for token in in_fresh_process(_add_members, environment, count)]
        list(pool.map(lambda client: client.work(seconds), crowd))
    errors = [error for client in crowd for error in client.errors]
    for error in errors[:10]:
        print(error, file=sys.stderr)
    timed = [wait for client in crowd for wait in client.milliseconds]
    times = {"all": [ms for _, ms in timed]} | {
        kind: [ms for of, ms in timed if of == kind] for kind in dict(timed)
    }
    started = sum(client.jobs_started for client in crowd)
    return [
        Measurement(f"Requests from {count} clients in {seconds:g} s", len(timed), ""),
        Measurement("Errors", len(errors), "", 0),
        Measurement("Jobs started", started, ""),
        Measurement(
            "Jobs lost, failed or with another result",
            started - sum(client.jobs_right for client in crowd),
            "",
            0,
        ),
        *(
            Measurement(f"Latency, {kind}, p{rank}", int(np.percentile(values, rank)), "ms")
            for kind, values in times.items()
            for rank in ((50, 95, 99) if kind == "all" else (95,))
        ),
    ]


def clients(repeats: int) -> list[Measurement]:
    return measure(12 * repeats)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.clients", description=__doc__)
    parser.add_argument("--database-url", default="")
    parser.add_argument("--redis-url", default="")
    options = parser.parse_args()
    print(machine(), flush=True)
    measured = measure(60, DATABASE_URL=options.database_url, REDIS_URL=options.redis_url)
    print(*measured, sep="\n")
    sys.exit(not all(measurement.holds for measurement in measured))
