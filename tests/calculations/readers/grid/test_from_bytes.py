import re
from datetime import date

import pytest

from calculations import limits
from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.from_bytes import read_grid
from calculations.schema.tables import TableOptions

SHEET = "xl/worksheets/sheet1.xml"
ROWS = [["Year", "t"], [2001, 5]]


def texts(data, **options):
    return [[cell.text for cell in row] for row in read_grid("f", data, TableOptions(**options)).rows]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings(encoding):
    assert texts("Yıl,Atık\n2001,5\n".encode(encoding)) == [["Yıl", "Atık"], ["2001", "5"]]


def test_stated_encoding():
    assert texts("Yıl,Atık".encode("cp1254"), encoding="cp1254") == [["Yıl", "Atık"]]


@pytest.mark.parametrize("encoding", ["klingon", "hex", "punycode", "utf-8"])
def test_unusable_encoding(encoding):
    with pytest.raises(InputError, match=encoding):
        texts(b"Y\xfdl,t", encoding=encoding)


@pytest.mark.parametrize(
    "text",
    [
        "a;b\n2001;1,5",
        "a\tb\r\n2001\t1,5\r\n",
        "a|b\r2001|1,5\r",
        'a, b\n2001, "1,5"',
        "sep=;\na;b\n2001;1,5",
        '"a";"b"\n="2001";\u200b1,5\n\x1a',
    ],
)
def test_delimiters_quotes_and_line_ends(text):
    assert texts(text.encode()) == [["a", "b"], ["2001", "1,5"]]


def test_cells_keep_their_place_in_text():
    grid = read_grid("f", b"\n,a,,b\n,,,\n,1,,2", TableOptions())
    assert [[(cell.row, cell.column) for cell in row] for row in grid.rows] == [
        [(2, 2), (2, 4)],
        [(4, 2), (4, 4)],
    ]


def test_cells_keep_their_place_and_type_in_a_workbook(xlsx):
    data = xlsx(S=[[], [], [None, None, 37.451, "37.451", date(2001, 3, 1), True, 123456789.125]])
    assert read_grid("f", data, TableOptions()).rows == [
        [
            (3, 3, "37.451", 37.451),
            (3, 4, "37.451", None),
            (3, 5, "2001-03-01", None),
            (3, 6, "true", None),
            (3, 7, "123456789.125", 123456789.125),
        ]
    ]


def test_several_worksheets_are_asked_about(xlsx):
    data = xlsx(North=ROWS, Empty=[], South=[["x"]], Old=ROWS, hidden=["Old"])
    with pytest.raises(AmbiguousInputError) as raised:
        texts(data)
    assert (raised.value.option, list(raised.value.choices)) == ("sheet", ["North", "South"])
    assert texts(data, sheet="south") == [["x"]]
    with pytest.raises(InputError, match='no worksheet is named "West"'):
        texts(data, sheet="West")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "damaged"),
        (b"%PDF-1.7\n", "not a table in a format"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not a table in a format"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b'2001,5,"about\n2002,6,\n', "row 1, column 3: a quotation mark"),
        (b"1," * (limits.COLUMNS + 1), "too large"),
        (b"1\n" * (limits.TABLE_ROWS + 1), "too large"),
        (b" " * (limits.TABLE_BYTES + 1), "larger than 20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(data, message):
    with pytest.raises(InputError, match=message):
        texts(data)


def test_workbook_that_unpacks_too_far(xlsx, repack):
    with pytest.raises(InputError, match="unpacks to more than"):
        texts(repack(xlsx(S=ROWS), "xl/padding.xml", lambda _: bytes(101 * limits.MEGABYTE)))


@pytest.mark.parametrize("far", [b'r="XFD1048576"', b"s='0' r = 'B999999'", b'r="SF49999"'])
def test_cell_far_from_the_rest(xlsx, repack, far):
    with pytest.raises(InputError, match="reaches row"):
        texts(repack(xlsx(S=ROWS), SHEET, lambda xml: xml.replace(b'r="B2"', far)))


def test_cells_without_references_are_measured_by_their_row(xlsx, repack):
    bare = repack(xlsx(S=ROWS), SHEET, lambda xml: re.sub(rb'<c r="\w+"', b"<c", xml))
    assert texts(bare) == [["Year", "t"], ["2001", "5"]]
    with pytest.raises(InputError, match="reaches row 999,999"):
        texts(repack(bare, SHEET, lambda xml: xml.replace(b'<row r="2"', b'<row r="999999"')))


def test_far_formatting_and_stated_dimensions_do_no_harm(xlsx, repack):
    def stretch(xml):
        far = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
        return xml.replace(b"A1:B2", b"A1:XFD1048576").replace(b"</sheetData>", far)

    assert texts(repack(xlsx(S=ROWS), SHEET, stretch)) == [["Year", "t"], ["2001", "5"]]


def test_long_text_repeated_in_many_cells(xlsx, repack):
    cells = b"<row>" + b'<c t="s"><v>0</v></c>' * 200 + b"</row></sheetData>"
    data = repack(xlsx(S=ROWS), SHEET, lambda xml: xml.replace(b"</sheetData>", cells))
    strings = b"<sst><si><t>" + b"x" * limits.MEGABYTE + b"</t></si></sst>"
    with pytest.raises(InputError, match="too much text"):
        texts(repack(data, "xl/sharedStrings.xml", lambda _: strings))
