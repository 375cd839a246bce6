"""Each fault strikes a real server, once on SQLite with the file broker and once on PostgreSQL with Redis."""

import copy
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from threading import Barrier
from urllib.parse import urlsplit

import pytest
from django.urls import reverse

from tests.support.disk import Disk
from tests.support.machine import wait_for
from tests.support.pages import form_values, text
from tests.support.remote_site import RemoteSite
from tests.support.server import ROOT, Server, Session
from tests.support.services import RedisServer, empty_database


class FaultyServer(Server):
    def __init__(self, folders, redis: RedisServer | None = None, **environment):
        self.disk, self.redis = Disk(folders.mktemp("orders")), redis
        environment |= {"FLAREBOOK_JOB_SILENCE_SECONDS": "6", "FLAREBOOK_LOG_LEVEL": "INFO"}
        super().__init__(folders.mktemp("server"), **self.disk.environment, **environment)

    @contextmanager
    def broker_down(self):
        queue, away = self.data / "queue", self.data / "away"
        self.redis.stop() if self.redis else queue.rename(away)
        try:
            yield
        finally:
            self.redis.start() if self.redis else away.rename(queue)

    def deliver_again(self, job: dict, queue: str):
        """Returns once a worker has turned the message down."""
        ignored = f"job={job['id']} Ignored"
        before = self.log.count(ignored)
        call = ["call", "flarebook.run_job", f'--args=["{job["id"]}"]', f"--queue={queue}"]
        celery = [sys.executable, "-m", "celery", "--app=config.celery"]
        subprocess.run([*celery, *call], cwd=ROOT, env=self.environment, check=True)
        wait_for(lambda: self.log.count(ignored) > before, "the second delivery")

    def times_finished(self, job: dict) -> int:
        return wait_for(lambda: self.log.count(f"job={job['id']} Finished"), "the log")

    def files_of(self, site: RemoteSite) -> set:
        return set(self.data.glob(f"files/*/{site.id}/*"))


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def running(request, tmp_path_factory):
    """One server for all faults, which also shows that none leaves harm behind."""
    with ExitStack() as stack:
        options = {}
        if request.param == "postgresql":
            database = stack.enter_context(empty_database(request.getfixturevalue("postgresql")))
            redis = stack.enter_context(RedisServer(tmp_path_factory.mktemp("redis")))
            options = {"redis": redis, "DATABASE_URL": database, "REDIS_URL": redis.url}
        server = stack.enter_context(FaultyServer(tmp_path_factory, **options))
        server.api = server.owner_api()
        server.api.wait_for_examples()
        yield server


@pytest.fixture
def site(running):
    earlier = len(running.log)
    yield RemoteSite(running.api)
    print(running.log[earlier:])

    def states():
        return {job["state"] for job in running.api.get("/api/v1/jobs/").json()["results"]}

    wait_for(lambda: states() <= {"done", "failed"}, "every job, as a save on a page starts one")


def test_a_worker_killed_in_an_import(running, site):
    uploaded = site.upload()
    with running.disk.holding_next_write():
        accepted = site.start_import(uploaded)
        process = running.disk.held_process()
        assert site.job(accepted)["step"] == "Saving the readings"
        # With the whole worker gone and `serve` kept from replacing it, the user must still be told.
        running.process.send_signal(signal.SIGSTOP)
        try:
            os.killpg(os.getpgid(process), signal.SIGKILL)
            wait_for(
                lambda: site.job(accepted)["step"] == "The worker stopped. Starting again.", "the notice"
            )
            assert [log["state"] for log in site.listed("logs")] == ["pending"]
        finally:
            running.process.send_signal(signal.SIGCONT)
    running.api.result(accepted)
    site.check_log_counts_once()
    assert running.times_finished(accepted.json()) == 1


def test_a_worker_killed_in_a_pdf(running, site):
    run_path = site.check_forecast(site.start_run())
    with running.disk.holding_next_write():
        accepted = site.start_pdf(run_path)
        process = running.disk.held_process()
        assert running.api.get(f"{run_path}documents/pdd.pdf/").status_code == 404
        # The one process alone, as when memory runs out.
        os.kill(process, signal.SIGKILL)
    site.check_pdf(accepted, run_path)
    assert f"job={accepted.json()['id']} Started document, attempt 2" in running.log
    assert running.times_finished(accepted.json()) == 1


def test_the_broker_down_at_submit_and_then_back(running, site):
    with running.broker_down():
        forecast, imported = site.start_run(), site.start_import(site.upload())
        for job in map(site.job, (forecast, imported)):
            assert (job["state"], job["step"]) == (
                "queued",
                "The job queue cannot be reached. This job is saved, and starts when it is back.",
            )
        ready = running.api.get("/ready/")
        assert (ready.status_code, ready.json()) == (
            503,
            {"database": True, "broker": False, "storage": True},
        )
        assert running.api.get("/health/").status_code == 200
    site.check_forecast(forecast)
    running.api.result(imported)
    assert running.api.get("/ready/").status_code == 200
    assert [running.times_finished(answer.json()) for answer in (forecast, imported)] == [1, 1]


def test_a_task_delivered_again_while_it_runs(running, site):
    with running.disk.holding_next_write():
        accepted = site.start_run()
        running.disk.held_process()
        running.deliver_again(accepted.json(), "short")
    site.check_forecast(accepted)
    assert (len(site.listed("runs")), running.times_finished(accepted.json())) == (1, 1)


def test_a_task_delivered_again_when_it_is_done(running, site):
    job = running.api.finish(site.start_import(site.upload()))
    files = running.files_of(site)
    running.deliver_again(job, "long")
    assert (running.files_of(site), running.times_finished(job)) == (files, 1)
    site.check_log_counts_once()


def test_a_busy_long_queue_holds_up_no_short_job(running, site):
    uploaded = site.upload()
    with running.disk.holding_next_write():
        imported = site.start_import(uploaded)
        running.disk.held_process()
        site.check_forecast(site.start_run())
        assert site.job(imported)["state"] == "running"
    running.api.result(imported)


def test_a_full_disk_refuses_an_upload(running, site):
    with running.disk.full():
        refused = site.upload()
    assert refused.status_code == 503
    assert refused.json()["error"]["message"].startswith(
        "log.csv could not be stored, and nothing was changed"
    )
    assert (site.listed("logs"), running.files_of(site)) == ([], set())
    assert site.upload().status_code == 201


def test_a_full_disk_fails_jobs_that_can_then_be_asked_for_again(running, site):
    uploaded = site.upload()
    files = running.files_of(site)
    with running.disk.full():
        for job in map(running.api.finish, [site.start_import(uploaded), site.start_run()]):
            assert job["state"] == "failed"
            assert "could not be stored, and nothing was changed" in job["problems"][0]["message"]
    assert running.files_of(site) == files
    assert [run["result"] for run in site.listed("runs")] == [None]
    running.api.result(site.start_import(uploaded))
    site.check_log_counts_once()


@pytest.fixture(scope="module")
def editors(running):
    """Two people, each signed in."""
    sessions = [Session(running.url), Session(running.url)]
    for number, session in enumerate(sessions):
        invited = {"email": f"editor-{number}@example.com", "role": "editor"}
        session.join(urlsplit(running.api.post("/api/v1/invitations/", json=invited).json()["link"]).path)
    return sessions


def at_once(send, count: int = 2) -> list:
    start = Barrier(count)

    def when_all_are_ready(number):
        start.wait()
        return send(number)

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(when_all_are_ready, range(count)))


def test_two_people_save_one_scenario_through_the_api(site, editors):
    apis = [editor.with_token() for editor in editors]
    for turn in range(5):
        (read,) = site.listed("scenarios")

        def save(number, read=read, turn=turn):
            edited = copy.deepcopy(read)
            edited["data"]["plan"]["capture_efficiency"] = (40 + 2 * turn + number) / 100
            return apis[number].put(f"{site.path}scenarios/{read['id']}/", json=edited)

        saved, refused = sorted(at_once(save), key=lambda answer: answer.status_code)
        assert (saved.status_code, refused.status_code) == (200, 409)
        assert "It has been changed since" in refused.json()["error"]["message"]
        (stored,) = site.listed("scenarios")
        assert (stored["data"], stored["revision"]) == (saved.json()["data"], read["revision"] + 1)


def test_two_people_save_one_scenario_in_the_browser(site, editors):
    (scenario,) = site.listed("scenarios")
    page, field = reverse("step", args=[site.id, scenario["id"], "gas"]), "plan.capture_efficiency"
    typed = [0.41, 0.42]
    forms = [
        form_values(editor.get(page)) | {field: str(value)}
        for editor, value in zip(editors, typed, strict=True)
    ]

    def stored():
        return site.listed("scenarios")[0]["data"]["plan"]["capture_efficiency"]

    answers = at_once(lambda number: editors[number].post(page, data=forms[number]))
    (late,) = [number for number in (0, 1) if "Someone else saved this page" in text(answers[number])]
    assert stored() == typed[1 - late]
    kept = form_values(answers[late])
    assert kept[field] == str(typed[late])
    editors[late].post(page, data=kept)
    assert stored() == typed[late]
