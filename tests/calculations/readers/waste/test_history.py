from datetime import date

import pytest

from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.waste.history import read_waste_table
from calculations.schema.tables import TableOptions

TYPES = ["food", "paper", "textiles", "wood", "garden", "sludge", "inert", "Nappies"]
YEARS = {"2001": 1500, "2002": 2500}
MONTHS = {"2001-03": 10, "2001-04": 20}


def read(table, **options):
    data = table.encode() if isinstance(table, str) else table
    return read_waste_table("waste.csv", data, TableOptions(**options), TYPES)


def test_dots_as_thousands_marks():
    assert read("Year;t\n2001;1.741.945\n2002;37.450").waste_t == {"2001": 1741945, "2002": 37450}


def test_lone_dot_before_three_digits_is_asked_about():
    table = "Year;t\n2002;37.450"
    with pytest.raises(AmbiguousInputError, match="row 2, column 2") as raised:
        read(table)
    assert (raised.value.option, list(raised.value.choices)) == ("decimal", ["point", "comma"])
    assert read(table, decimal="comma").waste_t == {"2002": 37450}
    assert read(table, decimal="point").waste_t == {"2002": 37.45}


def test_years_out_of_order():
    assert list(read("2001,5\n2000,0").waste_t.items()) == [("2000", 0), ("2001", 5)]


def test_tonnages_that_look_like_years():
    assert read("2001\t2010\n2002\t1990").waste_t == {"2001": 2010, "2002": 1990}


@pytest.mark.parametrize(
    "table",
    [
        "Year,Waste (t)\n2001,1500\n2002,2500",
        "Tonnes,Year\n1500,2001\n2500,2002",
        "2001\t1 500\n2002\t2 500\n",
        "Waste by year\nUpdated,2024\n\nYear,Waste\n,t\n2001,1500\n\n2002*,2500\n* estimate",
        "Year,Waste (t/year)\n2001.0,1500\n2002.0,2500\nAverage,2000\nSource:,2020",
        ",year,waste_t\n0,2001,1500\n1,2002,2500",
        "Year,2001,2002\nWaste (t),1500,2500",
        "North landfill\n,2001,2002,Total\nWaste,1500,2500,4000\nSource: weighbridge",
        "2001,2002\n1500,2500",
        "2002,2001,Year\n2500,1500,Waste (t)",
        "Year,Waste (t),Cumulative (t),Trucks\n2001,1500,1500,7\n2002,2500,4000,9",
        "Date,t\n31/12/2001,1500\n31/12/2002,2500",
        "Year,t\n2001,1500\nYear,t\n2002,2500",
    ],
)
def test_yearly_layouts(table):
    assert read(table).waste_t == YEARS


@pytest.mark.parametrize(
    "table",
    [
        "Year,Month,t\n2001,3,10\n2001,04,20",
        "Month,Year,t\nMarch,2001,10\nApr.,2001,20",
        "Year,Month,t\n2001,Mar,10\n,Apr,20\n2001,Total,30",
        "2001,3,10\n2001,4,20",
        "Period,t\n2001-03,10\n2001-04,20",
        "03/2001,10\n04/2001,20",
        "Mar 2001,10\nApril 2001,20",
        "Mar-01,10\nApr-01,20",
        "2001年3月,10\n2001年4月,20",
        "01/03/2001,10\n01/04/2001,20",
        "3/31/2001,10\n4/30/2001,20",
        "2001-03-01T00:00:00Z,10\n2001-04-01T00:00:00Z,20",
        "Year,Mar,Apr,Total\n2001,10,20,30",
        "Month,2001-03,2001-04\nt,10,20",
    ],
)
def test_monthly_layouts(table):
    assert read(table).waste_t == MONTHS


def test_months_down_and_years_across():
    table = read("Month,2001,2002\nJan,1,3\nFeb,2,4")
    assert table.waste_t == {"2001-01": 1, "2001-02": 2, "2002-01": 3, "2002-02": 4}


def test_unclear_date_order_is_asked_about():
    table = "Date,t\n03/04/2001,10\n05/06/2001,20"
    with pytest.raises(AmbiguousInputError) as raised:
        read(table)
    assert raised.value.option == "date_order"
    assert list(read(table, date_order="mdy").waste_t) == ["2001-03", "2001-05"]


def test_workbook_with_real_dates_and_a_cover_sheet(xlsx):
    rows = [["Month", "t"], [date(2001, 3, 1), 37.451], [date(2001, 4, 1), "20"]]
    table = read(xlsx(Cover=[["North landfill"], ["Prepared by", "A. Demir"]], Data=rows))
    assert table.waste_t == {"2001-03": 37.451, "2001-04": 20}
    assert 'Worksheet "Data"' in table.notes[0]


def test_a_column_per_waste_type():
    table = read(
        "Year,FOOD waste (t),Paper & cardboard,Plastics,Glass,Metal,nappies (t),Total\n2001,5,4,3,2,1,6,21"
    )
    assert table.waste_t == {"2001": {"food": 5, "paper": 4, "inert": 6, "Nappies": 6}}
    assert table.notes == ['"Plastics", "Glass", "Metal" were added up as inert.']


def test_waste_types_down_and_years_across():
    table = read("Type,Unit,2001,2002\nFood,kt,1,2\nWood,t,3,4")
    assert table.waste_t == {"2001": {"food": 1000, "wood": 3}, "2002": {"food": 2000, "wood": 4}}


def test_total_column_may_differ_by_rounding():
    assert read("Year,Food,Wood,Total\n2001,10,10,21").waste_t == {"2001": {"food": 10, "wood": 10}}


@pytest.mark.parametrize(
    ("encoding", "table"),
    [
        ("cp1254", "Yıl;Gıda atığı (bin ton);Kağıt (bin ton)\n2001;1,5;2"),
        ("cp1258", "Năm;Thư\u0323c phâ\u0309m (nghi\u0300n tâ\u0301n);Giâ\u0301y (kt)\n2001;1,5;2"),
        ("gbk", "年份,厨余垃圾(万吨),纸类(万吨)\n2001,0.15,0.2"),
        ("cp1252", "Année;Déchets alimentaires;Papier\n2001;1\u00a0500;2\u00a0000"),
    ],
)
def test_legacy_code_pages(encoding, table):
    assert read(table.encode(encoding)).waste_t == {"2001": {"food": 1500, "paper": 2000}}


@pytest.mark.parametrize(
    "table",
    [
        "Year,Waste (kg)\n2001,1500000\n2002,2500000",
        "Year,waste_kt\n2001,1.5\n2002,2.5",
        "Year,Waste (thousand tonnes)\n2001,1.5\n2002,2.5",
        "Year,Waste ('000 t)\n2001,1.5\n2002,2.5",
        "Year,Waste (10³ t)\n2001,1.5\n2002,2.5",
        "Year,Waste\n,Gg\n2001,1.5\n2002,2.5",
        "Deposits (kt)\nYear,Waste\n2001,1.5\n2002,2.5",
        "Deposits (kt)\n2001,1.5\n2002,2.5",
        "Year,Waste\n2001,1.5\n2002,2.5\nAll figures in thousand tonnes.",
        "Year,Amount,Unit\n2001,1.5,kt\n2002,2500,t",
    ],
)
def test_other_units_are_converted_with_a_note(table):
    result = read(table)
    assert result.waste_t == YEARS
    assert any(note.startswith("Converted from") for note in result.notes)


@pytest.mark.parametrize(
    ("table", "note"),
    [
        ("Year,t\n2001,1500\n2002,2500\nTotal,4000", "Left out the total in row 4: it matches the sum."),
        ("Year,t\n2001,1500\n2002,2500\n,4000", "Left out the total in row 4: it matches the sum."),
        ("Year,t,Comment\n2001,1500,total is a guess\n2002,2500,3", 'Ignored column 3 ("Comment")'),
        ("Capacity 2 million m3\nYear,t\n2001,1500\n2002,2500", 'Skipped row 1 ("Capacity 2 million m3").'),
    ],
)
def test_what_is_left_out_is_noted(table, note):
    result = read(table)
    assert result.waste_t == YEARS
    assert len(result.notes) == 1
    assert note in result.notes[0]


def test_gaps_are_noted_and_not_filled():
    table = read("2000,1\n2002-01,2\n2002-03,3")
    assert list(table.waste_t) == ["2000", "2002-01", "2002-03"]
    assert table.notes == ["The table has nothing for 2001, 2002-02."]


@pytest.mark.parametrize(
    ("table", "row", "column", "message"),
    [
        ("Year,t\n2001,−1000", 2, 2, "tonnage for 2001 is negative"),
        ("Year,t\n2001,120\n2002,about 5", 3, 2, 'for 2002 is "about 5", which is not a number'),
        ("Year,t\n2001,120\n2002,no data", 3, 2, 'for 2002 is "no data"'),
        ("Year,t\n2001,n/a", 2, 2, 'for 2001 is "n/a"'),
        ("Year,t\n2001,120\n2002,", 3, 2, "for 2002 is blank"),
        ("Year,t\n2001,NaN", 2, 2, "not a number"),
        ("Year,t\n2001,inf", 2, 2, "not a number"),
        ("Year,t\n2001,1e300", 2, 2, "impossibly large"),
        ("Year,Food,Wood\n2001,1,", 2, 3, "wood tonnage for 2001 is blank"),
        ("Year,t\n2001,1\n2001,2", 3, 1, "2001 is given twice: here and in row 2"),
        ("Year,t\n2001,1\n2001-03,2", 3, 1, "2001 is given both whole and by month"),
        ("Year,Food,Rubber\n2001,1,2", 1, 3, '"Rubber" has numbers but is not a waste type'),
        ("Year,Food,Non-food\n2001,1,2", 1, 3, "not a waste type"),
        ("Year,Food,Food\n2001,1,2", 1, 3, "appears twice"),
        ("Year,Food,Wood,Total\n2001,10,20,50", 2, 4, "total for 2001 is 50 t, but its parts add up to 30 t"),
        ("Year,North,South\n2001,1,2", 1, 3, "unclear which holds the tonnage"),
        ("Year,t\n2001,37,450", 1, 3, "unclear which holds the tonnage"),
        ("Year,Waste (m³)\n2001,1", 1, 2, "a volume"),
        ("Year,Waste (t/day)\n2001,1", 1, 2, "a rate"),
        ("Year,Waste (t/month)\n2001,1", 2, 2, "a rate"),
        ("Year,Waste (Mt)\n2001,1", 1, 2, "metric or million"),
        ("Year,Food (%),Wood (%)\n2001,60,40", 1, 2, "a share"),
        ("Year,Food (kt),Wood\n2001,1,2", 1, 3, "no unit is given"),
        ("Year,Cumulative (t)\n2001,1", 2, 2, "not the waste deposited in 2001 alone"),
        ("Year,t\n2001,1\n20002,2", 3, 1, "not a calendar year"),
        ("2OO1,1\n2002,2\n2003,3", 1, 1, "not a calendar year"),
        ("Year,t\n2001,1\n2002,2\n,70", 4, 1, "has no year"),
        ("Year,t\n2001/02,1\n2002/03,2", 2, 1, "fiscal year"),
        ("Year,Month,t\n2001,13,1", 2, 2, "not a month of 2001"),
        ("Year,t\n2001,1\nYear,kt\n2002,2", 3, 1, "a second table"),
        ("Year,2001,2002\nt,1,-2", 2, 3, "for 2002 is negative"),
        ("Date,t\n36951,1", 2, 1, "Format the column as dates"),
        ("Year,t\n2001,12\x005", 2, 2, "not a number"),
        ("Year,t,Note\n2001,1,\n2OO2,2,total is a guess", 3, 1, "not a calendar year"),
        ("2001\n2002", 1, 1, "only one column"),
    ],
)
def test_refusal_names_file_row_and_column(table, row, column, message):
    with pytest.raises(InputError) as raised:
        read(table)
    assert str(raised.value).startswith(f"waste.csv, row {row}, column {column}: ")
    assert message in str(raised.value)


def test_table_without_years():
    with pytest.raises(InputError, match="no years were found"):
        read("Name,t\nNorth,5")
