"""The commands of docker-compose.yml as plain processes, with no Docker."""

import os
import re
import shlex
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import yaml
from requests.adapters import HTTPAdapter

from tests.support.machine import free_port
from tests.support.server import ROOT, Session, inherited_environment

HOST = "flarebook.example.com"


def read_services(dot_env: dict[str, str]) -> dict:
    """With variables filled in by Compose's rules."""

    def fill(match: re.Match) -> str:
        name, rule, fallback = match.groups()
        assert rule != "?" or name in dot_env, f"{name}: {fallback}"
        return dot_env.get(name, fallback) if name else "$"

    text = (ROOT / "docker-compose.yml").read_text()
    return yaml.safe_load(re.sub(r"\$\$|\$\{(\w+):([?-])(.*?)}", fill, text))["services"]


class _HttpsProxy(HTTPAdapter):
    """Passes a request on as the proxy in front would."""

    def __init__(self, address: str):
        super().__init__()
        self.address = address

    def send(self, request, **options):
        passed = request.copy()
        passed.url = self.address + request.path_url
        passed.headers.update({"Host": HOST, "X-Forwarded-Proto": "https"})
        response = super().send(passed, **options)
        response.url = request.url
        return response


class Compose:
    """Each service has a data folder of its own, as on separate machines. `addresses` replace the containers'."""

    def __init__(self, folder: Path, commands: Path, dot_env: dict[str, str], **addresses: str):
        self.folder, self.dot_env, self.services = folder, dot_env, read_services(dot_env)
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.overrides = addresses | {
            "FLAREBOOK_BIND": f"127.0.0.1:{self.port}",
            "PATH": f"{commands}{os.pathsep}{os.environ['PATH']}",
        }
        self.processes: dict[str, subprocess.Popen] = {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for service in self.processes:
            self.kill(service)
            print(self.log(service))

    def _options(self, service: str) -> dict:
        environment = inherited_environment() | self.dot_env | self.services[service]["environment"]
        environment |= self.overrides | {"FLAREBOOK_DATA": str(self.folder / service), "PYTHONPATH": ""}
        return {"cwd": self.folder, "env": {name: str(value) for name, value in environment.items()}}

    def start(self, service: str) -> subprocess.Popen:
        command = shlex.split(self.services[service]["command"])
        with (self.folder / f"{service}.log").open("ab") as log:
            self.processes[service] = subprocess.Popen(
                command, stdout=log, stderr=log, start_new_session=True, **self._options(service)
            )
        return self.processes[service]

    def signal(self, service: str, number: int):
        os.killpg(self.processes[service].pid, number)

    def kill(self, service: str):
        if self.processes[service].returncode is None:
            with suppress(ProcessLookupError):
                self.signal(service, signal.SIGKILL)
            self.processes[service].wait()

    def run(self, service: str, *command: str) -> subprocess.CompletedProcess:
        """As `docker compose exec`."""
        return subprocess.run(command, capture_output=True, text=True, **self._options(service))

    def is_healthy(self, service: str) -> bool:
        form, *command = self.services[service]["healthcheck"]["test"]
        return self.run(service, *(["sh", "-c"] if form == "CMD-SHELL" else []), *command).returncode == 0

    def log(self, service: str) -> str:
        return (self.folder / f"{service}.log").read_text()

    def browser(self) -> Session:
        """Comes through the proxy."""
        session = Session(f"https://{HOST}")
        session.adapters.clear()
        session.mount(session.url, _HttpsProxy(self.url))
        session.headers["Origin"] = session.url
        return session
