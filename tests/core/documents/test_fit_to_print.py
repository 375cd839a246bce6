import re
from dataclasses import replace
from datetime import date

import pytest

from calculations import parameters
from calculations.parameters.version_data import known_versions
from calculations.trace.figures import Figure
from calculations.trace.notation import format_number, in_full
from core.documents import unverified
from core.documents.figures import aligned
from core.documents.html import as_html
from core.documents.model import Group, Paragraph, Symbol, Table
from core.documents.subjects import by_subject
from core.documents.word import write_docx
from projects.documents.pdd import build_pdd
from tests.builders import ACM0001_VERSIONS, V09, V19, landfill_project, run
from tests.core.documents.extracts import NUMBER, numbers, section
from tests.support.designs import detailed_landfill


@pytest.fixture(scope="module")
def calculation():
    return run(detailed_landfill(V19))


@pytest.fixture(scope="module")
def document(calculation):
    return build_pdd(replace(calculation, run_date=date(2026, 3, 9)), "")


def yearly(document):
    return [
        block
        for block in document.blocks
        if isinstance(block, Table) and block.caption and block.columns[0].title == "Year"
    ]


def test_print_has_seven_digits_and_the_panel_ten():
    assert [format_number(value) for value in (731039.3583, 0.0007156649555, 9999999.6, 123456789)] == [
        "731,039.4",
        "0.000715665",
        "10,000,000",
        "123,456,789",
    ]
    assert in_full(731039.3583) == "731,039.3583"
    assert aligned([0.00071566496, 0.00012345678]) == ["0.0007156650", "0.0001234568"]


def test_yearly_columns_have_words_even_decimals_and_seven_digits(document):
    assert len(yearly(document)) > 5
    for table in yearly(document):
        for n, column in enumerate(table.columns[1:], 1):
            cells = [row[n] for row in table.rows if row[n] != "–"]
            assert column.words or not isinstance(column.title, Symbol)
            assert len({len(cell.partition(".")[2]) for cell in cells}) == 1
            assert all(len(re.sub(r"\D", "", cell).lstrip("0")) <= 7 for cell in cells)


def test_every_printed_year_is_recomputed_to_the_tonne(calculation, document):
    """Each equation in tonnes of CO₂ is worked again from the printed cells of its inputs."""
    cells = {
        (column.title, column.words.rstrip("†"), row[0]): numbers(cell)
        for table in yearly(document)
        for row in table.rows
        for column, cell in zip(table.columns, row, strict=True)
    }
    trace = calculation.trace

    def printed(node):
        if isinstance(node, list):
            name, *operands = node
            values = [repr(printed(operand)) for operand in operands]
            sign = {"sum": "+", "^": "**"}.get(name, name)
            return eval(f"{name}([{','.join(values)}])" if name in ("min", "max") else sign.join(values))
        if not isinstance(node, str):
            return node
        used = trace.figures[node]
        for words in (used.title, used.qualifier):
            if cell := cells.get((Symbol.of(used.symbol), words, str(used.year))):
                return cell[0]
        return numbers(format_number(used.value))[0]

    results = [
        figure
        for figure in trace.figures.values()
        if figure.unit in ("t CO₂", "t CO₂e")
        and (Symbol.of(figure.symbol), figure.title, str(figure.year)) in cells
        and figure.formula is not None
    ]
    assert len(results) > 30
    for figure in results:
        assert printed(figure.formula) == pytest.approx(figure.value, abs=0.5), figure.id


def test_no_worked_line_has_more_than_seven_digits(document):
    blocks = [block for group in document.blocks if isinstance(group, Group) for block in group.blocks]
    lines = [block.text[2] for block in blocks if isinstance(block, Paragraph) and block.style == "working"]
    fractions = [number for number in re.findall(NUMBER, " ".join(lines)) if "." in number]
    assert max(len(re.sub(r"\D", "", number).lstrip("0")) for number in fractions) == 7


def test_every_subject_has_a_title():
    used = {term.subject for version in known_versions().values() for term in version.terms.values()}
    assert used - {""} == set(parameters.load("subjects"))


def test_a_term_without_a_subject_goes_with_the_figure_that_uses_it():
    new, stray = (Figure(key, key, "x", "t", key, 1) for key in ("new", "stray"))
    user = Figure("m", "methane_captured_t", "m", "t", "m", 2, formula=["*", "new", 2])
    assert by_subject([new, stray, user]) == {
        "Methane generated and captured": [new, user],
        "Other figures": [stray],
    }


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_a_landfill_cites_no_manure_methodology(methodology):
    assert not [
        key
        for key, default in known_versions()[methodology].defaults.items()
        if "AMS-III.D" in default.source
    ]


def test_unverified_items_stand_once_in_the_appendix(document):
    markup, texts = as_html(document).markup, parameters.load("unverified")
    listed = [row[0] for row in section(document, unverified.TITLE)[1].rows]
    assert {texts["v19_baseline_selection"], texts["v19_baseline_flaring"]} <= set(listed)
    assert markup.count(texts["v19_baseline_flaring"]) == 1
    assert "†" in markup
    assert "AMS-III.D" not in markup


def test_a_confirmed_item_is_no_longer_open():
    confirmed = run(landfill_project(V09, confirmations=[{"item": "form_layout", "source": "The form"}]))
    assert "form_layout" not in [finding.unverified for finding in unverified.open_items(confirmed, [])]
    assert unverified.appendix(confirmed, [])[-1].rows[0][1] == "The form"


def test_the_cover_has_the_date_of_the_run_and_the_file_no_other(document):
    assert "9 March 2026" in [fact.value for fact in document.facts]
    cover = replace(document, blocks=[])
    assert write_docx(cover) == write_docx(cover)
