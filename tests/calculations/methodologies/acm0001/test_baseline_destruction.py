"""MD_BL by ACM0001 v09 eq. 2 to 7, and F_CH4,BL of v19. The project destroys 0.6 × 0.9 of the methane."""

import pytest

from tests.builders import V09, V19, figure, findings, landfill_project, refusal, run, value

RATIO = {"method": "efficiency_ratio", "option": "yearly"}
RISING_CAPTURE = {str(year): 0.3 if year == 2008 else 0.6 for year in range(2008, 2015)}


def baseline_and_generated_t(baseline, methodology=V09, **changes):
    calculation = run(landfill_project(methodology, baseline=baseline, **changes))
    return value(calculation, "methane_baseline_t", 2010), value(
        calculation, "methane_generated_tco2e", 2010
    ) / 21


@pytest.mark.parametrize(
    ("baseline", "share"),
    [
        ({"method": "none"}, 0),
        ({"method": "adjustment_factor", "adjustment_factor": 0.1}, 0.054),
        (RATIO | {"baseline_efficiency": 0.05}, 0.05),
        (RATIO | {"historic_destroyed_t": 80, "historic_generated_t": 1000}, 0.08),
        # AF = 0.05 / 0.27 stays fixed while the project's efficiency doubles.
        (RATIO | {"baseline_efficiency": 0.05, "option": "first_year"}, 0.1),
    ],
)
def test_early_methods(baseline, share):
    destroyed, generated = baseline_and_generated_t(baseline, plan__capture_efficiency=RISING_CAPTURE)
    assert destroyed == pytest.approx(share * generated)


def test_a_quantity_by_year():
    table = {str(year): year - 2000 for year in range(2008, 2015)}
    assert baseline_and_generated_t({"method": "quantity", "methane_t": table})[0] == 10


def test_historic_generation_comes_from_the_whole_year_before():
    from_2007 = run(landfill_project(crediting_period__start="2007-01-01"))
    baseline = RATIO | {"historic_destroyed_t": 200}
    calculation = run(landfill_project(baseline=baseline, crediting_period__start="2008-07-01"))
    expected = 200 / (value(from_2007, "methane_generated_tco2e", 2007) / 21)
    assert value(calculation, "baseline_efficiency") == pytest.approx(expected)


def test_a_year_without_capture_still_owes_the_baseline():
    project = landfill_project(baseline=RATIO | {"baseline_efficiency": 0.05}, plan__capture_efficiency=0)
    calculation = run(project)
    year = calculation.result.ex_ante.years[0]
    assert year.baseline_tco2e == pytest.approx(-0.05 * year.methane_generated_tco2e)
    assert len(findings(calculation, "negative_reductions")) == 7


@pytest.mark.parametrize(
    ("requirement", "existing", "share"),
    [
        ({"requirement": "none"}, {"existing_system": "none"}, 0),
        ({"requirement": "capture_only"}, {"existing_system": "none"}, 0),
        ({"requirement": "share", "required_share": 0.3}, {"existing_system": "none"}, 0.3 * 0.6),
        ({"requirement": "capture_and_flare"}, {"existing_system": "no_data"}, 0.2 * 0.6),
        ({"requirement": "share", "required_share": 0.1}, {"existing_system": "no_data"}, 0.2 * 0.54),
        (
            {"requirement": "none"},
            {"existing_system": "historic", "historic_destroyed_t": 1, "historic_generated_t": 4},
            0.25 * 0.54,
        ),
    ],
)
def test_v19_takes_the_larger_term(requirement, existing, share):
    destroyed, generated = baseline_and_generated_t(requirement | existing, V19)
    assert destroyed == pytest.approx(share * generated)


@pytest.mark.parametrize(("required", "existing"), [(90, 40), (40, 90)])
def test_v19_amounts(required, existing):
    baseline = {
        "requirement": "amount",
        "required_t": required,
        "existing_system": "metered",
        "existing_t": existing,
    }
    assert baseline_and_generated_t(baseline, V19)[0] == 90


def test_only_v19_case_1_is_verified():
    case_1, case_3 = (
        run(landfill_project(V19, baseline__existing_system=system)) for system in ("none", "no_data")
    )
    assert figure(case_1, "methane_baseline_t", 2008).unverified == ""
    assert figure(case_3, "methane_baseline_t", 2008).unverified == "v19_baseline_flaring"


@pytest.mark.parametrize(
    ("methodology", "changes", "key"),
    [
        (V09, {"baseline": {}}, "method"),
        (V09, {"baseline": {"method": "quantity"}}, "methane_t"),
        (V09, {"baseline": {"method": "quantity", "methane_t": {}}}, "methane_t.2008"),
        (V09, {"baseline__adjustment_factor": 0.2}, "adjustment_factor"),
        (V09, {"baseline": RATIO}, "baseline_efficiency"),
        (V09, {"baseline": {"method": "efficiency_ratio", "baseline_efficiency": 0.1}}, "option"),
        (V09, {"baseline": RATIO | {"historic_destroyed_t": 1e6}}, "historic_destroyed_t"),
        (
            V09,
            {"baseline": RATIO | {"historic_destroyed_t": 0}, "landfill__waste_t": {"2001": 0}},
            "historic_generated_t",
        ),
        (
            V09,
            {
                "baseline": RATIO | {"baseline_efficiency": 0.1, "option": "first_year"},
                "plan__capture_efficiency": 0,
            },
            "option",
        ),
        (V19, {"baseline__required_share": 0.2}, "required_share"),
        (V19, {"baseline__requirement": None}, "requirement"),
        (V19, {"baseline__existing_system": None}, "existing_system"),
        (V19, {"baseline__existing_system": "historic"}, "historic_destroyed_t"),
    ],
)
def test_an_incomplete_or_contradictory_baseline_is_refused(methodology, changes, key):
    assert refusal(landfill_project(methodology, **changes)).path == f"baseline.{key}"


def test_an_adjustment_factor_that_overflows_is_refused():
    project = landfill_project(
        baseline=RATIO | {"baseline_efficiency": 0.05}, plan__capture_efficiency=1e-320
    )
    assert "Adjustment factor" in refusal(project).message
