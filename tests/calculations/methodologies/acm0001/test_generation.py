"""Waste history to methane. DOC, k, MCF and φ are those of TOOL04 v6.0.1, tables 2 to 5."""

from datetime import date
from math import exp, sqrt

import pytest

from calculations import parameters
from calculations.files import FolderFiles, NoFiles
from calculations.methodologies.acm0001.generation import methane_generated_tco2e
from calculations.trace.evaluation import Evaluation
from calculations.trace.ledger import Ledger, Sheet
from calculations.trace.notation import mathml
from tests import log_builders
from tests.builders import (
    ACM0001_VERSIONS,
    PROJECT_1910_WASTE_T,
    V09,
    V19,
    changed,
    figure,
    findings,
    landfill_project,
    refusal,
    run,
    stated,
    value,
)

# φ · GWP · (1 − OX) · 16/12 · F · DOC_f · MCF under v09, up to 2012.
FACTOR = 0.9 * 21 * 0.9 * 16 / 12 * 0.5 * 0.5 * 1.0
FOOD, PAPER = (0.15, 0.4), (0.4, 0.07)
UNCERTAINTY = {"a": 0.02, "b": 0.1, "c": 0.05, "d": 0, "e": 0, "g": 0.2, "source": "Weighbridge"}


def site(waste_t, methodology=V09, **changes):
    base = {
        "landfill__waste_t": waste_t,
        "landfill__composition": {"food": 1},
        "landfill__closure_year": None,
    }
    return landfill_project(methodology, **base | changes)


def generated(project, year=2008):
    return value(run(project), "methane_generated_tco2e", year)


def decayed(tonnes, doc, k, age):
    return FACTOR * tonnes * doc * exp(-k * age) * (1 - exp(-k))


@pytest.mark.parametrize(
    ("waste", "doc", "rates"),
    [
        ("wood", 0.43, (0.02, 0.03, 0.025, 0.035)),
        ("paper", 0.40, (0.04, 0.06, 0.045, 0.07)),
        ("textiles", 0.24, (0.04, 0.06, 0.045, 0.07)),
        ("garden", 0.20, (0.05, 0.10, 0.065, 0.17)),
        ("food", 0.15, (0.06, 0.185, 0.085, 0.40)),
        ("sludge", 0.05, (0.06, 0.185, 0.085, 0.40)),
    ],
)
def test_each_waste_type_in_each_climate(waste, doc, rates):
    for climate, k in zip(
        ("temperate_dry", "temperate_wet", "tropical_dry", "tropical_wet"), rates, strict=True
    ):
        project = site({"2005": 1000}, landfill__composition={waste: 1}, landfill__climate=climate)
        assert generated(project) == pytest.approx(decayed(1000, doc, k, 3))


def test_waste_emits_from_the_year_it_is_dumped():
    project = site({"2009": 1000})
    assert generated(project, 2008) == 0
    assert generated(project, 2009) == pytest.approx(decayed(1000, *FOOD, 0))


def test_monthly_model_equals_the_double_sum():
    months = {"2006-11": 500, "2007-02": 800, "2008-12": 300}
    calculation = run(site(months | {"2005": 1200}, landfill__decay_model="monthly"))
    dumped = {int(month[:4]) * 12 + int(month[5:]): tonnes for month, tonnes in months.items()}
    dumped |= {2005 * 12 + month: 100 for month in range(1, 13)}
    expected = sum(
        decayed(tonnes, 0.15, 0.4 / 12, now - then)
        for now in range(2008 * 12 + 1, 2008 * 12 + 13)
        for then, tonnes in dumped.items()
        if then <= now
    )
    methane = figure(calculation, "methane_generated_tco2e", 2008)
    assert methane.value == pytest.approx(expected)
    assert methane.source == "TOOL04 v6.0.1 eq. 2"
    assert "even months" in calculation.trace.rulings


def one_month_of_waste(start, end, **changes):
    """60,000 t of food, dumped in January 2008 where k is 0.185 and nothing oxidises."""
    landfill = {"landfill__climate": "temperate_wet", "landfill__oxidising_cover": False}
    changes = landfill | {"landfill__decay_model": "monthly"} | changes
    return site({"2008-01": 60_000}, crediting_period={"start": start, "end": end}, **changes)


def in_month(age):
    return decayed(60_000, 0.15, 0.185 / 12, age) / 0.9


def test_a_part_year_is_the_sum_of_its_own_months():
    calculation = run(one_month_of_waste("2008-10-01", "2009-03-31"))
    methane = [year.methane_generated_tco2e for year in calculation.result.ex_ante.years]
    assert methane == pytest.approx([2230.653343534519, 2129.8350208583797])
    assert methane[0] == pytest.approx(in_month(9) + in_month(10) + in_month(11))
    assert "own months" in calculation.trace.rulings
    assert "<mi>d</mi>" in mathml(calculation.trace, figure(calculation, "decomposed_carbon:food", 2008))


def test_a_part_month_goes_by_its_days():
    project = one_month_of_waste("2008-02-20", "2008-04-10")
    assert generated(project) == pytest.approx(in_month(1) * 10 / 29 + in_month(2) + in_month(3) * 10 / 30)


def test_waste_dumped_after_a_part_year_adds_nothing_to_it():
    project = one_month_of_waste("2008-01-01", "2008-06-30")
    later = changed(project, **{"landfill__waste_t__2008-07": 1e6})
    assert generated(later) == pytest.approx(generated(project))


def test_the_yearly_model_takes_a_part_year_by_its_days():
    project = one_month_of_waste("2008-10-01", "2009-03-31", landfill__decay_model="yearly")
    assert generated(project) == pytest.approx(decayed(60_000, 0.15, 0.185, 0) / 0.9 * 92 / 366)


def test_stretches_of_a_year_add_up_to_it_and_follow_a_changed_input():
    whole = run(one_month_of_waste("2008-01-01", "2008-12-31"))
    ledger = Ledger(whole.project, whole.methodology.parameters, NoFiles())
    outer = (date(2008, 1, 1), date(2008, 3, 10)), (date(2008, 3, 21), date(2008, 12, 31))
    around = methane_generated_tco2e(Sheet.over(ledger, "around", *outer))
    hole = methane_generated_tco2e(Sheet.over(ledger, "hole", (date(2008, 3, 11), date(2008, 3, 20))))
    assert around.value + hole.value == pytest.approx(value(whole, "methane_generated_tco2e", 2008))
    faster = Evaluation(ledger.trace, {"k:food": 0.4})
    assert faster[hole.node] == pytest.approx(decayed(60_000, 0.15, 0.4 / 12, 2) / 0.9 * 10 / 31)


@pytest.mark.parametrize(
    ("last_listed", "baseline", "flagged"),
    [
        ("2009", {"method": "efficiency_ratio", "baseline_efficiency": 0.1, "option": "yearly"}, True),
        ("2010", {"method": "efficiency_ratio", "baseline_efficiency": 0.1, "option": "yearly"}, False),
        ("2009", {"method": "none"}, False),
    ],
)
def test_projected_waste_is_flagged_where_a_monitored_year_rests_on_it(last_listed, baseline, flagged):
    year = {"start": "2010-01-01", "end": "2010-12-31"}
    project = site(
        {last_listed: 400_000},
        landfill__future_waste={"growth_rate": 0},
        landfill__closure_year=2015,
        baseline=baseline,
        devices=[log_builders.FLARE],
        monitoring_periods=[
            year | {"electricity_consumed_mwh": 0, "totals": [year | {"device": "flare", "methane_t": 1000}]}
        ],
    )
    assert [finding.scope for finding in findings(run(project), "waste_not_monitored")] == (
        ["period_1"] if flagged else []
    )


def test_yearly_model_adds_up_months():
    assert generated(site({"2005-01": 400, "2005-02": 600})) == pytest.approx(decayed(1000, *FOOD, 3))


def test_years_out_of_order_give_the_same_result():
    backwards = dict(reversed(PROJECT_1910_WASTE_T.items()))
    assert run(landfill_project(landfill__waste_t=backwards)).result == run(landfill_project()).result


def test_history_from_a_file_with_dots_as_thousands_marks(tmp_path):
    (tmp_path / "waste.csv").write_text("Year;Tonnes\n2004;1.741.945\n2005;37.450\n")
    result = run(site("waste.csv"), FolderFiles(tmp_path)).result
    (sentence,) = [finding for finding in result.findings if finding.code == "table_read"]
    assert "1,779,395 t" in sentence.message
    result.findings.remove(sentence)
    assert result == run(site({"2004": 1_741_945, "2005": 37_450})).result


@pytest.mark.parametrize(
    ("site_type", "cover", "mcf", "ox"),
    [
        ("anaerobic_managed", True, 1.0, 0.1),
        ("anaerobic_managed", False, 1.0, 0),
        ("semi_aerobic_managed", True, 0.5, 0.1),
        ("unmanaged_deep", True, 0.8, 0),
        ("unmanaged_shallow", None, 0.4, 0),
    ],
)
def test_site_type_sets_mcf_and_ox(site_type, cover, mcf, ox):
    project = site({"2008": 1000}, landfill__site_type=site_type, landfill__oxidising_cover=cover)
    assert generated(project) == pytest.approx(decayed(1000, *FOOD, 0) / 0.9 * (1 - ox) * mcf)


def test_v19_oxidises_on_every_site_and_has_its_own_phi():
    project = site({"2008": 1000}, V19, landfill__site_type="unmanaged_deep")
    assert generated(project) == pytest.approx(decayed(1000, *FOOD, 0) / 0.9 * 0.75 * 0.8)


def test_phi_from_uncertainty():
    calculation = run(landfill_project(V19, landfill__model_uncertainty=UNCERTAINTY))
    assert value(calculation, "phi") == pytest.approx(1 / (1 + sqrt(0.0529)))


def test_weather_gives_the_zone_unless_one_is_stated():
    weather = {"temperature_c": 25, "rainfall_mm": 1000}
    derived = run(landfill_project(landfill__weather=weather, landfill__climate=None))
    both = run(landfill_project(landfill__weather=weather))
    assert (value(derived, "k:food"), value(both, "k:food")) == (0.085, 0.4)
    assert findings(both, "climate_mismatch")
    assert not findings(derived, "climate_mismatch")


@pytest.mark.parametrize("name", ["nappies", "food"])
def test_own_waste_type_adds_or_replaces(name):
    own = {"name": name, "doc": 0.24, "k": 0.1, "source": "Laboratory"}
    project = site({"2005": 1000}, landfill__waste_types=[own], landfill__composition={name: 1})
    assert generated(project) == pytest.approx(decayed(1000, 0.24, 0.1, 3))
    assert figure(run(project), f"doc:{name}").source == "Laboratory"


def test_composition_by_year_equals_tonnes_by_type():
    other = [{"year": 2006, "composition": {"paper": 0.25, "inert": 0.75}}]
    expected = pytest.approx(decayed(1000, *FOOD, 3) + decayed(500, *PAPER, 2))
    assert generated(site({"2005": 1000, "2006": 2000}, landfill__composition_by_year=other)) == expected
    assert generated(site({"2005": 1000, "2006": {"paper": 500, "inert": 1500}})) == expected


def test_shares_up_to_101_percent_are_flagged_and_not_rescaled():
    project = site({"2005": 1000}, landfill__composition={"food": 0.6, "inert": 0.41})
    assert generated(project) == pytest.approx(decayed(600, *FOOD, 3))
    assert findings(run(project), "composition_over_100")


def test_every_regional_composition_is_accepted():
    for shares in parameters.load("waste")["regions"].values():
        assert generated(site({"2005": 1000}, landfill__composition=shares)) > 0


@pytest.mark.parametrize(
    ("future", "tonnes"),
    [({"growth_rate": 0.1}, (1100, 1210)), ({"growth_rate": -0.5, "first_year_t": 4000}, (4000, 2000))],
)
def test_future_waste_grows_until_closure(future, tonnes):
    project = site({"2007": 1000}, landfill__future_waste=future, landfill__closure_year=2009)
    expected = sum(decayed(t, *FOOD, age) for t, age in zip((1000, *tonnes), (4, 3, 2), strict=True))
    assert generated(project, 2011) == pytest.approx(expected)
    assert not findings(run(project), "waste_history_short")


def test_future_waste_after_a_part_year():
    project = site({"2007-10": 90}, landfill__future_waste={"growth_rate": 0}, landfill__closure_year=2009)
    assert refusal(project).path == "landfill.future_waste.first_year_t"
    project["landfill"]["future_waste"]["first_year_t"] = 1000
    assert "2007-11, 2007-12;" in findings(run(project), "waste_history_hole")[0].message


def test_gaps_in_the_history_are_flagged():
    calculation = run(site({"2001": 5, "2003": 5, "2004-01": 1, "2004-03": 1}, landfill__closure_year=2020))
    assert "2002, 2004-02;" in findings(calculation, "waste_history_hole")[0].message
    assert findings(calculation, "waste_history_short")
    assert findings(run(site({"2001": 5})), "no_closure_year")


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
@pytest.mark.parametrize("model", ["yearly", "monthly"])
@pytest.mark.parametrize("waste_t", [{"2001": 0}, {"2001": {"inert": 9000}}, {"2150": 9000}])
def test_no_methane_is_zero_with_a_finding(waste_t, model, methodology):
    calculation = run(site(waste_t, methodology, landfill__decay_model=model))
    assert calculation.result.ex_ante.total.reductions == 0
    assert len(findings(calculation, "no_methane")) == 1


@pytest.mark.parametrize("key", ["waste_t", "composition", "climate", "site_type", "oxidising_cover"])
def test_missing_is_never_zero(key):
    assert refusal(landfill_project(**{f"landfill__{key}": None})).path == f"landfill.{key}"


@pytest.mark.parametrize(
    ("key", "new", "ratio"),
    [
        ("phi", 0.45, 0.5),
        ("ox", 0.55, 0.5),
        ("doc_f", 0.6, 1.2),
        ("mcf", 0.7, 0.7),
        ("methane_fraction", 0.4, 0.8),
    ],
)
def test_an_override_by_year(key, new, ratio):
    table = {str(year): new if year == 2010 else 0.3 for year in range(2008, 2015)}
    project = landfill_project(parameters={key: stated(table)})
    assert generated(project, 2010) == pytest.approx(ratio * generated(landfill_project(), 2010))
    assert refusal(landfill_project(parameters={key: stated({})})).path == f"parameters.{key}.value.2008"
