"""Data on power units that contradict each other."""

import pytest

from tests.builders import findings, refusal, run
from tests.grid_builders import COAL, UNITS, UNITS_CSV, gas, grid_project
from tests.log_builders import MemoryFiles


def doubts(project, files=None):
    return " ".join(finding.message for finding in findings(run(project, files), "grid_data_doubtful"))


@pytest.mark.parametrize(
    ("unit", "key"),
    [
        (gas("New", 2025, {2024: 10, 2025: 10}), "mwh.2024"),
        (COAL | {"name": "New", "mwh": {2023: 1e6, 2024: 4e6, 2025: 4e6}}, "fuel_t"),
    ],
)
def test_years_that_cannot_be_are_refused(unit, key):
    assert refusal(grid_project([*UNITS, unit])).path == f"energy.grid.units.8.{key}"


def test_the_lowest_load_cannot_be_above_the_mean():
    assert refusal(grid_project(lowest_load_mw=5000)).path == "energy.grid.lowest_load_mw"


def test_one_number_for_years_before_a_fossil_unit_stood_is_doubted():
    assert not doubts(grid_project())
    assert '"New" began' in doubts(grid_project([*UNITS, gas("New", 2025, 3000)]))


def test_totals_with_less_must_run_than_the_units_are_doubted():
    totals = [{"year": 2025, "must_run_mwh": 1e6, "total_mwh": 1e7}]
    assert "10.0% must-run, but the units 36.0%" in doubts(grid_project(totals=totals))


def test_fuel_in_the_wrong_unit_is_doubted():
    assert "Is its fuel in tonnes?" in doubts(grid_project([COAL | {"fuel_t": 1600}, *UNITS[1:]]))


def test_a_file_of_units_ends_in_its_sentence():
    files = MemoryFiles(
        {"units.csv": b"Grid 2025\nName,Commissioned,MWh,CO2 factor (t/TJ),Efficiency\nA,2020,900,54.3,0.5"}
    )
    said = [finding.message for finding in findings(run(grid_project("units.csv"), files), "table_read")]
    assert 'units.csv: read 1 power unit, in all 900 MWh, taking "MWh" as generation.' in said


def test_a_column_that_a_file_reader_ignores_is_named():
    rows = [f"{row},Owner" for row in UNITS_CSV.splitlines()]
    files = MemoryFiles({"units.csv": "\n".join(rows).encode()})
    assert 'Ignored "Owner"' in doubts(grid_project("units.csv"), files)
