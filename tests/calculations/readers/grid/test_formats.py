"""XLS, ODS, web pages and text with spaces give the cells of their CSV twin, or a refusal."""

import io
import random
import struct
import zipfile
from collections import Counter
from datetime import datetime, time

import pytest

from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.from_bytes import read_grid
from calculations.readers.logs.log_file import read_log
from calculations.schema.logs import Log
from calculations.schema.tables import TableOptions

ROWS = [["Year", "t"], [2001, 5]]
TEXTS = [["Year", "t"], ["2001", "5"]]
LOG = [["Time", "Gas flow"], [datetime(2022, 3, 17), 500.5], [datetime(2022, 3, 17, 1), 1200]]
PAGE = "<table>" + "".join(f"<tr><td>{when}<td>{flow}" for when, flow in LOG)
SPACED = "\n".join(f"{when!s:22}{flow:>9}" for when, flow in LOG)


def texts(data, **options):
    grid = read_grid("f", data.encode() if isinstance(data, str) else data, TableOptions(**options))
    return [[cell.text for cell in row] for row in grid.rows]


def flows(data):
    column = {"device": "flare", "quantity": "flow", "unit": "Nm3/h"}
    mapping = {"file": "f", "time": "Time", "interval_minutes": 60, "stamp": "start"}
    readings = read_log(Log.parse(mapping | {"columns": {"Gas flow": column}}), io.BytesIO(data), None)
    return [values.tolist() for values in readings.channels.values()]


@pytest.fixture(params=["xls", "ods"])
def workbook(request):
    return request.getfixturevalue(request.param)


def test_cells_keep_their_place_and_type(workbook):
    values = [
        None,
        37.451,
        "37.451",
        datetime(2001, 3, 1),
        datetime(2001, 3, 1, 0, 10),
        time(6, 5),
        True,
        "Yıl",
    ]
    (row,) = read_grid("f", workbook(S=[[], values]), TableOptions()).rows
    assert row[:2] == [(2, 2, "37.451", 37.451), (2, 3, "37.451", None)]
    assert [cell.text for cell in row[2:]] == ["2001-03-01", "2001-03-01 00:10:00", "06:05:00", "true", "Yıl"]


def test_worksheets_are_asked_about(workbook):
    data = workbook(North=ROWS, Empty=[], South=[["x"]], Old=ROWS, hidden=["Old"])
    with pytest.raises(AmbiguousInputError) as raised:
        texts(data)
    assert list(raised.value.choices) == ["North", "South"]
    assert texts(data, sheet="south") == [["x"]]


def test_a_far_cell_is_refused(workbook):
    with pytest.raises(InputError, match="reaches row 2,101 and column 250"):
        texts(workbook(S=[[None] * 249 + [1], *[[]] * 2099, [1]]), sheet="S")


def repeated(rows, columns, text):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'table:number-columns-repeated="{columns}"><text:p>{text}</text:p></table:table-cell></table:table-row>'
    )


def test_repeats_in_ods(ods):
    assert texts(ods(S=[repeated(2, 2, "a"), repeated(10**9, 10**9, "")])) == [["a", "a"]] * 2
    for rows, columns in ((10**9, 1), (1, 10**9), (40_000, 400)):
        with pytest.raises(InputError, match="reaches row"):
            texts(ods(S=[repeated(rows, columns, "a")]), sheet="S")


def test_comments_and_failed_formulas_in_ods_are_no_numbers(ods):
    row = (
        "<table:table-row><table:table-cell><office:annotation><text:p>1</text:p></office:annotation>"
        '<text:p>5</text:p></table:table-cell><table:table-cell office:value-type="float" office:value="0">'
        "<text:p>#DIV/0!</text:p></table:table-cell></table:table-row>"
    )
    assert texts(ods(S=[row])) == [["5", "#DIV/0!"]]


def test_ods_with_entities_or_too_much_packed(ods, repack):
    with pytest.raises(InputError, match="damaged"):
        texts(repack(ods(S=ROWS), "content.xml", lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml))
    with pytest.raises(InputError, match="unpacks to more than"):
        texts(repack(ods(S=ROWS), "padding", lambda _: bytes(101 * 2**20)))


def test_the_bare_records_that_loggers_write():
    number = struct.pack("<HHHH3sd", 3, 15, 0, 0, b"", 2.5)
    assert texts(struct.pack("<HHHH", 9, 4, 2, 0x10) + number + struct.pack("<HH", 10, 0)) == [["2.5"]]


@pytest.mark.parametrize(
    ("page", "cells"),
    [
        ("<TABLE><TR><TH>Year<TH><b>t</b><TR><TD>2001<TD>&nbsp;5", TEXTS),
        (
            "<html><style>p{}</style><h1>In kt</h1><table><tr><td>1<td>2</table>End",
            [["In kt", ""], ["1", "2"], ["End", ""]],
        ),
        (
            "<table><tr><td rowspan=2>a<td colspan=2>b<td>c<tr><td>1<td>2<td>3",
            [["a", "b", "", "c"], ["", "1", "2", "3"]],
        ),
        ("<table><tr><td><table><tr><td>Year<td>t<tr><td>2001<td>5</table></table>", TEXTS),
        ("<table><tr><td>12<sup>1</sup><td>1<br>2", [["12¹", "1 2"]]),
        ("<meta charset=windows-1254><table><tr><td>Yıl".encode("cp1254"), [["Yıl"]]),
        ("<table><tr><td>Yıl".encode("utf-16"), [["Yıl"]]),
    ],
)
def test_web_pages(page, cells):
    assert texts(page) == cells


@pytest.mark.parametrize(
    ("page", "message"),
    [
        ("<html><p>Sign in", "no table"),
        ('<?xml version="1.0"?><Workbook/>', "not a table"),
        ("<table><tr><td colspan=999999999>a<td>b", "more than 500 columns"),
        ("<table>" + "<tr><td colspan=500>" * 4001, "too large"),
    ],
    ids=lambda value: value[:20],
)
def test_web_pages_refused(page, message):
    with pytest.raises(InputError, match=message):
        texts(page)


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("Year t\n2001 5", "Year|t / 2001|5"),
        ("2001 5\n2002 6", "2001|5 / 2002|6"),
        (
            "Year Waste received (t)\n2001 48,805\n2002 1,048,805",
            "Year|Waste received (t) / 2001|48,805 / 2002|1,048,805",
        ),
        (
            "Year Tonnes\n2001 48 805\n2002 905\n2003 1 200 300,5",
            "Year|Tonnes / 2001|48 805 / 2002|905 / 2003|1 200 300,5",
        ),
        ("Year Waste tonnes\n2001 48 805", "Year|Waste tonnes / 2001|48 805"),
        ("Month Tonnes\nJan 2001 500\nFeb 2001 600", "Month|Tonnes / Jan 2001|500 / Feb 2001|600"),
        ("Month,Tonnes\nJan 2001,500\nFeb 2001,600", "Month|Tonnes / Jan 2001|500 / Feb 2001|600"),
        ("Year,  t\n2001,  5", "Year|t / 2001|5"),
        ("2001\t 5\n2002\t 6", "2001|5 / 2002|6"),
        ("Site 4\nSerial 12\nYear,t\n2001,5", "Site 4| / Serial 12| / Year|t / 2001|5"),
        ("Year  Waste, t\n2001  48,805", "Year|Waste, t / 2001|48,805"),
        ("Time Flow CH4\n- Nm3/h %\n0:00 5 6\n1:00 5 6", "Time|Flow|CH4 / -|Nm3/h|% / 0:00|5|6 / 1:00|5|6"),
        ("Date Time A B\n1/2/22 0:00 5 6\n1/2/22 1:00", "Date|Time|A|B / 1/2/22|0:00|5|6 / 1/2/22|1:00||"),
        (
            "Name  MWh 2024  MWh 2025\nCoal  41        40\nGas             15",
            "Name|MWh 2024|MWh 2025 / Coal|41|40 / Gas||15",
        ),
        ("# unit 1 of 2\n# set 3\nYear t\n2001 5", "# unit 1 of 2| / # set 3| / Year|t / 2001|5"),
        ("Jan 2001,500\nFeb 2001,600", "Jan 2001|500 / Feb 2001|600"),
        (
            "Time Flow\n2022-03-17 00:00 5\n17/03/2022 1:00 PM 6",
            "Time|Flow / 2022-03-17 00:00|5 / 17/03/2022 1:00 PM|6",
        ),
        (
            "Date Time Flow (Nm3/h) CH4 %\n2022-03-17 00:00 5 6",
            "Date|Time|Flow (Nm3/h)|CH4 % / 2022-03-17|00:00|5|6",
        ),
        ("Date Time Flow\n2022-03-17 00:00 5", "Date|Time|Flow / 2022-03-17|00:00|5"),
        ('"Farm name" Head\n"Hill 2" 5', "Farm name|Head / Hill 2|5"),
        (
            "Farm name  Animal      Head\nHill 2     Dairy cows  1 200",
            "Farm name|Animal|Head / Hill 2|Dairy cows|1 200",
        ),
        (
            "Year     Food    Paper\n----   ------   ------\n2001   48 805\n2002             7 000",
            "Year|Food|Paper / 2001|48 805| / 2002||7 000",
        ),
        (
            "Waste 2001 to 2002, in kt\n\nYear t\n2001 5\n2002 6\nSource: report 2003",
            "Waste 2001 to 2002, in kt| / Year|t / 2001|5 / 2002|6 / Source: report 2003|",
        ),
        ("Year t\n2001 5\nTotal 5\nAll in thousands", "Year|t / 2001|5 / Total|5 / All in thousands|"),
    ],
)
def test_text_with_spaces(text, cells):
    assert " / ".join(map("|".join, texts(text))) == cells


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Year Waste Tonnes\n2001 48 805\n2002 50 100", "row 2, column 2: .* thousands"),
        ("Year Waste Tonnes\n2001 48 805\n2002 50 100\n2003 900", "row 2, column 2: .* thousands"),
        ("2001 48 805\n2002 50 100", "row 1, column 2: .* thousands"),
        ("Year Food Paper\n2001 4000 5000\n2002 4000\n2003 1 2", "row 3: .* which of the 3 columns"),
        ("Year Food Paper\n2001 4000 5000\n2002 1 200 300\n2003 1 2", "row 3: .* which of the 3 columns"),
        (
            "Year Food Paper\n2001 4 000 5 000\n2002 48 805\n2003 1 000 2 000",
            "row 3: .* which of the 3 columns",
        ),
    ],
)
def test_spaces_that_leave_a_doubt(text, message):
    with pytest.raises(InputError, match=message):
        texts(text)


def test_logs_in_every_format_and_in_a_zip(xls, ods):
    for data in (xls(S=LOG), ods(S=LOG), PAGE.encode(), PAGE.encode("utf-16"), SPACED.encode()):
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            archive.writestr("log.xls", data)
        assert flows(data) == flows(packed.getvalue()) == [[500.5, 1200]]


@pytest.mark.parametrize("kind", ["xls", "ods", "html", "spaces"])
def test_damaged_files_are_read_or_refused_by_name(kind, xls, ods, repack):
    chance, outcomes = random.Random(1), Counter()
    patches = [
        b"",
        b" ",
        b"  ",
        b"\n",
        b'"',
        b"<",
        b"\xff\xff",
        b"\0",
        b"99999999",
        b"<td colspan=9>",
        b" 000",
    ]

    def damage(data):
        for _ in range(chance.randint(1, 3)):
            at, patch = chance.randrange(len(data)), chance.choice([*patches, chance.randbytes(1)])
            data = data[:at] + patch + data[at + (len(patch) if kind == "xls" else 1) :]
        return data

    sound = {"xls": xls(S=LOG), "ods": ods(S=LOG), "html": PAGE.encode(), "spaces": SPACED.encode()}[kind]
    for _ in range(80):
        data = repack(sound, "content.xml", damage) if kind == "ods" else damage(sound)
        for read in (texts, flows):
            try:
                outcomes[bool(read(data))] += 1
            except InputError as error:
                assert str(error).startswith("f")
                outcomes["refused"] += 1
    assert outcomes.keys() == {True, "refused"}
