"""Ordinary shapes met together, as real files have them."""

import pytest

from calculations.errors import InputError
from tests.calculations.readers.waste.tables import ROWS, TONNES, beside, doubts, read

SHORT_TON = 0.90718474


def long_table(variable):
    return f"Year,Variable,Value\n2011,{variable},90000\n2011,Population,7\n2012,{variable},170000"


@pytest.mark.parametrize(
    "table",
    [
        "Yıl,Atık miktarı (ton)" + ROWS,
        "Tahun,Sampah masuk TPA (ton)" + ROWS,
        "Jahr,Abgelagerte Menge [t/a]" + ROWS + "\nInsgesamt,265000",
        "Year,Waste (t yr-1)" + ROWS + "\nPage 1 of 1",
        "Year (January to December),YTD tonnes" + ROWS,
        "ปี,ขยะ (พันตัน)\n2554,90\n2555,80\n2556,95\nรวม,265",
        "Ano Resíduos\n2011 90\n2012 80\n2013 95\n(mil toneladas)",
        'Year,Waste\n2011,"90 000,0"\n2012,80 000\n2013,95 000',
        "Year,Value,Scale,Unit\n2011,90,Thousands,t\n2012,80,Thousands,t\n2013,95,Thousands,t",
    ],
)
def test_it_equals_its_twin_with_no_doubt(table):
    assert read(table).waste_t == TONNES and not doubts(table)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Year,t" + ROWS + "\nFY2019", '"FY2019" was not understood'),
        ("Year,Tonnes in Yards Road" + ROWS, '"Yards Road" was not understood'),
        ("Év,Hulladék (tonna)" + ROWS, "tonna"),
        ("Year,Waste (residential)" + ROWS, '"residential" was not understood'),
        ("July to June\nYear,t" + ROWS, "July June"),
        ("Year,t" + ROWS + "\nSource: fiscal years", '"fiscal"'),
        ("Year,Value,Unit" + beside("t (dry)"), '"dry" was not understood'),
        ("Year,Value (kt),Unit" + beside("t"), "differ in unit"),
        ("Year,t,Treatment" + beside("Export"), '"Export"'),
        ("Year,t,Months reported" + beside("6"), '"Months reported" has numbers'),
        ("Year,Total,Waste (m3)" + beside("7"), 'and not column 3 ("Waste (m3)")'),
        ("Vuosi tilikausi year,2011,2012,2013\nWaste (t),90000,80000,95000", "tilikausi"),
    ],
)
def test_it_equals_its_twin_with_a_doubt(table, words):
    assert read(table).waste_t == TONNES and words in doubts(table)


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        ("Año,Toneladas al mes" + ROWS, {}, "waste a month"),
        ("年份,月处理量（吨）" + ROWS, {}, "waste a month"),
        ("Month,Tonnes a year\n2011-01,90000", {}, "waste a year"),
        ("Year (Jul-Jun),t" + ROWS, {}, "starts in 2011 or the one that ends"),
        ("Year (April to March),t" + ROWS, {}, "starts in 2011 or the one that ends"),
        ("Year,Gate yards" + ROWS, {}, "density_t_m3"),
        ("Year,Value,Unit\n2011,90000,short tons\n2012,80000,", {}, "another row is not in tonnes"),
        ("Year,Food (t/day),Paper\n2011,90,50", {"days_per_year": 300}, "no unit is given"),
        (long_table("Waste (t/day)"), {"rows": {"Variable": "Waste (t/day)"}}, "days_per_year"),
        ("Date,t\n2011-01-14,300\n2011-01-15,310\nJan 2011,610", {"period": "day"}, "stands among days"),
    ],
)
def test_it_is_refused(table, options, words):
    with pytest.raises(InputError, match=words):
        read(table, **options)


@pytest.mark.parametrize(
    ("variable", "tonnes"),
    [
        ("Waste (short tons)", [90_000 * SHORT_TON, 170_000 * SHORT_TON]),
        ("Cumulative waste", [90_000, 80_000]),
    ],
)
def test_what_the_row_filter_keeps_speaks_for_the_figures(variable, tonnes):
    table = read(long_table(variable), rows={"Variable": variable})
    assert list(table.waste_t.values()) == pytest.approx(tonnes)


def test_a_site_in_the_row_filter_is_only_a_name():
    assert read(long_table("Running Creek"), rows={"Variable": "Running Creek"}).total_t == 260_000


def test_a_filtered_unit_that_is_unknown_is_a_doubt():
    assert '"bales" was not' in doubts("Year,Value,Unit" + beside("bales"), rows={"Unit": "bales"})


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("Site,Year,t\nA,2011,20\nB,2011,30\nTotal,2011,50", {"add_up": True}),
        ("Ticket,Date,Net (t)\n1,2011-01-14,20\n2,2011-01-15,30\nTotal,2011-01-31,50", {}),
    ],
)
def test_a_dated_total_is_not_added_to_its_rows(table, options):
    assert read(table, **options).total_t == 50


def test_a_span_added_to_its_own_years_is_a_doubt():
    assert "both were counted" in doubts("Year,t" + ROWS + "\n2011-2013,265000", add_up=True)


def test_tonnes_a_year_hold_for_each_year_of_a_span():
    assert read("Year,Tonnes a year\n1998-1999,80000\n2000,90000").total_t == 250_000


def test_a_total_that_rises_from_a_high_start_is_a_doubt():
    assert "only rise" in doubts("Year,Total (t)\n2011,900000\n2012,980000\n2013,1075000\n2014,1160000")


def test_small_tonnages_are_no_buddhist_years():
    assert read("Year,Waste in year\n2011,2554\n2012,2600").waste_t == {"2011": 2554, "2012": 2600}


@pytest.mark.parametrize(
    "table", ["Period Type Tonnes\n2011 Q1 Food 9000\n2011 Q1 Paper 3000", "Period,t\nQuý 1 năm 2011,12000"]
)
def test_a_quarter_keeps_its_year(table):
    read_as = read(table)
    assert list(read_as.waste_t) == ["2011-01", "2011-02", "2011-03"] and read_as.total_t == 12_000
