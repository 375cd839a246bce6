import pytest

from projects.services.runs import start_run
from tests.builders import changed, landfill_project
from tests.log_builders import FLARE, GOOD_FLARE, log
from tests.support.sites import Site

METER = {"id": "FT-1", "quantity": "flow", "device": "flare", "accuracy": 0.01}
JULY = {"start": "2010-07-01", "end": "2010-07-31", "electricity_consumed_mwh": 0}


@pytest.mark.parametrize(
    ("kind", "data", "change"),
    [
        ("devices", {"id": "grid", "kind": "pipeline"}, {"kind": "boiler"}),
        ("instruments", METER, {"accuracy": 0.02}),
        ("periods", JULY, {"methane_samples": [{"date": "2010-07-05", "methane": 0.5}]}),
    ],
)
def test_a_record_is_added_replaced_and_deleted(site, kind, data, change):
    run = site.calculate()
    created = site.api.post(site.endpoint(kind), {"data": data}).json()
    run.refresh_from_db()
    assert run.out_of_date
    address, body = (
        site.endpoint(f"{kind}/{created['id']}"),
        {"data": data | change, "revision": created["revision"]},
    )
    assert [site.api.put(address, body).status_code for _ in range(2)] == [200, 409]
    assert site.api.get(address).json()["data"] == data | change
    assert [site.api.delete(address).status_code for _ in range(2)] == [204, 404]


@pytest.mark.parametrize(
    ("kind", "data", "said"),
    [
        ("devices", {"id": "flare", "kind": "open_flare"}, "listed twice"),
        ("instruments", METER | {"accuracy": 0.2}, "data.accuracy: That is 20%"),
        ("instruments", METER | {"device": "torch"}, "no device 'torch'"),
        ("periods", JULY | {"start": "2010-06-30"}, "overlaps"),
        ("periods", JULY | {"end": "2015-01-01"}, "leaves the crediting period"),
        ("periods", JULY | {"logs": []}, "data.logs: Unknown key"),
    ],
)
def test_a_record_that_does_not_fit_is_refused(site, kind, data, said):
    before = site.api.get(site.endpoint(kind)).json()
    refused = site.api.post(site.endpoint(kind), {"data": data})
    assert refused.status_code == 400
    assert said in refused.json()["error"]["message"]
    assert site.api.get(site.endpoint(kind)).json() == before


def test_a_device_with_readings_stays_until_they_are_withdrawn(site):
    imported = site.import_log(log(GOOD_FLARE))["result"]["log"]
    flare = site.endpoint(f"devices/{site.project.devices.first().pk}")
    assert [site.api.delete(address).status_code for address in (flare, imported, flare)] == [400, 204, 204]


def test_a_scenario_that_would_strand_a_period_cannot_become_the_main_one(site):
    data = changed(site.scenario.data, crediting_period__end="2009-12-31")
    other = site.api.post(site.endpoint("scenarios"), {"name": "Short", "data": data}).json()
    refused = site.api.post(site.endpoint(f"scenarios/{other['id']}/make-main"))
    assert "leaves the crediting period" in refused.json()["error"]["message"]
    assert site.project.scenarios.get(is_main=True) == site.scenario


def test_a_forecast_holds_the_equipment_but_not_its_calibrations(editor):
    site = Site(editor, landfill_project(devices=[FLARE]))
    meter = site.api.post(site.endpoint("instruments"), {"data": METER}).json()
    forecast = start_run(editor.actor, site.scenario)
    assert [device["id"] for device in forecast.snapshot["devices"]] == ["flare"]
    assert forecast.snapshot["instruments"] == [METER]

    def is_outdated_by(change):
        address = site.endpoint(f"instruments/{meter['id']}")
        revision = site.api.get(address).json()["revision"]
        assert site.api.put(address, {"data": METER | change, "revision": revision}).status_code == 200
        forecast.refresh_from_db()
        return forecast.out_of_date

    assert not is_outdated_by({"calibrations": [{"date": "2010-01-01", "due": "2011-01-01"}]})
    assert is_outdated_by({"model": "Another"})
