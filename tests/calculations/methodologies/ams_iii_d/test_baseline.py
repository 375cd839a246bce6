"""IPCC tier 2, against hand arithmetic."""

import pytest
from pytest import approx

from tests.builders import figure, findings, refusal, run, value
from tests.farm_builders import LAGOON, POTENTIAL_T, V12, V21, farm, farm_project, herd

FEED = {"gross_energy_mj": 300, "digestibility": 0.7, "urinary_energy": 0.04, "ash": 0.08}
BY_DEFAULTS = {"vs_kg_day": None, "b0": None, "systems": [{"system": LAGOON, "share": 1}]}
MEASURED = {"head": None, "vs_kg_day": None, "manure_t": 200, "specific_vs": 0.75}
WHEY = {"name": "Whey", "tonnes": 500, "vs_fraction": 0.06, "b0": 0.35, "source": "Invented"}
WHEY["systems"] = [{"system": LAGOON, "share": 0.5, "mcf": 0.7}]


def project_of(*herds, methodology=V12, **changes):
    return farm_project(methodology, farms=[farm(*herds, **changes)])


def baselines(project):
    return [year.baseline_tco2e for year in run(project).result.ex_ante.years]


def staged(vs_reduction):
    stages = [{"system": "pond", "vs_reduction": vs_reduction, "mcf": 0.5}]
    stages.append({"system": "second pond", "vs_reduction": 0.5, "mcf": 0.2})
    return herd(systems=[{"system": LAGOON, "share": 0.9, "mcf": 0.7, "later_stages": stages}])


def test_365_days_hold_in_a_leap_year_and_the_gwp_goes_by_year():
    assert baselines(farm_project()) == approx([gwp * POTENTIAL_T * 0.8 for gwp in [21] * 4 + [25] * 3])


def test_v21_takes_094():
    assert baselines(farm_project(V21))[0] == approx(28 * POTENTIAL_T * 0.8 * 0.94)


def test_a_part_year_is_pro_rated():
    project = farm_project(crediting_period={"start": "2012-07-01", "end": "2012-12-31"})
    assert baselines(project) == approx([21 * POTENTIAL_T * 0.8 * 184 / 366])


def test_vs_from_feed():
    """IPCC 2006 eq. 10.24: (300 × 0.3 + 12) × 0.92 / 18.45 is 5.09 kg a day."""
    for density, daily_kg in (({}, 5.09), ({"energy_density_mj_kg": 20}, 4.69)):
        calculation = run(project_of(herd(vs_kg_day=None, feed=FEED | density)))
        assert value(calculation, "vs_kg_year:Farm: market swine") / 365 == approx(daily_kg, abs=0.005)


@pytest.mark.parametrize(
    ("changes", "factor"),
    [
        ({"weight_kg": 60, "default_weight_kg": 40}, 1.5),
        ({"head": None, "animals_produced": 5000, "days_alive": 146}, 2),
        ({"head": 0}, 0),
        (
            {
                "systems": [
                    {"system": "a", "share": 0.5, "mcf": 0.8},
                    {"system": "a", "share": 0.25, "mcf": 0.4},
                ]
            },
            0.625,
        ),
    ],
)
def test_herd_options(changes, factor):
    assert baselines(project_of(herd(**changes)))[0] == approx(21 * POTENTIAL_T * 0.8 * factor)


def test_head_by_year_and_a_missing_year():
    heads = {str(year): 1000 * (year - 2020) for year in range(2021, 2028)}
    found = baselines(project_of(herd(head=heads), methodology=V21))
    assert found == approx([28 * POTENTIAL_T * 0.8 * 0.94 * n for n in range(1, 8)])
    assert refusal(project_of(herd(head={"2009": 1}))).path == "farms.0.herds.0.head.2010"


def test_ipcc_defaults_are_unverified_until_confirmed():
    project = project_of(herd(**BY_DEFAULTS, weight_kg=56), region="Asia", temperature_c=17.9)
    calculation = run(project)
    assert baselines(project)[0] == approx(21 * 0.00067 * 0.76 * 0.29 * 1000 * 0.3 * 365 * 56 / 28)
    assert figure(calculation, "b0:market swine, Asia").unverified
    assert findings(calculation, "unverified") and "whole degrees" in calculation.trace.rulings
    doubted = {figure.unverified for figure in calculation.trace.figures.values()} - {""}
    assert {finding.unverified for finding in findings(calculation, "unverified")} == doubted
    confirmed = run(project | {"confirmations": [{"item": "ipcc_animal_defaults", "source": "Table 10A-7"}]})
    assert not findings(confirmed, "unverified")


def test_mcf_by_temperature():
    mcfs = {-3: 0.66, 0: 0.66, 19.9999999: 0.77, 20: 0.78, 35: 0.8}
    farms = [farm(herd(systems=BY_DEFAULTS["systems"]), name=str(c), temperature_c=c) for c in mcfs]
    results = run(farm_project(farms=farms)).result.ex_ante.farms
    assert [result.baseline_tco2e[2009] for result in results] == approx(
        [21 * POTENTIAL_T * mcf for mcf in mcfs.values()]
    )


def test_repeated_animals_and_farms_add_up():
    farms = [farm(herd(), herd(head=2000), name="A"), farm(name="B")]
    forecast = run(farm_project(farms=farms)).result.ex_ante
    assert forecast.years[0].baseline_tco2e == approx(4 * 21 * POTENTIAL_T * 0.8)
    assert [stated_farm.share for stated_farm in forecast.farms] == approx([0.75, 0.25])


def test_other_waste_under_v12():
    expected = 21 * (POTENTIAL_T * 0.8 + 0.00067 * 500_000 * 0.06 * 0.35 * 0.5 * 0.7)
    assert baselines(project_of(other_waste=[WHEY]))[0] == approx(expected)


def test_measured_manure_under_v21():
    year = run(project_of(herd(**MEASURED), methodology=V21)).result.ex_ante.years[0]
    potential = 28 * 0.00067 * 0.4 * 200_000 * 0.75
    assert (year.baseline_tco2e, year.project_tco2e) == approx((potential * 0.8 * 0.94, potential * 0.1))


def test_sequential_stages():
    mcf = 0.9 * (0.7 + 0.2 * 0.5 + 0.2 * 0.5 * 0.2)
    assert baselines(project_of(staged(0.8), methodology=V21))[0] == approx(28 * POTENTIAL_T * 0.94 * mcf)


@pytest.mark.parametrize(
    ("project", "path"),
    [
        (project_of(staged(0.1), methodology=V21), "farms.0.herds.0.systems.0.later_stages"),
        (project_of(other_waste=[WHEY], methodology=V21), "farms.0.other_waste"),
        (project_of(herd(**MEASURED)), "farms.0.herds.0.manure_t"),
        (project_of(herd(**BY_DEFAULTS), temperature_c=20), "farms.0.region"),
        (project_of(herd(**BY_DEFAULTS), region="Asia"), "farms.0.temperature_c"),
        (project_of(herd(**BY_DEFAULTS, animal="layers"), region="Asia"), "farms.0.herds.0.b0"),
        (project_of(herd(weight_kg=40)), "farms.0.herds.0.default_weight_kg"),
        (project_of(herd(systems=herd()["systems"] * 2)), "farms.0.herds.0.systems"),
        (project_of(herd(), herd(), herd(animal="market_swine #2")), "farms.0.herds"),
        (
            farm_project(
                farms=[farm(herd(animal="b: c"), name="a"), farm(herd(animal="c", head=1), name="a: b")]
            ),
            "farms.1.herds.0",
        ),
        (farm_project(farms=[]), "farms"),
    ],
)
def test_refusals(project, path):
    assert refusal(project).path == path
