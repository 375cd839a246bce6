"""PostgreSQL and Redis: private ones on free loopback ports, unless TEST_DATABASE_URL or TEST_REDIS_URL names one."""

import os
import secrets
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest

from tests.support.machine import free_port, is_listening, program, wait_for


class RedisServer:
    """Keeps nothing on disk, so `stop` and `start` lose its messages."""

    def __init__(self, folder: Path):
        self.folder, self.port, self.password = folder, free_port(), secrets.token_hex()
        self.url = f"redis://:{self.password}@127.0.0.1:{self.port}/0"

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", "", "--logfile", "redis.log"]
        options += ["--requirepass", self.password]
        self.process = subprocess.Popen([program("redis-server"), *options], cwd=self.folder)
        wait_for(lambda: is_listening(self.port), "Redis")

    def stop(self):
        self.process.terminate()
        self.process.wait()


@pytest.fixture
def redis_server(tmp_path_factory):
    with RedisServer(tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture
def redis_url(request):
    return os.environ.get("TEST_REDIS_URL") or request.getfixturevalue("redis_server").url


@contextmanager
def _private_postgresql():
    # Debian keeps the server's programs off the PATH.
    folders = [os.environ["PATH"], *map(str, Path("/usr/lib/postgresql").glob("*/bin"))]
    pg_ctl = program("pg_ctl", path=os.pathsep.join(folders))
    # PostgreSQL refuses to run as root.
    user = "nobody" if os.geteuid() == 0 else None
    port, password = free_port(), secrets.token_hex()
    with tempfile.TemporaryDirectory(prefix="flarebook-postgresql-") as folder:
        Path(folder, "password").write_text(password)
        if user:
            shutil.chown(folder, user)

        def control(*arguments):
            subprocess.run([pg_ctl, "--silent", "-D", "data", *arguments], cwd=folder, user=user, check=True)

        control("init", "-o", "-U tests --pwfile=password -A scram-sha-256 -E UTF8 --no-locale --no-sync")
        control("start", "-l", "log", "-o", f"-h 127.0.0.1 -p {port} -k '' -F")
        try:
            yield f"postgres://tests:{password}@127.0.0.1:{port}/postgres"
        finally:
            control("stop", "--mode=immediate")


@pytest.fixture(scope="session")
def postgresql():
    """The address of a server on which the tests may create databases."""
    if url := os.environ.get("TEST_DATABASE_URL"):
        yield url
    else:
        with _private_postgresql() as url:
            yield url


@contextmanager
def empty_database(postgresql: str):
    """Its address. It is dropped afterwards."""
    name = f"flarebook_test_{secrets.token_hex(6)}"
    with psycopg.connect(postgresql, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(postgresql)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def database_url(postgresql):
    with empty_database(postgresql) as url:
        yield url


@contextmanager
def database_closed(postgresql: str, url: str):
    """Cut every connection to one database and refuse new ones, leaving the server to other tests."""
    name = urlsplit(url).path[1:]
    with psycopg.connect(postgresql, autocommit=True) as connection:
        connection.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        connection.execute(
            "SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = %s", [name]
        )
        try:
            yield
        finally:
            connection.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
