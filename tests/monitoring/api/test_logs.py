import pytest

from monitoring.models import LogImport
from tests.log_builders import GOOD_FLARE, log
from tests.support.sites import uploads

HOUR_NM3 = 600 * 0.5 * 0.9
MAPPING = log(GOOD_FLARE).mapping


def push(site, batch_id="hour-0", hour=0, **cells):
    rows = [{"time": f"2010-06-01T{hour:02}:{minute:02}:00"} | GOOD_FLARE | cells for minute in range(60)]
    return site.api.post(
        site.endpoint("logs/batches"), {"batch_id": batch_id, "mapping": MAPPING, "rows": rows}
    )


def test_a_file_is_uploaded_mapped_and_imported_once(site):
    simulated = log(GOOD_FLARE)
    received = site.api.post(
        site.endpoint("logs"), {"file": uploads({"a.csv": simulated.content})}, "multipart"
    )
    address = site.endpoint(f"logs/{received.json()['id']}")
    proposal = site.api.get(f"{address}proposal/").json()
    assert proposal["mapping"]["interval_minutes"] == 1
    assert {"stamp", "columns.flare.flow.unit"} <= set(proposal["questions"])
    assert site.api.post(f"{address}import/", {"mapping": proposal["mapping"]}).status_code == 400
    assert site.import_log(simulated)["id"] == site.import_log(simulated, "copy.csv")["id"]
    assert site.api.post(f"{address}import/", {"mapping": MAPPING | {"stamp": "end"}}).status_code == 409
    assert site.api.get(address).json()["rows"] == 60
    assert site.api.get(f"{address}original/").getvalue() == simulated.content
    site.api.delete(address)
    assert site.api.post(f"{address}import/", {"mapping": MAPPING}).status_code == 409


def test_a_missing_column_fails_the_job_and_is_named(site):
    simulated = log(GOOD_FLARE)
    simulated.header = simulated.header.replace("flare.flow", "FT-7")
    assert "flare.flow" in site.import_log(simulated)["problems"][0]["message"]
    assert LogImport.objects.get().state == "pending"


def test_a_batch_is_safe_to_send_again(site, broker):
    broker.paused = True
    waiting = [push(site).json()["id"] for _ in range(2)]
    broker.paused = False
    broker.deliver()
    assert waiting == [push(site).json()["id"]] * 2
    push(site, "hour-1", 1)
    assert site.destroyed_nm3() == pytest.approx(2 * HOUR_NM3)


def test_other_readings_under_the_same_batch_id_conflict_until_it_is_withdrawn(site):
    imported = site.job(push(site))["result"]["log"]
    assert push(site, methane=25).status_code == 409
    assert site.destroyed_nm3() == pytest.approx(HOUR_NM3)
    site.api.delete(imported)
    push(site, methane=25)
    assert site.destroyed_nm3() == pytest.approx(HOUR_NM3 / 2)


def test_a_failed_batch_may_be_corrected_under_its_id(site):
    assert site.job(push(site, time="yesterday"))["state"] == "failed"
    assert site.job(push(site))["state"] == "done"


@pytest.mark.parametrize(
    ("cells", "nm3"),
    [({"methane": None}, 0), ({"flare.flame": True}, HOUR_NM3), ({"flare.flow": 600.125}, 600.125 * 0.45)],
)
def test_pushed_values_mean_what_json_says(site, cells, nm3):
    assert site.job(push(site, **cells))["state"] == "done"
    assert site.destroyed_nm3() == pytest.approx(nm3)


def test_a_nested_value_is_refused_with_its_row(site):
    assert "Row 1, 'methane'" in push(site, methane=[50]).json()["error"]["message"]
    assert not LogImport.objects.exists()


@pytest.mark.parametrize(("by", "count"), [("hour", 720), ("day", 30), ("month", 1), ("year", 1)])
def test_totals_at_every_level(site, by, count):
    push(site)
    address = site.endpoint(f"runs/{site.calculate().pk}/totals")
    totals = site.api.get(address, {"by": by, "device": "flare", "period": 1}).json()
    assert totals["count"] == count
    first = totals["results"][0]
    assert (first["gas_nm3"], first["destroyed_nm3"], first["efficiency"]) == pytest.approx(
        (600, HOUR_NM3, 0.9)
    )
    assert site.api.get(address, {"by": by, "device": "torch"}).json()["results"] == []
    assert site.api.get(address, {"by": "week"}).status_code == 400
