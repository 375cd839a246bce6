"""Each deduction has the same tonnes on the page, in the trace, in the report and in the workbook."""

import io
import math
import re
from urllib.parse import parse_qs, urlsplit

import docx
import pytest
from pytest import approx

from core.documents.workbook import write_workbook
from monitoring.documents.report import build_report
from projects.documents.catalogue import documents_of
from projects.selectors.projects import calculation_of
from tests import faulty_site
from tests.builders import V09, V19, run
from tests.core.documents.extracts import numbers, printed, section, table, tables_with
from tests.core.documents.workbook.cells import blocks_under, values
from tests.farm_builders import V12, V21
from tests.log_builders import EARLY_DENSITY, ENGINE, monitored, period
from tests.support.pages import html, text
from tests.support.sites import Site


def costs(result) -> dict[str, tuple[str, float]]:
    """By label: the id of the figure that holds its t CO₂e, and those tonnes."""
    losses = {
        loss.label: (f"{result.scope}.total_lost_tco2e:{loss.step}", loss.tco2e)
        for loss in result.methane.losses
        if loss.tco2e
    }
    return losses | {
        deduction.label: (
            f"{result.scope}.{deduction.year}.deduction_tco2e:{deduction.step}",
            deduction.tco2e,
        )
        for deduction in result.deductions
    }


def on_the_page(response) -> dict[str, tuple[str, str]]:
    found = {}
    for row in html(response).select("#credits-lost tbody tr"):
        if link := row.select_one("td:last-child a"):
            (name,) = parse_qs(urlsplit(link["href"]).query)["id"]
            found[row.th.get_text(strip=True).removeprefix("− ")] = name, link.get_text()
    return found


def written(calculation, name: str) -> bytes:
    return documents_of(calculation)[name].write(calculation, "f" * 64).content


@pytest.mark.parametrize("methodology", [V09, V19, V12, V21])
def test_every_deduction_has_the_same_tonnes_everywhere(editor, methodology):
    site = Site(editor, *faulty_site.project(methodology))
    calculation = calculation_of(site.calculate())
    summary = list(values(written(calculation, "workbook.xlsx"))["Summary"].iter_rows(values_only=True))
    in_workbook = zip(
        blocks_under(summary, "Where the credits went"),
        blocks_under(summary, "Deductions outside"),
        strict=True,
    )
    for number, (losses, deductions) in enumerate(in_workbook, 1):
        result = calculation.result.monitoring_periods[number - 1]
        expected = costs(result)
        steps = {name.rpartition(":")[2] for name, _ in expected.values()}
        assert {"excluded", "calibration", "generation_late", "consumption_late"} <= steps

        page = site.client.get(site.page("monitoring"), {"period": number})
        assert on_the_page(page) == {label: (name, f"{t:,.1f}") for label, (name, t) in expected.items()}
        assert [row[1] for row in (*losses, *deductions)] == approx([t for _, t in expected.values()])
        word = docx.Document(io.BytesIO(written(calculation, f"monitoring-report-{number}.docx")))
        in_word = {row.cells[0].text: row.cells[-1].text for grid in word.tables for row in grid.rows}
        pdf = printed(tables_with(build_report(calculation, "f" * 64, number - 1), expected))
        for label, (name, tonnes) in expected.items():
            assert calculation.trace.figures[name].value == approx(tonnes)
            assert in_word[label].lstrip("−") == f"{tonnes:,.1f}"
            assert re.search(rf"{re.escape(label)} [^A-Z]*(MWh|CH₄)? −?{tonnes:,.1f} ", pdf), label


def test_the_tonnes_are_those_of_the_faults():
    """July: 2 of 31 days are excluded, the engine's meter may err by 5%, and the electricity meter by 2%."""
    july = run(*faulty_site.project(V09)).result.monitoring_periods[1]
    found = {name.rpartition(":")[2]: tonnes for name, tonnes in costs(july).values()}
    engine_t = 280_000 * 0.5 * EARLY_DENSITY
    assert found["excluded"] == approx((engine_t + 90 / 0.9) * 2 / 31 * 21)
    assert found["calibration"] == approx(engine_t * 29 / 31 * 0.05 * 21)
    assert found["generation_late"] == approx(400 * 29 / 31 * 0.02 * 0.4)
    assert found["consumption_late"] == approx(50 * 0.02 * 1.3 * 1.2)


def test_a_report_does_not_say_that_an_adjusted_total_was_lowered():
    def report(**more):
        total = faulty_site.JULY | {"device": "engine", "methane_t": 10, "source": "Invented"} | more
        july = period(**faulty_site.JULY, totals=[total])
        return printed(build_report(monitored([ENGINE], july, instruments=faulty_site.INSTRUMENTS[:1]), ""))

    assert "lowered by 5.00%" in report()
    adjusted = report(already_adjusted=True)
    assert "lowered" not in adjusted
    assert "already adjusted" in adjusted


def test_stops_and_gaps_have_their_dates_and_tonnes(editor):
    site = Site(editor, *faulty_site.project(V09))
    calculation = calculation_of(site.calculate())
    document, page = build_report(calculation, "", 0), site.client.get(site.page("monitoring"), {"period": 1})
    # The flare takes 300 Nm³ of methane an hour and would burn 0.9 of it. The engine takes 200, and its meter is late.
    cold, idle = 3 * 300 * 0.9 * EARLY_DENSITY, 5 * 200 * 0.95 * EARLY_DENSITY
    stops = [
        ("2010-06-01 20:00", "2010-06-01 23:00", "flare", "3.00", f"{cold:.3f}", f"{cold * 21:.1f}"),
        ("2010-06-02 06:00", "2010-06-02 11:00", "engine", "5.00", f"{idle:.3f}", f"{idle * 21:.1f}"),
    ]
    blank = 4 * 500 * EARLY_DENSITY
    gaps = [
        ("2010-06-01 10:00", "2010-06-01 14:00", "flare, engine", "4.00", f"{blank:.3f}", f"{blank * 21:.1f}")
    ]
    for name, rows in (("Stops", stops), ("Gaps", gaps)):
        assert table(document, name).rows == rows
        assert text(page, f"#{name.lower()} tbody tr > *") == " ".join(cell for row in rows for cell in row)
    listed = values(write_workbook(calculation, ""))["Stops and gaps"].iter_rows(min_row=4, values_only=True)
    assert [row[6] for row in listed] == approx([cold, idle, blank * 0.6, blank * 0.4])
    assert text(page, "#issuable") == str(calculation.result.monitoring_periods[0].issuance.issuable)


def test_a_later_periods_claim_can_be_recomputed_from_its_report():
    calculation = run(*faulty_site.project(V09))
    document = build_report(calculation, "", 1)
    (earlier,) = section(document, "Figures from earlier periods")[1:]
    before = {row[1]: numbers(row[4])[0] for row in earlier.rows}
    destroyed_t = before["Methane destroyed by the project"] + 29 / 31 * (
        90 + 280_000 * 0.5 * EARLY_DENSITY * 0.95 * 700 / 744
    )
    sold = before["Electricity generated, after its meters' faults"] + 400 * 29 / 31 * 0.98
    bought = before["Electricity consumed, after its meters' faults"] + 50 * 1.02
    to_date = destroyed_t * 21 + sold * 0.4 - bought * 1.3 * 1.2
    claim = table(document, "The claim")
    # The column has the three decimals that its largest value leaves.
    assert [numbers(row[1])[0] for row in claim.rows] == approx(
        [to_date, before["Emission reductions"]], abs=0.001
    )
    assert numbers(claim.totals[0][1]) == approx([to_date - before["Emission reductions"]])
    project = 50 * 1.02 * 1.3 * 1.2
    baseline = math.floor(to_date - before["Emission reductions"] + project)
    assert numbers(" ".join(section(document, "E.4")[0].totals[0])) == [baseline, 80, 0, baseline - 80]
    assert "Project emissions from electricity [t CO₂]" in str(section(document, "E.2"))
    assert "'MD', subscript='project,y,P1'" in str(section(document, "E.1"))
    assert not section(build_report(calculation, "", 0), "The year to date")


def test_a_later_periods_page_has_the_year_to_date_and_tells_the_periods_apart(editor):
    site = Site(editor, *faulty_site.project(V09))
    stored = site.calculate()
    assert "Emission reductions" in text(site.client.get(site.page("monitoring")), "#to-date")
    panel = site.client.get(site.page("figure", stored.pk), {"id": "period_2.2010.claim_tco2e"})
    assert "Emission reductions: the year up to the end of period 2" in text(panel)
    assert "Emission reductions: period 1" in text(panel)


def test_a_result_of_the_first_engine_still_prints_with_its_losses():
    stored = faulty_site.as_stored_by_engine_1_0(run(*faulty_site.project(V09)))
    june = stored.result.monitoring_periods[0]
    document = build_report(stored, "", 0)
    assert table(document, "Gaps").rows[0][3:] == ("4.00", "–", "–")
    assert not re.search("Issuable|no stop|Account of all", printed(document))
    summary = list(values(write_workbook(stored, ""))["Summary"].iter_rows(values_only=True))
    shown = blocks_under(summary, "Where the credits went")[0]
    assert shown == [approx((loss.methane_t, loss.tco2e)) for loss in june.methane.losses if loss.tco2e]


def test_a_period_that_completes_the_first_year_shows_the_waste_and_what_it_settles():
    calculation = run(*faulty_site.project(V09, **faulty_site.FIRST_YEAR))
    document, july = build_report(calculation, "", 1), calculation.result.monitoring_periods[1]
    assert "Waste by year" in str(section(document, "The plant's first twelve months"))
    to_date, before, restated = (
        row[1].replace("−", "-").replace(",", "") for row in table(document, "The claim").rows
    )
    assert float(to_date) - float(before) - float(restated) == approx(july.years[0].reductions_tco2e)
    assert math.floor(float(restated)) == july.issuance.adjustment == -1
