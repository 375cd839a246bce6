import csv
import io

import openpyxl
import pytest

from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.herds.farms import TEMPLATE_ROWS, read_farm_table
from calculations.readers.herds.names import ipcc_name, known_names
from calculations.schema.tables import TableOptions
from tests.builders import run, value
from tests.farm_builders import farm_project

LAGOON = "uncovered_anaerobic_lagoon"
HEADER = "Farm,Animal,Year,Head,System,Share"


def read(*lines, **options):
    return read_farm_table("f.csv", "\n".join(lines).encode(), TableOptions(**options))


def herds(*lines, **options):
    return [herd for farm in read(*lines, **options).farms for herd in farm["herds"]]


def test_the_template_reads_and_computes():
    text = io.StringIO()
    csv.writer(text).writerows(TEMPLATE_ROWS)
    table = read(text.getvalue())
    assert table.notes == []
    assert table.farms[0]["herds"][0] == {
        "animal": "market_swine",
        "head": 12000,
        "weight_kg": 45,
        "systems": [{"system": LAGOON, "share": 0.8}, {"system": "solid_storage", "share": 0.2}],
    }
    cubic_metres = 365 * (8000 * 0.3 * 0.29 * 0.35 + 400 * 3.1 * 0.15 * 0.3)
    baseline = value(run(farm_project(farms=table.farms)), "farm_baseline:Example farm B", 2009)
    assert baseline == pytest.approx(21 * 0.00067 * cubic_metres)


def test_rows_merge_into_years_and_systems():
    (herd,) = herds(
        HEADER,
        "A,Market swine,2022,120,anaerobic lagoon,60%",
        "a,market_swine,2022,120,Solid storage,40%",
        "A,Market pigs,2021,0,Uncovered anaerobic lagoon,0.6",
        "A,Market swine,2021,,solid_storage,0.4",
    )
    assert herd["head"] == {"2021": 0, "2022": 120}
    assert herd["systems"] == [{"system": LAGOON, "share": 0.6}, {"system": "solid_storage", "share": 0.4}]


def test_a_workbook_with_a_title_merged_cells_and_a_total():
    workbook = openpyxl.Workbook()
    for row in (
        ["Herd survey"],
        [
            "Farm name",
            "IPCC region",
            "Species",
            "Year",
            "No. of animals",
            "Baseline system",
            "Share (%)",
            "Owner",
        ],
        [7, "latin america", "Dairy cows", 2021, 100, "open lagoon", 0.5, "X"],
        [None, None, None, None, None, "dry lot", 0.5],
        [None, None, None, 2022, 110],
        [None, None, "Sows", None, 30, "open lagoon", 1],
        ["Total", None, None, None, 240],
    ):
        workbook.active.append(row)
    workbook.active.merge_cells("A3:A6")
    workbook.create_sheet("Notes").append(["Nothing here"])
    workbook.save(saved := io.BytesIO())
    table = read_farm_table("f.xlsx", saved.getvalue(), TableOptions())
    (farm,) = table.farms
    assert (farm["name"], farm["region"]) == ("7", "Latin America")
    assert [(herd["animal"], herd["head"], len(herd["systems"])) for herd in farm["herds"]] == [
        ("dairy_cattle", {"2021": 100, "2022": 110}, 2),
        ("breeding_swine", 30, 1),
    ]
    for said in ("Owner", "row 1, row 7", "1 is 100%", "read as breeding swine"):
        assert said in " ".join(table.notes)


def test_a_year_left_of_the_animal_is_merged_across_animals():
    found = herds("Farm,Year,Animal,Head,System", "A,2021,sows,1,pasture", ",,ducks,2,pasture")
    assert [herd["head"] for herd in found] == [{"2021": 1}, {"2021": 2}]


def test_two_herds_of_one_animal_stay_apart():
    found = herds(HEADER, "A,sows #2,,3,pasture,1", "A,sows,,1,pasture,1", "A,boars,,2,pasture,1")
    assert [(herd["animal"], herd["head"]) for herd in found] == [("breeding_swine", n) for n in (1, 2, 3)]


def test_own_animals_and_systems_keep_their_names():
    (herd,) = herds(
        "Farm;Animal;Manure (t dry);SVS;Bo;System;MCF (%);Source", "A;Goats;1.250,5;80;0,18;Pond;66,5;Lab"
    )
    assert herd == {
        "animal": "Goats",
        "manure_t": 1250.5,
        "specific_vs": 0.8,
        "b0": 0.18,
        "systems": [{"system": "Pond", "share": 1, "mcf": 0.665}],
        "source": "Lab",
    }


def test_bare_percentages_and_short_shares_are_noted():
    table = read(HEADER, "A,sows,,5,pasture,70")
    assert table.farms[0]["herds"][0]["systems"][0]["share"] == 0.7
    assert "as percent" in table.notes[0] and "less than 100%" in table.notes[-1]


def test_an_ambiguous_number_is_asked_about():
    with pytest.raises(AmbiguousInputError, match="row 2, column 4") as asked:
        read(HEADER, "A,sows,,1.500,pasture,1")
    assert asked.value.option == "decimal"
    assert herds(HEADER, "A,sows,,1.500,pasture,1", decimal="comma")[0]["head"] == 1500


@pytest.mark.parametrize("kind", ["animals", "systems", "regions"])
def test_every_ipcc_name_finds_itself(kind):
    assert [ipcc_name(kind, name.replace("_", " ").title()) for name in known_names(kind)] == list(
        known_names(kind)
    )


@pytest.mark.parametrize(
    ("typed", "system"),
    [
        ("Pit storage < 1 month", "pit_under_1_month"),
        ("pit, more than one month", "pit_over_1_month"),
        ("Liquid/slurry without natural crust cover", "slurry_no_crust"),
        ("covered anaerobic lagoon", None),
        ("covered lagoon", None),
        ("slurry", None),
    ],
)
def test_loose_system_names(typed, system):
    assert ipcc_name("systems", typed) == system


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["A,sows,,,pasture,1"], "row 2, column 4: the head is missing"),
        (["A,sows,,n/a,pasture,1"], "row 2, column 4: the head is missing"),
        (["A,sows,,many,pasture,1"], "row 2, column 4: .* not a number"),
        (["A,sows,2021,-5,pasture,1"], "row 2, column 4: .* greater than or equal to 0"),
        (["A,sows,21,5,pasture,1"], "row 2, column 3: .* no calendar year"),
        (["A,sows,,5,pasture,"], "row 2, column 6: the share is missing"),
        (["A,sows,,5,pasture,150%"], "row 2, column 6: .* less than or equal to 1"),
        (["A,sows,,5,,"], "row 2, column 5: .* at least one system"),
        (["A,sows,,5,,1"], "row 2, column 5: the system is blank"),
        (["A,sows,,5,pond,1"], "row 2, column 5: .* or give its MCF"),
        (["A,pigs,,5,pasture,1"], "row 2, column 2: .*market_swine, breeding_swine"),
        ([",sows,,5,pasture,1"], "row 2, column 1: the farm is blank.* units"),
        (["A,sows,,1,500,pasture,1"], "row 2, column 7: .* under no heading"),
        (["A,sows,,5,pasture,1", "B,,,5,pasture,1"], "row 3, column 2: the animal is blank"),
        (["A,sows,,5,pasture,0.5", "A,sows,,6,dry lot,0.5"], 'row 3, column 4: .* "5" in row 2'),
        (["A,sows,,5,pasture,0.5", "A,sows,,5,pasture,0.5"], "row 3, column 5: .* row 2 too"),
        (["A,sows,,5,pasture,0.7", "A,sows,,5,dry lot,0.7"], "row 3, column 6: .* 140"),
        (["A,sows,,5,pasture,1", "B,sows,,5,pasture,60"], "row 2, column 6: .* fraction or a percentage"),
        (["A,sows,2021,5,pasture,1", "A,sows,2022,,pasture,1"], "row 3, column 4: .* missing for 2022"),
        (["A,sows,2021,5,pasture,1", "A,sows,,5,pasture,1"], "row 3, column 4: .* by year and without"),
        (["A,sows,2021,5,pasture,0.5", "A,sows,2022,5,dry lot,0.5"], "row 3, column 5: the systems differ"),
        ([], "no herds"),
    ],
)
def test_bad_rows(lines, message):
    with pytest.raises(InputError, match=f"^f.csv.*{message}"):
        read(HEADER, *lines)


@pytest.mark.parametrize(
    ("heading", "cell", "message"),
    [
        ("Weight (arrobas)", "90", "row 1, column 5: .* Give it in kg"),
        ("Temperature (K)", "290", "row 1, column 5: .* Give it in °C"),
        ("VS (kg/head/year)", "9", "row 1, column 5: .* another unit"),
        ("Population", "5", "row 1, column 5: .* both name the head"),
        ("Region", "Mars", "row 2, column 5: .* IPCC's regions"),
        ("Temperature", "80", "row 2, column 5: .* 45"),
        ("MCF (%)", "1", "row 2, column 5: .* fraction or a percentage"),
        ("Animals produced", "9", "row 2, column 3: .* Give one of"),
    ],
)
def test_bad_columns(heading, cell, message):
    with pytest.raises(InputError, match=message):
        read(f"Farm,Animal,Head,System,{heading}", f"A,sows,5,pasture,{cell}")


def test_a_missing_column_is_named():
    with pytest.raises(InputError, match='row 1: no column is headed "system"'):
        read("Farm,Animal,Head", "A,sows,5")
