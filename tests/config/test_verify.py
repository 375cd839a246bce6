"""`verify` on a submission with a simulated log, and on each way of spoiling one."""

import hashlib
import io
import json
import os
import subprocess
import sys
import zipfile

import pytest

from calculations.project_file import fingerprint
from calculations.submission.manifest import write_submission
from config.commands import verify
from tests.builders import landfill_project, run
from tests.log_builders import FLARE, GOOD_FLARE, log, period, site
from tests.support.server import MANAGE
from tests.support.sites import zipped

LOG = "log-1.csv"


@pytest.fixture(scope="module")
def frozen() -> bytes:
    project, files = site([FLARE], period(log(GOOD_FLARE, rows=1440)), plan=landfill_project()["plan"])
    calculation, target = run(project, files), io.BytesIO()
    snapshot = calculation.project.as_json()
    write_submission(
        target, calculation, snapshot, {"report.pdf": b"%PDF"}, files, by="a@example.com", at="2011"
    )
    return target.getvalue()


@pytest.fixture
def members(frozen) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(frozen)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def verified(tmp_path, capsys):
    """Takes a ZIP or its members. Gives the exit status and what was printed as faults."""

    def verified(content, *options):
        path = tmp_path / "submission.zip"
        if isinstance(content, bytes):
            path.write_bytes(content)
        else:
            with zipfile.ZipFile(path, "w") as archive:
                for name, data in content.items():
                    archive.writestr(name, data)
        status, printed = verify.run([str(path), *options]), capsys.readouterr()
        assert ("The submission holds." in printed.out) == (status == 0)
        return status, printed.err

    return verified


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def with_new_manifest(members, **keys):
    hashes = {name: sha256(content) for name, content in members.items() if name != "manifest.json"}
    return members | {
        "manifest.json": json.dumps(json.loads(members["manifest.json"]) | {"files": hashes} | keys)
    }


def with_one_byte_changed(members):
    return members | {LOG: members[LOG].replace(b",600,", b",900,", 1)}


def test_it_passes_with_no_database_and_no_django(frozen, tmp_path):
    (tmp_path / "s.zip").write_bytes(frozen)
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *MANAGE[1:], "verify", "s.zip"],
        cwd=tmp_path,
        env=os.environ | {"FLAREBOOK_DATA": str(tmp_path / "data")},
        capture_output=True,
        text=True,
        check=True,
    )
    # 7,200 Nm³ of methane × 0.9 × 0.0007168 t/Nm³ × 21.
    assert "2010-06-01 to 2010-06-01, total: 97 t CO2e holds." in done.stdout
    assert sha256(frozen) in done.stdout
    assert "django" not in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["s.zip"]


def test_it_may_be_unpacked_and_packed_again(members, verified):
    assert verified({f"submission/{name}": content for name, content in members.items()}) == (0, "")


def test_one_byte_of_a_log_changed_and_packed_again(members, verified):
    status, faults = verified(with_one_byte_changed(members))
    assert status == 1
    assert faults.startswith(f"{LOG} has been changed: its SHA-256 is") and "FAILED: 1 fault" in faults


def test_one_byte_of_a_log_flipped_in_place(frozen, verified):
    member, spoilt = zipfile.ZipFile(io.BytesIO(frozen)).getinfo(LOG), bytearray(frozen)
    spoilt[member.header_offset + member.compress_size // 2] ^= 1
    status, faults = verified(bytes(spoilt))
    assert status == 1 and faults.startswith(f"{LOG} has been changed or damaged")


@pytest.mark.parametrize("name", [LOG, "report.pdf", "result.json"])
def test_a_file_removed(members, verified, name):
    del members[name]
    status, faults = verified(members)
    assert status == 1 and faults.startswith(f"{name} has been removed")


def test_a_file_added(members, verified):
    status, faults = verified(members | {"extra.csv": b"1"})
    assert status == 1 and faults.startswith("extra.csv has been added")


def test_a_changed_log_with_the_manifest_rewritten(members, verified):
    members = with_one_byte_changed(members)
    status, faults = verified(with_new_manifest(members))
    assert status == 1 and "their fingerprint is no longer" in faults
    forged = fingerprint(json.loads(members["project.json"]), {LOG: sha256(members[LOG])})
    status, faults = verified(with_new_manifest(members, fingerprint=forged))
    assert status == 1 and "monitoring_periods.0.years.0.baseline_tco2e does not hold" in faults


@pytest.mark.parametrize("claimed", [98, 97.5, "98", None, 10**400], ids=lambda claimed: repr(claimed)[:6])
def test_a_changed_result_with_the_manifest_rewritten(members, verified, claimed):
    result = json.loads(members["result.json"])
    result["monitoring_periods"][0]["total"]["reductions"] = claimed
    status, faults = verified(with_new_manifest(members | {"result.json": json.dumps(result).encode()}))
    assert status == 1
    assert (
        faults.startswith("monitoring_periods.0.total.reductions does not hold") and "computed 97." in faults
    )


@pytest.mark.parametrize("name", ["result.json", "figures.json"])
@pytest.mark.parametrize("content", [b"{}", b"null"])
def test_an_emptied_record_does_not_pass(members, verified, name, content):
    assert verified(with_new_manifest(members | {name: content}))[0] == 1


def test_a_correction_is_named_apart_from_the_files_being_intact(members, tmp_path, capsys):
    snapshot, result = (json.loads(members[name]) for name in ("project.json", "result.json"))
    snapshot["landfill"]["decay_model"] = "monthly"
    snapshot["crediting_period"]["start"] = "2008-03-01"
    result["engine_version"] = "1.0.0"
    members |= {"project.json": json.dumps(snapshot).encode(), "result.json": json.dumps(result).encode()}
    members = with_new_manifest(members, fingerprint=fingerprint(snapshot, {LOG: sha256(members[LOG])}))
    (tmp_path / "s.zip").write_bytes(zipped(members))
    assert verify.run([str(tmp_path / "s.zip")]) == 1
    printed = capsys.readouterr()
    assert "The files are intact." in printed.out
    assert f"reported {result['ex_ante']['total']['reductions']:,} t CO2e" in printed.err
    assert "Correction “A part year is the sum of its months” (engine 1.1.0)" in printed.err


def test_the_senders_hash_shows_a_document_swapped_with_its_manifest(frozen, members, verified):
    assert verified(frozen, "--sha256", sha256(frozen).upper()) == (0, "")
    status, faults = verified(
        with_new_manifest(members | {"report.pdf": b"Other"}), "--sha256", sha256(frozen)
    )
    assert status == 1 and faults.startswith("This is not the ZIP that was frozen")


def test_what_is_no_submission_is_bad_input(frozen, members, verified, tmp_path, capsys):
    assert verified(b"Year,Tonnes") == (2, "submission.zip is not a ZIP file.\n")
    assert verified(frozen[:-100]) == (2, "submission.zip: the file is damaged or incomplete.\n")
    status, message = verified({"project.json": members["project.json"]})
    assert status == 2 and "not a frozen submission" in message
    assert verify.run([str(tmp_path / "absent.zip")]) == 2
    assert "absent.zip" in capsys.readouterr().err
