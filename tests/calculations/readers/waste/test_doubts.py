"""Nothing that a waste table says is passed over in silence."""

import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.errors import InputError
from calculations.schema.landfill import Landfill
from tests.calculations.readers.waste.tables import ROWS, TONNES, beside, doubts, read


def test_the_sentence_names_column_unit_span_and_total():
    table = read("Year,Volume (m3)" + ROWS, density_t_m3=0.8)
    assert table.sentence == (
        'waste.csv: read column 2 ("Volume (m3)") as cubic metres at 0.8 t/m³, for 2011 to 2013: 212,000 t in all.'
    )


@pytest.mark.parametrize(
    "table",
    [
        "Year,Waste (Mg/year)" + ROWS,
        "Año,Residuos dispuestos (t/año)" + ROWS,
        "Table 3: Waste landfilled 2011-2013\nYear,Tonnes p.a." + ROWS + "\nSource: the operator",
        "Site,Year,Tonnes,Status" + beside("Measured").replace("\n", "\nHill,"),
    ],
)
def test_an_ordinary_table_raises_none(table):
    assert read(table).waste_t == TONNES and not doubts(table)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Year,Tons" + ROWS, "a ton is 0.907 t"),
        ("Year,Waste (dry t)" + ROWS, '"dry" was not understood'),
        ("Year,Waste (estimated)" + ROWS, '"estimated" was not understood'),
        ("Vuosi,Jäte (tuhatta t)" + ROWS, "tuhatta"),
        ("Hoeveelheden in duizenden\nYear,t" + ROWS, "duizenden"),
        ("Daily records\nYear,t" + ROWS, "speaks of a day"),
        ("Year,t" + ROWS + "\nCell 2 only", '"Cell 2 only" was not understood'),
        ("Year end,t" + ROWS, "read as calendar years"),
        ("Year,t,Status" + beside("Projected"), '"Status" says "Projected"'),
        ("Year,t,Basis" + beside("per diem"), '"Basis" says "per diem"'),
        ("Year,t" + ROWS.replace("2013", "2013 (to June)"), '"2013 (to June)"'),
        (
            "Year,t" + ROWS + "\nTotal,275000",
            "states 275,000 t in column 2, but the periods add up to 265,000 t",
        ),
    ],
)
def test_what_is_not_understood_is_a_doubt_and_changes_no_figure(table, words):
    assert read(table).waste_t == TONNES
    assert words in doubts(table)


@pytest.mark.parametrize(
    ("table", "words", "answer"),
    [
        ("Year,Waste (dry t)" + ROWS, "not understood", {"unit": "t"}),
        ("Ticket,Date,Way,t\n1,2021-01-14,In,20\n2,2021-01-14,Out,9", '"Out"', {"rows": {"Way": "In"}}),
        ("Ticket,Date,Ticket status,t\n1,2021-01-14,Void,20", '"Void"', {"rows": {"Ticket status": "Void"}}),
        ("Ticket,Date,Voided,Net (t)\n1,2021-01-14,1,20", '"Voided" has numbers', {"column": "Net"}),
        ("Year,t\n2011,90000\n2012,170000\n2013,265000", "only rise", {"running_total": False}),
        ("Year,t\n2011,185\n2012,162", "at most 185 t a year", {"scale": 1}),
        ("Year,t\n2011,185000000", "very much", {"scale": 0.001}),
        ("Date,t\n2011-06-30,90000\n2012-06-30,80000", "a year apart", {"period": "year_ending"}),
        ("Year,Cumulative t\n2011,90000\n2012,170000", "starts at 90,000 t", {"opening_year": 2011}),
        ("Ticket,Date,t\n7,2021-01-14,190\n7,2021-01-14,190", "repeats row 2", {"add_up": True}),
    ],
)
def test_a_stated_key_settles_the_doubt(table, words, answer):
    assert words in doubts(table)
    assert words not in doubts(table, **answer)


def test_steady_growth_is_no_running_total():
    assert not doubts("Year,t" + "".join(f"\n{2000 + n},{90_000 * 1.03**n:.0f}" for n in range(25)))


HEADINGS = [
    "",
    "Year",
    "Fiscal year",
    "Quarter",
    "Month",
    "Day",
    "Date",
    "Year ending",
    "Opened",
    "Closed",
    "Type",
]
HEADINGS += [
    "Unit",
    "Tons",
    "TPD",
    "m3",
    "t/mes",
    "Cumulative",
    "Gross",
    "Tare",
    "Ticket",
    "Q1",
    "Food",
    "Total",
]
CELLS = [
    "",
    "2001",
    "2002",
    "2150",
    "2560",
    "2001 Q1",
    "2001/02",
    "FY01",
    "1900-1905",
    "2001-03-04",
    "5/6/2001",
]
CELLS += ["YE 2001-06", "Q2", "Jan", "0", "3", "7000", "-1", "1e300", "Food", "Wood", "Total", "kg", "?"]
OPTIONS = {
    "unit": st.sampled_from(["kg", "m3"]),
    "density_t_m3": st.just(0.8),
    "rate": st.sampled_from(["none", "day", "week", "quarter"]),
    "days_per_year": st.just(300),
    "running_total": st.booleans(),
    "period": st.sampled_from(["year", "year_ending", "year_starting", "quarter", "day"]),
    "fiscal_year_start": st.integers(1, 12),
    "opening_year": st.just(1990),
    "closing_year": st.just(2001),
    "add_up": st.booleans(),
}


def lines(words, **sizes):
    return st.lists(st.lists(st.sampled_from(words), min_size=1, max_size=4).map(",".join), **sizes)


@settings(derandomize=True, deadline=None, max_examples=200, database=None)
@given(lines(HEADINGS, max_size=2), lines(CELLS, max_size=4), st.fixed_dictionaries({}, optional=OPTIONS))
def test_any_table_is_sound_or_refused(header, body, options):
    try:
        table = read("\n".join(header + body), **options)
    except InputError as error:
        assert str(error).startswith("waste.csv")
        return
    Landfill.parse({"waste_t": table.waste_t, "waste_reading": table.reading.as_json()})
    stated = re.search(r"([\d,]+) t in all\.$", table.sentence)[1]
    assert math.isclose(float(stated.replace(",", "")), table.total_t, abs_tol=0.51)
