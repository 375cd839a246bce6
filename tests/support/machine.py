"""What tests need from the machine they run on."""

import shutil
import socket
import time

import pytest


def program(*names: str, path: str | None = None) -> str:
    """The first of these programs that is installed. Without any, the test is skipped."""
    for name in names:
        if found := shutil.which(name, path=path):
            return found
    pytest.skip(f"{names[0]} is not installed")


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_for(condition, what: str, seconds: float = 180):
    """The first true value of `condition()`. The limit only ends a hang; it is no measure of speed."""
    deadline, pause = time.monotonic() + seconds, 0.05
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(pause)
        # Asking a server takes time from the work that is waited for.
        pause = min(1.5 * pause, 0.3)
    return value
