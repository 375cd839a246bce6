"""Expected figures are worked out here by plain arithmetic, with none of the product's code."""

import pytest
from pytest import approx

from calculations.assessment.returns import returns
from tests.assessment_builders import BARRIER, energy_project, investment
from tests.builders import ACM0001_VERSIONS, V09, V19, findings, landfill_project, refusal, run, stated, value

ANNUITY = (1 - 1.1**-7) / 0.1


def npv(flows, rate=0.1):
    return sum(flow / (1 + rate) ** n for n, flow in enumerate(flows))


def analysed(project=None, **changes):
    return run((project or energy_project()) | {"additionality": {"investment": investment(**changes)}})


def flows(calculation, key="cash_flow_without_credits"):
    return [value(calculation, key, year, "investment") for year in calculation.result.investment.years]


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_npv_and_irr_with_and_without_credits(methodology):
    calculation = analysed(energy_project(methodology))
    outcome = calculation.result.investment
    without = [-500_000, *[70_000] * 7]
    credited = [
        -500_000,
        *(70_000 + 5 * year.reported.reductions for year in calculation.result.ex_ante.years),
    ]
    assert flows(calculation) == without
    assert outcome.without_credits.npv == approx(-159_210.68, abs=0.01)
    assert outcome.with_credits.npv == approx(npv(credited))
    assert npv(without, outcome.without_credits.irr) == approx(0, abs=1e-3)
    assert npv(credited, outcome.with_credits.irr) == approx(0, abs=1e-3)
    assert outcome.is_additional


def test_tax_falls_on_profit_after_depreciation_and_the_assets_come_back():
    calculation = analysed(tax_rate=0.25, depreciation_years=10, residual_value=150_000)
    # 70,000 less 25% of (70,000 − 50,000).
    assert flows(calculation) == [-500_000, *[65_000] * 6, 215_000]
    sold = 5 * calculation.result.ex_ante.years[0].reported.reductions
    assert flows(calculation, "cash_flow_with_credits")[1] == approx(65_000 + 0.75 * sold)
    assert not findings(calculation, "residual_below_book_value")


def test_a_loss_earns_no_refund():
    calculation = analysed(tax_rate=0.25, depreciation_years=5, loss_carry_forward_years=0)
    assert flows(calculation) == [-500_000, *[70_000] * 5, 52_500, 52_500]


@pytest.mark.parametrize(
    ("limit", "taxed"),
    [
        (None, [0, 0, 0, 0, 0, 0, 60_000]),
        (5, [0, 0, 0, 0, 0, 0, 60_000]),
        (4, [0, 0, 0, 0, 0, 0, 70_000]),
        (2, [0, 0, 0, 0, 70_000, 70_000, 70_000]),
        (1, [0, 0, 0, 70_000, 70_000, 70_000, 70_000]),
    ],
)
def test_losses_are_used_oldest_first_until_they_lapse(limit, taxed):
    # Two losses of 145,000, then profits of 70,000.
    plant = [{"name": "Plant", "amount": 430_000, "year": 2007}]
    calculation = analysed(
        tax_rate=0.25, depreciation_years=2, capital_costs=plant, loss_carry_forward_years=limit
    )
    assert flows(calculation, "tax_without_credits")[1:] == approx([0.25 * profit for profit in taxed])


def test_part_years_take_their_share_of_revenue_cost_and_depreciation():
    project = energy_project(crediting_period={"start": "2008-07-01", "end": "2015-06-30"})
    overhaul = {"name": "Overhaul", "amount": 50_000, "year": 2014}
    calculation = analysed(
        project,
        tax_rate=0.25,
        depreciation_years=5,
        loss_carry_forward_years=0,
        capital_costs=[*investment()["capital_costs"], overhaul],
    )
    first, last = 184 / 366, 181 / 365
    written_off = [0, 100_000 * first, *[100_000] * 4, 100_000 * (1 - first), 10_000, 10_000 * last]
    assert flows(calculation, "depreciation") == approx(written_off)
    assert flows(calculation)[1] == approx(70_000 * first)
    assert flows(calculation)[-2:] == approx([55_000 - 50_000, 55_000 * last])


def test_revenue_follows_derived_electricity_heat_and_yearly_tariffs():
    project = energy_project(
        plan__electricity_generated_mwh=None,
        plan__engines={"efficiency": 0.38, "capacity_mw": 1, "operating_hours": 8000, "own_use_share": 0.05},
        plan__engine_share=0.6,
        plan__boiler_share=0.1,
        plan__heat_generated_tj=2,
        parameters__heat_baseline_factor=stated(56.1),
    )
    tariffs = {str(year): year - 2000 for year in range(2008, 2015)}
    calculation = analysed(project, electricity_tariff=tariffs, heat_tariff=3000)
    expected = [
        value(calculation, "electricity_generated_mwh", int(year)) * price + 6000
        for year, price in tariffs.items()
    ]
    assert flows(calculation, "revenue")[1:] == approx(expected)


def test_each_large_item_is_varied_by_a_tenth_and_to_break_even():
    running = [{"name": "Upkeep", "amount": 29_000}, {"name": "Insurance", "amount": 1_000}]
    varied = {
        sensitivity.item: sensitivity
        for sensitivity in analysed(running_costs=running).result.investment.sensitivities
    }
    base = 70_000 * ANNUITY - 500_000
    present_values = {
        "Capital cost: Plant": -500_000,
        "Revenue: electricity": 100_000 * ANNUITY,
        "Running cost: Upkeep": -29_000 * ANNUITY,
        "All running costs": -30_000 * ANNUITY,
    }
    assert set(varied) == set(present_values)
    for name, present in present_values.items():
        assert (varied[name].lower.npv, varied[name].higher.npv) == approx(
            (base - present / 10, base + present / 10)
        )
        change = -base / present
        assert varied[name].break_even == (approx(change, abs=1e-8) if change > -1 else None)
    assert varied["Capital cost: Plant"].share == approx(500 / 710)
    assert npv([-450_000, *[70_000] * 7], varied["Capital cost: Plant"].lower.irr) == approx(0, abs=1e-3)


def test_break_even_carries_the_change_through_tax_and_depreciation():
    varied = analysed(tax_rate=0.25, depreciation_years=7).result.investment.sensitivities
    capital = 500_000 * (
        1
        + next(sensitivity.break_even for sensitivity in varied if sensitivity.item == "Capital cost: Plant")
    )
    assert npv([-capital, *[70_000 - 0.25 * (70_000 - capital / 7)] * 7]) == approx(0, abs=0.01)


def test_a_cost_split_into_fifths_is_varied_as_a_whole():
    parts = [{"name": f"Part {n}", "amount": 100_000, "year": 2007} for n in range(5)]
    varied = analysed(capital_costs=parts, running_costs=[]).result.investment.sensitivities
    assert [sensitivity.item for sensitivity in varied] == ["Revenue: electricity", "All capital costs"]


def test_a_conclusion_that_a_tenth_overturns_is_flagged():
    (finding,) = findings(analysed(electricity_tariff=121.5), "additionality_sensitive")
    assert "Revenue: electricity" in finding.message


@pytest.mark.parametrize(
    ("cash", "rates", "words"),
    [
        ([-100, 110], [0.1], "10.00%"),
        ([0, -100, 0, 121, 0], [0.1], "10.00%"),
        ([-100, 50], [-0.5], "-50.00%"),
        ([-100, 220, -121], [0.1], "10.00%"),
        ([-100, 230, -132], [0.1, 0.2], "several (10.00%, 20.00%); go by the NPV"),
        ([-100, 200, -150], [], "none; go by the NPV"),
        ([-100, -10], [], "none; go by the NPV"),
        ([-1e-310, -1e9], [], "none; go by the NPV"),
        ([0, 0], [], "none; go by the NPV"),
    ],
)
def test_a_cash_flow_has_one_rate_none_or_several(cash, rates, words):
    outcome = returns(0, cash)
    assert (outcome.rates, outcome.irr_text) == (approx(rates, abs=1e-6), words)
    assert (outcome.irr is None) == (len(rates) != 1)


@pytest.mark.parametrize(("barriers", "severity"), [([], "error"), ([BARRIER], "warning")])
def test_an_attractive_project_needs_a_barrier(barriers, severity):
    additionality = {"investment": investment(electricity_tariff=200), "barriers": barriers}
    (finding,) = findings(run(energy_project(additionality=additionality)), "not_additional")
    assert finding.severity == severity


@pytest.mark.parametrize(("rival_npv", "is_additional"), [(-100_000, True), (-200_000, False)])
def test_a_comparison_goes_by_the_alternatives_npv(rival_npv, is_additional):
    rival = {"name": "a diesel plant", "npv": rival_npv, "source": "Invented"}
    outcome = analysed(analysis="investment_comparison", alternative=rival).result.investment
    assert outcome.is_additional == is_additional
    plant = next(
        sensitivity for sensitivity in outcome.sensitivities if sensitivity.item == "Capital cost: Plant"
    )
    assert 70_000 * ANNUITY - 500_000 * (1 + plant.break_even) == approx(rival_npv)


def test_a_simple_cost_analysis_is_for_projects_without_revenue():
    flaring = analysed(landfill_project(V09), analysis="simple_cost").result.investment
    assert (flaring.is_additional, flaring.sensitivities, flaring.without_credits.irr) == (True, [], None)
    selling = analysed(analysis="simple_cost")
    assert not selling.result.investment.is_additional
    assert [finding.code for finding in selling.result.findings if finding.severity == "error"] == [
        "simple_cost_with_revenue"
    ]


@pytest.mark.parametrize(
    ("project", "changes", "code", "is_raised"),
    [
        (energy_project(), {}, "assessment_period_short", True),
        (energy_project(), {"lifetime_years": None}, "assessment_period_short", False),
        (energy_project(), {"lifetime_years": 10}, "assessment_period_short", False),
        (
            energy_project(operation_start="2004-01-01"),
            {"lifetime_years": 10},
            "assessment_period_short",
            True,
        ),
        (
            energy_project(),
            {"depreciation_years": 10, "residual_value": 140_000},
            "residual_below_book_value",
            True,
        ),
        (energy_project(), {"depreciation_years": 7}, "residual_below_book_value", False),
        (
            energy_project(crediting_period={"start": "2008-07-01", "end": "2015-06-30"}),
            {"depreciation_years": 7},
            "residual_below_book_value",
            False,
        ),
        (energy_project(), {}, "revenue_unstated", False),
        (energy_project(), {"electricity_tariff": 0}, "revenue_unstated", True),
        (energy_project(plan__engine_share=0.5, plan__pipeline_share=0.2), {}, "revenue_unstated", True),
    ],
)
def test_what_would_make_a_project_look_poorer_than_it_is(project, changes, code, is_raised):
    assert bool(findings(analysed(project, **changes), code)) == is_raised


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"electricity_tariff": None}, "electricity_tariff"),
        ({"credit_price": {"2008": 5, "2010": 5}}, "credit_price.2009"),
        ({"credit_price": {"2009": 5}}, "credit_price.2008"),
        ({"tax_rate": 0.2}, "depreciation_years"),
        ({"analysis": "investment_comparison"}, "alternative"),
        ({"capital_costs": []}, "capital_costs"),
        ({"capital_costs": [{"name": "Plant", "amount": 1, "year": 2015}]}, "capital_costs.0.year"),
    ],
)
def test_missing_is_never_zero(changes, key):
    problem = refusal(energy_project(additionality__investment=investment(**changes)))
    assert problem.path == f"additionality.investment.{key}"


def test_heat_that_is_credited_by_its_methane_is_sold_too():
    def analysed(**prices):
        return run(
            energy_project(
                V19,
                plan__engine_share=0.5,
                plan__boiler_share=0.2,
                energy__heat_equipment={"efficiency": 0.8},
                parameters__heat_baseline_factor=stated(56),
                additionality__investment=investment(lifetime_years=10, **prices),
            )
        )

    calculation = analysed(heat_tariff=5000)
    for year, scope in ((2009, "ex_ante"), (2016, "plant_life")):
        heat_tj = value(calculation, "methane_captured_t", year, scope) * 0.2 * 0.0504 * 0.8
        assert value(calculation, "heat_revenue", year, "investment") == approx(5000 * heat_tj)
    assert not findings(calculation, "revenue_unstated")
    assert "boilers" in findings(analysed(), "revenue_unstated")[0].message
