import json
from pathlib import Path

import pytest

from calculations import parameters
from calculations.schema.project import ProjectFile
from tests.builders import PROJECT_1910_WASTE_T, V19, findings, landfill_project, run, stated
from tests.farm_builders import V21, farm, farm_project, herd, monitored_project, period

EXAMPLES = Path(__file__).parents[3] / "projects" / "examples"
FEED = {"gross_energy_mj": 300, "digestibility": 0.8, "urinary_energy": 0.02, "ash": 0.04}
YEAR = {"start": "2021-01-01", "end": "2021-12-31"}


def with_engines(efficiency):
    engines = {"efficiency": efficiency, "capacity_mw": 3, "operating_hours": 8000, "own_use_share": 0.05}
    return landfill_project(V19, plan__flared_share=0, plan__engines=engines)


def with_herd(**changes):
    return farm_project(V21, farms=[farm(herd(**changes))])


def with_gas(methane_fraction):
    gas = YEAR | {"device": "engine", "gas_nm3": 50_000, "methane_fraction": methane_fraction}
    return monitored_project(V21, period(**YEAR, totals=[gas]))


def paths(project):
    return [finding.path for finding in findings(run(project), "implausible_input")]


@pytest.mark.parametrize(
    ("project", "path"),
    [
        (with_engines(0.6), "plan.engines.efficiency"),
        (landfill_project(plan__capture_efficiency=0.95), "plan.capture_efficiency"),
        (landfill_project(parameters__doc_f=stated(1)), "parameters.doc_f.value"),
        (landfill_project(landfill__waste_t__1999=3_817_840), "landfill.waste_t"),
        (
            landfill_project(landfill__waste_t={year: t * 1000 for year, t in PROJECT_1910_WASTE_T.items()}),
            "landfill.waste_t",
        ),
        (
            landfill_project(
                landfill__closure_year=2005, landfill__future_waste={"growth_rate": 0, "first_year_t": 4e6}
            ),
            "landfill.future_waste.first_year_t",
        ),
        (landfill_project(landfill__composition={"paper": 0.9, "food": 0.1}), "landfill.composition"),
        (with_herd(vs_kg_day=3), "farms.0.herds.0.vs_kg_day"),
        (with_herd(b0=0.9), "farms.0.herds.0.b0"),
        (with_herd(weight_kg=120, default_weight_kg=50), "farms.0.herds.0.weight_kg"),
        (with_herd(weight_kg=50, default_weight_kg=5), "farms.0.herds.0.default_weight_kg"),
        (with_herd(vs_kg_day=None, feed=FEED), "farms.0.herds.0.feed"),
        (
            with_herd(systems=[{"system": "solid_storage", "share": 1, "mcf": 0.4}]),
            "farms.0.herds.0.systems.0.mcf",
        ),
        (with_gas(0.95), "monitoring_periods.0.totals.0.methane_fraction"),
    ],
)
def test_a_slip_is_named_by_its_key(project, path):
    assert paths(project) == [path]


@pytest.mark.parametrize(
    "project",
    [
        with_engines(0.5),
        with_herd(weight_kg=50, default_weight_kg=28),
        with_herd(animal="alpaca", vs_kg_day=3),
        with_herd(vs_kg_day=None, feed=FEED | {"gross_energy_mj": 30}),
        with_gas(0.65),
        *(json.loads(file.read_bytes()) for file in sorted(EXAMPLES.glob("*.json"))),
    ],
)
def test_usual_inputs_pass(project):
    assert paths(project) == []


def test_the_limit_is_called_ours_and_the_input_stands():
    calculation = run(with_engines(0.6))
    (finding,) = findings(calculation, "implausible_input")
    assert finding.message.startswith(
        "“Electrical efficiency” is 0.6, and Flarebook questions anything above 0.5."
    )
    assert (finding.severity, finding.scope) == ("warning", "ex_ante")
    assert (
        calculation.result.ex_ante.total.reductions > run(with_engines(0.5)).result.ex_ante.total.reductions
    )


def test_farms_filled_in_alike_share_one_finding():
    farms = [farm(herd(b0=0.9), name=f"Farm {n}") for n in range(30)]
    (finding,) = findings(run(farm_project(V21, farms=farms)), "implausible_input")
    assert finding.message.endswith("Other entries like it: 29.")


def test_every_range_names_a_key_of_the_project_file():
    for ranges in parameters.load("usual_ranges").values():
        for pattern, limits in ranges.items():
            titles, _ = ProjectFile.follow(pattern.replace("*", "0"))
            assert not set(titles) & set(pattern.split(".")), pattern
            assert limits.keys() <= {"above", "below"}
