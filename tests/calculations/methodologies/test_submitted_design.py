from pytest import approx

from calculations.methodologies.submitted_design import submitted_years
from tests.builders import changed, findings, landfill_project, run
from tests.farm_builders import V12, farm, farm_project, herd, monitored_project, period
from tests.log_builders import FLARE, GOOD_FLARE, first_year, log, monitored
from tests.log_builders import period as logged_period


def submitted(project):
    return {"submitted_on": "2007-12-01", "years": submitted_years(run(project).result.ex_ante)}


def test_monitoring_goes_by_the_submitted_forecast_and_shows_the_change():
    pdd, draft = landfill_project(), landfill_project(plan__capture_efficiency=0.3)
    calculation = monitored(
        [FLARE], logged_period(log(GOOD_FLARE)), plan=draft["plan"], submitted_forecast=submitted(pdd)
    )
    then, now = run(pdd).result.ex_ante, run(draft).result.ex_ante
    delivery = calculation.result.monitoring_periods[0].delivery
    assert delivery.forecast_tco2e == approx(then.years[2].reported.reductions / 365)
    assert delivery.basis == "the PDD submitted on 2007-12-01"
    assert findings(calculation, "design_changed")[0].tonnes == then.total.reductions - now.total.reductions


def test_an_answer_to_one_change_does_not_answer_the_next():
    project = landfill_project(submitted_forecast=submitted(landfill_project()))
    assert not findings(run(project), "design_changed")
    (first,) = findings(run(changed(project, plan__capture_efficiency=0.5)), "design_changed")
    answered = changed(project, justifications=[{"finding": first.id, "text": "Fewer wells"}])
    for capture, answer in ((0.5, "Fewer wells"), (0.9, None)):
        (finding,) = findings(run(changed(answered, plan__capture_efficiency=capture)), "design_changed")
        assert finding.justification == answer


def test_more_animals_in_a_draft_do_not_raise_the_v12_cap():
    project = monitored_project(V12, period("2009-01-01", "2009-12-31", 500), farms=[farm(herd(head=2000))])
    # 1,000 head × 0.5 kg × 365 × 0.4 m³/kg × 0.00067 t/m³ × 0.8 × 21 = 821.7 t.
    assert first_year(run(project)).reported.reductions == 1643
    project["submitted_forecast"] = submitted(farm_project(V12))
    assert first_year(run(project)).reported.reductions == 821


def test_an_earlier_start_in_a_draft_does_not_raise_the_v12_cap():
    pdd = submitted(farm_project(V12, crediting_period__start="2009-07-01"))
    project = monitored_project(V12, period("2009-01-01", "2009-12-31", 500), submitted_forecast=pdd)
    assert first_year(run(project)).reported.reductions == int(821.688 * 184 / 365)
