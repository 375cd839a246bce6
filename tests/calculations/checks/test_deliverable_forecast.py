import pytest
from pytest import approx

from tests.builders import V09, V19, changed, findings, landfill_project, run
from tests.farm_builders import V12, V21, farm, farm_project, herd

SMALL_ENGINES = {"efficiency": 0.38, "capacity_mw": 0.5, "operating_hours": 8000, "own_use_share": 0.05}


def reductions(calculation):
    return sum(year.reductions_tco2e for year in calculation.result.ex_ante.years)


@pytest.mark.parametrize(
    ("changes", "efficiency"),
    [
        ({}, 0.9),
        ({"plan__flare_type": "open"}, 0.5),
        ({"plan__flared_share": 0.3, "plan__electricity_generated_mwh": 1000}, 0.9),
        ({"plan__flared_share": 0, "plan__engines": SMALL_ENGINES}, 0.9),
        ({"baseline__existing_system": "no_data"}, 0.9),
    ],
    ids=["all flared", "open flare", "part flared", "surplus of the engines", "a baseline that follows"],
)
def test_an_absent_flare_loss_has_the_tonnes_that_the_default_would_cost(changes, efficiency):
    project = landfill_project(V19, plan__flare_efficiency=None, **changes)
    without, with_loss = run(project), run(changed(project, plan__flare_efficiency=efficiency))
    (finding,) = findings(without, "flare_loss_absent")
    assert finding.tonnes == approx(reductions(without) - reductions(with_loss))
    assert f"{finding.tonnes:,.0f} t CO₂e less" in finding.message
    assert not findings(with_loss, "flare_loss_absent")


def test_gas_with_no_stated_use_is_taken_to_be_flared():
    calculation = run(landfill_project(V19, plan__flare_efficiency=None, plan__flared_share=None))
    assert findings(calculation, "flare_loss_absent")[0].tonnes == approx(0.1 * reductions(calculation))


@pytest.mark.parametrize("methodology", [V09, V19])
@pytest.mark.parametrize(
    "use", [{"plan__electricity_generated_mwh": 1000}, {"plan__engines": SMALL_ENGINES | {"capacity_mw": 50}}]
)
def test_no_flare_no_loss(methodology, use):
    project = landfill_project(methodology, plan__flare_efficiency=None, plan__flared_share=0, **use)
    assert not findings(run(project), "flare_loss_absent")


def flaring_farm(biogas_t, methodology=V21, **changes):
    plan = {"plan__biogas_methane_t": biogas_t, "plan__flared_share": 1, "plan__flare_efficiency": 0.9}
    return farm_project(
        methodology, farms=[farm(herd(head=20_000, vs_kg_day=0.3, b0=0.29))], **plan | changes
    )


def test_a_forecast_above_its_biogas_keeps_its_figure_and_names_the_excess():
    calculation = run(flaring_farm(35, plan__electricity_consumed_mwh=10))
    potential = 20_000 * 0.3 * 365 * 0.29 * 0.00067 * 28
    power = 10 * 1.3 * 1.2
    forecast = potential * (0.8 * 0.94 - 0.1) - 35 * 0.1 * 28 - power
    assert reductions(calculation) == approx(7 * forecast)
    (finding,) = findings(calculation, "forecast_exceeds_gas")
    assert finding.tonnes == approx(7 * (forecast - (35 * 0.9 * 28 - power)))
    assert f"{finding.tonnes:,.0f} t CO₂e" in finding.message


def test_only_the_years_that_fall_short_count():
    biogas = dict.fromkeys(map(str, range(2021, 2028)), 350) | {"2023": 35}
    first_year, all_seven = (
        findings(run(flaring_farm(tonnes)), "forecast_exceeds_gas")[0] for tonnes in (biogas, 35)
    )
    assert first_year.tonnes == approx(all_seven.tonnes / 7)
    assert "beginning in 2023" in first_year.message


@pytest.mark.parametrize(
    "project", [flaring_farm(350), flaring_farm(35, V12), flaring_farm(None, plan__flared_share=0)]
)
def test_enough_biogas_or_none_that_counts(project):
    assert not findings(run(project), "forecast_exceeds_gas")
