"""Project emissions, leakage, type I and the limit ex ante, against hand arithmetic."""

import math

import pytest
from pytest import approx

from tests.builders import findings, refusal, run, stated
from tests.farm_builders import POTENTIAL_T, V12, V21, farm, farm_project, herd

POTENTIAL = 28 * POTENTIAL_T
LEAK = 0.1 * POTENTIAL
STORE = {"name": "Pit", "interval_days": 10, "share": 0.6, "mcf": 0.3}


def planned(methodology=V21, **changes):
    return run(farm_project(methodology, **changes)).result.ex_ante.years[0]


def test_v12_has_only_fuel_and_electricity():
    energy = {"plan__electricity_consumed_mwh": 10, "plan__fuels": [{"fuel": "diesel", "tonnes": 2}]}
    diesel = 2 * 43.3 * 74.8 / 1000
    assert planned(V12, **energy).project_tco2e == approx(13 + diesel)
    with_losses = planned(V12, **energy, parameters__grid_losses_project=stated(0.1))
    assert with_losses.project_tco2e == approx(14.3 + diesel)


@pytest.mark.parametrize(
    ("changes", "project"),
    [
        ({}, LEAK),
        ({"plan__electricity_consumed_mwh": 10}, LEAK + 10 * 1.3 * 1.2),
        ({"plan__flared_share": 0.25, "plan__flare_efficiency": 0.9}, LEAK + 40 * 0.25 * 0.1 * 28),
        ({"plan__transport": {"tco2e": 7, "source": "Invented"}}, LEAK + 7),
        ({"digester__stage_vs_reductions": [0.6, 0.5]}, LEAK * (1 + 0.4 + 0.2)),
        ({"digester__leakage": "sealed"}, 40 * 0.028 * 28),
        ({"digester__leakage": "floating_holder"}, 40 * 0.05 * 28),
        ({"digester__leakage": "other"}, 40 * 0.1 * 28),
        ({"digester__stores": [STORE], "digester__applicability__dry_matter": 0.2}, LEAK),
    ],
)
def test_v21_project_emissions(changes, project):
    assert planned(plan__biogas_methane_t=40, **changes).project_tco2e == approx(project)


@pytest.mark.parametrize("days", [1, 2, 10, 45])
def test_storage_against_the_double_sum_of_equation_9(days):
    herds = [(1000, 0.5, 0.4), (300, 2.8, 0.13)]
    stores = [(days, 0.6, 0.3), (7, 0.4, 0.17)]
    literal = sum(
        365
        / interval
        * sum(
            head * vs * share * (1 - math.exp(-0.069 * (interval - d))) * mcf * b0
            for d in range(1, interval + 1)
        )
        for head, vs, b0 in herds
        for interval, share, mcf in stores
    )
    farms = [farm(*(herd(head=head, vs_kg_day=vs, b0=b0) for head, vs, b0 in herds))]
    listed = [{"name": "Pit", "interval_days": n, "share": share, "mcf": mcf} for n, share, mcf in stores]
    storage = planned(farms=farms, digester__stores=listed).project_tco2e - planned(farms=farms).project_tco2e
    assert storage == approx(28 * 0.00067 * literal)


@pytest.mark.parametrize(
    ("storage", "kind", "factor"),
    [
        ("liquid", "covered_lagoon", 0.1),
        ("liquid", "uasb", 0.15),
        ("liquid", "conventional", 0.2),
        ("liquid", "two_stage", 0.05),
        ("solid", "two_stage", 0.15),
        ("solid", "uasb", 0.35),
    ],
)
def test_digestate_by_tool14_tables_8_and_9(storage, kind, factor):
    year = planned(
        digester__digestate={"storage": storage, "digester_type": kind},
        plan__biogas_methane_t=40,
        plan__composting={"tco2e": 3, "source": "Invented"},
    )
    assert year.leakage_tco2e == approx(factor * 40 * 28 + 3)
    assert year.reductions_tco2e == approx(POTENTIAL * 0.8 * 0.94 - LEAK - year.leakage_tco2e)


@pytest.mark.parametrize(("depth_m", "mcf"), [(0.9, 0), (1, 0.2), (1.99, 0.2), (2, 0.8)])
def test_measured_digestate_by_tool14_table_10(depth_m, mcf):
    year = planned(
        digester__digestate={"storage": "liquid_measured", "depth_m": depth_m},
        plan__digestate_m3=2000,
        plan__digestate_cod_t_m3=0.005,
    )
    assert year.leakage_tco2e == approx(2000 * 0.005 * 0.25 * mcf * 28)


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"plan__flared_share": None}, "plan.flared_share"),
        ({"plan__flared_share": 1}, "plan.flare_efficiency"),
        ({"plan__electricity_consumed_mwh": None}, "plan.electricity_consumed_mwh"),
        ({"plan__digestate_m3": 2000}, "digester.digestate"),
        ({"digester__stores": [STORE, STORE]}, "digester.stores"),
    ],
)
def test_refusals(changes, path):
    assert refusal(farm_project(V21, **changes)).path == path


@pytest.mark.parametrize("head", [1000, 3000])
def test_the_biogas_follows_the_herds_until_it_is_stated(head):
    flared = {"farms": [farm(herd(head=head))], "plan__flared_share": 1, "plan__flare_efficiency": 0.9}
    calculation = run(farm_project(V21, **flared))
    biogas = calculation.trace.figures["ex_ante.2021.biogas_methane_t"]
    assert (biogas.value, biogas.ruling) == (approx(POTENTIAL_T * head / 1000), "biogas from herds")
    assert calculation.result.ex_ante.years[0].project_tco2e == approx((LEAK + 0.1 * POTENTIAL) * head / 1000)
    assert planned(**flared, plan__biogas_methane_t=40).project_tco2e == approx(LEAK * head / 1000 + 4 * 28)


def test_a_part_year_has_its_share_of_the_herds_biogas():
    flared = {"plan__flared_share": 1, "plan__flare_efficiency": 0.9, "crediting_period__start": "2021-07-01"}
    assert planned(**flared).project_tco2e == approx((LEAK + 0.1 * POTENTIAL) * 184 / 365)


@pytest.mark.parametrize("methodology", [V12, V21])
def test_type_i_stands_apart_and_outside_the_limit(methodology):
    energy = {"plan__electricity_generated_mwh": 200_000, "plan__heat_generated_tj": 2}
    energy["parameters__heat_baseline_factor"] = stated(70)
    calculation = run(farm_project(methodology, **energy))
    year = calculation.result.ex_ante.years[0]
    assert year.type_i_tco2e == approx(200_000 * 0.4 + 140)
    assert year.reductions_tco2e == planned(methodology).reductions_tco2e
    assert not findings(calculation, "small_scale_limit")
    assert planned(methodology, **energy, digester__claims_energy=False).type_i_tco2e is None


@pytest.mark.parametrize(("reductions", "severities"), [(59_999, []), (60_001, ["error"])])
def test_the_limit_is_an_error_that_changes_no_figure(reductions, severities):
    head = 1000 * reductions / (21 * POTENTIAL_T * 0.8)
    calculation = run(farm_project(farms=[farm(herd(head=head))], crediting_period__end="2009-12-31"))
    assert calculation.result.ex_ante.total.reductions == reductions
    assert [finding.severity for finding in findings(calculation, "small_scale_limit")] == severities
