import pytest

from calculations.errors import InputError
from calculations.readers.herds.counts import TEMPLATE_ROWS, read_count_table
from calculations.schema.farms import Farm
from calculations.schema.tables import TableOptions
from tests.farm_builders import farm, herd

HEADER = "Farm,Animal,Year,Head"
PLANNED = [Farm.parse(farm(herd(), herd(), herd(animal="Sows"), name="Hill Farm"))]


def read(*lines, farms=()):
    return read_count_table("f.csv", "\n".join(lines).encode(), TableOptions(), farms)


def test_the_template_reads():
    table = read(*map(",".join, TEMPLATE_ROWS))
    assert table.notes == []
    assert table.herds[:2] == [
        {"farm": "Example farm A", "animal": "market_swine", "year": 2024, "head": 11640, "weight_kg": 46.5},
        {"farm": "Example farm A", "animal": "breeding_swine", "year": 2024, "head": 885},
    ]


def test_merged_cells_measured_manure_and_zero():
    table = read("Year,Farm,Animal,Head,Manure (t),Specific VS", "2024,A,Goats,,12.5,80%", ",,Sows #2,0,,")
    assert table.herds == [
        {"farm": "A", "animal": "Goats", "year": 2024, "manure_t": 12.5, "specific_vs": 0.8},
        {"farm": "A", "animal": "breeding_swine #2", "year": 2024, "head": 0},
    ]


def test_names_take_the_projects_spelling():
    table = read(
        HEADER, "hill farm,Market pigs,2024,1", ",market swine #2,2024,2", ",sow,2024,3", farms=PLANNED
    )
    assert [(count["farm"], count["animal"]) for count in table.herds] == [
        ("Hill Farm", name) for name in ("market_swine", "market_swine #2", "Sows")
    ]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["Hill Farm,Sows,2024,"], "row 2, column 4: the head is missing"),
        (["Hill Farm,Sows,,5"], "row 2, column 3: the year is blank"),
        (["Hill Farm,Sows,2024,-1"], "row 2, column 4"),
        (["Hill Farm,Sows,2024,5", "HILL FARM,sows,2024,5"], "row 3, column 2: .* row 2 too"),
        (["Dale Farm,Sows,2024,5"], "row 2, column 1: the project has no farm"),
        (["Hill Farm,Ducks,2024,5"], "row 2, column 2: .* has no herd"),
    ],
)
def test_bad_rows(lines, message):
    with pytest.raises(InputError, match=message):
        read(HEADER, *lines, farms=PLANNED)
