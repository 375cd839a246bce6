"""No client's data goes from a checkout into the image."""

import re
import shutil

from tests.support.packages import copy_source
from tests.support.server import ROOT


def test_a_build_is_given_the_source_and_nothing_left_beside_it(tmp_path):
    checkout, source = tmp_path / "checkout", {"pyproject.toml", "core/models.py"}
    strays = {"backup-2026-01-01.zip", "b.zip.part", "dump.sql", ".env.old", "clients/log.csv", "core/b.zip"}
    for name in source | strays:
        (checkout / name).parent.mkdir(parents=True, exist_ok=True)
        (checkout / name).touch()
    shutil.copy(ROOT / ".dockerignore", checkout)
    given = copy_source(tmp_path, checkout)
    assert {str(path.relative_to(given)) for path in given.rglob("*") if path.is_file()} == source


def test_the_documented_backups_land_outside_the_checkout():
    targets = re.findall(r"(?:flarebook backup|' >) (\S+)", (ROOT / "docs/operations.md").read_text())
    assert len(targets) >= 3
    assert [target for target in targets if not target.startswith(("~/", "/"))] == []
