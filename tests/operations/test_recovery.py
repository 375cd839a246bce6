"""Corners of the faults that need no server."""

import resource

import pytest
from celery.exceptions import SoftTimeLimitExceeded
from django.core.files.storage import default_storage
from kombu import Connection

from core.jobs import lifecycle
from core.models import Job
from projects.services.runs import start_run
from tests.builders import landfill_project


def test_the_file_broker_never_shows_half_a_message(settings, tmp_path):
    folders = {"data_folder_in": str(tmp_path)}
    connection = Connection(transport=settings.CELERY_BROKER_TRANSPORT, transport_options=folders)
    with connection, connection.SimpleQueue("short") as queue:
        usual = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000_000, usual[1]))
        try:
            with pytest.raises(OSError, match="cut short"):
                queue.put("x" * 10_000_000)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, usual)
        queue.put("whole")
        assert len(list(tmp_path.iterdir())) == 1
        assert queue.get_nowait().payload == "whole"


def test_the_file_broker_puts_back_what_a_stopping_worker_had_not_begun(settings, tmp_path):
    folders = {"data_folder_in": str(tmp_path)}
    connection = Connection(transport=settings.CELERY_BROKER_TRANSPORT, transport_options=folders)
    with connection.clone() as worker:
        queue = worker.SimpleQueue("short")
        queue.put("taken")
        queue.get_nowait()
        assert not list(tmp_path.iterdir())
    with connection, connection.SimpleQueue("short") as queue:
        message = queue.get_nowait()
        message.ack()
        assert message.payload == "taken"


def test_a_job_stops_blaming_a_broker_that_is_back(editor, broker):
    broker.down = broker.paused = True
    start_run(editor.actor, editor.add_project(landfill_project()))
    assert "cannot be reached" in Job.objects.get().step
    broker.down = False
    lifecycle.recover()
    assert Job.objects.get().step == "Waiting for a worker"


def test_the_time_limit_is_not_taken_for_a_fault_of_storage(editor, monkeypatch):
    def run_out_of_time(*_):
        raise SoftTimeLimitExceeded

    monkeypatch.setattr(default_storage, "save", run_out_of_time)
    start_run(editor.actor, editor.add_project(landfill_project()))
    assert "took longer than the limit" in Job.objects.get().problems[0]["message"]
