"""Devices and farms are renamed while in use."""

import io

import pytest

from calculations.account.renaming import Renaming
from calculations.methodologies.submitted_design import design_of
from calculations.schema.project import ProjectFile
from projects.selectors.frozen import fixed_by
from projects.selectors.projects import calculation_of, design_document, recompute_run
from projects.services.submissions import attach_evidence, justify
from tests import farm_builders as farms
from tests.log_builders import GOOD_FLARE, log
from tests.support.pages import page_of, text
from tests.support.sites import Site, rows

METER = {"id": "FT-1", "quantity": "flow", "device": "flare", "accuracy": 0.01}
EXCLUDED = {"start": "2010-06-01T00:00", "end": "2010-06-01T00:10", "device": "flare", "reason": "A test"}


def findings(run) -> dict[str, dict]:
    return {finding["id"]: finding for finding in run.result["findings"]}


def keep_as_frozen(site, run):
    fixed = fixed_by(run, calculation_of(run), site.project, run.created_at.date())
    type(site.project).objects.filter(pk=site.project.pk).update(**fixed)


@pytest.fixture
def used(site):
    site.api.post(site.endpoint("instruments"), {"data": METER})
    site.edit("period", site.project.periods.get(), rows("exclusions", EXCLUDED))
    site.import_log(log(GOOD_FLARE))
    return site


def test_every_reference_follows_a_device_and_no_figure_moves(used, editor, monkeypatch):
    justify(editor.actor, used.scenario, {"data_gap:monitoring_periods.0.logs:2010.flare": "A power cut"})
    attach_evidence(
        editor.actor, used.project, "a.pdf", io.BytesIO(b"%PDF"), {"parameter": "devices.flare.tests"}
    )
    before = used.calculate()
    stored = before.snapshot, before.result
    assert used.edit("device", used.project.devices.first(), {"id": "Torch 1"}).status_code == 302
    before.refresh_from_db()
    assert (before.snapshot, before.result) == stored
    assert not recompute_run(before).faults

    monkeypatch.setattr(
        "core.storage.stored_files.StoredFiles.readings", None
    )  # The Parquet copy still serves.
    after = used.calculate()
    assert "'flare'" not in str(after.snapshot)
    assert after.summary == before.summary
    assert after.reductions > 0
    assert (
        findings(after)["data_gap:monitoring_periods.0.logs:2010.Torch 1"]["justification"] == "A power cut"
    )
    assert used.project.evidences.get().path == "devices.Torch 1.tests"
    for run, name in ((before, "flare"), (after, "Torch 1")):
        assert "600" in text(
            used.client.get(page_of("explore", run), {"device": name, "at": "2010-06-01 00:00"})
        )


def test_two_devices_can_swap_names_through_the_api(used):
    before, (flare, engine) = used.destroyed_nm3(), used.project.devices.all()
    for device, name in ((flare, "x"), (engine, "flare"), (flare, "engine")):
        device.refresh_from_db()
        body = {"revision": device.revision, "data": device.data | {"id": name}}
        assert used.api.put(used.endpoint(f"devices/{device.pk}"), body).status_code == 200
    assert used.destroyed_nm3() == before


def test_a_name_that_is_taken_is_refused_and_nothing_follows(used):
    assert text(used.edit("device", used.project.devices.first(), {"id": "engine"}), "#id .fault")
    assert used.project.instruments.get().data["device"] == "flare"


def test_a_new_name_is_no_change_to_a_frozen_period_nor_the_cause_of_one(used):
    keep_as_frozen(used, used.calculate())
    used.edit("device", used.project.devices.first(), {"id": "torch"})
    assert not [name for name in findings(used.calculate()) if name.startswith("frozen_period_changed")]
    used.edit("period", used.project.periods.get(), {"electricity_consumed_mwh.2010": "1"})
    (changed,) = (
        found for name, found in findings(used.calculate()).items() if name.startswith("frozen_period")
    )
    assert "frozen: This period, Electricity consumed from 0 to 1." in changed["message"]


def test_a_farms_records_and_its_submitted_design_follow(editor):
    counted = [{"farm": "Farm", "animal": "market_swine", "year": 2021, "head": 900}]
    visits = [{"farm": "Farm", "date": "2021-03-01"}]
    total = {"device": "engine", "start": "2021-01-01", "end": "2021-12-31", "methane_t": 10}
    year = {"start": "2021-01-01", "end": "2021-12-31", "electricity_consumed_mwh": 0, "totals": [total]}
    periods = [year | {"herds": counted, "inspections": visits}]
    devices = [farms.ENGINE | {"farm": "Farm"}]
    site = Site(editor, farms.farm_project(farms.V21, devices=devices, monitoring_periods=periods))
    design = design_of(ProjectFile.parse(design_document(site.scenario)))
    site.project.submitted_forecast = {"submitted_on": "2020-01-01", "years": [], "design": design}
    site.project.save()
    before = site.calculate()
    assert site.edit("farm", site.project.farms.get(), {"name": "East"}).status_code == 302
    after = site.calculate()
    assert "'Farm'" not in str(after.snapshot)
    assert (after.summary, findings(after).keys()) == (before.summary, findings(before).keys())


@pytest.mark.parametrize(
    ("about", "now"),
    [
        ("b", "c"),
        ("2010.b", "2010.c"),
        ("2010.flow of b", "2010.flow of c"),
        ("2010.a.b", "2010.a.b"),
        ("ab", "ab"),
    ],
)
def test_an_answer_follows_its_own_device_alone(about, now):
    assert (
        Renaming("devices", "b", "c").in_finding_id(f"code:path:{about}", ["b", "a.b", "ab"])
        == f"code:path:{now}"
    )
