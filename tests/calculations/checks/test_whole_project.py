import pytest

from tests.builders import (
    ACM0001_VERSIONS,
    V06,
    V09,
    V19,
    figure,
    findings,
    landfill_project,
    refusal,
    run,
    stated,
)

DIESEL = {"fuel": "diesel"}
UNCERTAINTY = {"a": 0.02, "b": 0.1, "c": 0.05, "d": 0, "e": 0, "g": 0.2, "source": "Weighbridge"}
MARGINS = {"operating_margin": 0.6, "build_margin": 0.2, "source": "Grid operator"}


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_a_plain_project_raises_only_what_is_unverified_absent_or_unanswered(methodology):
    codes = {finding.code for finding in run(landfill_project(methodology)).result.findings}
    unanswered = {"applicability_unanswered", "regulations_unrecorded", "additionality_incomplete"}
    assert codes - {"unverified", "source_absent"} == unanswered


def test_a_gwp_override_has_its_tonnes_for_each_scheduled_value():
    scheduled, overridden = (run(landfill_project(parameters__gwp=gwp)) for gwp in (None, stated(28)))
    excess = [
        high.reported.reductions - low.reported.reductions
        for low, high in zip(scheduled.result.ex_ante.years, overridden.result.ex_ante.years, strict=True)
    ]
    # The schedule has 21 to 2012, then 25.
    assert [finding.tonnes for finding in findings(overridden, "gwp_override")] == [
        sum(excess[:5]),
        sum(excess[5:]),
    ]


def test_a_high_flare_efficiency_has_its_tonnes():
    default, high = (run(landfill_project(plan__flare_efficiency=share)) for share in (0.9, 0.99))
    (finding,) = findings(high, "flare_efficiency_high")
    assert finding.tonnes == high.result.ex_ante.total.reductions - default.result.ex_ante.total.reductions


@pytest.mark.parametrize(
    ("methodology", "setting", "idle", "path"),
    [
        (V19, {}, {"landfill__oxidising_cover": True}, "landfill.oxidising_cover"),
        (V19, {}, {"baseline__method": "none"}, "baseline.method"),
        (V09, {}, {"landfill__model_uncertainty": UNCERTAINTY}, "landfill.model_uncertainty"),
        (
            V19,
            {"parameters__phi": stated(0.8)},
            {"landfill__model_uncertainty": UNCERTAINTY},
            "landfill.model_uncertainty",
        ),
        (V06, {}, {"parameters__grid_losses_project": stated(0.1)}, "parameters.grid_losses_project"),
        (V09, {}, {"parameters__methane_density": stated(0.0007)}, "parameters.methane_density"),
        (
            V09,
            {},
            {"parameters__electricity_baseline_factor": stated(1)},
            "parameters.electricity_baseline_factor",
        ),
        (V09, {}, {"landfill__future_waste": {"growth_rate": 0.1}}, "landfill.future_waste"),
        (
            V09,
            {},
            {"landfill__composition_by_year": [{"year": 1980, "composition": {"food": 1}}]},
            "landfill.composition_by_year.0",
        ),
        (
            V09,
            {},
            {"landfill__waste_types": [{"name": "Food", "doc": 0.2, "k": 0.1, "source": "Laboratory"}]},
            "landfill.waste_types.0",
        ),
        (V09, {}, {"baseline__historic_generated_t": 100}, "baseline.historic_generated_t"),
        (V09, {}, {"baseline__fuels": [DIESEL | {"tonnes": 1}]}, "baseline.fuels.0"),
        (V09, {}, {"energy__mostly_hydro": True}, "energy.mostly_hydro"),
        (
            V09,
            {"parameters__electricity_project_factor": stated(1)},
            {"energy__grid_margins": MARGINS},
            "energy.grid_margins",
        ),
        (
            V09,
            {},
            {"energy__consumed_power": {"supply": "captive", "efficiencies": [0.3]}},
            "energy.consumed_power.efficiencies",
        ),
        (V09, {}, {"energy__displaced_heat": {"fuel": DIESEL}}, "energy.displaced_heat"),
        (V19, {}, {"energy__heat_equipment": {"efficiency": 0.8}}, "energy.heat_equipment"),
        (V19, {}, {"energy__gas_supply": {"delivery": "dedicated_pipeline"}}, "energy.gas_supply"),
    ],
)
def test_an_input_that_changes_nothing_is_pointed_out(methodology, setting, idle, path):
    without, given = (run(landfill_project(methodology, **setting | more)) for more in ({}, idle))
    assert given.result.ex_ante == without.result.ex_ante
    assert not findings(without, "input_unused")
    assert [finding.path for finding in findings(given, "input_unused")] == [path]


def test_a_confirmation_lifts_one_mark_and_changes_no_figure():
    before = run(landfill_project())
    after = run(landfill_project(confirmations=[{"item": "early_oxidation", "source": "The tool, page 3"}]))
    assert (figure(before, "ox").unverified, figure(after, "ox").unverified) == ("early_oxidation", "")
    assert [finding.id for finding in findings(after, "unverified")] == [
        "unverified:confirmations:early_model_correction"
    ]
    assert after.result.ex_ante == before.result.ex_ante


def test_replacing_unverified_values_lifts_their_marks():
    assert not findings(
        run(landfill_project(parameters={"ox": stated(0.1), "phi": stated(0.9)})), "unverified"
    )


def test_an_unknown_confirmation_is_refused():
    assert (
        refusal(landfill_project(confirmations=[{"item": "all", "source": "Me"}])).path
        == "confirmations.0.item"
    )


@pytest.mark.parametrize(
    ("kind", "efficiency", "flagged"),
    [(None, 0.9, False), ("enclosed", 0.91, True), ("open", 0.5, False), ("open", 0.9, True)],
)
def test_flare_efficiency_above_the_default(kind, efficiency, flagged):
    calculation = run(landfill_project(plan__flare_type=kind, plan__flare_efficiency=efficiency))
    assert bool(findings(calculation, "flare_efficiency_high")) == flagged


def test_sources_left_out_are_named_after_the_warnings():
    last = run(landfill_project(plan__fuels=[DIESEL | {"tonnes": 1}])).result.findings[-1]
    assert (last.code, last.severity) == ("source_absent", "info")
    assert last.message.endswith("electricity generation, heat generation.")


def test_without_a_plan_there_is_no_forecast():
    assert run(landfill_project(plan=None)).result.ex_ante is None
