"""TOOL03 v2 eq. 1, 2 and 4, and ACM0001 v09 eq. 15, with the 95% bounds of IPCC 2006, vol. 2."""

import pytest

from tests.builders import landfill_project, refusal, run, value

DIESEL = {"fuel": "diesel", "tonnes": 10}
DIESEL_T_PER_T = 43.3 * 74.8 / 1000


def fuel_tco2(*fuels, **changes):
    return value(run(landfill_project(plan__fuels=list(fuels), **changes)), "project_tco2e", 2008)


@pytest.mark.parametrize(
    ("fuel", "t_per_t"),
    [
        ({}, DIESEL_T_PER_T),
        ({"fuel": "LPG"}, 52.2 * 65.6 / 1000),
        ({"ncv_gj_per_t": 42, "source": "Invoice"}, 42 * 74.8 / 1000),
        ({"fuel": "Waste oil", "ncv_gj_per_t": 40, "co2_t_per_tj": 70, "source": "Invoice"}, 2.8),
        ({"carbon_fraction": 0.87, "source": "Invoice"}, 3.19),
    ],
)
def test_fuel_coefficient(fuel, t_per_t):
    assert fuel_tco2(DIESEL | fuel) == pytest.approx(10 * t_per_t)


def test_fuels_of_one_name_stay_apart():
    own = {"fuel": "diesel #1", "tonnes": 1, "carbon_fraction": 0.75, "source": "Invoice"}
    assert fuel_tco2(DIESEL, DIESEL | {"tonnes": 5}, own) == pytest.approx(15 * DIESEL_T_PER_T + 2.75)


@pytest.mark.parametrize(
    ("before", "net_t"), [({"tonnes": 4}, 6), ({"tonnes": 40}, 0), ({"fuel": "lpg"}, 10)]
)
def test_fuel_is_net_of_the_same_fuel_in_the_baseline(before, net_t):
    vented = {"baseline__fuels": [DIESEL | before], "baseline__captured_and_vented": "Permit"}
    assert fuel_tco2(DIESEL, **vented) == pytest.approx(net_t * DIESEL_T_PER_T)


@pytest.mark.parametrize(
    ("fuel", "key", "words"),
    [
        ({"co2_t_per_tj": 74_100, "source": "IPCC"}, "co2_t_per_tj", "kg/TJ"),
        ({"co2_t_per_tj": 74.1}, "source", "needs a source"),
        ({"fuel": "peat"}, "fuel", "No default"),
    ],
)
def test_unusable_fuel_is_refused(fuel, key, words):
    problem = refusal(landfill_project(plan__fuels=[DIESEL | fuel]))
    assert problem.path == f"plan.fuels.0.{key}"
    assert words in problem.message


@pytest.mark.parametrize(("efficiencies", "used"), [([], 1), ([0.8, 0.85], 0.85)])
def test_heat_factor_by_option_b_or_a(efficiencies, used):
    heat = {"fuel": {"fuel": "natural_gas"}, "efficiencies": efficiencies}
    calculation = run(landfill_project(plan__heat_generated_tj=12, energy__displaced_heat=heat))
    assert value(calculation, "baseline_energy_tco2e", 2008) == pytest.approx(12 * 54.3 / used)


def test_heat_has_no_default_factor():
    assert refusal(landfill_project(plan__heat_generated_tj=12)).path == "parameters.heat_baseline_factor"
