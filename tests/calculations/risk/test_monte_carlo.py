import tracemalloc

import numpy as np
import pytest
from scipy import stats

from calculations import parameters
from calculations.risk.monte_carlo import triangular
from tests.builders import V09, V19, changed, findings, landfill_project, refusal, run, stated
from tests.farm_builders import V12, V21, farm, farm_project, herd
from tests.support.designs import detailed_landfill

LANDFILL_NAMES = ("tonnage", "composition", "doc", "doc_f", "k", "capture_efficiency", "mcf")
FARM_NAMES = ("head", "vs", "b0", "mcf")
# IPCC 2006, vol. 5, table 3.3, tropical wet: k with its lowest and highest value. DOC is from TOOL04 table 4.
TYPES = {
    "food": (0.15, 0.4, 0.17, 0.7),
    "paper": (0.4, 0.07, 0.06, 0.085),
    "textiles": (0.24, 0.07, 0.06, 0.085),
    "wood": (0.43, 0.035, 0.03, 0.05),
    "garden": (0.2, 0.17, 0.15, 0.2),
}
ENGINES = {"efficiency": 0.38, "capacity_mw": 1, "operating_hours": 8000, "own_use_share": 0.05}
DERIVED = {"plan__engines": ENGINES, "plan__flared_share": 0.2}
RATIO = {"method": "efficiency_ratio", "baseline_efficiency": 0.05}
LANDFILLS = {
    "plain": landfill_project(),
    "monthly": landfill_project(
        landfill__decay_model="monthly", landfill__waste_t={"2001": 9e5, "2002-03": 5e5}
    ),
    "by type": landfill_project(landfill__waste_t={"2001": {"food": 6e5, "wood": 2e5}, "2002": 7e5}),
    "future waste": landfill_project(
        landfill__closure_year=2011, landfill__future_waste={"growth_rate": 0.03}
    ),
    "yearly ratio": landfill_project(baseline=RATIO | {"option": "yearly"}),
    "first-year ratio": landfill_project(baseline=RATIO | {"option": "first_year"}),
    "historic ratio": landfill_project(
        baseline={"method": "efficiency_ratio", "historic_destroyed_t": 90, "option": "yearly"}
    ),
    "derived electricity": landfill_project(**DERIVED),
    # Some trials generate more than this consumes and some less, which switches the default factor.
    "v19 near its switch": landfill_project(V19, **DERIVED, plan__electricity_consumed_mwh=5000),
    "part years": landfill_project(V19, crediting_period={"start": "2008-07-01", "end": "2015-06-30"}),
}


def simulated(project, **uncertainty):
    return run(project | {"uncertainty": uncertainty}).result.uncertainty


def spreads(names, minus, plus):
    return {name: {"minus": minus, "plus": plus} for name in names}


def trials(names, draws):
    """The quantiles that seed 1 gives each parameter."""
    return [
        dict(zip(names, row, strict=True)) for row in np.random.default_rng(1).random((len(names), draws)).T
    ]


def drawn(quantile, low, peak, high):
    return float(stats.triang.ppf(quantile, (peak - low) / (high - low), low, high - low))


def scaled(value, factor):
    return (
        {key: scaled(part, factor) for key, part in value.items()}
        if isinstance(value, dict)
        else value * factor
    )


def edited_landfill(project, trial):
    """The project as a user would retype it for one trial, with the ranges of IPCC tables 3.3 and 3.5."""
    landfill = project["landfill"]
    degradable = {name: landfill["composition"][name] for name in TYPES}
    doc = drawn(trial["doc"], 0.8, 1, 1.2)
    return changed(
        project,
        landfill__waste_t=scaled(landfill["waste_t"], drawn(trial["tonnage"], 0.7, 1, 1.3)),
        landfill__composition=scaled(degradable, drawn(trial["composition"], 0.7, 1, 1 / 0.8)),
        landfill__waste_types=[
            {"name": name, "doc": carbon * doc, "k": drawn(trial["k"], low, k, high), "source": "Drawn"}
            for name, (carbon, k, low, high) in TYPES.items()
        ],
        parameters__doc_f=stated(drawn(trial["doc_f"], 0.4, 0.5, 0.6)),
        parameters__mcf=stated(drawn(trial["mcf"], 0.9, 1, 1)),
        plan__capture_efficiency=drawn(trial["capture_efficiency"], 0.3, 0.6, 0.9),
    )


def assert_agrees(result, forecasts):
    """To the tonne, by year and in total."""
    table = [
        [*(year.reported.reductions for year in forecast.years), forecast.total.reductions]
        for forecast in forecasts
    ]
    ours = [[row.p10, row.p50, row.p90] for row in (*result.years, result.total)]
    np.testing.assert_allclose(ours, np.percentile(table, [10, 50, 90], axis=0).T, rtol=0, atol=1)
    assert result.total.p10 < result.total.p50 < result.total.p90


@pytest.mark.parametrize("name", LANDFILLS)
def test_a_landfill_agrees_with_running_the_engine_for_each_trial(name):
    project = LANDFILLS[name]
    forecasts = [run(edited_landfill(project, trial)).result.ex_ante for trial in trials(LANDFILL_NAMES, 25)]
    assert_agrees(simulated(project, draws=25), forecasts)


@pytest.mark.parametrize("methodology", [V12, V21])
def test_farms_agree_with_running_the_engine_for_each_trial(methodology):
    def project(head=1, vs=1, b0=1, mcf=1):
        systems = [{"system": "uncovered_anaerobic_lagoon", "share": 1, "mcf": 0.8 * mcf}]
        herds = [
            herd(head=count * head, vs_kg_day=0.5 * vs, b0=0.4 * b0, systems=systems) for count in (900, 4000)
        ]
        return farm_project(
            methodology, farms=[farm(stated_herd, name=f"Farm {n}") for n, stated_herd in enumerate(herds)]
        )

    highest = {"head": 1.4, "vs": 1.4, "b0": 1.4, "mcf": 1 / 0.8}
    factors = [
        {name: drawn(q, 0.8, 1, highest[name]) for name, q in trial.items()}
        for trial in trials(FARM_NAMES, 25)
    ]
    result = simulated(project(), draws=25, ranges=spreads(FARM_NAMES, 0.2, 0.4))
    assert_agrees(result, [run(project(**factor)).result.ex_ante for factor in factors])


@pytest.mark.parametrize(("low", "high"), [(0.7, 1.3), (0.9, 1), (1, 2), (0, 11)])
def test_the_triangle_is_scipys(low, high):
    grid = np.linspace(0, 1, 41)
    np.testing.assert_allclose(
        triangular(grid, low, high), [drawn(q, low, 1, high) for q in grid], atol=1e-12
    )


def test_one_draw_serves_all_years_so_the_total_keeps_its_spread():
    """±30% as a triangle has its 10th percentile at 0.7 + 0.3·√0.2 of the peak."""
    ranges = spreads(LANDFILL_NAMES, 0, 0) | spreads(["tonnage"], 0.3, 0.3)
    result = run(landfill_project(uncertainty={"ranges": ranges})).result
    tenth, (tornado,) = 0.7 + 0.3 * 0.2**0.5, result.uncertainty.influences
    official = result.ex_ante.total.reductions
    assert result.uncertainty.total.p10 / official == pytest.approx(tenth, abs=0.005)
    assert (tornado.low / official, tornado.high / official) == pytest.approx((tenth, 2 - tenth), abs=1e-4)
    assert result.uncertainty.chance_of_forecast == pytest.approx(0.5, abs=0.02)
    assert (
        result.uncertainty.statements[0]
        == f"A tenth of the draws give less than {result.uncertainty.total.p10:,.0f} t CO₂e"
    )


def test_a_seed_repeats_and_another_differs():
    first, again, other = (simulated(landfill_project(), draws=200, seed=seed) for seed in (7, 7, 8))
    assert first == again
    assert first.total != other.total


def test_the_official_figures_do_not_change():
    plain, beside = (run(detailed_landfill(V19) | more) for more in ({}, {"uncertainty": {"draws": 50}}))
    assert (beside.result.ex_ante, beside.trace) == (plain.result.ex_ante, plain.trace)


def test_the_ranges_shown_are_those_drawn():
    """Table 3.5, but the degradable 80% can at most fill the waste; k is food's of table 3.3."""
    influences = simulated(landfill_project(), draws=1).influences
    assert {
        influence.parameter: (round(influence.minus, 3), round(influence.plus, 3)) for influence in influences
    } == {
        "tonnage": (0.3, 0.3),
        "composition": (0.3, 0.25),
        "doc": (0.2, 0.2),
        "doc_f": (0.2, 0.2),
        "k": (0.575, 0.75),
        "capture_efficiency": (0.5, 0.5),
        "mcf": (0.1, 0),
    }
    widths = [abs(influence.high - influence.low) for influence in influences]
    assert widths == sorted(widths, reverse=True)


def test_every_default_decay_rate_lies_in_its_range():
    for name, row in parameters.load("waste")["types"].items():
        for climate, k in row["k"].items():
            low, high = parameters.load("uncertainty")["k"][name][climate]
            assert low <= k <= high


def test_ranges_from_table_3_5_are_unverified_until_confirmed():
    project = landfill_project(V19, uncertainty={"draws": 1})
    confirmed = project | {"confirmations": [{"item": "ipcc_uncertainty", "source": "Read"}]}
    for document, is_doubted in ((project, True), (confirmed, False)):
        calculation = run(document)
        assert (
            any("simulation" in finding.message for finding in findings(calculation, "unverified"))
            == is_doubted
        )
        assert (
            any("unverified" in influence.source for influence in calculation.result.uncertainty.influences)
            == is_doubted
        )


@pytest.mark.parametrize(
    ("project", "fixed"),
    [
        (landfill_project(), []),
        (farm_project(), ["Head", "Volatile solids", "B0", "MCF"]),
        (landfill_project(parameters__mcf=stated(0.7)), ["MCF"]),
        (
            landfill_project(
                parameters__mcf=stated({str(y): 0.7 if y == 2010 else 0.8 for y in range(2008, 2015)})
            ),
            ["MCF of 2010"],
        ),
        (
            detailed_landfill(V09),
            ["Degradable share of the waste of the years given by waste type", "Decay rates of cork"],
        ),
        (
            landfill_project(plan__flared_share=0, plan__electricity_generated_mwh=100),
            ["Electricity generated as stated in the plan"],
        ),
    ],
)
def test_what_stayed_fixed_is_said(project, fixed):
    assert simulated(project, draws=1).fixed == fixed


def test_with_no_range_every_draw_is_the_official_figure():
    result = run(farm_project(uncertainty={})).result
    assert result.uncertainty.total.p10 == result.uncertainty.total.p90 == result.ex_ante.total.reductions


@pytest.mark.parametrize(("minus", "plus"), [(1, 0), (0, 10), (1, 10), (1e-300, 0)])
@pytest.mark.parametrize("name", [*LANDFILLS, "no capture", "no waste", "farm"])
def test_the_widest_ranges_give_finite_figures(name, minus, plus):
    project = LANDFILLS | {
        "no capture": changed(LANDFILLS["yearly ratio"], plan__capture_efficiency=0),
        "no waste": landfill_project(landfill__waste_t={"2000": 0}),
        "farm": farm_project(V21),
    }
    names = FARM_NAMES if name == "farm" else LANDFILL_NAMES
    result = simulated(project[name], draws=300, ranges=spreads(names, minus, plus))
    assert np.isfinite(
        [
            result.total.p10,
            result.total.p90,
            *(influence.low + influence.high for influence in result.influences),
        ]
    ).all()


def test_a_fraction_is_never_drawn_above_one():
    ranges = spreads(LANDFILL_NAMES, 0, 0) | spreads(["capture_efficiency"], 0, 10)
    whole = run(landfill_project(plan__capture_efficiency=1)).result.ex_ante.total.reductions
    assert simulated(landfill_project(), ranges=ranges).total.p90 < whole


@pytest.mark.parametrize(
    ("project", "draws"),
    [
        (
            landfill_project(
                landfill__decay_model="monthly",
                landfill__waste_t={"1985": 1e6},
                landfill__composition={"paper": 1},
            ),
            100_000,
        ),
        (
            farm_project(
                farms=[farm(herd(head=50), name=f"Farm {n}") for n in range(200)],
                uncertainty={"ranges": spreads(FARM_NAMES, 0.2, 0.2)},
            ),
            10_000,
        ),
    ],
    ids=["old monthly waste", "200 farms"],
)
def test_many_draws_take_bounded_memory(project, draws):
    tracemalloc.start()
    try:
        result = run(changed(project, uncertainty__draws=draws)).result
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 120e6
    assert result.uncertainty.total.p10 < result.ex_ante.total.reductions < result.uncertainty.total.p90


def test_a_simulation_needs_a_plan():
    assert refusal(landfill_project(plan=None, uncertainty={})).path == "plan"
