"""`serve`: the web server and its Celery workers on this machine, until Ctrl-C."""

import argparse
import multiprocessing
import os
import runpy
import signal
import socket
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.process import BaseProcess

from django.core.management import call_command
from django.db import connections

from config import startup

GRACE_SECONDS = 4
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def run(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="serve", description="Serve Flarebook on loopback, with its workers."
    )
    parser.add_argument("--port", type=int, default=8000)
    port = parser.parse_args(argv).port
    if os.name != "posix":
        print("`serve` does not run on Windows, which its web server does not support.", file=sys.stderr)
        return 1
    if not 0 < port < 2**16:
        parser.error("--port should be from 1 to 65535")
    if _is_listening(port):
        print(f"Port {port} is in use. Choose another with --port, or `make run PORT=8001`.", file=sys.stderr)
        return 1

    stop = threading.Event()
    for number in _STOP_SIGNALS:
        signal.signal(number, lambda *_: stop.set())
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    startup.load()
    call_command("migrate", verbosity=0)
    connections.close_all()
    if stop.is_set():
        return 0
    address = f"127.0.0.1:{port}"
    web = _start(["gunicorn", "--config=python:config.gunicorn", f"--bind={address}"])
    # Two workers, so that a long import never holds up a calculation or a PDF.
    workers = {queue: _start_worker(queue) for queue in ("short", "long")}
    try:
        while web.is_alive() and not stop.wait(0.1):
            if _is_listening(port):
                print(f"Flarebook is at http://{address}/ (Ctrl-C stops it)", flush=True)
                break
        while not stop.wait(1) and web.is_alive():
            for queue, worker in workers.items():
                if not worker.is_alive():
                    _kill_group(worker)
                    workers[queue] = _start_worker(queue)
    finally:
        _stop([web, *workers.values()])
    return 0 if stop.is_set() else 1


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def _start(command: list[str]) -> BaseProcess:
    """As `python -m`, but forked from this process, so that the application is loaded once for all."""
    process = multiprocessing.get_context("fork").Process(target=_become, args=[command])
    process.start()
    return process


def _become(command: list[str]) -> None:
    # Each in its own process group, so that its children can be stopped with it.
    os.setsid()
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    sys.argv = command
    runpy.run_module(command[0], run_name="__main__")


def _start_worker(queue: str) -> BaseProcess:
    concurrency = 2 if queue == "short" else 1
    options = [
        f"--queues={queue}",
        f"--hostname={queue}@%h",
        f"--concurrency={concurrency}",
        "--without-mingle",
        "--without-gossip",
    ]
    return _start(["celery", "--quiet", "--skip-checks", "--app=config.celery", "worker", *options])


def _stop(processes: list[BaseProcess]) -> None:
    """A job that is cut off starts again the next time."""
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + GRACE_SECONDS
    for process in processes:
        process.join(max(0, deadline - time.monotonic()))
        _kill_group(process)


def _kill_group(process: BaseProcess) -> None:
    assert process.pid
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.join()
