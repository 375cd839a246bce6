"""A `manage.py serve` on loopback, for the benchmarks that need the running product."""

import os
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from benchmarks.measuring import ROOT

_NOT_INHERITED = ("DATABASE_URL", "REDIS_URL", "S3_", "FLAREBOOK_", "DJANGO_")


@contextmanager
def serving(**services: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Its port and environment: a scratch folder and these `services`, whatever the caller's environment names."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(_NOT_INHERITED)}
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, str(ROOT / "manage.py"), "serve", f"--port={port}"]
    with tempfile.TemporaryDirectory() as folder:
        environment = (
            inherited | {"FLAREBOOK_DATA": folder, "DJANGO_SETTINGS_MODULE": "config.settings"} | services
        )
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as server:
            try:
                assert server.stdout
                if str(port).encode() not in server.stdout.readline():
                    raise RuntimeError("The server did not start.")
                yield port, environment
            finally:
                server.terminate()
