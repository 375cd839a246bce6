import math
import re

import pytest

from core.documents.model import FactTable, Heading, Symbol, Table
from monitoring.documents import losses
from monitoring.documents.report import build_report
from tests import farm_builders as farms
from tests.builders import ACM0001_VERSIONS, V19, landfill_project, run
from tests.core.documents.extracts import NUMBER, numbers, printed, section, table
from tests.log_builders import ENGINE, FLARE, GOOD_ENGINE, GOOD_FLARE, log, monitored, period, spells

METER = {
    "id": "FT-1",
    "quantity": "flow",
    "device": "engine",
    "accuracy": 0.015,
    "calibrations": [{"date": "2009-11-21", "due": "2010-11-21", "certificate": "C-17"}],
}


def report(calculation, index=0):
    return build_report(calculation, "f" * 64, index)


def facts(document, name, symbol):
    tables = [block.facts for block in section(document, name) if isinstance(block, FactTable)]
    (found,) = [facts for facts in tables if repr(Symbol.of(symbol)) in repr(facts[0].value)]
    return {fact.label: fact.value for fact in found}


def totals(*years, **records):
    """A period of whole years in which the engine destroyed 100 t, then 200 t and so on."""
    entered = [
        {"device": "engine", "start": f"{year}-01-01", "end": f"{year}-12-31", "methane_t": 100 * n}
        for n, year in enumerate(years, 1)
    ]
    return period(start=f"{years[0]}-01-01", end=f"{years[-1]}-12-31", totals=entered, **records)


def test_each_row_can_be_recomputed_from_the_pdf_alone():
    readings = (
        GOOD_FLARE
        | GOOD_ENGINE
        | {"flare.flow": 1234.5, "flare.flare_temperature": spells((900, 900), (1980, 700))}
    )
    power = {"electricity_consumed_mwh": {"2012": 1.5, "2013": 2.5}}
    new_year = period(log(readings, "2012-12-31"), start="2012-12-31", end="2013-01-01", **power)
    baseline = {"method": "adjustment_factor", "adjustment_factor": 0.2}
    document = report(monitored([FLARE, ENGINE], new_year, baseline=baseline))
    text, tables = printed(document), [block for block in document.blocks if isinstance(block, Table)]

    def given(label, n=0):
        steady = [
            row[2]
            for table in tables
            if "every year" in table.caption
            for row in table.rows
            if label in row[1]
        ]
        yearly = [
            table.rows[n][place]
            for table in tables
            for place, column in enumerate(table.columns)
            if label in column.words
        ]
        cell = (steady or yearly)[0]
        assert cell in text
        return numbers(cell)[0]

    for n, year in enumerate((2012, 2013)):
        sums = re.findall(rf"Sum {year} ((?:{NUMBER} ){{6}})", text)
        destroyed_t = sum(numbers(row)[4] for row in sums) * given("Density of methane")
        baseline = math.floor(
            destroyed_t * (1 - given("Adjustment factor")) * given("potential of methane", n)
        )
        losses = given("losses on consumed electricity")
        project = math.ceil(
            given("consumed by the project", n) * given("of consumed electricity") * (1 + losses)
        )
        row = re.search(rf"{year} \(.*?\) ((?:{NUMBER} ){{4}})", text.rsplit("E.4", 1)[1])[1]
        assert len(sums) == 2
        assert numbers(row) == [baseline, project, 0, baseline - project]


@pytest.mark.parametrize("methodology", [*ACM0001_VERSIONS, farms.V12, farms.V21])
def test_every_version_has_the_whole_form_without_a_plan(methodology):
    if methodology in ACM0001_VERSIONS:
        calculation = monitored([ENGINE], totals(2010), methodology=methodology)
    else:
        year = 2010 if methodology == farms.V12 else 2022
        calculation = run(
            farms.monitored_project(
                methodology, farms.period(f"{year}-01-01", f"{year}-12-31", 30), programme="cdm"
            )
        )
    document, total = report(calculation), calculation.result.monitoring_periods[0].total
    numbered = [block.number for block in document.blocks if isinstance(block, Heading)]
    assert [number for number in numbered if number.startswith("E.")] == [f"E.{n}" for n in range(1, 7)]
    assert numbers(" ".join(section(document, "E.4")[0].totals[0])) == list(total.model_dump().values())
    for name, label in (("E.1", "Baseline emissions"), ("E.2", "Project emissions"), ("E.3", "Leakage")):
        assert f"{label} [t CO₂e]" in str(section(document, name))
    assert "no ex-ante estimate" in section(document, "E.5")[0].text


def test_reductions_are_split_at_2013_and_2021():
    years = range(2012, 2022)
    crediting = {"start": "2012-01-01", "end": "2021-12-31"}
    document = report(
        monitored([ENGINE], totals(*years), crediting_period=crediting, programme="gold_standard")
    )
    split = [100 * 21, sum(range(200, 1000, 100)) * 25, 1000 * 28]
    assert numbers(" ".join(table(document, "by the time").rows[0])) == [*split, sum(split)]


def test_the_forecast_is_pro_rated_and_its_workings_stay_out():
    explained = period(log(GOOD_FLARE), forecast_explanation="The wells flooded.")
    calculation = monitored([FLARE], explained, plan=landfill_project()["plan"])
    document = report(calculation)
    planned = next(year for year in calculation.result.ex_ante.years if year.year == 2010).reported.reductions
    _, whole, days, of_days, same_days, _ = numbers(" ".join(table(document, "pro-rated").rows[0]))
    assert (whole, days, of_days, same_days) == (planned, 1, 365, pytest.approx(planned / 365))
    assert section(document, "E.6")[0].text == "The wells flooded."
    assert "Capture efficiency" not in str(document.blocks)


def test_a_missing_explanation_is_pointed_out():
    document = report(monitored([FLARE], period(log(GOOD_FLARE)), plan=landfill_project()["plan"]))
    assert section(document, "E.6")[0].text.startswith("No explanation is given")


def test_the_waste_is_printed_only_where_the_baseline_rests_on_it():
    ratio = {"method": "efficiency_ratio", "baseline_efficiency": 0.01, "option": "yearly"}
    assert (
        table(report(monitored([ENGINE], totals(2010), baseline=ratio)), "Waste by year").rows[0][0] == "1991"
    )
    assert "Waste by year" not in str(report(monitored([ENGINE], totals(2010))).blocks)


def test_late_days_and_the_penalty_are_stated_in_their_own_period_alone():
    early = period(log(GOOD_ENGINE))
    late = period(log(GOOD_ENGINE, "2010-12-01"), start="2010-11-01", end="2010-12-31")
    calculation = monitored([ENGINE], early, late, instruments=[METER])
    document = report(calculation, 1)
    equipment = facts(document, "D.2", "LFG_electricity,y")["Equipment and calibration"]
    assert all(words in equipment for words in ("FT-1", "2010-11-21", "40 days", "1.50%"))
    assert table(document, "Calibrations").rows == [("FT-1", "2009-11-21", "2010-11-21", "–", "C-17")]
    assert "Unverified: Readings of an instrument" in str(section(document, "D.3"))
    assert not re.search("40 days|Unverified: Readings", str(report(calculation, 0).blocks))


def test_gaps_exclusions_and_coverage_are_listed_and_the_losses_add_up():
    excluded = {"start": "2010-06-01T01:00", "end": "2010-06-01T02:00", "reason": "Meter cleaned"}
    document = report(monitored([FLARE], period(log(GOOD_FLARE, rows=18 * 60), exclusions=[excluded])))
    assert table(document, "Log files").rows[0][0] == "log-1.csv"
    assert [row[:4] for row in table(document, "Gaps").rows] == [
        ("2010-06-01 18:00", "2010-06-02 00:00", "flare", "6.00")
    ]
    assert table(document, "Excluded").rows == [
        ("2010-06-01 01:00", "2010-06-01 02:00", "all", "Meter cleaned")
    ]
    month = ["Jun 2010", "75.00", "10,800.00", "5,400.00", "5,100.00", "4,590.00", "0.9000"]
    assert table(document, "Monthly totals: flare").rows == [month]
    balance = section(document, "Where the credits went")[-1]
    collected, *lost = (numbers(row[1])[0] for row in balance.rows)
    assert len(lost) == 3
    assert [collected - sum(lost)] == pytest.approx(numbers(balance.totals[0][1]))


def test_of_hundreds_of_gaps_the_shorter_are_counted(monkeypatch):
    monkeypatch.setattr(losses, "MOST_ROWS", 50)
    document = report(monitored([FLARE], period(log(GOOD_FLARE | {"methane": [50, None] * 720}))))
    assert "Shorter gaps not listed: " in str(section(document, "D.4"))
    assert max(len(block.rows) for block in document.blocks if isinstance(block, Table)) == 50


def test_samples_tests_and_substitution_are_listed():
    samples = [{"date": "2010-06-01", "methane": value} for value in (0.5, 0.52)]
    flare = FLARE | {"tests": [{"date": f"{year}-02-01", "efficiency": 0.99} for year in (2009, 2010)]}
    readings = {name: cells for name, cells in GOOD_FLARE.items() if name != "methane"}
    readings["flare.flow"] = spells((300, 600), (30, None), (1110, 600))
    records = period(log(readings), methane_samples=samples, substitution=True)
    document = report(monitored([flare], records, methodology=V19))
    assert [row[-1] for row in table(document, "Methane samples").rows] == ["0.50", "0.52"]
    assert table(document, "Flare tests").rows == [["flare", "2010-02-01", "0.99", "–"]]
    assert "Student interval" in str(facts(document, "D.2", "v_CH4,t")["Values monitored"])
    assert "30 min of flare" in str(section(document, "D.4"))


def test_a_farm_report_has_its_herds_records_and_type_i_component():
    records = {
        "herds": [{"farm": "Farm", "animal": "market_swine", "year": 2022, "head": 777}],
        "inspections": [{"farm": "Farm", "date": "2022-12-01", "notes": "Cover intact"}],
        "sludge_applications": [{"date": "2022-05-01", "tonnes": 0, "aerobic": True}],
        "electricity_generated_mwh": 100,
    }
    project = farms.monitored_project(
        farms.V21, farms.period("2022-01-01", "2022-12-31", 10, **records), programme="gold_standard"
    )
    document = report(run(project))
    assert "777" in str(facts(document, "D.2", "N_LT,y")["Values monitored"])
    assert table(document, "inspections").rows == [["Farm", "2022-12-01", "Cover intact"]]
    assert table(document, "Sludge").rows == [["all", "2022-05-01", "0", "yes", "–"]]
    assert table(document, "each farm").rows[0][-2:] == ("100", "280")
    assert "Type I component" in str(section(document, "E.4"))
    assert "BE', subscript='EC" not in str(section(document, "E.1"))
