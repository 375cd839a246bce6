"""Long, fast and change-of-state logs earn the same imported, pushed, and calculated again from an export."""

import io
import zipfile

import pytest

from calculations.engine import calculate
from calculations.files import FolderFiles
from calculations.schema.project import ProjectFile
from tests.calculations.metering.test_row_shapes import SWINGING, fast, long, timed
from tests.log_builders import destroyed_nm3

GAS = {header: SWINGING[header] for header in ("engine.flow", "methane")}
STOP_AT_ONE = timed(
    {"engine.running": ["ON", "OFF"]}, [0, 3600], interval_minutes=None, stamp=None, events=True
)


def push(site, name, simulated, rows):
    cells = [dict(zip(simulated.header.split(","), row.split(","), strict=True)) for row in rows]
    batch = {"batch_id": name, "mapping": simulated.mapping, "rows": cells}
    job = site.job(site.api.post(site.endpoint("logs/batches"), batch))
    assert job["state"] == "done", job["problems"]


def test_imported_and_exported(site, tmp_path):
    site.import_log(long(fast(GAS)), "history.csv")
    changes = site.import_log(STOP_AT_ONE, "changes.csv")
    assert site.destroyed_nm3() == pytest.approx(45)
    page = site.client.get(site.page("log", changes["result"]["import_id"]))
    assert b"from changes of state" in page.content
    zipfile.ZipFile(io.BytesIO(site.api.get(site.endpoint("export")).getvalue())).extractall(tmp_path)
    project = ProjectFile.model_validate_json((tmp_path / "project.json").read_bytes())
    assert destroyed_nm3(calculate(project, FolderFiles(tmp_path))) == pytest.approx(45)


def test_batches_may_end_inside_a_minute_and_bring_one_change_each(site):
    gas = fast(GAS)
    for name, rows in {"early": gas.rows[:9], "late": gas.rows[9:]}.items():
        push(site, name, gas, rows)
    for n, row in enumerate(STOP_AT_ONE.rows):
        push(site, f"change-{n}", STOP_AT_ONE, [row])
    assert site.destroyed_nm3() == pytest.approx(45)
    assert not any(log.conflicts for log in site.project.log_imports.all())
