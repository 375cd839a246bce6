"""What a reader finds in the workbook."""

from copy import deepcopy

import pytest

from core.documents.workbook import write_workbook
from core.documents.workbook.addresses import Address, areas
from tests import log_builders as logs
from tests.builders import V09, run
from tests.core.documents.workbook.cells import FINGERPRINT, Figures, cells, formulas, row_of, values
from tests.core.documents.workbook.projects import INVESTMENT, PROJECTS

TEXTS = [
    "=1+1",
    "+1",
    "-1",
    "@SUM(A1)",
    "{=A1}",
    "https://example.org/",
    "007",
    "*",
    ">0",
    "<r><t>&</r>",
    "A&P",
]


def workbook(name):
    return write_workbook(run(*PROJECTS[name]), FINGERPRINT)


@pytest.mark.parametrize(
    ("name", "sheets"),
    [
        ("investment", ["Waste", "Decay", "Ex ante", "Cash flow", "Returns", "Sensitivity"]),
        ("ex post alone", ["Period 1", "Period 2", "Period 2 to date", "Account", "Hours", "Stops and gaps"]),
        ("200 farms", ["Ex ante"]),
    ],
)
def test_the_summary_comes_first_and_links_to_each_sheet(name, sheets):
    book = values(workbook(name))
    assert book.sheetnames == ["Summary", "Inputs", *sheets, "Findings"]
    assert row_of(book["Summary"], "Fingerprint")[0] == FINGERPRINT
    assert [cell.value for cell in book["Summary"]["A"] if cell.hyperlink] == book.sheetnames[1:]
    assert all(sheet.freeze_panes for sheet in book if sheet.title not in ("Summary", "Returns"))


def test_an_input_has_its_unit_source_and_mark_and_a_look_of_its_own():
    calculation = run(*PROJECTS[f"{V09} ex ante"])
    book = formulas(write_workbook(calculation, FINGERPRINT))
    phi = calculation.trace.figures["phi"]
    row = [cell.value for cell in book["Inputs"][Figures(book)[phi].row]]
    assert row[3:] == ["φ", 0.9, "fraction", "default, unverified", phi.source, "parameters.phi"]
    fill = Figures(book)[phi].fill.fgColor.rgb
    assert all(cell.fill.fgColor.rgb != fill for cell in cells(book) if cell.data_type == "f")


def test_an_hour_shows_its_efficiency_and_why_and_no_number_for_what_was_not_measured():
    rows = values(workbook("ex post alone"))["Hours"].iter_rows(min_row=4, values_only=True)
    hours = {(row[0], f"{row[1]:%d %H}"): row[2:] for row in rows}
    methane = 450 * 0.475
    assert hours["engine", "01 00"][:8] == pytest.approx(
        (60, 450, methane, 0, methane * 0.02, methane * 0.98, 40 / 60, methane * 0.98 * 40 / 60)
    )
    assert hours["engine", "01 00"][8] == "calibration overdue or failed; not running"
    assert hours["engine", "01 05"][:3] == (0, None, None)
    assert "readings missing" in hours["engine", "01 05"][8]


def test_users_text_stays_text_and_never_enters_a_formula():
    readings = {"methane": 50}
    for n in range(len(TEXTS)):
        readings |= {f"{n}.flow": 100 + n, f"{n}.running": 1}
    columns = {header: {"device": TEXTS[int(header.split(".")[0])]} for header in readings if "." in header}
    calculation = logs.monitored(
        [{"id": text, "kind": "engine"} for text in TEXTS],
        logs.period(logs.log(readings, columns=columns)),
        name=TEXTS[0],
        plan=PROJECTS["inert"][0]["plan"],
        landfill__waste_types=[{"name": text, "doc": 0.2, "k": 0.1, "source": text} for text in TEXTS],
        landfill__composition=dict.fromkeys(TEXTS, 0.05),
        additionality__investment=INVESTMENT | {"currency": TEXTS[0]},
    )
    book = formulas(write_workbook(calculation, FINGERPRINT))
    for shown in (book["Hours"]["A"], book["Inputs"]["B"], book["Inputs"]["H"], book["Waste"][3]):
        assert {cell.value for cell in shown if cell.data_type == "s" and not cell.hyperlink} >= set(TEXTS)
    assert {cell.data_type for cell in cells(book) if cell.value in TEXTS} == {"s"}
    found = Figures(book)
    for n, text in enumerate(TEXTS):
        logged = calculation.trace.find("period_1", 2010, "logged_methane_nm3", text)
        assert found[logged].value == f"=SUM(Hours!$H${4 + 24 * n}:$H${27 + 24 * n})"


def test_a_sum_too_long_for_a_formula_gets_a_sheet_of_terms():
    assert values(workbook("many totals"))["Long sums"].max_row > 336


def test_neighbours_become_ranges_and_a_repeated_cell_counts_twice():
    places = [(0, 2), (0, 0), (0, 1), (0, 1), (2, 5), (3, 5), (3, 6)]
    joined = areas(Address("Ex ante", *place) for place in places)
    assert [area.seen_from("Ex ante") for area in joined] == ["A1:A2", "A2:A3", "C6:D6", "D7"]
    assert joined[0].seen_from("Summary") == "'Ex ante'!$A$1:$A$2"


@pytest.mark.parametrize("name", ["investment", "ex post alone"])
def test_writing_leaves_the_trace_as_it_was(name):
    calculation = run(*PROJECTS[name])
    before = deepcopy(calculation.trace)
    write_workbook(calculation, FINGERPRINT)
    assert calculation.trace == before
    assert list(calculation.trace.figures) == list(before.figures)
