import pytest

from tests.builders import V06, V07, V09, V19, findings, landfill_project, refusal, run, stated, value

ENGINES = {"efficiency": 0.4, "capacity_mw": 50, "operating_hours": 8000, "own_use_share": 0.05}
# 35.9 MJ/Nm³ (AMS-III.D v21) over 0.7168 kg/Nm³ (ACM0001 v09), at 3.6 GJ/MWh and 40%.
MWH_PER_T = 35.9 / 0.7168 / 3.6 * 0.4
SPLIT = {"plan__flared_share": 0.2, "plan__boiler_share": 0.5, "plan__pipeline_share": 0.3}


def destroyed_share(calculation, year=2009):
    return value(calculation, "methane_destroyed_t", year) / value(calculation, "methane_captured_t", year)


@pytest.mark.parametrize(("methodology", "share"), [(V06, 0.68), (V07, 0.98), (V09, 0.98), (V19, 0.98)])
def test_flares_lose_methane_and_v06_credits_no_pipeline(methodology, share):
    calculation = run(landfill_project(methodology, **SPLIT))
    assert destroyed_share(calculation) == pytest.approx(share)
    assert bool(findings(calculation, "pipeline_not_credited")) == (methodology == V06)


def test_v19_captures_half_and_deducts_no_flare_loss_by_default():
    calculation = run(landfill_project(V19, plan={"electricity_consumed_mwh": 0}))
    year = calculation.result.ex_ante.years[0]
    assert year.baseline_tco2e == pytest.approx(0.9 * 0.5 * year.methane_generated_tco2e)
    assert [finding.id for finding in findings(calculation, "unverified")] == [
        "unverified:confirmations:v19_capture_efficiency"
    ]


def test_electricity_from_the_gas():
    calculation = run(landfill_project(plan__flared_share=0.25, plan__engines=ENGINES))
    expected = 0.75 * value(calculation, "methane_captured_t", 2009) * MWH_PER_T * 0.95
    assert value(calculation, "electricity_generated_mwh", 2009) == pytest.approx(expected)
    assert value(calculation, "displaced_electricity", 2009) == pytest.approx(expected * 0.4)
    assert "surplus gas" not in calculation.trace.rulings


def test_gas_beyond_the_engines_capacity_is_flared():
    small = ENGINES | {"capacity_mw": 0.25}
    calculation = run(
        landfill_project(plan__flared_share=0, plan__engines=small, crediting_period__start="2008-07-01")
    )
    captured = value(calculation, "methane_captured_t", 2009)
    assert value(calculation, "electricity_generated_mwh", 2009) == pytest.approx(1900)
    assert value(calculation, "electricity_generated_mwh", 2008) == pytest.approx(1900 * 184 / 366)
    assert value(calculation, "methane_destroyed_t", 2009) == pytest.approx(
        captured - 0.1 * (captured - 2000 / MWH_PER_T)
    )
    assert "surplus gas" in calculation.trace.rulings


def test_an_overridden_density_loses_its_citation_and_needs_a_source():
    project = landfill_project(
        plan__flared_share=0, plan__engines=ENGINES, parameters__methane_density=stated(0.00067)
    )
    density = run(project).trace.figures["methane_density"]
    assert (density.value, density.source, density.is_default) == (0.00067, "Stated for this test", False)
    assert (
        refusal(landfill_project(parameters__methane_density={"value": 0.00067})).path
        == "parameters.methane_density.source"
    )


def test_no_flare_efficiency_is_needed_where_nothing_is_flared():
    assert destroyed_share(run(landfill_project(plan__flared_share=0, plan__flare_efficiency=None))) == 1


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"plan__flared_share": None}, "flared_share"),
        ({"plan__flare_efficiency": None}, "flare_efficiency"),
        ({"plan__electricity_consumed_mwh": None}, "electricity_consumed_mwh"),
        ({"plan__capture_efficiency": {"2008": 0.5}}, "capture_efficiency.2009"),
        ({"plan__engine_share": 0.1}, "flared_share"),
        (SPLIT | {"plan__engines": ENGINES}, "engine_share"),
        (
            {
                "plan__flared_share": 0,
                "plan__flare_efficiency": None,
                "plan__engines": ENGINES | {"capacity_mw": 0.1},
            },
            "flare_efficiency",
        ),
    ],
)
def test_an_incomplete_plan_is_refused(changes, key):
    assert refusal(landfill_project(**changes)).path == f"plan.{key}"


def test_unflared_gas_without_a_use_is_flagged():
    assert "70%" in findings(run(landfill_project(plan__flared_share=0.3)), "gas_use_unstated")[0].message
    assert not findings(
        run(landfill_project(plan__flared_share=0.3, plan__electricity_generated_mwh=10)), "gas_use_unstated"
    )


@pytest.mark.parametrize(
    ("key", "possible", "impossible"),
    [("electricity_generated_mwh", 3000, 9000), ("heat_generated_tj", 20, 60)],
)
def test_more_energy_than_the_gas_can_yield(key, possible, impossible):
    def flagged(amount):
        project = landfill_project(
            plan__flared_share=0.3, parameters__heat_baseline_factor=stated(56), **{f"plan__{key}": amount}
        )
        return [finding.path for finding in findings(run(project), "energy_exceeds_gas")]

    assert (flagged(possible), flagged(impossible)) == ([], [f"plan.{key}"])


def test_no_energy_claimed_is_never_too_much():
    for percent in range(5, 100, 5):
        project = landfill_project(
            plan__flared_share=percent / 100, plan__pipeline_share=(100 - percent) / 100
        )
        assert not findings(run(project), "energy_exceeds_gas")
