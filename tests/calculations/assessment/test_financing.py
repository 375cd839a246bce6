"""Expected figures are worked by hand from TOOL27 v6."""

import pytest
from pytest import approx

from calculations.errors import InputError
from tests.assessment_builders import DEBT, energy_project, financed, investment
from tests.builders import V09, V19, findings, run
from tests.farm_builders import V21, farm_project


def analysed(methodology=V19, **changes):
    return run(energy_project(methodology, additionality__investment=financed(**changes)))


def yearly(calculation, key):
    return [
        calculation.trace.find("investment", year, key).value for year in calculation.result.investment.years
    ]


def test_a_project_irr_ignores_the_loan_and_faces_the_wacc():
    calculation = analysed()
    assert yearly(calculation, "cash_flow_without_credits") == approx([-500_000, *[65_000] * 7])
    assert calculation.result.investment.benchmark == approx(0.15 * 0.4 + 0.08 * 0.6 * 0.75)
    assert "9.60%" in calculation.result.investment.conclusion


def test_debt_is_half_by_default():
    debt = {"interest_rate": 0.08, "source": "Invented"}
    assert analysed(debt=debt).result.investment.benchmark == approx(0.105)


def test_an_equity_irr_services_the_debt_and_faces_the_cost_of_equity():
    calculation = analysed(irr="equity")
    assert yearly(calculation, "interest") == approx([0, 24_000, 19_200, 14_400, 9_600, 4_800, 0, 0])
    flows = [-200_000, -14_000, -9_400, -5_800, -2_200, 1_400, 65_000, 65_000]
    assert yearly(calculation, "cash_flow_without_credits") == approx(flows)
    npv = sum(flow / 1.15**n for n, flow in enumerate(flows))
    assert calculation.result.investment.without_credits.npv == approx(npv)


@pytest.mark.parametrize("years", [1, 5, 30])
def test_an_untaxed_loan_at_the_benchmark_is_worth_nothing(years):
    costs = [{"name": f"Stage {year}", "amount": 200_000, "year": year} for year in (2005, 2010, 2014)]
    terms = {
        "tax_rate": 0,
        "capital_costs": costs,
        "debt": DEBT | {"interest_rate": 0.15, "repayment_years": years},
    }
    equity, project = analysed(irr="equity", **terms), analysed(**terms)
    assert equity.result.investment.without_credits.npv == approx(
        project.result.investment.without_credits.npv
    )
    assert yearly(equity, "debt_owed")[-1] == approx(0)


def test_the_default_cost_of_equity_is_dated_and_takes_inflation():
    default = {"basis": "default", "country": "Viet Nam", "inflation": 0.04, "source": "Invented"}
    calculation = analysed(irr="equity", cost_of_equity=default)
    assert calculation.result.investment.benchmark == approx(0.1855)
    (finding,) = findings(calculation, "cost_of_equity_dated")
    assert "July 2015" in finding.message and "current value" in finding.message


def test_agriculture_is_half_a_point_lower():
    analysis = financed(
        irr="equity",
        cost_of_equity={"basis": "default", "country": "China", "agriculture": True},
        capital_costs=[{"name": "Plant", "amount": 1000, "year": 2021}],
    )
    assert run(farm_project(V21, additionality__investment=analysis)).result.investment.benchmark == 0.082


def test_spending_before_the_decision_is_pointed_out():
    assert findings(analysed(decided_on="2008-01-01"), "sunk_cost")
    assert not findings(analysed(decided_on="2007-12-31"), "sunk_cost")


@pytest.mark.parametrize(
    ("methodology", "changes", "key"),
    [
        (V19, {"debt": None}, "debt"),
        (V19, {"irr": "equity", "debt": DEBT | {"repayment_years": None}}, "debt.repayment_years"),
        (V19, {"discount_rate": 0.1}, "discount_rate"),
        (V19, {"cost_of_equity": None}, "discount_rate"),
        (V19, {"cost_of_equity": {"rate": 0.1}}, "cost_of_equity.source"),
        (V19, {"cost_of_equity": {"basis": "default", "country": "Atlantis"}}, "cost_of_equity.country"),
        (V09, {}, "discount_rate"),
    ],
)
def test_what_is_missing_is_named(methodology, changes, key):
    with pytest.raises(InputError) as raised:
        analysed(methodology, **changes)
    assert raised.value.problems[0].path == f"additionality.investment.{key}"


def test_an_earlier_version_has_no_equity_irr():
    result = run(energy_project(V09, additionality__investment=investment(irr="equity", debt=DEBT))).result
    assert result.investment.irr_kind is None
    assert result.investment.without_credits.npv == approx(
        -500_000 + sum(70_000 / 1.1**n for n in range(1, 8))
    )
