import pytest

from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.plants.table import read_plant_table
from calculations.schema.tables import TableOptions
from tests.grid_builders import UNITS, UNITS_CSV


def read(table):
    return read_plant_table("units.csv", table.encode() if isinstance(table, str) else table, TableOptions())


def test_the_example_as_text_and_as_a_workbook(xlsx):
    rows = [line.split(",") for line in UNITS_CSV.splitlines()]
    assert read(UNITS_CSV).units == read(xlsx(Notes=[["Invented"]], Units=rows)).units == UNITS


def test_a_table_as_an_operator_publishes_it():
    table = read(
        "Şebeke 2025\n\nPower plant;Owner;Date of commissioning;2024 (GWh);Net generation 2025, GWh;"
        "Emission factor (tCO2/GJ);Efficiency (%);Low-cost/must-run?\n"
        "Ödemiş;State;01.03.2018;1.400,5;1.500;0,0543;50;no\nTotal;;;1.400,5;1.500\nSource: invented\n"
    )
    mwh = {"2024": 1_400_500, "2025": 1_500_000}
    assert table.units == [
        {"name": "Ödemiş", "commissioned": 2018, "mwh": mwh, "co2_t_per_tj": 54.3, "efficiency": 0.5}
    ]
    assert table.sentence == (
        "units.csv: read 1 power unit for 2024 to 2025, in all 1,500,000 MWh in 2025, "
        'taking "2024 (GWh)", "Net generation 2025, GWh" as generation.'
    )
    assert table.notes[:2] == ['Ignored "Owner".', "Skipped titles, totals and remarks: row 1, row 5, row 6."]


def test_the_keys_of_the_project_file_serve_as_headings():
    (unit,) = read(
        "name,commissioned,mwh,must_run,fuel_t,ncv_gj_per_t,co2_t_per_tj,default_efficiency\nA,2001,9,true,4,25,89.5,0.4"
    ).units
    assert list(unit.values()) == ["A", 2001, 9, True, 89.5, 4, 25, 0.4]


def test_a_number_that_reads_two_ways_is_asked_about():
    with pytest.raises(AmbiguousInputError):
        read("Name;MWh\nA;1.500")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Name,Capacity\nA,5", "row 1: no row has the headings"),
        ("Name,Generation\nA,5", 'row 1, column 2: "Generation" needs its unit'),
        ("Name,MWh,CO2 factor (t/MWh)\nA,5,1", "row 1, column 3: .* needs its unit"),
        ("Name,MWh,MWh 2025\nA,5,5", "row 1, column 3: .* repeats"),
        ("Name,MWh\nA,5\nB,", "row 3, column 2: Net generation: Required"),
        ("Name,MWh 2024,MWh 2025\nA,-5,1", "row 2, column 2: "),
        ("Name,MWh\nA,lots", "row 2, column 2: .* not a number"),
        ("Name,MWh\nA,5\nA,6", 'row 3, column 1: "A" is listed twice'),
        ("Name,MWh\nA,5,000", "row 2, column 3: .* under no heading"),
        ("Name,MWh,Must-run\nA,5,maybe", "row 2, column 3: .* yes or no"),
        ("Name,MWh,Commissioned\nA,5,01/02/18", "row 2, column 3: .* no calendar year"),
        ("Name,MWh,CO2 (t/TJ),Efficiency\nA,5,54.3,40", "row 2, column 4: Efficiency"),
    ],
)
def test_refusals_name_file_row_and_column(table, message):
    with pytest.raises(InputError, match=f"^units.csv, {message}"):
        read(table)


def test_a_stated_layout_and_a_status():
    table = b"Grid,Name,Generation,Status\n,,GWh,\nNorth,Coal,4,Operating\nNorth,Gas,2,Planned\nSouth,Oil,1,"
    north = read_plant_table("f", table, TableOptions(rows={"Grid": "North"}))
    assert [(unit["name"], unit["mwh"]) for unit in north.units] == [("Coal", 4000), ("Gas", 2000)]
    assert [doubt[:43] for doubt in north.doubts] == ['f, row 4, column 4: "Status" says "Planned"']
