"""Gas earns once, on its own device's evidence and within its own farm's cap."""

import pytest

from tests.builders import findings
from tests.calculations.claims.builders import PIGS_POTENTIAL_T, landfill, period_of, pig_farm, piggery, total
from tests.farm_builders import V12, V21
from tests.log_builders import EARLY_DENSITY, ENGINE, FLARE, GOOD_ENGINE, PIPELINE, first_year, log, period

TWO_FARMS = [pig_farm("North"), pig_farm("South")]


def test_one_flow_column_under_two_engines_earns_once():
    to_twin = {header: {"device": "twin"} for header in ("engine.flow", "engine.running")}
    logs = [log(GOOD_ENGINE, rows=24, interval=60, columns=columns) for columns in (None, to_twin)]
    calculation = landfill([ENGINE, ENGINE | {"id": "twin"}], period(*logs))
    assert first_year(calculation).methane_destroyed_t == pytest.approx(600 * 24 * 0.5 * EARLY_DENSITY)
    assert {finding.severity for finding in findings(calculation, "counted_twice")} == {"error"}


def test_a_thermocouple_that_could_be_either_flares_proves_neither():
    readings = {"flare.flow": 600, "twin.flow": 500, "methane": 50, "flare_temperature": 900}
    calculation = landfill([FLARE, FLARE | {"id": "twin"}], period(log(readings, rows=24, interval=60)))
    assert first_year(calculation).methane_destroyed_t == 0
    assert findings(calculation, "no_operation_evidence")


def test_a_meter_shared_with_an_unpaid_pipeline_earns_nothing():
    meter = {"id": "meter", "kind": "shared_meter", "serves": ["engine", "pipeline"]}
    year = period_of(total("meter", 2022, gas_nm3=6e5, methane_fraction=0.6, hours_run=8760))
    calculation = piggery(V21, [ENGINE, PIPELINE, meter], year)
    assert first_year(calculation).methane_destroyed_t == 0
    assert findings(calculation, "pipeline_not_credited")


def test_an_idle_farm_lends_no_room_under_its_cap():
    devices = [ENGINE | {"farm": "North"}, ENGINE | {"id": "idle", "farm": "South"}]
    calculation = piggery(V12, devices, period_of(total("engine", methane_t=600)), farms=TWO_FARMS)
    assert first_year(calculation).reductions_tco2e == pytest.approx(PIGS_POTENTIAL_T * 0.8 * 21)
    assert findings(calculation, "capped")


def test_farms_share_one_cap_where_no_device_names_its_farm():
    calculation = piggery(V12, [ENGINE], period_of(total("engine", methane_t=600)), farms=TWO_FARMS)
    assert first_year(calculation).reductions_tco2e == pytest.approx(600 * 21)
    assert findings(calculation, "cap_pooled")
