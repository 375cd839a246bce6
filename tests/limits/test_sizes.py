"""Past each limit comes a clear refusal, from a real server whose every process has a cap on memory."""

import http.client
import io
import json
import resource
import zipfile
from datetime import date, timedelta

import pytest
from openpyxl import Workbook

from calculations import limits
from tests import farm_builders
from tests.builders import V19, landfill_project
from tests.log_builders import FLARE, GOOD_FLARE, log
from tests.support.machine import program
from tests.support.server import MANAGE, Server

CAP_BYTES = 1000 * limits.MEGABYTE
CALCULATE = "/api/v1/calculate/"
THIRTY_YEARS = {"start": "2008-01-01", "end": "2037-12-31"}


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    command = [program("prlimit"), f"--data={CAP_BYTES}", *MANAGE]
    # Each thread's stack and buffers count towards the cap, so their number must not follow the cores.
    threads = {"POLARS_MAX_THREADS": "2", "OPENBLAS_NUM_THREADS": "1"}
    with Server(tmp_path_factory.mktemp("capped"), command, **threads) as server:
        assert resource.prlimit(server.process.pid, resource.RLIMIT_DATA) == (CAP_BYTES, CAP_BYTES)
        yield server
    assert "Traceback" not in server.log


@pytest.fixture(scope="module")
def api(capped):
    return capped.owner_api()


@pytest.fixture(scope="module")
def project(api):
    return f"/api/v1/projects/{api.post('/api/v1/projects/', json=landfill_project(devices=[FLARE])).json()['id']}/"


def refusal(response) -> str:
    assert response.status_code == 400, response.text[:500]
    assert len(response.content) < 20_000
    return response.json()["error"]["message"]


def import_problem(api, project, name, content) -> str:
    received = api.post(f"{project}logs/", files={"file": (name, content)}).json()
    job = api.finish(
        api.post(f"{project}logs/{received['id']}/import/", json={"mapping": log(GOOD_FLARE).mapping})
    )
    assert job["state"] == "failed"
    return job["problems"][0]["message"]


def with_filler(content: bytes, name: str, size: int, filler: bytes = b" ") -> bytes:
    """A ZIP with one more member, which unpacks to more than `size`."""
    block = filler * (limits.MEGABYTE // len(filler))
    with (
        zipfile.ZipFile(packed := io.BytesIO(content), "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(name, "w", force_zip64=True) as member,
    ):
        for _ in range(size // len(block) + 1):
            member.write(block)
    return packed.getvalue()


def workbook(**cells) -> bytes:
    book = Workbook()
    for place, value in ({"A1": "Year", "B1": "Tonnes", "A2": 2001, "B2": 5} | cells).items():
        book.active[place] = value
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_an_upload_is_refused_by_its_length_before_it_is_sent(capped, api):
    connection = http.client.HTTPConnection("127.0.0.1", capped.port, timeout=120)
    headers = {"Authorization": api.headers["Authorization"], "Content-Length": str(limits.UPLOAD_BYTES + 1)}
    connection.request("POST", "/api/v1/projects/import/", headers=headers)
    response = connection.getresponse()
    assert response.status == 413
    assert "1,024 MB" in json.load(response)["error"]["message"]
    connection.close()


def test_a_zip_that_unpacks_too_far(api, project):
    packed = with_filler(b"", "log.csv", limits.UNPACKED_ZIP_BYTES)
    assert "2,048 MB" in refusal(api.post("/api/v1/projects/import/", files={"file": ("a.zip", packed)}))
    assert "2,048 MB" in import_problem(api, project, "a.zip", packed)


def test_a_zip_of_too_many_files(api):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for n in range(limits.ZIP_MEMBERS + 1):
            archive.writestr(str(n), "")
    sent = {"file": ("a.zip", packed.getvalue())}
    assert "5,000 files" in refusal(api.post("/api/v1/projects/import/", files=sent))


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.csv", lambda: b"0" * (limits.TABLE_BYTES + 1), "20 MB"),
        ("a.csv", lambda: b"Year,Tonnes\n" + b"2001,1\n" * 2_000_000, "50,000 rows"),
        ("a.csv", lambda: b"Year," + b"1," * 5_000_000, "500 columns"),
        ("a.xlsx", lambda: workbook(XFD1048576=1), "50,000 rows"),
        ("a.xlsx", lambda: with_filler(workbook(), "xl/more.xml", limits.UNPACKED_TABLE_BYTES), "100 MB"),
        ("a.csv", lambda: b"Year,Tonnes\n2001,1\n2151,1\n", "1900 to 2150"),
    ],
)
def test_a_table_that_is_too_large(api, project, name, content, words):
    assert words in refusal(api.post(f"{project}landfill/read-table/", files={"file": (name, content())}))


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.xlsx", lambda: with_filler(workbook(), "xl/more.xml", limits.UNPACKED_XLSX_BYTES), "600 MB"),
        ("a.xlsx", lambda: workbook(XFD1048576=1), "500 columns"),
        ("a.zip", lambda: with_filler(b"", "a.csv", 200 * limits.MEGABYTE, b"1"), "a line is longer"),
    ],
)
def test_a_log_that_is_too_large(api, project, name, content, words):
    assert words in import_problem(api, project, name, content())


def test_a_log_of_too_many_rows(api, project):
    simulated = log(GOOD_FLARE, rows=1000)
    rows = "".join(f"{row}\n" for row in simulated.rows).encode()
    size = len(rows) * limits.LOG_ROWS // 1000
    packed = with_filler(b"", "a.csv", size, f"{simulated.header}\n".encode() + rows * 30)
    assert "6,000,000 rows" in import_problem(api, project, "a.zip", packed)


def test_a_batch_of_too_many_rows(api, project):
    batch = {"batch_id": "a", "mapping": log(GOOD_FLARE).mapping, "rows": [0] * 900_000}
    assert "More than 50,000" in refusal(api.post(f"{project}logs/batches/", json=batch))


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (lambda: b" " * (limits.JSON_BYTES + 1), "20 MB"),
        (lambda: b"[" * 17 + b"]" * 17, "16 levels"),
        (lambda: b"[" * 500_000, "16 levels"),
        (lambda: b"[" + b"{}," * 6_000_000 + b"{}]", "1,000,000 values"),
        (lambda: b"9" * 1_000_000, "digits"),
        (
            lambda: json.dumps(landfill_project(confirmations=[{}] * 490_000)),
            "keys are unknown, missing or wrong",
        ),
    ],
)
def test_json_that_is_too_large(api, body, words):
    assert words in refusal(api.post(CALCULATE, data=body(), headers={"Content-Type": "application/json"}))


def farms(count: int, herds: int = 2, **changes) -> dict:
    listed = [farm_builders.farm(*[farm_builders.herd()] * herds, name=f"Farm {n}") for n in range(count)]
    return farm_builders.farm_project(farms=listed, **changes)


def engines(count: int, records: dict | None = None, **changes) -> dict:
    return landfill_project(
        plan=None,
        crediting_period=THIRTY_YEARS,
        devices=[{"id": f"engine {n}", "kind": "engine"} for n in range(count)],
        monitoring_periods=[THIRTY_YEARS | {"electricity_consumed_mwh": 0} | (records or {})],
        **changes,
    )


def calibrated_daily() -> list[dict]:
    days = [date(2008, 1, 1) + timedelta(n) for n in range(10_000)]
    calibrations = [{"date": str(day), "due": str(day + timedelta(1))} for day in days]
    return [{"id": "a", "quantity": "flow", "accuracy": 0.01, "calibrations": calibrations}]


def two_centuries_of_months() -> dict:
    return landfill_project(
        V19,
        landfill__decay_model="monthly",
        landfill__closure_year=2100,
        landfill__waste_t=dict.fromkeys(map(str, range(1900, 2100)), 1000),
        uncertainty={"draws": limits.DRAWS},
    )


EXCLUSION = {"start": "2010-01-01T00:00", "end": "2011-01-01T00:00", "reason": "Invented"}


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (
            lambda: landfill_project(uncertainty={"draws": limits.DRAWS + 1}),
            "uncertainty.draws: Should be less",
        ),
        (lambda: landfill_project(crediting_period__end="2100-12-31"), "30 years at most"),
        (lambda: landfill_project(landfill__closure_year=10**9), "landfill.closure_year"),
        (lambda: farms(1000, uncertainty={"draws": limits.DRAWS}), "draws × herds × years"),
        (lambda: farms(500, 50, crediting_period=THIRTY_YEARS), "farms: Too many herds × years"),
        (two_centuries_of_months, "draws × waste types × years"),
        (lambda: engines(1, instruments=calibrated_daily()), "instruments × calibrations"),
        (lambda: engines(100, {"exclusions": [EXCLUSION] * 5000}), "records × devices"),
    ],
)
def test_a_calculation_that_is_too_long(api, document, words):
    assert words in refusal(api.post(CALCULATE, json=document()))


@pytest.mark.parametrize(
    "document",
    [
        lambda: landfill_project(V19, uncertainty={"draws": limits.DRAWS}),
        lambda: farms(200, uncertainty={"draws": 10_000}),
        lambda: engines(20),
    ],
)
def test_large_real_use_is_calculated_under_the_cap(api, document):
    response = api.post(CALCULATE, json=document())
    assert response.status_code == 200, response.text
