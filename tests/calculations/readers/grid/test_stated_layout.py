import pytest

from calculations.errors import InputError
from calculations.readers.grid.doubts import qualifier_in, unread_words
from calculations.readers.grid.folding import any_of
from calculations.readers.grid.from_bytes import read_grid
from calculations.readers.grid.stated_layout import joined_headings
from calculations.schema.tables import TableOptions

SITES = "In kt\nSite,Year,Waste\nNorth,2001,1\nSouth,2001,2\nnorth ,2002,3\nAll are estimates"


def read(text, **options):
    return read_grid("f.csv", text.encode(), TableOptions(**options))


def test_a_merged_heading_holds_for_the_columns_under_it():
    rows = [["Year", "Waste", "", "Note", ""], ["", "Food", "Paper", "", "Depth"]]
    assert joined_headings(rows) == ["Year", "Waste Food", "Waste Paper", "Note", "Depth"]


def test_header_rows_become_one():
    grid = read("Title\n\nYear,Waste\n,(t)\n2001,5", header_rows=[4, 3])
    assert [cell.text for cell in grid.rows[grid.header_index]] == ["Year", "Waste (t)"]
    assert [row[0].row for row in grid.rows] == [1, 4, 5]


def test_the_filter_keeps_titles_and_remarks():
    grid = read(SITES, rows={"site": "North"})
    assert [row[0].row for row in grid.rows] == [1, 2, 3, 5, 6]
    assert grid.notes == ['Read the 2 of 3 rows where "site" is "North".']
    assert [row[0].row for row in read(SITES, rows={"Site": "North", "Year": "2002"}).rows] == [1, 2, 5, 6]


def test_a_blank_under_a_kept_row_is_a_doubt():
    (doubt,) = read("Site,Year,t\nA,2001,1\n,2002,2\nB,2001,3", rows={"Site": "A"}).doubts
    assert doubt.startswith('f.csv, row 3, column 1: "Site" is blank')


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rows": {"Place": "North"}}, 'row 2: the row filter names "Place".* "Site", "Year", "Waste"'),
        ({"rows": {"Site": "East"}}, 'row 2, column 1: no row has "East".* "North", "South"'),
        ({"header_rows": [9]}, "row 9: given as a header row, but it is empty"),
    ],
)
def test_a_layout_that_does_not_fit(options, message):
    with pytest.raises(InputError, match=message):
        read(SITES, **options)


@pytest.mark.parametrize(
    ("heading", "cells", "found"),
    [
        ("Q", "Good Good Bad", "Bad"),
        ("Status", "192 192", "192"),
        ("Tila", "auki auki kiinni", "kiinni"),
        ("Status", "Good OK", None),
        ("County", "Harlow Harlow", None),
        ("Trucks", "5 5 6", None),
    ],
)
def test_columns_that_set_rows_apart(heading, cells, found):
    assert qualifier_in(heading, cells.split()) == found


def test_unread_words_are_given_as_written():
    assert unread_words("Tonnage (cumulé)", [any_of("tonnage")]) == "cumulé"
