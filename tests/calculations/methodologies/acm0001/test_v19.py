"""Heat, natural gas and its delivery under v19: 0.0504 TJ per tonne of methane, natural gas at 54.3 t/TJ."""

import pytest

from tests.builders import V19, figure, findings, landfill_project, refusal, run, stated, value

NATURAL_GAS = {"fuel": "natural_gas"}
TRUCKS = {"delivery": "trucks", "transport_tco2": 30, "delivered_share": 0.98, "source": "Haulier"}


def all_gas_to(use, **changes):
    return landfill_project(V19, plan__flared_share=0, **{f"plan__{use}_share": 1}, **changes)


def first_year(project):
    return run(project).result.ex_ante.years[0]


def test_top_layer_oxidation_applies_to_the_project_term_alone():
    year = first_year(
        landfill_project(
            V19,
            baseline__requirement="amount",
            baseline__required_t=100,
            parameters__ox_top_layer=stated(0.2),
        )
    )
    assert year.baseline_methane_tco2e == pytest.approx((0.8 * year.methane_destroyed_t - 100) * 21)


@pytest.mark.parametrize(
    ("equipment", "efficiencies", "ratio"),
    [
        ({"efficiency": 0.6}, [], 0.6),
        ({"efficiency": 0.6}, [0.7, 0.8], 0.75),
        ({"efficiency": 0.9}, [0.8], 1),
        ({"efficiency": 0.9, "intermittent_kiln": True}, [0.8], 0.9),
    ],
)
def test_heat_goes_by_the_methane_burnt(equipment, efficiencies, ratio):
    energy = {
        "heat_equipment": equipment,
        "displaced_heat": {"fuel": NATURAL_GAS, "efficiencies": efficiencies},
    }
    project = all_gas_to("boiler", energy=energy)
    year = first_year(project)
    assert year.baseline_energy_tco2e == pytest.approx(0.0504 * ratio * year.methane_destroyed_t * 54.3)
    assert figure(run(project), "displaced_heat", 2008).unverified == "v19_heat_and_gas"


def test_stated_heat_earns_nothing_by_itself():
    assert refusal(all_gas_to("boiler", plan__heat_generated_tj=5)).path == "energy.heat_equipment"
    project = all_gas_to(
        "boiler",
        plan__heat_generated_tj=5,
        energy__heat_equipment={"efficiency": 0.8},
        parameters__heat_baseline_factor=stated(56),
    )
    assert [finding.path for finding in findings(run(project), "input_unused")] == ["plan.heat_generated_tj"]


@pytest.mark.parametrize(
    ("supply", "per_tonne", "fixed"),
    [
        ({"delivery": "network"}, 0, 0),
        ({"delivery": "dedicated_pipeline"}, 0.0504 * 2.2, 0),
        (TRUCKS, 21 * 0.02, 30),
    ],
)
def test_gas_supplied_to_others(supply, per_tonne, fixed):
    year = first_year(all_gas_to("pipeline", energy__gas_supply=supply | {"displaced_fuel": NATURAL_GAS}))
    assert year.baseline_energy_tco2e == pytest.approx(0.0504 * year.methane_destroyed_t * 54.3)
    assert year.project_tco2e == pytest.approx(per_tonne * year.methane_destroyed_t + fixed)


@pytest.mark.parametrize("key", ["transport_tco2", "delivered_share", "source"])
def test_trucks_need_every_figure(key):
    project = all_gas_to("pipeline", energy__gas_supply=TRUCKS, **{f"energy__gas_supply__{key}": None})
    assert refusal(project).path == f"energy.gas_supply.{key}"


def test_an_undescribed_gas_supply_claims_nothing_and_says_so():
    calculation = run(all_gas_to("pipeline"))
    assert value(calculation, "baseline_energy_tco2e", 2008) == 0
    assert "energy.gas_supply" in [finding.path for finding in findings(calculation, "source_absent")]
