"""Every derived figure follows from its recorded formula, and cites its own version's equation."""

import calendar
import math
import operator

import pytest

from calculations import parameters
from calculations.parameters.version_data import known_versions
from tests.builders import (
    ACM0001_VERSIONS,
    V06,
    V07,
    V09,
    V19,
    figure,
    findings,
    landfill_project,
    run,
    stated,
)
from tests.farm_builders import farm_project

OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "sum": lambda *terms: sum(terms),
    "min": min,
    "max": max,
    "sqrt": math.sqrt,
    "floor": lambda number: math.floor(number + 5e-7),
    "ceil": lambda number: math.ceil(number - 5e-7),
    "if_greater": lambda left, right, then, otherwise: then if left > right else otherwise,
}
DIESEL = {"fuel": "diesel"}


def evaluate(node, known, trace, waste_type):
    if not isinstance(node, list):
        return known[node] if isinstance(node, str) else node
    operands = [evaluate(operand, known, trace, waste_type) for operand in node[1:]]
    if node[0] != "decay":
        return OPERATORS[node[0]](*operands)
    (doc, k, year, *month_days), steps, deposits = operands, trace.steps_per_year, trace.deposits[waste_type]
    carbon = 0
    for then, formula in zip(deposits.steps, deposits.formulas, strict=True):
        tonnes = evaluate(formula, known, trace, waste_type)
        for now in range(max(then, year * steps), (year + 1) * steps):
            share = month_days[now % 12] / calendar.monthrange(year, now % 12 + 1)[1] if month_days else 1
            carbon += share * tonnes * doc * math.exp(-k / steps * (now - then)) * (1 - math.exp(-k / steps))
    return carbon


def by_year(start, step):
    return {str(year): start + step * (year - 2007) for year in range(2007, 2016)}


def busy_project(methodology, model="yearly", variant=0):
    """A project that uses nearly every input that its version takes."""
    changes = {
        "crediting_period": {"start": "2008-02-29", "end": "2015-02-28"},
        "landfill__decay_model": model,
        "landfill__waste_t": {"2005": 90_000, "2006-12": 8000, "2007": {"food": 70_000, "nappies": 900}},
        "landfill__waste_types": [{"name": "nappies", "doc": 0.24, "k": 0.1, "source": "Laboratory"}],
        "landfill__composition_by_year": [{"year": 2009, "composition": {"paper": 0.4}}],
        "landfill__future_waste": {"growth_rate": 0.03},
        "landfill__closure_year": 2011,
        "parameters": {"doc_f": stated(by_year(0.5, 0.01)), "methane_density": stated(by_year(0.0007, 1e-6))},
        "plan__capture_efficiency": by_year(0.4, 0.02),
        "plan__flared_share": 0.1,
        "plan__engine_share": 0.5,
        "plan__boiler_share": 0.2,
        "plan__pipeline_share": 0.2,
        "plan__engines": {
            "efficiency": 0.38,
            "capacity_mw": 0.2,
            "operating_hours": 8000,
            "own_use_share": 0.04,
        },
        "plan__electricity_consumed_mwh": by_year(100, 300),
        "plan__fuels": [
            DIESEL | {"tonnes": by_year(5, 1)},
            DIESEL | {"tonnes": 2, "carbon_fraction": 0.86, "source": "Invoice"},
        ],
        "energy__displaced_heat": {"fuel": DIESEL, "efficiencies": [0.85]},
    }
    if methodology == V19:
        trucks = {"delivery": "trucks", "transport_tco2": 30, "delivered_share": 0.98, "source": "Haulier"}
        changes |= {
            "baseline": {
                "requirement": "capture_and_flare",
                "existing_system": "historic",
                "historic_destroyed_t": 90,
            },
            "landfill__model_uncertainty": dict.fromkeys("abcdeg", 0.05) | {"source": "Weighbridge"},
            "energy__heat_equipment": {"efficiency": 0.8, "intermittent_kiln": True},
            "energy__gas_supply": (trucks if variant else {"delivery": "dedicated_pipeline"})
            | {"displaced_fuel": DIESEL},
        }
    else:
        changes |= {
            "baseline": {
                "method": "efficiency_ratio",
                "option": ("yearly", "first_year")[variant],
                "historic_destroyed_t": 90,
            },
            "baseline__electricity_consumed_mwh": 500,
            "baseline__fuels": [DIESEL | {"tonnes": 7}],
            "plan__heat_generated_tj": 3,
        }
    if variant:
        changes["energy__grid_margins"] = {
            "operating_margin": 0.6,
            "build_margin": 0.2,
            "source": "Grid operator",
        }
        changes["energy__displaced_power"] = {"supply": "captive", "fuel": DIESEL, "efficiencies": [0.4]}
    return landfill_project(methodology, **changes)


@pytest.mark.parametrize("variant", [0, 1])
@pytest.mark.parametrize("model", ["yearly", "monthly"])
@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_every_figure_follows_from_those_before_it(methodology, model, variant):
    calculation = run(busy_project(methodology, model, variant))
    trace, known = calculation.trace, {}
    for entry in trace.figures.values():
        derived = entry.formula is not None
        known[entry.id] = evaluate(entry.formula, known, trace, entry.qualifier) if derived else entry.value
        assert known[entry.id] == pytest.approx(entry.value, rel=1e-10, abs=1e-9), entry.id
        assert entry.source, entry.id
    assert known["ex_ante.total_reductions"] == calculation.result.ex_ante.total.reductions
    assert set(trace.rulings) <= set(parameters.load("rulings"))
    assert not findings(calculation, "input_unused")


@pytest.mark.parametrize(
    ("methodology", "symbol", "equations"),
    [
        (
            V06,
            "MD_reg,y",
            {
                "reductions_tco2e": 1,
                "methane_baseline_t": 2,
                "electricity_baseline_factor": 6,
                "heat_baseline_factor": 7,
            },
        ),
        (
            V07,
            "MD_reg,y",
            {
                "baseline_tco2e": 1,
                "electricity_baseline_factor": 8,
                "heat_baseline_factor": 9,
                "project_tco2e": 10,
                "reductions_tco2e": 11,
            },
        ),
        (
            V09,
            "MD_BL,y",
            {
                "baseline_tco2e": 1,
                "methane_baseline_t": 2,
                "baseline_efficiency": 3,
                "first_year_efficiency": 4,
                "adjustment_factor": 6,
                "electricity_baseline_factor": 14,
                "heat_baseline_factor": 15,
                "project_tco2e": 16,
                "reductions_tco2e": 17,
            },
        ),
        (V19, "F_CH4,BL,y", {"baseline_tco2e": 1, "baseline_methane_tco2e": 2, "methane_captured_t": 5}),
    ],
)
def test_each_version_cites_its_own_equations(methodology, symbol, equations):
    calculation = run(busy_project(methodology, variant=1))
    assert figure(calculation, "methane_baseline_t", 2009).symbol == symbol
    for key, number in equations.items():
        assert figure(calculation, key, 2009).source.split("; ruling")[0] == f"{methodology} eq. {number}"


def test_the_gas_law_density_is_what_its_source_says():
    density = known_versions()["ACM0001 v19"].defaults["methane_density"]
    assert density.value == pytest.approx(101325 * 16.04 / (8314 * 273.15) / 1000, rel=1e-12)


def test_a_figure_names_its_ruling_in_a_field():
    calculation = run(farm_project())
    figures = calculation.trace.figures.values()
    assert {figure.ruling for figure in figures if figure.key == "reported_reductions"} == {"rounding"}
