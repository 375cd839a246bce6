"""Any bytes give a sound table or an InputError."""

import math
import re

from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.errors import InputError
from calculations.readers.waste.history import read_waste_table
from calculations.schema.tables import TableOptions

quick = settings(derandomize=True, deadline=None, max_examples=150, database=None)
TOKENS = ["", "Year", "Month", "Total", "Food", "Wood (kg)", "kt", "Jan", "Note", "n/a", "nan", '"', "²", "٣"]
TOKENS += ["2001", "2002", "2001-03", "1/2/03", "0", "3", "-1", "1.500", "1,5", "1e308"]
cells = st.sampled_from(TOKENS) | st.text(max_size=4)
PARTS = ["xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml", "xl/_rels/workbook.xml.rels"]


def assert_sound_or_refused(data):
    try:
        table = read_waste_table("f.csv", data, TableOptions(), ["food", "wood"])
    except InputError as error:
        assert str(error).startswith("f.csv")
        return
    assert table.waste_t
    for period, value in table.waste_t.items():
        assert re.fullmatch(r"\d{4}(-\d\d)?", period)
        assert all(
            0 <= tonnes < math.inf for tonnes in (value.values() if isinstance(value, dict) else [value])
        )


@quick
@given(st.sampled_from([b"", b"PK\x03\x04", b"\xff\xfe", b"Year,t\n2001,"]), st.binary(max_size=60))
def test_any_bytes(start, rest):
    assert_sound_or_refused(start + rest)


@quick
@given(st.lists(st.lists(cells, max_size=4), max_size=6), st.sampled_from(",;\t"))
def test_any_table(rows, delimiter):
    assert_sound_or_refused("\n".join(map(delimiter.join, rows)).encode())


@settings(quick, max_examples=40)
@given(part=st.sampled_from([None, *PARTS]), position=st.integers(0, 10_000), patch=st.binary(max_size=3))
def test_damaged_workbook(xlsx, repack, part, position, patch):
    def damage(data):
        at = position % len(data)
        return data[:at] + patch + data[at + 1 :]

    data = xlsx(S=[["Year", "t"], [2001, 5]])
    assert_sound_or_refused(repack(data, part, damage) if part else damage(data))


@quick
@given(
    st.dictionaries(st.integers(1950, 2050), st.integers(0, 10**9), min_size=1, max_size=6),
    st.sampled_from(["", " ", "'", "\u00a0"]),
    st.sampled_from(",;\t|"),
)
def test_written_tables_read_back(tonnes, thousands, delimiter):
    rows = [
        f"{year}{delimiter}{format(value, ',').replace(',', thousands)}" for year, value in tonnes.items()
    ]
    table = read_waste_table("f", "\n".join([f"Year{delimiter}t", *rows]).encode(), TableOptions(), [])
    assert table.waste_t == {str(year): value for year, value in tonnes.items()}
