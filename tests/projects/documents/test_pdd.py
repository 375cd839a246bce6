import math
import re

import pytest

from calculations.errors import InputError
from core.documents.model import FactTable, Paragraph, Symbol
from projects.documents.pdd import build_pdd
from tests.builders import ACM0001_VERSIONS, V06, V09, V19, landfill_project, run, stated
from tests.core.documents.extracts import NUMBER, numbers, printed, section, table


def pdd(methodology=V09, **changes):
    return build_pdd(run(landfill_project(methodology, **changes)), "f" * 64)


def parameter(document, symbol):
    tables = [block.facts for block in section(document, "B.6.2") if isinstance(block, FactTable)]
    (facts,) = [facts for facts in tables if facts[0].value == Symbol.of(symbol)]
    return {fact.label: fact.value for fact in facts}


@pytest.fixture(scope="module")
def calculation():
    return run(
        landfill_project(
            location="Huế",
            notes="Only the tonnage is real.",
            crediting_period={"start": "2008-07-01", "end": "2015-06-30"},
            baseline={"method": "adjustment_factor", "adjustment_factor": 0.07},
            plan__flared_share=0.3,
            plan__electricity_generated_mwh=1500,
            plan__electricity_consumed_mwh=400,
            plan__fuels=[{"fuel": "diesel", "tonnes": 8}],
            parameters={"electricity_baseline_factor": stated(0.62)},
        )
    )


@pytest.fixture(scope="module")
def text(calculation):
    return printed(build_pdd(calculation, "f" * 64))


def summary_row(text, year):
    summary = text.rsplit("Summary of the ex-ante estimate", 1)[1]
    return numbers(re.search(rf"{year} (?:\(.*?\) )?((?:{NUMBER} ){{4}})", summary)[1])


def test_the_pdf_prints_the_engines_figures(calculation, text):
    forecast = calculation.result.ex_ante
    for label, row in [*((year.year, year.reported) for year in forecast.years), ("Total", forecast.total)]:
        assert summary_row(text, label) == [row.project, row.baseline, row.leakage, row.reductions]
    assert f"Annual average {forecast.annual_average.reductions:,}" in text


def test_the_first_page_has_the_location_and_notes(text):
    first_page = text.split("Contents")[0]
    assert "Huế" in first_page
    assert "Only the tonnage is real." in first_page


@pytest.mark.parametrize("year", range(2008, 2016))
def test_a_row_can_be_recomputed_from_the_pdf_alone(text, year):
    steady = text.split("Values used in every year")[1].split("Days counted")[0]

    def given(label):
        return numbers(re.search(rf"{re.escape(label)} (?:diesel: )?({NUMBER})", steady)[1])[0]

    def by_type(label):
        listed = re.search(rf"{label} ((?:\w+: {NUMBER};? )+)", steady)[1]
        return {name: float(value) for name, value in re.findall(rf"(\w+): ({NUMBER})", listed)}

    waste = text.split("Waste by year and type")[1].split("Waste disposed by year")[0]
    names = re.findall(r"([a-z]{4,}) t\b", waste)
    rows = [numbers(row) for row in re.findall(rf"\b\d{{4}} (?:{NUMBER} ){{{len(names) + 1}}}", waste)]
    doc, k = by_type("Degradable organic carbon"), by_type("Decay rate")
    carbon = sum(
        tonnes * doc[name] * math.exp(-k[name] * (year - dumped)) * (1 - math.exp(-k[name]))
        for dumped, _, *amounts in rows
        for name, tonnes in zip(names, amounts, strict=True)
        if name in doc
    )
    gwp = next(
        int(value)
        for first, last, value in re.findall(r"(\d{4}) to (\d{4}): (\d\d)\b", text.split("Global warming")[1])
        if int(first) <= year <= int(last)
    )
    part = re.search(rf"\b{year} (\d{{3}}) (36[56]) ", text.split("Values used in every year")[1])
    share = int(part[1]) / int(part[2]) if part else 1

    generated = (
        given("Model correction factor")
        * (1 - given("Oxidation factor"))
        * 16
        / 12
        * given("in the site's gas")
        * given("that decomposes")
        * given("Methane correction factor")
        * carbon
    )
    unburnt = given("sent to flares") * (1 - given("Flare efficiency"))
    destroyed = generated * given("Capture efficiency") * (1 - unburnt)
    baseline = destroyed * (1 - given("Adjustment factor")) * gwp
    baseline += given("electricity generated") * given("of displaced electricity")
    project = given("consumed by the project") * given("of consumed electricity")
    project *= 1 + given("losses on consumed electricity")
    project += given("burnt by the project") * given("value of the fuel") * given("factor of the fuel") / 1000
    baseline, project = math.floor(baseline * share), math.ceil(project * share)
    assert summary_row(text, year) == [project, baseline, 0, baseline - project]


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_each_version_has_its_own_form(methodology):
    document, later = pdd(methodology), methodology == V19
    summary = section(document, "B.6.4")[0]
    first_two = [column.title.split()[0] for column in summary.columns[1:3]]
    assert first_two == (["Baseline", "Project"] if later else ["Project", "Baseline"])
    assert summary.totals[-1][0] == ("Annual average" if later else "Total")
    assert bool(section(document, "A.4.4")) != later
    assert ("Purpose of data" in parameter(document, "GWP_CH4")) == later
    assert ("Monitoring frequency" in [fact.label for fact in section(document, "B.7.1")[0].facts]) == later


def test_a_replaced_default_shows_the_users_source_alone():
    own = {"value": 0.0007, "source": "Laboratory report 7", "justification": "Measured on site."}
    facts = parameter(pdd(parameters={"methane_density": own}), "D_CH4")
    assert (facts["Source of data"], facts["Justification"]) == ("Laboratory report 7", "Measured on site.")
    assert facts["Value applied"] == "0.0007"
    assert "ACM0001" in parameter(pdd(), "D_CH4")["Source of data"]


def test_a_monitored_value_keeps_its_source_and_justification():
    own = {"value": 0.71, "source": "Grid study", "justification": "The latest published."}
    monitored = str(section(pdd(parameters={"electricity_project_factor": own}), "B.7.1"))
    assert "0.71. Source: Grid study\\nThe latest published." in monitored


def test_unverified_items_are_marked_until_confirmed():
    confirmed = pdd(
        confirmations=[{"item": item, "source": "Page 3"} for item in ("early_oxidation", "form_layout")]
    )
    for document, is_marked in ((pdd(), True), (confirmed, False)):
        assert ("†" in parameter(document, "OX")["Value applied"]) == is_marked
        assert ("†" in str(section(document, "B.6.4"))) == is_marked
    assert section(confirmed, "Appendix: unverified items")[-1].rows[0][1] == "Page 3"


def test_projected_years_are_marked():
    document = pdd(landfill__closure_year=2004, landfill__future_waste={"growth_rate": 0.1})
    rows = table(document, "Waste by year").rows
    assert [row[0] for row in rows[-3:]] == ["2002", "2003 projected", "2004 projected"]
    assert numbers(rows[-1][1]) == [pytest.approx(374887 * 1.1**2)]


@pytest.mark.parametrize("model", ["yearly", "monthly"])
def test_the_decay_terms_add_up_to_the_engines_sum(model):
    terms = table(
        pdd(
            landfill__decay_model=model,
            landfill__closure_year=2012,
            landfill__future_waste={"growth_rate": 0},
        ),
        "term by term",
    )
    assert terms.rows[-1][0] == "2008"
    assert [sum(numbers(row[-1])[0] for row in terms.rows)] == pytest.approx(numbers(terms.totals[0][-1]))


def test_the_monthly_model_prints_each_months_waste():
    document = pdd(
        landfill__decay_model="monthly", landfill__waste_t={"2001-02": 123, "2001-03": {"food": 45}}
    )
    assert table(document, "by month: total").rows[0][:4] == ("2001", "–", "123", "–")
    assert table(document, "by month: food").rows[0][:4] == ("2001", "–", "–", "45")


def test_absent_sources_and_rulings_are_stated():
    document = pdd(V06)
    note, _legend = [block.text for block in section(document, "B.3") if isinstance(block, Paragraph)]
    assert "heat generation" in note
    assert {row[0] for row in table(document, "Rulings").rows} == {"Capture", "Rounding"}


@pytest.mark.parametrize(
    "changes",
    [
        {"landfill__composition": {"inert": 1}},
        {"landfill__waste_t": {"2020": 5}, "landfill__closure_year": 2020},
    ],
)
def test_a_site_without_methane_still_has_a_pdd(changes):
    assert section(pdd(**changes), "B.6.4")[0].totals == [["Total", "0", "0", "0", "0"]]


def test_there_is_no_pdd_without_a_plan():
    with pytest.raises(InputError) as refused:
        pdd(plan=None)
    assert refused.value.problems[0].path == "plan"
