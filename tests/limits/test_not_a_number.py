"""NaN and infinity get in by no road."""

import json

import pytest
from django.urls import reverse

from calculations.errors import InputError
from calculations.schema.project import ProjectFile
from tests.builders import landfill_project
from tests.log_builders import FLARE, GOOD_FLARE, log, period
from tests.support.pages import page_of, submit, text
from tests.support.sites import Site, uploads

WORDS = ["NaN", "Infinity", "-Infinity", "1e999"]


@pytest.mark.parametrize("word", [*WORDS, "9" * 400, '"NaN"', '"inf"'], ids=lambda word: word[:10])
def test_in_a_file_or_a_request(editor, word):
    body = json.dumps(landfill_project(plan__electricity_consumed_mwh="?")).replace('"?"', word)
    for response in (
        editor.api.generic("POST", "/api/v1/calculate/", body, "application/json"),
        editor.api.generic("POST", "/api/v1/projects/", body, "application/json"),
        editor.api.post(
            "/api/v1/projects/import/", {"file": uploads({"a.json": body.encode()})}, "multipart"
        ),
    ):
        assert response.status_code == 400
        assert "number" in response.json()["error"]["message"]
    assert "number" in text(
        editor.client.post(reverse("import-project"), {"file": uploads({"a": body.encode()})})
    )


@pytest.mark.parametrize("word", WORDS)
def test_from_python(word):
    with pytest.raises(InputError, match=r"plan\.capture_efficiency"):
        ProjectFile.parse(landfill_project(plan__capture_efficiency=float(word)))


@pytest.mark.parametrize("word", [*WORDS, "inf%"])
def test_in_a_form(editor, scenario, word):
    page = submit(editor.client, page_of("step", scenario, "gas"), {"plan.capture_efficiency": word})
    assert page.status_code != 302
    assert f'value="{word}"' in page.text
    scenario.refresh_from_db()
    assert scenario.data["plan"]["capture_efficiency"] == 0.6


@pytest.mark.parametrize("word", WORDS)
def test_in_a_table(editor, scenario, word):
    table = uploads({"waste.csv": f"Year,Tonnes\n2000,5\n2001,{word}\n".encode()})
    response = editor.api.post(
        reverse("api:read-waste-table", args=[scenario.project_id]), {"file": table}, "multipart"
    )
    assert response.status_code == 400
    assert "row 3" in response.json()["error"]["message"]


def test_in_a_log_they_are_missing_readings_and_earn_nothing(editor):
    stored = Site(editor, landfill_project(devices=[FLARE], monitoring_periods=[period()]))
    hours = [cell for cell in [600, *WORDS, "inf"] for _ in range(60)]
    job = stored.import_log(log(GOOD_FLARE | {"flare.flow": hours}))
    assert "300" in " ".join(stored.api.get(job["result"]["log"]).json()["notes"])
    assert stored.destroyed_nm3() == pytest.approx(600 * 0.5 * 0.9)
