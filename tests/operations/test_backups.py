"""A backup of a running server goes from SQLite to PostgreSQL with S3, and from there back to SQLite."""

import json
import stat
import zipfile
from io import StringIO
from pathlib import Path
from uuid import uuid4

import psycopg
import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command

from core.models import Organisation, StoredFile
from projects.services.runs import start_run
from tests.builders import landfill_project
from tests.support.phones import Phone, give_code, give_password
from tests.support.remote_site import RemoteSite
from tests.support.s3 import S3Server
from tests.support.server import Server
from tests.support.sites import zipped


def said(installation: Server, *arguments) -> str:
    done = installation.run(*arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout


def members(path) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def contents(path) -> dict:
    """Rows are parsed, because PostgreSQL keeps the keys of jobs and changes in an order of its own."""
    return {
        name: list(map(json.loads, content.splitlines())) if name.startswith("tables/") else content
        for name, content in members(path).items()
    }


def test_restored_runs_and_submissions_verify(own_server, database_url, tmp_path_factory, tmp_path):
    server = own_server
    first, second = tmp_path / "first.zip", tmp_path / "second.zip"
    api = server.owner_api()
    api.wait_for_examples()
    site = RemoteSite(api)
    evidence = {"files": {"file": ("weights.txt", b"Invented")}, "data": {"parameter": "landfill.waste_t"}}
    api.post(f"{site.path}evidence/", **evidence).raise_for_status()
    api.result(site.start_import(site.upload()))
    monitored = site.check_log_counts_once()
    api.result(api.post(f"{site.path}submissions/", json={"run": monitored["run_id"]}))
    with server.database() as writer:
        (runs,) = writer.execute("SELECT count(*) FROM projects_run").fetchone()
        # A backup that needed the write lock would keep every user from saving.
        writer.execute("BEGIN IMMEDIATE")
        counts = said(server, "backup", first).removeprefix("Backed up ").partition(" to ")[0]
    assert stat.S_IMODE(first.stat().st_mode) == 0o600
    server.stop()
    assert runs >= 5  # The examples' three forecasts and monitoring run, and the site's.
    all_hold = f"All {runs + 1} runs and submissions hold.\n"

    with S3Server() as s3:
        s3.make_bucket()
        moved = Server(tmp_path_factory.mktemp("postgresql"), DATABASE_URL=database_url, **s3.environment)
        assert said(moved, "restore", first) == f"Restored {counts}.\n"
        assert said(moved, "verify_runs") == all_hold
        said(moved, "backup", second)
        assert contents(second) == contents(first)
    with psycopg.connect(database_url) as database:
        next_id = "nextval(pg_get_serial_sequence('projects_wastedisposal', 'id'))"
        assert database.execute(f"SELECT {next_id} > max(id) FROM projects_wastedisposal").fetchone() == (
            True,
        )

    back = Server(tmp_path_factory.mktemp("sqlite"))
    assert said(back, "restore", second) == f"Restored {counts}.\n"
    assert said(back, "verify_runs") == all_hold


@pytest.fixture
def backup(editor, tmp_path):
    """Of one calculated project, which is still there."""
    start_run(editor.actor, editor.add_project(landfill_project()))
    call_command("backup", tmp_path / "backup.zip", stdout=StringIO())
    return tmp_path / "backup.zip"


def test_a_database_in_use_is_not_overwritten(backup):
    with pytest.raises(CommandError, match="This database is in use"):
        call_command("restore", backup)


def test_two_factor_sign_in_is_restored(owner, tmp_path):
    phone = Phone(owner)
    spent = phone.recovery_codes[-1]
    phone.signed_in().post("/members/two-factor/", {"require": ""})
    call_command("backup", tmp_path / "backup.zip", stdout=StringIO())
    call_command("flush", interactive=False)
    call_command("restore", tmp_path / "backup.zip", stdout=StringIO())
    assert Organisation.objects.get().requires_two_factor
    answers = [
        give_code(give_password(owner), code) for code in (phone.code(), phone.recovery_codes[0], spent)
    ]
    assert [answer.status_code for answer in answers] == [302, 302, 200]


def test_a_backup_from_before_two_factor_sign_in_restores(tmp_path):
    tables = ("user", "membership", "invitation", "apitoken", "storedfile", "job", "change")
    organisation = {"id": str(uuid4()), "created_at": "2026-01-01 00:00:00+00:00", "name": "Earlier"}
    earlier = {f"tables/core.{table}.jsonl": "" for table in tables} | {
        "backup.json": json.dumps({"format": 1, "migrations": {"core": "0001_initial"}}),
        "tables/core.organisation.jsonl": json.dumps(organisation),
    }
    (tmp_path / "earlier.zip").write_bytes(zipped(earlier))
    (tmp_path / "data").mkdir()
    installation = Server(tmp_path / "data")
    said(installation, "restore", tmp_path / "earlier.zip")
    with installation.database() as database:
        assert database.execute("SELECT name, requires_two_factor FROM core_organisation").fetchall() == [
            ("Earlier", 0)
        ]
        assert database.execute("SELECT * FROM otp_totp_totpdevice").fetchall() == []


def cut_short(path):
    return path.read_bytes()[:-500]


def with_a_changed_file(path):
    return zipped(
        {name: b"x" if name.startswith("files/") else content for name, content in members(path).items()}
    )


def without_a_table(path):
    return zipped(
        {name: content for name, content in members(path).items() if name != "tables/projects.run.jsonl"}
    )


def from_a_later_release(path):
    return zipped(
        members(path) | {"backup.json": json.dumps({"format": 1, "migrations": {"core": "9999_later"}})}
    )


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (cut_short, "is no whole Flarebook backup"),
        (with_a_changed_file, "is damaged in the backup"),
        (without_a_table, "is no whole Flarebook backup"),
        (from_a_later_release, "Upgrade Flarebook first"),
    ],
)
def test_a_bad_backup_restores_no_row(backup, spoil, message):
    backup.write_bytes(spoil(backup))
    call_command("flush", interactive=False)
    with pytest.raises(CommandError, match=message):
        call_command("restore", backup)
    assert not Organisation.objects.exists()


@pytest.mark.parametrize(
    ("content", "by_backup", "by_verify"),
    [
        (b"changed", "is damaged", "has been changed in storage"),
        (None, "could not be read", "could not be read"),
    ],
)
def test_a_spoilt_file_is_found_and_the_earlier_backup_stays(backup, content, by_backup, by_verify):
    earlier, stored = backup.read_bytes(), Path(default_storage.path(StoredFile.objects.get().location))
    stored.write_bytes(content) if content else stored.unlink()
    with pytest.raises(CommandError, match=f"No backup was made: .*{by_backup}"):
        call_command("backup", backup)
    assert (backup.read_bytes(), list(backup.parent.iterdir())) == (earlier, [backup])
    with pytest.raises(CommandError, match="1 of 1 runs and submissions do not hold"):
        call_command("verify_runs", stderr=(faults := StringIO()))
    assert by_verify in faults.getvalue()
