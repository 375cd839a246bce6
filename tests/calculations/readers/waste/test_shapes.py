"""Each shape of waste table gives the tonnes of its clean twin."""

import pytest

from calculations.errors import InputError
from tests.calculations.readers.waste.tables import ROWS, TONNES, beside, months, read

SHORT_TON, CUBIC_YARD = 0.90718474, 0.9144**3


@pytest.mark.parametrize(
    ("top", "options", "factor"),
    [
        ("Year,Waste accepted in US tons", {}, SHORT_TON),
        ("Año,Toneladas cortas", {}, SHORT_TON),
        ("Year,Tons", {}, 1),
        ("Year,Tons", {"unit": "short_ton"}, SHORT_TON),
        ("Year,Thousand tons", {"unit": "short_ton"}, 1000 * SHORT_TON),
        ("All weights are short tons\nYear,Tons", {}, SHORT_TON),
        ("Waste landfilled - thousand tonnes\nYear,Waste", {}, 1000),
        ("In thousands\nYear,Tonnes", {}, 1000),
        ("Thousand Oaks landfill tonnes\nYear,Waste", {}, 1),
        ("Mt Barker landfill\nYear,Waste", {}, 1),
        ("Converted from short tons\nYear,Waste", {}, 1),
        ("Monthly report (tonnes)\nYear,Waste", {}, 1),
        ("Year,Waste (lb)", {}, 0.00045359237),
        ("Year,Waste (kg)", {"unit": "short_ton"}, 0.001),
        ("Year,Waste (100 t)", {"scale": 100}, 100),
        ("Year,Waste (bales)", {"unit": "kg", "scale": 500}, 0.5),
        ("Año,Residuos (metros cúbicos)", {"density_t_m3": 0.8}, 0.8),
        ("Year,Gate yards", {"density_t_m3": 0.5}, 0.5 * CUBIC_YARD),
        ("Tahun,Sampah (ton/hari)", {"days_per_year": 312}, 312),
        ("Year,TPD", {"days_per_year": 365, "unit": "short_ton"}, 365 * SHORT_TON),
        ("Year,Waste", {"rate": "day", "days_per_year": 300}, 300),
        ("Año,t/mes", {"rate": "month"}, 12),
        ("Year,Waste (t/day)", {"rate": "none"}, 1),
    ],
)
def test_units_and_rates(top, options, factor):
    expected = {year: tonnes * factor for year, tonnes in TONNES.items()}
    assert read(top + ROWS, **options).waste_t == pytest.approx(expected, rel=1e-12)


def test_a_daily_rate_beside_months_goes_by_their_days():
    table = read("Month,t/d\n2021-01,100\n2021-02,200", days_per_year=365)
    assert table.waste_t == pytest.approx({"2021-01": 3100, "2021-02": 5600})


@pytest.mark.parametrize(
    "table",
    [
        "Quarter,t\n2018 Q1,300\n2018-Q2,600",
        "Quarter,t\n1Q18,300\nApr-Jun 2018,600",
        "Trimestre,t\n1er trimestre 2018,300\nT2 2018,600",
        "Quarter,t\n2018/1,300\n2018/2,600",
        "Year,Quarter,t\n2018,1,300\n,II,600",
        "Year,Q1 (t),Q2 (t),Total\n2018,300,600,900",
        "Quarter,2018 Q1,2018 Q2\nt,300,600",
        "Quarter ending,t\n31/03/2018,300\n30/06/2018,600",
    ],
)
def test_quarters(table):
    assert read(table).waste_t == months(2018, 1, 3, 100) | months(2018, 4, 3, 200)


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("Year,t\n2010/11,1200\n2011/12,2400", {"fiscal_year_start": 7}),
        ("Year,t\n2010-2011,1200\n2011-2012,2400", {"fiscal_year_start": 7}),
        ("Year,2010-11,2011-12\nt,1200,2400", {"fiscal_year_start": 7}),
        ("Year (July to June),t\n2010/11,1200\n2011/12,2400", {}),
        ("Year,t\nFY2011,1200\nFY12,2400", {"fiscal_year_start": 7, "period": "year_ending"}),
        ("Fiscal Year,t\n2010,1200\n2011,2400", {"fiscal_year_start": 7, "period": "year_starting"}),
        ("Year ending,t\n30/06/2011,1200\n30/06/2012,2400", {}),
        ("Year ended 30 June,t\n2011,1200\n2012,2400", {}),
        ("Period,t\nYear ending 30/06/2011,1200\nYear ending 30/06/2012,2400", {}),
        ("Date,t\n2011-06-30,1200\n2012-06-30,2400", {"period": "year_ending"}),
    ],
)
def test_fiscal_years(table, options):
    assert read(table, **options).waste_t == months(2010, 7, 12, 100) | months(2011, 7, 12, 200)


def test_parts_of_a_fiscal_year():
    by_quarter = read("Year,Quarter,t\n2019/20,4,300", fiscal_year_start=4)
    by_month = read("Year,Month,t\n2019/20,Jan,100\n2019/20,Feb,100\n2019/20,Mar,100", fiscal_year_start=4)
    assert by_quarter.waste_t == by_month.waste_t == months(2020, 1, 3, 100)


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("Years,t\n1995-1997,15000\n1998-1999,10000", {}),
        ("Years,t/yr\n1995-1998,5000\n1999,5000", {}),
        ("From,To,Tonnes\n1995,1996,10000\n1997,1999,15000", {}),
        ("Site,Year opened,Closure year,Waste in place (t)\nHill,1995,1999,25000", {}),
        ("Year opened,Closure year,Waste in place year,Waste in place (t)\n1995,2030,1999,25000", {}),
        ("Opened,1995\nClosed,1999\nWaste in place (t),25000", {}),
        ("Waste in place (t)\n25000", {"opening_year": 1995, "closing_year": 1999}),
        ("Waste in place (t),25000", {"opening_year": 1995, "closing_year": 1999}),
        ("Year,WIP (t)\n1997,15000\n1999,25000", {"opening_year": 1995}),
    ],
)
def test_spans_of_years_and_waste_in_place(table, options):
    assert read(table, **options).waste_t == dict.fromkeys(map(str, range(1995, 2000)), 5000)


@pytest.mark.parametrize(
    ("top", "options"),
    [
        ("Année,Tonnage cumulé", {}),
        ("Jahr,Abfall kumuliert", {}),
        ("Year,Total to date", {}),
        ("Cumulative waste\nYear,t", {}),
        ("Year,t", {"running_total": True}),
    ],
)
def test_running_totals(top, options):
    assert read(f"{top}\n2013,265000\n2012,170000\n2011,90000", **options).waste_t == TONNES


def test_a_running_total_may_start_again_each_january():
    table = read("Month,Year to date (t)\n2020-01,5\n2020-02,9\n2021-01,4\n2021-02,10")
    assert table.waste_t == {"2020-01": 5, "2020-02": 4, "2021-01": 4, "2021-02": 6}


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("Year,Waste type,t\n2015,Food,50\n2015,Glass,3\n2015,Plastics,4", {}),
        ("Year,Stream,Amount,Unit\n2015,Food,50,t\n,Inert,7000,kg\n,Total,57,t", {}),
        ("Year,Kind,t\n2015,Food,50\n2015,Rubber,7", {"types": {"Rubber": "inert"}}),
        ("Year,Code,t\n2015,A,50\n2015,B,7", {"type_column": "Code", "types": {"A": "food", "B": "inert"}}),
        ("Year,Food,Rubber (t)\n2015,50,7", {"types": {"Rubber": "inert"}}),
    ],
)
def test_waste_types(table, options):
    assert read(table, **options).waste_t == {"2015": {"food": 50, "inert": 7}}


@pytest.mark.parametrize(
    "table",
    [
        "Ticket,Date,Gross (kg),Tare (kg),Net (kg)\n7,14/01/2021,30000,10000,20000\n8,14/01/2021,15000,10000,5000",
        "Date,Truck,Gross (kg),Tare (kg)\n2021-01-14 08:00,A1,30000,10000\n2021-01-20 09:30,A2,15000,10000",
        "Year,Date,Tonnes\n2021,2021-01-14,20\n2021,2021-01-15,5",
        "Year,Month,Day,Daily tonnes\n2021,1,14,20\n2021,1,15,5",
    ],
)
def test_tickets_and_days_add_up_by_month(table):
    assert read(table).waste_t == {"2021-01": 25}


def test_more_tickets_than_there_are_months():
    tickets = "".join(f"\n{n},2021-{1 + n % 2:02}-{1 + n % 28:02},7500" for n in range(4000))
    assert read("Ticket,Date,Net (kg)" + tickets).waste_t == {"2021-01": 15_000, "2021-02": 15_000}


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("ปี,ปริมาณขยะ (ตัน)\n2554,90000\n2555,80000\n2556,95000", {}),
        ("Year,2554,2555,2556\nt,90000,80000,95000", {}),
        ("Site,Year,t" + ROWS.replace("\n", "\nGreen Park,"), {}),
        ("Site,Year,t\nA,2011,1" + ROWS.replace("\n", "\nB,"), {"rows": {"Site": "B"}}),
        ("Site,Year,t\nA,2011,0" + ROWS.replace("\n", "\nB,"), {"add_up": True}),
        ("Site,2011,2012,2013\nA,1,2,3\nB,90000,80000,95000", {"column": "B"}),
        ("Year,Landfilled (t),Recycled (t)" + beside("7"), {"column": "Landfilled"}),
        (beside("7"), {"column": "column 2"}),
        ("Built,Filled,t" + ROWS.replace("\n", "\n1990,"), {"period_column": "Filled", "column": "t"}),
        ("Year,Waste\nno,t" + ROWS, {"header_rows": [1, 2]}),
    ],
)
def test_stated_layouts_and_buddhist_years(table, options):
    assert read(table, **options).waste_t == TONNES


@pytest.mark.parametrize(
    ("table", "row", "column", "words"),
    [
        ("Año,Toneladas diarias" + ROWS, 1, 2, '"Toneladas diarias".* days_per_year'),
        ("Ano,Média diária (t)" + ROWS, 1, 2, "days_per_year"),
        ("Daily average (tonnes)\nYear,Waste" + ROWS, 1, 1, "days_per_year"),
        ("Año,Residuos (metros cúbicos)" + ROWS, 1, 2, "metros cúbicos.* density_t_m3"),
        ("Año,t/mes" + ROWS, 2, 2, '"t/mes".* Set rate'),
        ("Year,t/quarter" + ROWS, 2, 2, "Set rate"),
        ("Year,t/doba" + ROWS, 1, 2, '"doba" was not understood. Set rate'),
        ("Year,Waste (bales)" + ROWS, 1, 2, '"bales" was not understood. Set unit'),
        ("Waste - thousand tonnes\nYear,Tonnes\n2011,90", 1, 1, "differ in unit. Set scale"),
        ("Fiscal Year,t" + ROWS, 2, 1, "Set fiscal_year_start"),
        ("Period,t\n2019/1,5\n2019/2,4", 2, 1, "a month or a quarter. Set period"),
        ("Year,Total to date" + ROWS, 3, 2, '"Total to date".* falls from 90,000 t to 80,000 t'),
        ("Year,WIP (tons)\n2011,900000\n2012,980000", 2, 2, "Set opening_year"),
        ("Date,Gross,Tare\n2021-01-04,32000,10000", 2, 2, "more than any truck carries. Set unit"),
        ("Year,Type,t\n2015,Food,5\n2015,Rubber,1", 3, 2, '"Rubber" is not a waste type'),
        ("Year,Type,t\n2015,Food,5\n2015,Wood,1\n2015,Total,9", 4, 3, "parts add up to 6 t"),
        ("Year,Type,t\n2015,Food,5\n2015,Wood,1\n2015,Food,5", 4, 1, "2015 is given twice"),
        ("Years,t\n1995-1999,5\n1999,1", 3, 1, "1999 overlaps 1995 to 1999"),
    ],
)
def test_a_refusal_says_where_why_and_what_to_set(table, row, column, words):
    with pytest.raises(InputError, match=f"^waste.csv, row {row}, column {column}: .*{words}"):
        read(table)
