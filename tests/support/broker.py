"""Stands in for the message broker, so that jobs run in the test's process through the real `run_job`."""

import pytest

from core.jobs import lifecycle


class Broker:
    """Runs each job as it is sent. While `paused` it keeps them for `deliver`; while `down` it refuses them."""

    def __init__(self):
        self.paused = self.down = False
        self.waiting = []

    def send(self, arguments, queue):
        if self.down:
            raise ConnectionError("The test's broker is down.")
        self.waiting.append(arguments[0])
        if not self.paused:
            self.deliver()

    def deliver(self):
        while self.waiting:
            lifecycle.run_job(self.waiting.pop(0))


@pytest.fixture
def broker(transactional_db, monkeypatch):
    broker = Broker()
    monkeypatch.setattr(lifecycle.run_job, "apply_async", broker.send)
    return broker
