"""Defaults of TOOL05 v3 (paragraphs 20 and 28), TOOL07 v1.1 eq. 13, and ACM0001 v09 eq. 14."""

import pytest

from tests.builders import V06, V07, V09, V19, figure, landfill_project, refusal, run, stated, value

CAPTIVE = {"supply": "captive"}
DIESEL_PLANT = CAPTIVE | {"fuel": {"fuel": "diesel"}}


def powered(methodology, generated=1000, consumed=100, **changes):
    return landfill_project(
        methodology,
        plan__electricity_generated_mwh=generated,
        plan__electricity_consumed_mwh=consumed,
        **changes,
    )


def emissions(project, year=2008):
    calculation = run(project)
    return value(calculation, "baseline_energy_tco2e", year), value(calculation, "project_tco2e", year)


@pytest.mark.parametrize(
    ("methodology", "energy", "expected"),
    [
        (V06, {}, (400, 130)),
        (V07, {}, (400, 156)),
        (V09, {"mostly_hydro": True}, (250, 156)),
        (V09, {"displaced_power": CAPTIVE, "consumed_power": CAPTIVE}, (800, 130)),
    ],
)
def test_early_defaults(methodology, energy, expected):
    assert emissions(powered(methodology, energy=energy)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("generated", "consumed", "energy", "expected"),
    [
        (1000, 100, {}, (412, 41.2)),
        (1000, 100, {"mostly_hydro": True}, (257.5, 25.75)),
        (100, 100, {}, (41.2, 41.2)),
        (100, 1000, {}, (156, 1560)),
        (None, 100, {}, (0, 156)),
        (1000, 100, {"displaced_power": CAPTIVE, "consumed_power": CAPTIVE}, (400, 40)),
        (1000, 100, {"consumed_power": CAPTIVE}, (412, 130)),
        (100, 1000, {"consumed_power": CAPTIVE}, (41.2, 1300)),
        (1000, 100, {"displaced_power": CAPTIVE}, (400, 156)),
    ],
)
def test_v19_shares_defaults_on_one_supply_only(generated, consumed, energy, expected):
    assert emissions(powered(V19, generated, consumed, energy=energy)) == pytest.approx(expected)


def test_v19_picks_the_shared_default_year_by_year():
    project = powered(V19, {str(year): 0 if year == 2008 else 1000 for year in range(2008, 2015)})
    assert emissions(project, 2008) == pytest.approx((0, 156))
    assert emissions(project, 2009) == pytest.approx((412, 41.2))


@pytest.mark.parametrize(("methodology", "expected"), [(V06, (500, 70)), (V09, (500, 77)), (V19, (525, 77))])
def test_stated_losses_count_where_the_version_has_them(methodology, expected):
    values = {
        "electricity_baseline_factor": 0.5,
        "electricity_project_factor": 0.7,
        "grid_losses_baseline": 0.05,
        "grid_losses_project": 0.1,
    }
    project = powered(methodology, parameters={key: stated(number) for key, number in values.items()})
    assert emissions(project) == pytest.approx(expected)


@pytest.mark.parametrize(("number", "factor"), [(1, 0.4), (2, 0.3), (3, 0.3)])
def test_margins_never_take_the_weights_of_wind(number, factor):
    margins = {"operating_margin": 0.6, "build_margin": 0.2, "source": "Grid operator"}
    project = powered(V09, energy__grid_margins=margins, crediting_period__number=number)
    assert emissions(project) == pytest.approx((1000 * factor, 120 * factor))


@pytest.mark.parametrize(("efficiencies", "used"), [([], 0.6), ([0.35, 0.4], 0.6), ([0.35, 0.65], 0.65)])
def test_displaced_captive_power_takes_the_highest_efficiency(efficiencies, used):
    project = powered(V09, energy__displaced_power=DIESEL_PLANT | {"efficiencies": efficiencies})
    assert emissions(project)[0] == pytest.approx(1000 * 0.0726 / used * 3.6)


def test_own_captive_power_takes_the_lowest_efficiency():
    calculation = run(powered(V06, energy__consumed_power=DIESEL_PLANT | {"efficiencies": [0.4, 0.3]}))
    factor = figure(calculation, "electricity_project_factor")
    assert (factor.value, factor.source) == (pytest.approx(0.0748 / 0.3 * 3.6), "ACM0001 v06 eq. 8")
    assert (
        refusal(powered(V06, energy__consumed_power=DIESEL_PLANT)).path
        == "energy.consumed_power.efficiencies"
    )


@pytest.mark.parametrize(("before", "expected"), [(40, 93.6), (400, 0)])
def test_consumption_is_net_of_a_baseline_capture_system(before, expected):
    project = powered(V09, baseline__electricity_consumed_mwh=before, baseline__captured_and_vented="Permit")
    assert emissions(project)[1] == pytest.approx(expected)
