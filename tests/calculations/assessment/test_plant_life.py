"""The investment analysis runs over the plant's life, of which the crediting period is a part."""

import pytest
from pytest import approx

from tests.assessment_builders import energy_project, investment
from tests.builders import V19, changed, findings, refusal, run, stated, value

ENGINES = {"efficiency": 0.38, "capacity_mw": 5, "operating_hours": 8000, "own_use_share": 0.05}
CREDITED = range(2008, 2015)


def project_with(project=None, **changes):
    """500,000 spent in 2007 for 100,000 a year, with credits from 2008 to 2014."""
    analysis = investment(**{"lifetime_years": None, "running_costs": []} | changes)
    return changed(project or energy_project(V19), additionality__investment=analysis)


def yearly(calculation, key):
    return {year: value(calculation, key, year, "investment") for year in calculation.result.investment.years}


@pytest.mark.parametrize(
    ("changes", "irr"),
    [
        ({"lifetime_years": 15}, 0.18415456837513433),
        ({"residual_value": 20_000}, 0.15352564537082858),
        ({"lifetime_years": 10, "tax_rate": 0.3, "depreciation_years": 2}, 0.12195070260009866),
    ],
    ids=["lifetime", "ten years at least", "loss carried"],
)
def test_a_plant_that_pays_over_its_life_is_not_additional(changes, irr):
    outcome = run(project_with(**changes)).result.investment
    assert outcome.without_credits.irr == approx(irr)
    assert not outcome.is_additional


def test_a_plant_that_ran_before_its_crediting_period():
    plant = [{"name": "Plant", "amount": 500_000, "year": 2005}]
    early = energy_project(V19, operation_start="2006-01-01")
    calculation = run(project_with(early, capital_costs=plant, lifetime_years=12))
    assert calculation.result.investment.without_credits.irr == approx(0.1694255085796329)
    assert [year for year, sold in yearly(calculation, "credit_revenue").items() if sold] == list(CREDITED)


@pytest.mark.parametrize(
    ("project", "changes", "end"),
    [
        ({}, {}, "2017-12-31"),
        ({}, {"depreciation_years": 12}, "2019-12-31"),
        ({}, {"depreciation_years": 12, "lifetime_years": 11}, "2018-12-31"),
        ({"crediting_period__end": "2021-12-31"}, {}, "2021-12-31"),
        ({"operation_start": "2002-01-01"}, {}, "2014-12-31"),
        ({"crediting_period__number": 2}, {"lifetime_years": 20}, "2020-12-31"),
        ({"crediting_period__start": "2008-07-01"}, {}, "2018-06-30"),
    ],
)
def test_where_the_cash_flow_ends(project, changes, end):
    calculation = run(project_with(energy_project(V19, **project), residual_value=1e6, **changes))
    assert str(calculation.result.investment.operation_end) == end
    flows = yearly(calculation, "cash_flow_without_credits")
    assert [year for year, flow in flows.items() if flow > 1e6] == [max(flows)] == [int(end[:4])]


def test_the_year_in_which_credits_end_has_all_its_revenue():
    project = energy_project(V19, crediting_period={"start": "2008-07-01", "end": "2015-06-30"})
    revenue = yearly(run(project_with(project)), "revenue")
    assert [revenue[year] for year in (2008, 2015, 2018)] == approx([1e5 * 184 / 366, 1e5, 1e5 * 181 / 365])


def test_a_plant_that_has_stopped_earns_no_credits():
    calculation = run(project_with(energy_project(V19, operation_start="2007-07-01"), lifetime_years=5))
    forecast = value(calculation, "reported_reductions", 2012)
    assert list(yearly(calculation, "credit_revenue").items())[-1] == (2012, approx(5 * forecast * 182 / 366))


def test_a_tables_last_value_continues_and_its_first_serves_before():
    project = energy_project(
        V19,
        operation_start="2007-01-01",
        plan__electricity_generated_mwh={str(year): year - 1000 for year in CREDITED},
    )
    calculation = run(
        project_with(
            project,
            electricity_tariff={"2008": 100, "2009": 110},
            running_costs=[{"name": "Upkeep", "amount": dict.fromkeys(map(str, CREDITED), 7) | {"2016": 9}}],
        )
    )
    revenue, costs = yearly(calculation, "revenue"), yearly(calculation, "running_costs")
    assert [revenue[year] for year in (2007, 2010, 2016)] == [1008 * 100, 1010 * 110, 1014 * 110]
    assert [costs[year] for year in (2007, 2015, 2016)] == [7, 7, 9]


@pytest.mark.parametrize("model", ["yearly", "monthly"])
def test_engines_follow_the_gas_as_a_longer_forecast_would(model):
    def with_engines(years):
        capture = {str(year): 0.6 if year < 2014 else 0.4 for year in years}
        return energy_project(
            crediting_period={"start": "2008-07-01", "end": f"{years[-1]}-06-30"},
            landfill__decay_model=model,
            parameters__doc_f=stated(dict.fromkeys(capture, 0.45)),
            plan__capture_efficiency=capture,
            plan__electricity_generated_mwh=None,
            plan__engines=ENGINES,
        )

    short, long = with_engines(range(2008, 2016)), run(with_engines(range(2008, 2029)))
    calculation = run(project_with(short, lifetime_years=20))
    expected = {year: 100 * value(long, "electricity_generated_mwh", year) for year in range(2008, 2029)}
    assert yearly(calculation, "revenue") == approx({2007: 0} | expected)
    assert expected[2027] < expected[2016] < expected[2009]
    assert calculation.result.ex_ante == run(short).result.ex_ante
    # Years without credits need no GWP, which under the CDM is unverified from 2021.
    assert findings(calculation, "unverified") == findings(run(short), "unverified")


def test_a_varied_item_is_varied_in_every_year_of_the_life():
    tariffs = dict.fromkeys(map(str, CREDITED), 100)
    outcome = run(project_with(electricity_tariff=tariffs, lifetime_years=15)).result.investment
    revenue = next(varied for varied in outcome.sensitivities if varied.item == "Revenue: electricity")
    assert revenue.higher.npv == approx(110_000 * (1 - 1.1**-15) / 0.1 - 500_000)


def test_an_overhaul_may_follow_the_crediting_period_but_not_the_life():
    overhaul = [{"name": "Overhaul", "amount": 300_000, "year": 2018}]
    calculation = run(project_with(capital_costs=overhaul, lifetime_years=15))
    assert yearly(calculation, "cash_flow_without_credits")[2018] == -200_000
    assert (
        refusal(project_with(capital_costs=overhaul)).path == "additionality.investment.capital_costs.0.year"
    )


def test_a_plant_cannot_begin_after_its_crediting_period():
    assert refusal(project_with(energy_project(V19, operation_start="2015-01-01"))).path == "operation_start"
