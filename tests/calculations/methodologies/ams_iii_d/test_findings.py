"""Applicability, records and idle inputs."""

import pytest

from calculations.errors import InputError
from tests.builders import findings, run
from tests.farm_builders import V12, V21, farm, farm_project, herd, monitored_project, period

ANSWERS = {"activity": "manure", "sludge_aerobic": True, "all_biogas_burnt": True, "confined": True}
ANSWERS |= {"no_discharge": True, "no_baseline_recovery": True}
ANSWERS |= {"retention_days": 60, "lagoon_depth_m": 1, "storage_days": 1}
ANSWERS |= {"facility": "existing", "remaining_lifetime": "nothing_replaced"}
STORE = {"name": "Pit", "interval_days": 45, "share": 1, "mcf": 0.3}
YEAR = ("2021-01-01", "2021-12-31")
COUNT = {"farm": "Farm", "animal": "market_swine", "year": 2021, "head": 1}


def answered(methodology=V21, temperature_c=5.1, digester=None, **answers):
    digester = {"applicability": ANSWERS | answers} | (digester or {})
    project = farm_project(methodology, farms=[farm(temperature_c=temperature_c)], digester=digester)
    return run(project | {"plan": project["plan"] | {"biogas_methane_t": 40}})


def paths(calculation, code):
    return [finding.path for finding in findings(calculation, code)]


@pytest.mark.parametrize("methodology", [V12, V21])
def test_unanswered_conditions_are_one_finding(methodology):
    assert len(findings(run(farm_project(methodology)), "applicability_unanswered")) == 1
    calculation = answered(methodology)
    assert not findings(calculation, "applicability_unanswered") + findings(calculation, "not_applicable")


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        ({"activity": "landfill", "methodology": V12}, "AMS-III.G"),
        ({"activity": "wastewater", "methodology": V12}, "AMS-III.H"),
        ({"sludge_aerobic": False, "methodology": V12}, "2(a)"),
        ({"activity": "co_digestion"}, "AMS-III.AO"),
        ({"sludge_aerobic": False}, "4(a)"),
        ({"all_biogas_burnt": False}, "4(b)"),
        ({"confined": False}, "3(a)"),
        ({"no_discharge": False}, "3(b)"),
        ({"temperature_c": 5}, "3(c)"),
        ({"retention_days": 30}, "3(d)"),
        ({"lagoon_depth_m": 0.9}, "3(d)"),
        ({"no_baseline_recovery": False}, "3(e)"),
        ({"storage_days": 46, "dry_matter": 0.2}, "4(c)"),
        ({"facility": "greenfield", "meets_general_guidelines": False}, "paragraph 7"),
        ({"remaining_lifetime": "not_shown"}, "paragraph 8"),
        ({"storage_days": 2}, "paragraph 24"),
    ],
)
def test_conditions_not_met(answers, words):
    (finding,) = findings(answered(**answers), "not_applicable")
    assert words in finding.message


@pytest.mark.parametrize(
    ("system", "no_lagoons", "is_too_shallow"),
    [
        ("Laguna 2", None, True),
        ("Concrete tank", True, False),
        ("uncovered_anaerobic_lagoon", True, True),
        ("solid_storage", None, False),
    ],
)
def test_a_system_of_any_name_may_be_a_lagoon(system, no_lagoons, is_too_shallow):
    farms = [farm(herd(systems=[{"system": system, "share": 1, "mcf": 0.5}]), temperature_c=20)]
    answers = ANSWERS | {"lagoon_depth_m": 0.9, "no_lagoons": no_lagoons}
    calculation = run(farm_project(V21, farms=farms, digester={"applicability": answers}))
    assert bool(findings(calculation, "not_applicable")) == is_too_shallow


@pytest.mark.parametrize(
    "answers",
    [
        {"activity": "co_digestion", "methodology": V12},
        {"storage_days": 90, "dry_matter": 0.21},
        {"storage_days": 45, "digester": {"stores": [STORE]}},
        {"sludge_aerobic": False, "digester": {"digestate": {"storage": "solid", "digester_type": "uasb"}}},
    ],
)
def test_conditions_met(answers):
    assert not findings(answered(**answers), "not_applicable")


def test_a_monitored_store_is_held_to_45_days():
    calculation = run(monitored_project(V21, period(*YEAR, 1, stores=[STORE | {"interval_days": 46}])))
    assert paths(calculation, "not_applicable") == ["digester.applicability.storage_days"]


def test_each_farm_needs_an_inspection_and_a_sludge_record():
    def with_records(**records):
        farms = [farm(name="Hill"), farm(name="Dale")]
        return run(monitored_project(V21, period(*YEAR, 1, **records), farms=farms))

    inspections = [{"farm": "Hill", "date": "2022-01-15"}, {"farm": "Dale", "date": "2020-12-31"}]
    spread = {"date": "2021-05-01", "aerobic": True}
    partial = with_records(inspections=inspections, sludge_applications=[spread | {"farm": "Hill"}])
    for code in ("no_inspection", "no_sludge_record"):
        assert findings(partial, code)[0].message.endswith("for Dale.")
    central = with_records(sludge_applications=[spread | {"aerobic": False}])
    assert not findings(central, "no_sludge_record") and findings(central, "sludge_not_aerobic")
    assert central.result.monitoring_periods[0].total == partial.result.monitoring_periods[0].total


def test_planned_sources_must_be_monitored():
    plan = {"flared_share": 0, "electricity_consumed_mwh": 0, "fuels": [{"fuel": "diesel", "tonnes": 1}]}
    plan["transport"] = {"tco2e": 1, "source": "Invented"}
    calculation = run(monitored_project(V21, period(*YEAR, 1), plan=plan))
    assert paths(calculation, "planned_source_missing") == [
        "monitoring_periods.0.fuels",
        "monitoring_periods.0.transport",
    ]


def test_own_figures_need_a_source():
    assert paths(run(farm_project(farms=[farm(herd(source=None))])), "no_source") == [
        "farms.0.herds.0.source"
    ]
    assert not findings(run(farm_project()), "no_source")


@pytest.mark.parametrize(("mwh", "flagged"), [(200, False), (500, True)])
def test_more_electricity_than_the_gas_can_yield(mwh, flagged):
    for project in (
        farm_project(V12, plan__electricity_generated_mwh=mwh),
        farm_project(V21, plan__electricity_generated_mwh=mwh),
        monitored_project(V21, period(*YEAR, 40, electricity_generated_mwh=mwh)),
    ):
        assert bool(findings(run(project), "energy_exceeds_gas")) == flagged


@pytest.mark.parametrize(
    ("project", "path"),
    [
        (
            farm_project(farms=[farm(herd(default_weight_kg=28), herd(default_weight_kg=28))]),
            "farms.0.herds.0.default_weight_kg",
        ),
        (
            farm_project(V21, farms=[farm(herd(head=None, manure_t=1, specific_vs=1))]),
            "farms.0.herds.0.vs_kg_day",
        ),
        (farm_project(V21, plan__digestate_cod_t_m3=0.01), "plan.digestate_cod_t_m3"),
        (
            farm_project(
                V21, digester={"leakage": "other", "stage_vs_reductions": [0.5]}, plan__biogas_methane_t=1
            ),
            "digester.stage_vs_reductions",
        ),
        (
            monitored_project(V21, period(*YEAR, 1, herds=[COUNT | {"manure_t": 5}])),
            "monitoring_periods.0.herds.0.manure_t",
        ),
    ],
)
def test_inputs_that_change_nothing(project, path):
    assert paths(run(project), "input_unused") == [path]


def test_all_that_an_unlisted_animal_and_system_lack_is_named_at_once():
    own = {"animal": "Alpaca", "head": 10, "source": "Invented", "systems": [{"system": "Tank", "share": 1}]}
    with pytest.raises(InputError) as refusal:
        run(farm_project(farms=[farm(own)]))
    keys = {problem.path.rpartition(".")[2] for problem in refusal.value.problems}
    assert keys == {"b0", "vs_kg_day", "mcf"}
