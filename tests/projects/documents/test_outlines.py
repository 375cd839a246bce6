import re

import pytest

from calculations.account.period_inputs import inputs_of
from calculations.methodologies.calculation import forms_of
from calculations.programmes import PROGRAMMES
from calculations.schema.narrative import PeriodTexts, ProjectTexts
from calculations.schema.project import ProjectFile
from core.documents.html import as_html
from core.documents.model import ChartBlock, FactTable, Heading, Table
from monitoring.documents.report import build_report
from projects.documents.narrative import unanswered
from projects.documents.pdd import build_pdd
from tests.builders import V19, landfill_project, run
from tests.core.documents.extracts import numbers, section
from tests.log_builders import ENGINE, monitored, period

ANSWERS = {
    "texts": dict.fromkeys(ProjectTexts.model_fields, "Answered."),
    "participants": [{"organisation": "Gas & Co", "proponent": True}],
    "place": {"country": "Chile", "latitude": -33.5},
    "roles": [{"title": "Operator"}],
    "registration": {"project_start": "2009-01-01"},
}
TOTAL = {"device": "engine", "start": "2010-01-01", "end": "2010-12-31", "methane_t": 100}


def description(**changes):
    return build_pdd(run(landfill_project(V19, programme="vcs", **changes)), "f" * 64)


def report(programme="vcs", records=(), **changes):
    year = period(start="2010-01-01", end="2010-12-31", totals=[TOTAL], **dict(records))
    return build_report(monitored([ENGINE], year, programme=programme, **changes), "f" * 64, 0)


def test_every_text_has_a_place_in_some_form():
    outlines = [
        outline
        for programme in PROGRAMMES.values()
        for forms in programme.forms
        for outline in (forms.design, forms.report)
    ]
    for owner, schema in (("project", ProjectTexts), ("period", PeriodTexts)):
        assert {key for outline in outlines for key in outline.texts(owner)} == set(schema.model_fields)


@pytest.mark.parametrize(
    ("start", "number", "requested", "template"),
    [
        ("2026-12-31", 1, "2030-06-01", "A"),
        ("2027-01-01", 1, "2027-06-01", "B"),
        ("2020-01-01", 2, "2029-12-31", "A"),
        ("2020-01-01", 2, "2030-01-01", "B"),
    ],
)
def test_the_dates_pick_the_vcs_template(start, number, requested, template):
    project = landfill_project(
        V19,
        programme="vcs",
        registration={"project_start": start},
        request_date=requested,
        crediting_period={"start": "2030-01-01", "end": "2034-12-31", "number": number},
    )
    forms = forms_of(ProjectFile.parse(project))
    assert (forms.design.form[-1], forms.report.form[-1]) == (template, template)


@pytest.mark.parametrize("start", ["2009-01-01", "2027-01-01"])
@pytest.mark.parametrize("build", [description, report])
def test_a_vcs_document_cites_no_section_of_the_cdm(build, start):
    markup = as_html(build(registration={"project_start": start})).markup
    assert not re.findall(r"(?:in|of|from|enter|\() ?[B-E]\.\d", re.sub(r"base64,[^\"]+", "", markup))
    assert "Appendix 2" in markup


def test_each_empty_section_is_a_placeholder_and_an_answer_removes_it():
    empty = unanswered(ProjectFile.parse(landfill_project(V19, programme="vcs")))
    assert str(description().blocks).count("[To be completed.") == len(empty) > 40
    answered = description(**ANSWERS)
    assert "To be completed" not in str(answered)
    assert section(answered, "1.8.1")[0].text == "Project start date: 01-JAN-2009"
    assert "Gas & Co" in str(section(answered, "1.5"))


def test_vintages_have_the_forms_columns_and_equations_are_numbered():
    calculation = run(landfill_project(V19, programme="vcs"))
    document, total = build_pdd(calculation, "f" * 64), calculation.result.ex_ante.total
    expected = [total.baseline, total.project, total.leakage, total.reductions, 0, total.reductions]
    assert numbers(" ".join(section(document, "4.5.2")[0].totals[0])) == expected
    printed = [int(number) for number in re.findall(r"reference=.Equation (\d+)\.", str(document.blocks))]
    assert printed == list(range(1, len(printed) + 1)) != []
    tables = [block for block in section(document, "A2.1") if isinstance(block, FactTable)]
    assert any(
        fact.label == "Equation number" and numbers(fact.value) for table in tables for fact in table.facts
    )


def test_a_report_prints_its_periods_words_and_sorts_deviations():
    deviations = [{"title": "Weekly samples"}, {"title": "Second engine", "departs_from": "design"}]
    document = report(records={"texts": {"summary": "It ran."}, "deviations": deviations}, **ANSWERS)
    assert [block.text for block in section(document, "1.1")] == ["It ran."]
    assert "Weekly samples" in str(section(document, "3.4.1"))
    assert "Second engine" in str(section(document, "3.4.2"))
    assert "Weekly samples" not in str(section(document, "3.4.2"))
    assert isinstance(section(document, "4.1")[0], Table)


def test_stock_procedures_are_never_reported_as_done():
    own = [{"parameter": "methane_content", "qa_qc": "Checked weekly."}]
    document = report("cdm", monitoring_plan=own)
    tables = [block for block in section(document, "D.2") if isinstance(block, FactTable)]
    texts = {fact.value for table in tables for fact in table.facts if fact.label == "QA/QC procedures"}
    assert {text for text in texts if not text.startswith("The plan proposes: ")} - {"–"} == {
        "The plan states: Checked weekly."
    }
    assert next(block for block in document.blocks if isinstance(block, Heading)).number == "A"


def test_the_diagram_shows_only_instruments_on_record():
    def branch(**changes):
        (drawing,) = [
            block for block in section(report("cdm", **changes), "C") if isinstance(block, ChartBlock)
        ]
        return drawing.chart.branches[0]

    meter = {"id": "FT-1", "quantity": "flow", "device": "engine", "accuracy": 0.01}
    meter["calibrations"] = [{"date": "2009-12-01", "due": "2011-12-01"}]
    assert (branch().name, branch().before) == ("engine", [])
    assert branch(instruments=[meter]).before == ["F"]


def test_a_periods_words_are_none_of_the_inputs_that_a_freeze_holds():
    def inputs(**words):
        year = period(start="2010-01-01", end="2010-12-31", totals=[TOTAL], **words)
        return inputs_of(monitored([ENGINE], year).project, 0, str)

    words = {"texts": {"summary": "It ran."}, "deviations": [{"title": "Late"}], "report_version": "2"}
    assert inputs(**words) == inputs() != {}
