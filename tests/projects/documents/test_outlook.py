"""The outlook's chart, the lender's two pages, and what no document may promise."""

import io
import json
import re
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pypdfium2 import PdfDocument
from pytest import approx

from config.commands import calculate as command
from core.documents.model import ChartBlock
from projects.documents.catalogue import as_workbook
from projects.documents.outlook import OutlookReport
from projects.documents.pdd import build_pdd
from projects.documents.uncertainty import uncertainty_annex
from tests import farm_builders
from tests.assessment_builders import investment
from tests.builders import landfill_project, run, stated
from tests.farm_builders import farm_project
from tests.fit_builders import metered_landfill, monthly_totals, total

ROOT = Path(__file__).parents[3]


def drawn(project):
    return {series.name: series.values for series in OutlookReport(run(project)).chart().series}


def test_a_part_year_is_drawn_at_a_whole_years_rate():
    whole = drawn(landfill_project())
    part = drawn(
        metered_landfill([total("2008-07-01", "2008-09-30", 92)], crediting_period__start="2008-07-01")
    )
    assert part.pop("Metered") == [approx(366), *[None] * 6]
    assert part == {name: approx(values) for name, values in whole.items()}


def test_a_farms_chart_has_its_monitored_reductions():
    project = farm_builders.monitored_project(
        farm_builders.V21,
        farm_builders.period("2021-01-01", "2021-03-14", 10),
        plan=farm_project(farm_builders.V21)["plan"],
    )
    (period,) = run(project).result.monitoring_periods
    assert [tonnes for tonnes in drawn(project)["Monitored"] if tonnes] == [period.total.reductions * 5]


LONGEST = metered_landfill(
    monthly_totals(2, 0.3)[6:],
    name="W" * 200,
    notes="WWWWWWWWW\n" * 100,
    crediting_period={"start": "2008-07-01", "end": "2038-06-30"},
    parameters={"gwp": stated(21)},
    additionality__investment=investment(currency="W" * 20, credit_price=1e7),
)


@pytest.mark.parametrize("project", [LONGEST, farm_project()], ids=["longest", "farm"])
def test_the_command_writes_two_pages(project, tmp_path):
    (source := tmp_path / "project.json").write_text(json.dumps(project))
    assert command.run([str(source), "--outlook-pdf", str(tmp_path / "outlook.pdf")]) == 0
    with PdfDocument(tmp_path / "outlook.pdf") as document:
        first, second = (page.get_textpage().get_text_bounded() for page in document)
    assert "survivors" in first
    assert "CC BY 4.0" in " ".join(second.split())


def test_the_command_needs_a_forecast(tmp_path, capsys):
    (source := tmp_path / "project.json").write_text(
        json.dumps(metered_landfill(monthly_totals(1, 0.3), plan=None))
    )
    assert command.run([str(source), "--outlook-pdf", str(tmp_path / "outlook.pdf")]) == command.BAD_INPUT
    assert "Needed for an outlook" in capsys.readouterr().err


@pytest.mark.parametrize("build", [landfill_project, farm_project])
def test_no_document_calls_the_draws_a_chance_even_for_a_run_stored_with_those_words(build):
    calculation = run(build(uncertainty={"draws": 50, "annex": True}))
    calculation.result.outlook = None
    calculation.result.uncertainty.statements = ["9 in 10 chance of at least 1 t CO₂e"]
    book = load_workbook(io.BytesIO(as_workbook(calculation, "").content))
    printed = f"{build_pdd(calculation, '')} {[list(sheet.values) for sheet in book]}"
    assert "Credits are not gas" in printed
    assert "chance" not in printed.lower()


def test_the_annex_draws_no_band_where_nothing_has_a_range():
    calculation = run(farm_project(uncertainty={"draws": 50, "annex": True}))
    blocks = uncertainty_annex(calculation, calculation.result.ex_ante)
    (chart,) = [block.chart for block in blocks if isinstance(block, ChartBlock)]
    assert [series.style for series in chart.series] == ["line"]
    assert "No parameter has a range" in str(blocks)


def test_no_template_or_page_of_the_manual_gives_odds():
    odds = re.compile(r"(\d in 10|even) chance|how likely the forecast", re.IGNORECASE)
    files = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("templates/**/*.html")]
    assert [file.name for file in files if odds.search(file.read_text(encoding="utf-8"))] == []
