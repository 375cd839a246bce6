"""Ex post, against hand arithmetic."""

import pytest
from pytest import approx

from tests import log_builders as logs
from tests.builders import findings, refusal, run, value
from tests.farm_builders import ENGINE, FLARE, POTENTIAL_T, V12, V21, farm, herd, monitored_project, period
from tests.log_builders import V19_DENSITY, first_year

Y2010, Y2021 = ("2010-01-01", "2010-12-31"), ("2021-01-01", "2021-12-31")
CAP = 21 * POTENTIAL_T * 0.8
BASELINE, LEAK = 28 * POTENTIAL_T * 0.8 * 0.94, 28 * POTENTIAL_T * 0.1
COUNT = {"farm": "Farm", "animal": "market_swine", "year": 2021}
SHARED = {"id": "main", "kind": "shared_meter", "serves": ["flare", "engine"]}


def columns(calculation):
    year = first_year(calculation)
    return year.baseline_tco2e, year.project_tco2e, year.leakage_tco2e


def v21_year(methane_t=100, project=None, **records):
    return run(monitored_project(V21, period(*Y2021, methane_t, **records), **project or {}))


def total(device, **figures):
    return {"device": device, "start": Y2021[0], "end": Y2021[1]} | figures


def destroyed_nm3(methodology, devices, readings, **records):
    site = logs.site(
        devices,
        logs.period(logs.log(readings), **records),
        methodology=methodology,
        landfill=None,
        baseline=None,
        farms=[farm()],
    )
    return first_year(run(*site)).methane_destroyed_t / V19_DENSITY


@pytest.mark.parametrize(("methane_t", "baseline"), [(10, 210), (39.5, 829.5), (100, CAP + 13)])
def test_v12_caps_the_reductions_not_the_methane(methane_t, baseline):
    calculation = run(monitored_project(V12, period(*Y2010, methane_t, electricity_consumed_mwh=10)))
    assert columns(calculation) == approx((baseline, 13, 0))
    assert bool(findings(calculation, "capped")) == (methane_t == 100)


def test_v12_periods_of_one_year_share_its_cap():
    halves = period("2012-01-01", "2012-03-31", 100), period("2012-04-01", "2012-12-31", 100)
    results = run(monitored_project(V12, *halves)).result.monitoring_periods
    assert [result.years[0].reductions_tco2e for result in results] == approx(
        [CAP * 91 / 366, CAP * 275 / 366]
    )


@pytest.mark.parametrize(
    ("devices", "readings", "share"),
    [
        ([FLARE], logs.GOOD_FLARE | {"flare.flare_temperature": 500}, 0.45),
        ([FLARE], logs.GOOD_FLARE | {"flare.flare_temperature": 499}, 0),
        ([FLARE], logs.GOOD_FLARE | {"flare.flare_temperature": [None] + [900] * 59}, 0.45 * 59 / 60),
        ([logs.OPEN_FLARE], logs.GOOD_FLARE | {"flare.flame": 0}, 0.5),
        ([logs.OPEN_FLARE], logs.GOOD_FLARE | {"flare.flare_temperature": 20}, 0.5),
        ([logs.OPEN_FLARE], logs.GOOD_FLARE | {"flare.flame": 0, "flare.flare_temperature": 20}, 0),
        ([ENGINE], logs.GOOD_ENGINE | {"engine.running": [0] * 15 + [1] * 45}, 0.75),
        ([FLARE, ENGINE, SHARED], {"methane": 50, "main.flow": 600, "flare.flare_temperature": 900}, 0.9),
    ],
)
def test_v12_efficiencies(devices, readings, share):
    assert destroyed_nm3(V12, devices, readings) == approx(300 * share)


def test_v12_measured_flare():
    """The 2006 flaring tool's steps 1 to 6 leave 0.909 kg of 358 unburnt."""
    readings = logs.GOOD_FLARE | {
        "flare.flow": 1000,
        "flare.exhaust_oxygen": 0.1,
        "flare.exhaust_methane": 100,
    }
    assert destroyed_nm3(V12, [FLARE | {"efficiency": "measured"}], readings) == approx(500 * 0.997461)


@pytest.mark.parametrize(("methodology", "student_t"), [(V12, 4.302653), (V21, 2.919986)])
def test_sampled_methane_at_95_and_90_percent(methodology, student_t):
    samples = [{"date": logs.DAY, "methane": methane} for methane in (0.58, 0.6, 0.62)]
    found = destroyed_nm3(
        methodology, [ENGINE], {"engine.flow": 600, "engine.running": 1}, methane_samples=samples
    )
    assert found == approx(600 * (0.6 - student_t * 0.02 / 3**0.5))


def test_v21_default_methane():
    readings = {"engine.flow": 600, "engine.running": 1}
    assert destroyed_nm3(V21, [ENGINE], readings, default_methane=True) == approx(360)


@pytest.mark.parametrize(
    ("methane_t", "baseline", "project"), [(10, 280, 15.6), (100, BASELINE, LEAK + 15.6)]
)
def test_v21_the_binding_side_supplies_the_columns(methane_t, baseline, project):
    calculation = v21_year(
        methane_t, electricity_consumed_mwh=10, composting={"tco2e": 3, "source": "Invented"}
    )
    assert columns(calculation) == approx((baseline, project, 3))
    assert bool(findings(calculation, "capped")) == (methane_t == 100)
    assert findings(calculation, "herd_not_monitored")


def test_v21_herd_side_bears_flare_transport_and_storage():
    calculation = v21_year(
        totals=[total("flare", gas_nm3=100_000, methane_fraction=0.6, efficiency=0.9)],
        transport={"tco2e": 7, "source": "Invented"},
        stores=[{"name": "Pit", "interval_days": 2, "share": 1, "mcf": 0.5}],
    )
    storage = 28 * POTENTIAL_T * 0.5 * (1 - 0.93332668) / 2  # e^−0.069
    assert columns(calculation) == approx((BASELINE, LEAK + 6000 * V19_DENSITY * 28 + 7 + storage, 0))


def test_v21_monitored_herds_leave_the_plan_and_each_other_alone():
    periods = [
        period(
            "2021-01-01", "2021-06-30", 100, herds=[COUNT | {"head": 500, "weight_kg": 80}], days_operated=100
        ),
        period("2021-07-01", "2021-12-31", 100, herds=[COUNT | {"head": 700}]),
    ]
    farms = [farm(herd(head=None, animals_produced=2500, days_alive=146, weight_kg=50, default_weight_kg=50))]
    plan = {"flared_share": 0, "electricity_consumed_mwh": 0}
    calculation = run(monitored_project(V21, *periods, farms=farms, plan=plan))
    assert calculation.result.ex_ante.years[0].baseline_tco2e == approx(BASELINE)
    assert [
        monitored_period.years[0].reductions_tco2e
        for monitored_period in calculation.result.monitoring_periods
    ] == approx([(BASELINE - LEAK) * share for share in (0.5 * 1.6 * 100 / 365, 0.7 * 184 / 365)])
    assert not findings(calculation, "herd_not_monitored")


def test_v21_counts_repeated_animals_apart():
    counts = [COUNT | {"head": 0}, COUNT | {"animal": "market_swine #2", "head": 500}]
    calculation = v21_year(herds=counts, project={"farms": [farm(herd(), herd(b0=0.2))]})
    assert columns(calculation) == approx((BASELINE / 4, LEAK / 4, 0))


@pytest.mark.parametrize(
    ("counts", "solids_kg"),
    [([], 150_000 * 73 / 365), ([COUNT | {"manure_t": 50, "specific_vs": 0.6}], 30_000)],
)
def test_v21_measured_manure(counts, solids_kg):
    farms = [farm(herd(head=None, vs_kg_day=None, manure_t=200, specific_vs=0.75))]
    calculation = v21_year(herds=counts, days_operated=73, project={"farms": farms})
    assert columns(calculation)[0] == approx(28 * 0.00067 * 0.94 * 0.8 * 0.4 * solids_kg)


@pytest.mark.parametrize(("route", "efficiency"), [({}, 0.4), ({"efficiency": 0.35}, 0.35)])
def test_v21_methane_from_electricity(route, efficiency):
    calculation = v21_year(None, methane_from_electricity=route, electricity_generated_mwh=100)
    assert columns(calculation) == approx((100 * 3600 / (35.9 * efficiency) * 0.00067 * 28, 0, 0))
    assert first_year(calculation).type_i_tco2e == approx(40)
    assert not findings(calculation, "energy_exceeds_gas")


@pytest.mark.parametrize(("through_t", "produced_t"), [(30, 30), (5, 10)])
def test_tool14_takes_the_gas_at_the_outlet(through_t, produced_t):
    project = {"devices": [ENGINE, logs.TOTAL_METER]}
    project["digester__digestate"] = {"storage": "liquid", "digester_type": "conventional"}
    totals = [total("engine", methane_t=10), total("main", methane_t=through_t)]
    assert columns(v21_year(totals=totals, project=project)) == approx((280, 0, 0.2 * produced_t * 28))


@pytest.mark.parametrize(
    ("records", "key"),
    [
        ({"methane_from_electricity": {}, "electricity_generated_mwh": 1}, "methane_from_electricity"),
        ({"methane_from_electricity": {"efficiency": 0.04}}, "methane_from_electricity.efficiency"),
        ({"methane_from_electricity": {}, "totals": []}, "electricity_generated_mwh"),
        ({"days_operated": 366}, "days_operated"),
        ({"herds": [COUNT | {"head": 1}]}, "herds"),
        ({"herds": [COUNT, COUNT | {"animal": "sows", "head": 1}]}, "herds.0.head"),
    ],
)
def test_v21_refusals(records, key):
    project = monitored_project(V21, period(*Y2021, 10, **records), farms=[farm(herd(), herd(animal="sows"))])
    assert refusal(project).path == f"monitoring_periods.0.{key}"


@pytest.mark.parametrize(("methodology", "year"), [(V12, 2010), (V21, 2021)])
@pytest.mark.parametrize(("end", "limit"), [("12-31", 60_000), ("03-14", 12_000)])
def test_the_claim_stops_at_the_limit(methodology, year, end, limit):
    records = period(f"{year}-01-01", f"{year}-{end}", 5000, electricity_consumed_mwh=100)
    calculation = run(monitored_project(methodology, records, farms=[farm(herd(head=200_000))]))
    assert first_year(calculation).reductions_tco2e == approx(limit)
    assert limit - 1 <= first_year(calculation).reported.reductions <= limit
    assert [finding.severity for finding in findings(calculation, "small_scale_limit")] == ["warning"]
    assert value(calculation, "methane_credited_t", year, "period_1") < 5000


@pytest.mark.parametrize(("methodology", "days"), [(V12, Y2010), (V21, Y2021)])
def test_gas_into_a_pipeline_earns_nothing(methodology, days):
    pipeline = {"id": "pipe", "kind": "pipeline"}
    assert destroyed_nm3(methodology, [pipeline], {"pipe.flow": 600, "methane": 50}) == 0
    year = period(*days, 0) | {"totals": [total("pipe", start=days[0], end=days[1], methane_t=10)]}
    calculation = run(monitored_project(methodology, year, devices=[pipeline]))
    assert first_year(calculation).methane_destroyed_t == 0
    assert findings(calculation, "pipeline_not_credited")
