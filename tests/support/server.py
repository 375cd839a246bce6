"""The real product, as `make run` starts it, on a free port and with its own data folder."""

import os
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
import requests

from tests.support.machine import free_port, wait_for
from tests.support.pages import form_values, text
from tests.support.people import PASSWORD

ROOT = Path(__file__).parents[2]
MANAGE = [sys.executable, str(ROOT / "manage.py")]
OWNER = {
    "organisation": "Test organisation",
    "name": "Owner",
    "email": "owner@example.com",
    "password": PASSWORD,
}


def inherited_environment() -> dict[str, str]:
    """The tests' own, without what would lead the product to their settings or to an account on AWS."""
    return {
        name: value
        for name, value in os.environ.items()
        if name != "DJANGO_SETTINGS_MODULE" and not name.startswith(("AWS_", "S3_"))
    }


class Session(requests.Session):
    """Takes paths on one server."""

    def __init__(self, url: str):
        super().__init__()
        self.url, self.trust_env = url, False

    def request(self, method, path, **options):
        return super().request(method, self.url + path, **{"timeout": 120, **options})

    def finish(self, accepted) -> dict:
        """Poll the job of a 202 answer until it is over."""
        assert accepted.status_code == 202, accepted.text

        def job_once_over():
            job = self.get(accepted.headers["Location"]).json()
            return job["state"] in ("done", "failed") and job

        return wait_for(job_once_over, "the job")

    def result(self, accepted) -> dict:
        """What the job of a 202 answer made."""
        job = self.finish(accepted)
        assert job["state"] == "done", job["problems"]
        return job["result"]

    def wait_for_examples(self) -> None:
        """Until all that the first visit set going is done: three forecasts, a log and its monitoring run."""

        def jobs_once_over():
            jobs = self.get("/api/v1/jobs/").json()["results"]
            is_over = all(job["state"] in ("done", "failed") for job in jobs)
            return is_over and any(job["kind"] == "calculate_ex_post" for job in jobs) and jobs

        jobs = wait_for(jobs_once_over, "the examples")
        assert {job["state"] for job in jobs} == {"done"}
        kinds = [job["kind"] for job in jobs]
        assert (kinds.count("calculate_ex_ante"), kinds.count("import_log")) == (3, 1)

    def join(self, invitation: str) -> None:
        """Accept an invitation as a new user, which signs this session in."""
        typed = {"name": "Invited", "password": PASSWORD}
        self.post(invitation, data=form_values(self.get(invitation)) | typed).raise_for_status()

    def with_token(self) -> "Session":
        """A session for the API, as the user who is signed in here."""
        form = form_values(self.get("/account/"))
        secret = text(self.post("/account/", data=form | {"name": "For tests"}), "#secret")
        api = Session(self.url)
        api.adapters = self.adapters.copy()
        api.headers["Authorization"] = f"Bearer {secret}"
        return api


class Server:
    """Use it in a `with` block. Keywords become its environment, such as DATABASE_URL and REDIS_URL."""

    def __init__(self, folder: Path, command: list[str] = MANAGE, **environment: str):
        self.folder, self.command, self.port = folder, command, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.data, self.log_file = folder / "data", folder / "server.log"
        self.environment = inherited_environment() | {"FLAREBOOK_DATA": str(self.data)} | environment

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        print(self.log)

    def start(self):
        earlier_starts = self.log.count(self.url)
        with self.log_file.open("ab") as log:
            self.process = subprocess.Popen(
                [*self.command, "serve", "--port", str(self.port)],
                cwd=self.folder,
                env=self.environment,
                stdout=log,
                stderr=log,
            )
        wait_for(lambda: self.log.count(self.url) > earlier_starts or self.process.poll(), "the server")
        assert self.process.poll() is None, self.log

    def stop(self) -> int:
        """Ctrl-C. Returns the exit status."""
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(60)

    def run(self, *arguments) -> subprocess.CompletedProcess:
        """Another command of this installation, whether it is serving or not."""
        return subprocess.run(
            [*self.command, *arguments], cwd=self.folder, env=self.environment, capture_output=True, text=True
        )

    @property
    def log(self) -> str:
        return self.log_file.read_text() if self.log_file.exists() else ""

    @property
    def complaints(self) -> list[str]:
        """Lines of the log that warn or report an error, but for Celery's warning to whoever runs it as root."""
        lines = [line for line in self.log.splitlines() if "superuser privileges" not in line]
        return [line for line in lines if re.search("WARNING|ERROR|CRITICAL|Traceback|Warning:", line)]

    def database(self):
        """A connection to its SQLite file, for a `with` block."""
        return closing(sqlite3.connect(self.data / "flarebook.sqlite3", timeout=60))

    def owner_api(self) -> Session:
        """Make the first visit, and return a session that carries the owner's token."""
        with Session(self.url) as visitor:
            visitor.post("/welcome/", data=form_values(visitor.get("/")) | OWNER).raise_for_status()
            return visitor.with_token()


@pytest.fixture
def own_server(tmp_path):
    """On SQLite and the file broker, for a test that stops it."""
    with Server(tmp_path) as server:
        yield server


class Snapshot:
    """The database and files of a server on SQLite once its jobs are over, to be put back while it runs."""

    def __init__(self, server: Server):
        self.server, self.rows = server, sqlite3.connect(":memory:")
        with self._idle_database() as database:
            database.backup(self.rows)
        self.files = {path: path.read_bytes() for path in server.data.glob("files/**/*") if path.is_file()}

    def restore(self) -> None:
        with self._idle_database() as database:
            self.rows.backup(database)
        shutil.rmtree(self.server.data / "files", ignore_errors=True)
        for path, content in self.files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)

    @contextmanager
    def _idle_database(self):
        with self.server.database() as database:
            open_jobs = "SELECT id FROM core_job WHERE state IN ('queued', 'running')"
            wait_for(lambda: not database.execute(open_jobs).fetchall(), "the jobs")
            yield database


@pytest.fixture(scope="session")
def _first_start(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as server:
        yield Snapshot(server)


@pytest.fixture
def server(_first_start):
    """On SQLite and the file broker. It serves one test after another, and each finds it as on its first start."""
    server = _first_start.server
    yield server
    _first_start.restore()
    print(server.log)
    server.log_file.write_text("")


@pytest.fixture
def postgresql_server(tmp_path, database_url, redis_url):
    """On PostgreSQL and Redis."""
    with Server(tmp_path, DATABASE_URL=database_url, REDIS_URL=redis_url) as server:
        yield server
