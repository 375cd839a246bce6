import uuid

import pytest
from django.db import transaction
from django.utils import timezone

from calculations.errors import InputError
from core.jobs import lifecycle
from core.models import Job, Organisation


@pytest.fixture
def submit(editor, monkeypatch):
    """Submit a job that the given function works on."""

    def submit(work):
        monkeypatch.setitem(lifecycle._KINDS, "test", (work, "short"))
        job = lifecycle.submit(editor.actor, "test", "Testing", uuid.uuid4())
        job.refresh_from_db()
        return job

    return submit


def save_one_row(attempt):
    with attempt.finishing(answer=42):
        Organisation.objects.create(name="Saved by the job")


def rows_saved():
    return Organisation.objects.filter(name="Saved by the job").count()


def test_progress_is_visible_while_a_job_works(submit):
    seen = []

    def work(attempt):
        attempt.report(40, "Halfway")
        seen.append(Job.objects.values_list("state", "progress", "step").get())
        save_one_row(attempt)

    job = submit(work)
    assert seen == [("running", 40, "Halfway")]
    assert (job.state, job.progress, job.result) == ("done", 100, {"answer": 42})


def test_a_job_starts_after_commit_and_a_second_delivery_does_nothing(submit):
    with transaction.atomic():
        job = submit(save_one_row)
        assert job.state == "queued"
    lifecycle.run_job(str(job.pk))
    assert rows_saved() == 1


@pytest.mark.parametrize(
    ("error", "said"),
    [
        (InputError("Too wet.", "landfill"), "Too wet."),
        (MemoryError(), "too little memory"),
        (KeyError("internal"), "on our side"),
    ],
)
def test_a_failure_is_explained_and_saves_nothing(submit, error, said):
    def work(attempt):
        with attempt.finishing():
            Organisation.objects.create(name="Saved by the job")
            raise error

    job = submit(work)
    assert job.state == "failed"
    assert said in job.problems[0]["message"]
    assert rows_saved() == 0


def test_a_job_outlasts_a_broker_that_is_down(submit, broker):
    broker.down = True
    assert "cannot be reached" in submit(save_one_row).step
    broker.down = False
    lifecycle.recover()
    assert rows_saved() == 1


@pytest.mark.parametrize(("attempts", "state"), [(1, "done"), (lifecycle.MOST_ATTEMPTS, "failed")])
def test_a_job_whose_worker_died_starts_again_but_not_for_ever(submit, broker, settings, attempts, state):
    broker.paused = True
    submit(save_one_row)
    Job.objects.update(state="running", attempts=attempts, heard_at=timezone.now() - 2 * settings.JOB_SILENCE)
    lifecycle.recover()
    broker.deliver()
    assert Job.objects.get().state == state


def test_a_worker_that_lost_its_job_saves_nothing(submit):
    def work(attempt):
        Job.objects.update(attempts=2)
        save_one_row(attempt)

    assert submit(work).state == "running"
    assert rows_saved() == 0
