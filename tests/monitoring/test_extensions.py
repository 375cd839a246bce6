import io
import json
import subprocess
import zipfile

from tests.log_builders import GOOD_ENGINE, GOOD_FLARE, log
from tests.support.server import MANAGE
from tests.support.sites import uploads


def test_an_export_gives_the_same_result_imported_and_on_the_command_line(site, tmp_path):
    meter = {"id": "FT", "quantity": "flow", "device": "flare", "accuracy": 0.02}
    calibrations = [{"date": "2009-01-01", "due": "2010-01-01"}]
    july = {"start": "2010-07-01", "end": "2010-07-31", "electricity_consumed_mwh": 3}
    site.api.post(site.endpoint("instruments"), {"data": meter | {"calibrations": calibrations}})
    site.api.post(site.endpoint("periods"), {"data": july})
    # Two files of one name, one of them in both periods, and one that is withdrawn.
    site.import_log(log(GOOD_FLARE, "2010-06-30 20:00", rows=600))
    site.import_log(log(GOOD_ENGINE))
    site.api.delete(site.import_log(log(GOOD_FLARE, "2010-06-10"))["result"]["log"])
    result = site.calculate().result
    assert all(period["methane"]["credited_t"] > 0 for period in result["monitoring_periods"])
    export = site.api.get(site.endpoint("export")).getvalue()

    copy = site.api.post("/api/v1/projects/import/", {"file": uploads({"project.zip": export})}, "multipart")
    job = site.job(site.api.post(f"/api/v1/projects/{copy.json()['id']}/runs/", {"kind": "ex_post"}))
    assert site.api.get(job["result"]["run"]).json()["result"] == result

    zipfile.ZipFile(io.BytesIO(export)).extractall(tmp_path)
    printed = subprocess.check_output([*MANAGE, "calculate", tmp_path / "project.json", "--json"])
    assert json.loads(printed) == result


def test_a_log_that_no_period_reaches_yet_travels_too(site):
    original = site.api.get(site.import_log(log(GOOD_FLARE, "2011-03-01"))["result"]["log"]).json()
    export = site.api.get(site.endpoint("export")).getvalue()
    copy = site.api.post("/api/v1/projects/import/", {"file": uploads({"project.zip": export})}, "multipart")
    (travelled,) = site.api.get(f"/api/v1/projects/{copy.json()['id']}/logs/").json()["results"]
    assert (travelled["state"], travelled["sha256"]) == ("imported", original["sha256"])
