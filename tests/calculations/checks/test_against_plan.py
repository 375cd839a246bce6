import pytest

from tests.builders import ACM0001_VERSIONS, V19, changed, findings, landfill_project, run
from tests.farm_builders import ENGINE, V12, V21, farm, farm_project, herd, period

DIESEL, GASOLINE = {"fuel": "diesel", "tonnes": 40}, {"fuel": "gasoline", "tonnes": 2}
STATED = {"tco2e": 12, "source": "Invented"}
ENGINES = {"efficiency": 0.38, "capacity_mw": 1, "operating_hours": 4000, "own_use_share": 0}


def monitored(methodology, plan, end="12-31", farms=None, **records):
    project = landfill_project(methodology) if methodology in ACM0001_VERSIONS else farm_project(methodology)
    year = int(project["crediting_period"]["start"][:4]) + 1
    periods = [period(f"{year}-01-01", f"{year}-{end}", 20, **records)]
    project = changed(project, plan=project["plan"] | plan, devices=[ENGINE], monitoring_periods=periods)
    return run(changed(project, farms=farms) if farms else project)


def keys(calculation, code):
    return [finding.path.removeprefix("monitoring_periods.0.") for finding in findings(calculation, code)]


@pytest.mark.parametrize("methodology", [*ACM0001_VERSIONS, V12, V21])
def test_a_planned_fuel_must_be_monitored(methodology):
    def missing(*fuels):
        return findings(
            monitored(methodology, {"fuels": [DIESEL, GASOLINE]}, fuels=list(fuels)), "planned_source_missing"
        )

    assert [finding.id for finding in missing()] == ["planned_source_missing:monitoring_periods.0.fuels"]
    assert "has gasoline," in missing(DIESEL)[0].message
    assert not missing(DIESEL, GASOLINE | {"tonnes": 0})


@pytest.mark.parametrize(
    ("methodology", "expected"), [(V12, ["sludge"]), (V21, ["transport", "composting"]), (V19, [])]
)
def test_stated_emissions_are_missed_where_the_version_counts_them(methodology, expected):
    plan = dict.fromkeys(("transport", "composting", "sludge"), STATED)
    assert sorted(keys(monitored(methodology, plan), "planned_source_missing")) == sorted(expected)
    assert not findings(monitored(methodology, plan, **plan), "planned_source_missing")


def test_a_finding_belongs_to_its_period():
    calculation = monitored(
        V19, {"fuels": [DIESEL], "electricity_consumed_mwh": 100}, electricity_consumed_mwh=1
    )
    for code in ("planned_source_missing", "implausible_input"):
        assert [finding.scope for finding in findings(calculation, code)] == ["period_1"]


def test_a_source_planned_at_zero_is_not_missed():
    assert not findings(monitored(V19, {"fuels": [DIESEL | {"tonnes": 0}]}), "planned_source_missing")


WEIGHED = {"weight_kg": 50, "default_weight_kg": 28}
BY_THROUGHPUT = {"head": None, "animals_produced": 3650, "days_alive": 100}
MEASURED = {"head": None, "vs_kg_day": None, "manure_t": 365, "specific_vs": 0.8}


@pytest.mark.parametrize(
    ("planned", "counted", "expected"),
    [
        (WEIGHED, {"head": 1000, "weight_kg": 120}, ["herds.0.weight_kg"]),
        (WEIGHED, {"head": 1499, "weight_kg": 74}, []),
        ({"default_weight_kg": 28}, {"head": 1000, "weight_kg": 45}, ["herds.0.weight_kg"]),
        ({"vs_kg_day": None}, {"head": 1000, "weight_kg": 45}, ["herds.0.weight_kg"]),
        ({}, {"head": 1500}, ["herds.0.head"]),
        (BY_THROUGHPUT, {"head": 3650}, ["herds.0.head"]),
        (BY_THROUGHPUT, {"head": 1100}, []),
        (MEASURED, {"manure_t": 50}, ["herds.0.manure_t"]),
        (MEASURED, {"manure_t": 35}, []),
    ],
)
def test_a_herd_half_as_large_again_as_planned(planned, counted, expected):
    count = {"farm": "Farm", "animal": "market_swine", "year": 2022} | counted
    calculation = monitored(V21, {}, "01-31", [farm(herd(**planned), region="Asia")], herds=[count])
    assert keys(calculation, "implausible_input") == expected


@pytest.mark.parametrize(
    ("plan", "key", "usual", "slip"),
    [
        ({"electricity_generated_mwh": 3650}, "electricity_generated_mwh", 400, 470),
        ({"flared_share": 0, "engines": ENGINES}, "electricity_generated_mwh", 400, 520),
        ({"electricity_consumed_mwh": 3650}, "electricity_consumed_mwh", 100, 30),
        ({"electricity_consumed_mwh": 3650}, "electricity_consumed_mwh", 0, 0.3),
    ],
)
def test_energy_is_compared_with_the_plan_for_the_same_days(plan, key, usual, slip):
    assert keys(monitored(V19, plan, "01-31", **{key: usual}), "implausible_input") == []
    assert keys(monitored(V19, plan, "01-31", **{key: slip}), "implausible_input") == [key]
