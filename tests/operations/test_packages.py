"""Flarebook installed by pip and used far from the checkout."""

import json
import subprocess
import zipfile

import pytest

from calculations.files import NoFiles
from calculations.submission.manifest import write_submission
from tests.builders import landfill_project, run
from tests.support.machine import program
from tests.support.packages import copy_source, install
from tests.support.pages import html
from tests.support.pdf import pdf_text
from tests.support.server import ROOT, Server, Session

PACKAGES = ("calculations", "config", "core", "monitoring", "projects", "static", "templates")


@pytest.fixture(scope="module")
def git_commands(tmp_path_factory):
    """From a repository of the files as they are now, committed or not."""
    source = copy_source(tmp_path_factory.mktemp("repository"))
    git = [program("git"), "-c", "user.name=Tests", "-c", "user.email=tests@example.com"]
    for command in (
        ["init", "--quiet"],
        ["add", "."],
        ["commit", "--quiet", "--no-gpg-sign", "--message=All"],
    ):
        subprocess.run([*git, *command], cwd=source, check=True)
    return install(f"git+{source.as_uri()}", tmp_path_factory.mktemp("installed"))


@pytest.fixture(params=["wheel_commands", "git_commands"])
def installed(request, tmp_path):
    commands = request.getfixturevalue(request.param)
    installed = Server(tmp_path, [commands / "flarebook"], PYTHONPATH="", HOME=str(tmp_path))
    del installed.environment["FLAREBOOK_DATA"]
    where = "import config, sys; print(config.__file__, *sys.path, sep='\\n')"
    used, *searched = subprocess.check_output(
        [commands / "python", "-c", where], cwd=tmp_path, env=installed.environment, text=True
    ).splitlines()
    assert used.startswith(str(commands.parent))
    assert str(ROOT) not in searched
    return installed


def test_the_wheel_holds_every_file_of_the_product_and_no_other(wheel):
    source = wheel.parent / "source"
    files = [path for package in PACKAGES for path in (source / package).rglob("*") if path.is_file()]
    with zipfile.ZipFile(wheel) as archive:
        held = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert held == {path.relative_to(source).as_posix() for path in files}


def test_serve(installed):
    with installed, Session(installed.url) as visitor:
        page = html(visitor.get("/"))
        assert page.select_one("input[name=organisation]")
        assets = [tag.get("href") or tag["src"] for tag in page.select("link[href], script[src]")]
        assert "/static/css/base.css" in assets
        assert {visitor.get(asset, allow_redirects=False).status_code for asset in assets} == {200}
        installed.owner_api().wait_for_examples()
    assert (installed.folder / ".flarebook" / "flarebook.sqlite3").exists()
    assert installed.complaints == []


def test_calculate(installed, tmp_path):
    (tmp_path / "project.json").write_text(json.dumps(landfill_project()))
    expected = run(landfill_project()).result.as_json()
    calculated = installed.run("calculate", "project.json", "--json", "--pdf", "pdd.pdf")
    assert (calculated.stderr, json.loads(calculated.stdout)) == ("", expected)
    assert f"{expected['ex_ante']['total']['reductions']:,}" in pdf_text((tmp_path / "pdd.pdf").read_bytes())


def test_verify(installed, tmp_path):
    calculation = run(landfill_project())
    with (tmp_path / "submission.zip").open("w+b") as file:
        snapshot = calculation.project.as_json()
        write_submission(
            file, calculation, snapshot, {}, NoFiles(), by="tests@example.com", at="2020-01-01T00:00:00"
        )
    verified = installed.run("verify", "submission.zip")
    assert (verified.returncode, verified.stdout.splitlines()[-1]) == (0, "The submission holds."), (
        verified.stderr
    )
