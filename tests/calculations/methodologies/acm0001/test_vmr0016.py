"""The margins are those that the Ödemiş project's VCS description publishes."""

import pytest
from pytest import approx

from calculations.methodologies.monitoring_plan import monitored_parameters
from tests.builders import V19, findings, landfill_project, refusal, run, stated
from tests.grid_builders import VMR0016
from tests.log_builders import ENGINE, monitored, period

MARGINS = {"operating_margin": 0.7424, "build_margin": 0.368, "source": "Ödemiş"}
POWER = {"flared_share": 0, "electricity_generated_mwh": 10_000, "electricity_consumed_mwh": 500}
AS_VMR0016 = {"methodology": VMR0016, "programme": "vcs"}


def project(**changes):
    design = {"crediting_period": {"start": "2027-01-01", "end": "2031-12-31"}, "plan": POWER}
    return landfill_project(V19, **design | changes) | AS_VMR0016


def first_year(**changes):
    return run(project(**changes)).result.ex_ante.years[0]


def test_power_sold_and_power_bought_have_a_factor_each():
    year = first_year(energy__grid_margins=MARGINS)
    assert (year.baseline_energy_tco2e, year.project_tco2e) == approx((5177.6, 445.44))


def test_a_renewal_weighs_the_build_margin_more():
    assert first_year(
        energy__grid_margins=MARGINS, crediting_period__number=2
    ).baseline_energy_tco2e == approx(4616)


def test_margins_may_go_by_year():
    by_year = MARGINS | {
        "operating_margin": {str(year): 1 - (year - 2027) / 10 for year in range(2027, 2032)}
    }
    years = run(project(energy__grid_margins=by_year)).result.ex_ante.years
    assert [year.project_tco2e for year in years] == approx([600, 540, 480, 420, 360])


def test_the_methane_is_that_of_v19():
    as_v19 = project(energy__grid_margins=MARGINS) | {"methodology": V19}
    expected = run(as_v19).result.ex_ante.years[0].baseline_methane_tco2e
    assert first_year(energy__grid_margins=MARGINS).baseline_methane_tco2e == expected > 0


def test_exports_earn_losses_only_with_a_source():
    year = first_year(energy__grid_margins=MARGINS, parameters={"grid_losses_baseline": stated(0.1)})
    assert year.baseline_energy_tco2e == approx(5177.6 * 1.1)


@pytest.mark.parametrize(
    ("parameters", "missing"),
    [
        ({}, "electricity_baseline_factor"),
        ({"electricity_baseline_factor": stated(0.5)}, "electricity_project_factor"),
    ],
)
def test_a_factor_that_is_not_known_is_asked_for(parameters, missing):
    assert refusal(project(parameters=parameters)).path == f"parameters.{missing}"


def test_no_electricity_needs_no_factor():
    assert first_year(plan={"flared_share": 1, "electricity_consumed_mwh": 0}).project_tco2e == 0


def test_what_is_secondary_is_unverified_until_confirmed():
    def doubted(**changes):
        calculation = run(project(energy__grid_margins=MARGINS, **changes))
        return {finding.unverified for finding in findings(calculation, "unverified")}

    assert {"vmr0016_equations", "vt0010_losses", "vt0011_weights"} <= doubted()
    assert "vt0011_weights" not in doubted(confirmations=[{"item": "vt0011_weights", "source": "VT0011"}])


def test_the_installed_capacity_is_asked_for_and_monitored():
    assert findings(run(project(energy__grid_margins=MARGINS)), "capacity_unreported")
    calculation = run(project(energy={"grid_margins": MARGINS, "installed_capacity_mw": 2}))
    assert not findings(calculation, "capacity_unreported")
    parameters = {parameter.id: parameter for parameter in monitored_parameters(calculation)}
    assert {figure.value for figure in parameters["installed_capacity_mw"].figures} == {2}


def test_each_monitoring_period_takes_both_factors():
    def half(start, end):
        totals = [{"device": "engine", "start": start, "end": end, "methane_t": 1000}]
        return period(
            start=start, end=end, totals=totals, electricity_generated_mwh=5000, electricity_consumed_mwh=250
        )

    halves = half("2010-01-01", "2010-06-30"), half("2010-07-01", "2010-12-31")
    baseline = {"requirement": "none", "existing_system": "none"}
    calculation = monitored(
        [ENGINE], *halves, methodology=VMR0016, baseline=baseline, energy__grid_margins=MARGINS
    )
    for result in calculation.result.monitoring_periods:
        assert result.years[0].project_tco2e == approx(222.72)
        assert result.years[0].reductions_tco2e == approx(900 * 21 + 2588.8 - 222.72)


def test_the_monitored_factors_are_each_the_one_used():
    calculation = run(project(energy__grid_margins=MARGINS))
    used = {
        found.id: [figure.value for figure in found.figures] for found in monitored_parameters(calculation)
    }
    assert used["electricity_baseline_factor"] == approx([0.51776])
    assert used["electricity_project_factor"] == approx([0.7424])
