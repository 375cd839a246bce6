"""`?wait=` on a job. The clock is the test's own, so nothing here takes time."""

from types import SimpleNamespace

import pytest

from config import gunicorn
from core.api import waiting
from projects.services.runs import start_run


@pytest.fixture
def clock(monkeypatch):
    """`meanwhile` is what happens while a request sleeps."""
    clock = SimpleNamespace(now=0, meanwhile=lambda: None)

    def sleep(seconds):
        clock.now += seconds
        clock.meanwhile()

    monkeypatch.setattr(waiting, "time", SimpleNamespace(monotonic=lambda: clock.now, sleep=sleep))
    return clock


@pytest.fixture
def job(editor, scenario, broker):
    broker.paused = True
    return f"/api/v1/jobs/{start_run(editor.actor, scenario).job.pk}/"


def test_the_answer_comes_when_the_job_ends(editor, job, broker, clock):
    clock.meanwhile = lambda: clock.now > 2 and broker.deliver()
    assert editor.api.get(job, {"wait": 20}).json()["state"] == "done"
    assert clock.now == pytest.approx(2, abs=0.3)


@pytest.mark.parametrize(("query", "seconds"), [({}, 0), ({"wait": 3}, 3)])
def test_or_when_the_time_is_up(editor, job, clock, query, seconds):
    answer = editor.api.get(job, query)
    assert (answer.json()["state"], answer.get("Retry-After")) == ("queued", None)
    assert clock.now == pytest.approx(seconds, abs=0.3)


@pytest.mark.parametrize("wait", ["21", "-1", "nan", "long"])
def test_an_unfit_time_is_refused_by_name(editor, job, wait):
    assert editor.api.get(job, {"wait": wait}).json()["error"]["problems"][0]["path"] == "wait"


def test_half_the_threads_never_wait(editor, job, broker, clock):
    waiters = []

    def another_arrives():
        waiters.append(answer := SimpleNamespace())
        answer.retry_after = editor.api.get(job, {"wait": 20}).get("Retry-After")
        broker.deliver()

    clock.meanwhile = another_arrives
    another_arrives()
    assert [waiter.retry_after for waiter in waiters] == [None] * (gunicorn.threads // 2) + ["1"]
