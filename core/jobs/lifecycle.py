"""A job is a row. Messages only nudge a worker to look at it, so they may be lost or delivered twice."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Literal
from uuid import UUID

from celery.exceptions import SoftTimeLimitExceeded
from django.conf import settings
from django.db import DatabaseError, connection, transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from calculations.errors import InputError, Problem
from core import logging as ids
from core.accounts.access import Actor
from core.errors import StorageError
from core.idempotency_keys import forget_expired_keys
from core.jobs.celery_app import app
from core.models import Job
from core.storage.full_disk import DISK_IS_FULL, is_full_disk, staying_readable
from core.storage.leftovers import leaving_no_files, sweep

log = logging.getLogger("flarebook")
State = Job.State
MOST_ATTEMPTS = 3
LONGEST_WAIT = timedelta(hours=24)
_SWEEP_EVERY = timedelta(hours=1)
_WAITING = "Waiting for a worker"
_NO_BROKER = "The job queue cannot be reached. This job is saved, and starts when it is back."


class _SupersededError(Exception):
    """The job was given to another worker, or deleted."""


@dataclass
class Attempt:
    """One worker's hold on a job."""

    job: Job

    @property
    def row(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, state=State.RUNNING, attempts=self.job.attempts)

    def report(self, percent: float, step: str) -> None:
        if not self.row.update(progress=int(percent), step=step[:300], heard_at=timezone.now()):
            raise _SupersededError

    @contextmanager
    def finishing(self, **result: Any) -> Iterator[None]:
        """Save the outcome inside this block. It commits with the job's end, and only once."""
        with transaction.atomic():
            if not self.row.update(state=State.DONE, progress=100, step="", result=result):
                raise _SupersededError
            yield

    def finish(self, **result: Any) -> None:
        with self.finishing(**result):
            pass


Handler = Callable[[Attempt], None]
_KINDS: dict[str, tuple[Handler, str]] = {}
_LISTENERS: list[Callable[[Job], None]] = []


def handler(kind: str, queue: Literal["short", "long"]) -> Callable[[Handler], Handler]:
    def register(function: Handler) -> Handler:
        _KINDS[kind] = function, queue
        return function

    return register


def when_a_job_ends(listener: Callable[[Job], None]) -> Callable[[Job], None]:
    """The worker calls it after each job, done or failed."""
    _LISTENERS.append(listener)
    return listener


def submit(
    actor: Actor, kind: str, title: str, project_id: UUID, after: Job | None = None, **payload: Any
) -> Job:
    """With `after`, it starts only once that job is over."""
    if after and after.is_open:
        payload["after"] = str(after.pk)
    job = new_job(actor, kind, title, project_id, **payload)
    job.save()
    send_after_commit(job)
    return job


def new_job(actor: Actor, kind: str, title: str, project_id: UUID, **payload: Any) -> Job:
    """Unsaved."""
    return Job(
        organisation=actor.organisation,
        project_id=project_id,
        kind=kind,
        title=title[:300],
        payload=payload | {"channel": actor.channel},
        step=_WAITING,
        request_id=ids.request_id.get(),
        created_by=actor.email,
    )


def send_after_commit(job: Job) -> None:
    # The job is saved whatever happens here, and the watch sends it again.
    transaction.on_commit(lambda: _send(job), robust=True)


def _send(job: Job) -> bool:
    queued = Job.objects.filter(pk=job.pk, state=State.QUEUED)
    try:
        run_job.apply_async([str(job.pk)], queue=_KINDS[job.kind][1])
    except Exception as error:  # Each broker has its own kinds.
        with ids.tagged(job.request_id, str(job.pk)):
            log.warning("The broker did not take %s: %s", job.kind, error)
        queued.update(sent_at=None, step=_NO_BROKER)
        return False
    queued.update(sent_at=timezone.now(), step=_WAITING if job.step == _NO_BROKER else F("step"))
    return True


@app.task(name="flarebook.run_job")
def run_job(job_id: str) -> None:
    """Work on a job, unless it is taken or over."""
    if _waits_its_turn(job_id):
        return
    with transaction.atomic():
        started = {"state": State.RUNNING, "heard_at": timezone.now(), "progress": 0, "step": "Starting"}
        if not Job.objects.filter(pk=job_id, state=State.QUEUED).update(
            attempts=F("attempts") + 1, **started
        ):
            with ids.tagged("-", job_id):
                log.info("Ignored a message: the job is taken or over")
            return
        attempt = Attempt(Job.objects.get(pk=job_id))
    with ids.tagged(attempt.job.request_id, job_id), _heartbeat(attempt):
        log.info("Started %s, attempt %d", attempt.job.kind, attempt.job.attempts)
        try:
            with leaving_no_files():
                _KINDS[attempt.job.kind][0](attempt)
            log.info("Finished %s", attempt.job.kind)
        except _SupersededError:
            log.warning("Dropped %s: it is no longer this worker's", attempt.job.kind)
        except InputError as error:
            _fail(attempt.row, *error.problems)
        except StorageError as error:
            _fail(attempt.row, Problem("", str(error)))
        except SoftTimeLimitExceeded:
            _fail(attempt.row, Problem("", "This took longer than the limit allows and was stopped."))
        except MemoryError:
            log.error("%s ran out of memory", attempt.job.kind)
            _fail(
                attempt.row,
                Problem("", "The worker has too little memory for this. Try it in smaller parts."),
            )
        except Exception as error:
            log.exception("%s failed", attempt.job.kind)
            unexpected = f"This failed for a reason on our side. The log has it under job {job_id}."
            _fail(attempt.row, Problem("", DISK_IS_FULL if is_full_disk(error) else unexpected))
        _follow_up(attempt.job)


def _waits_its_turn(job_id: str) -> bool:
    after = Job.objects.filter(pk=job_id).values_list("payload__after", flat=True).first()
    return after is not None and Job.objects.filter(pk=after, state__in=Job.OPEN).exists()


def _follow_up(job: Job) -> None:
    waiting = Job.objects.filter(project_id=job.project_id, state=State.QUEUED, payload__after=str(job.pk))
    for follower in waiting.order_by("created_at"):
        _send(follower)
    for listener in _LISTENERS:
        listener(job)


def _fail(jobs: QuerySet[Job], *problems: Problem) -> None:
    jobs.update(state=State.FAILED, step="", problems=[problem._asdict() for problem in problems])


@contextmanager
def _heartbeat(attempt: Attempt) -> Iterator[None]:
    over = threading.Event()

    def beat() -> None:
        while not over.wait(settings.JOB_SILENCE.total_seconds() / 6):
            try:
                attempt.row.update(heard_at=timezone.now())
            except DatabaseError:
                log.warning("A heartbeat was missed", exc_info=True)
            finally:
                connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        over.set()


def recover() -> None:
    """Requeue jobs whose worker died, send again what a broker may have lost, and end what cannot finish."""
    now = timezone.now()
    silent = Job.objects.filter(state=State.RUNNING, heard_at__lt=now - settings.JOB_SILENCE)
    stopped = Problem("", f"The worker stopped {MOST_ATTEMPTS} times while on this job. Nothing was saved.")
    _fail(silent.filter(attempts__gte=MOST_ATTEMPTS), stopped)
    silent.update(state=State.QUEUED, sent_at=None, progress=0, step="The worker stopped. Starting again.")
    queued = Job.objects.filter(state=State.QUEUED)
    _fail(
        queued.filter(created_at__lt=now - LONGEST_WAIT), Problem("", "No worker took this job within a day.")
    )
    for job in queued.filter(Q(sent_at=None) | Q(sent_at__lt=now - settings.JOB_SILENCE)).order_by(
        "created_at"
    )[:100]:
        if not _send(job):
            break


def keep_watch() -> None:
    """Recover jobs, and sweep up after them, for as long as this process lives."""
    for check, subject in ((sweep, "Unused files"), (forget_expired_keys, "Idempotency keys")):
        threading.Thread(target=_repeat, args=(check, _SWEEP_EVERY, subject), daemon=True).start()
    with staying_readable():
        _repeat(recover, settings.JOB_SILENCE / 6, "Stalled jobs")


def _repeat(check: Callable[[], object], pause: timedelta, subject: str) -> None:
    while True:
        try:
            check()
        except Exception:
            log.exception("%s could not be checked", subject)
        finally:
            connection.close()
        time.sleep(pause.total_seconds())
