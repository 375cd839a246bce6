"""Each shape gives the farms of its clean twin, and what is not understood is said."""

import io

import pytest

from calculations.engine import calculate
from calculations.errors import AmbiguousInputError, InputError
from calculations.files import FolderFiles
from calculations.readers.herds.counts import read_count_table
from calculations.readers.herds.farms import read_farm_table
from calculations.schema.herd_file import FarmsFile, HerdFile
from calculations.schema.project import ProjectFile
from calculations.submission import verify_submission, write_submission

TWIN = (
    "Farm,Region,Temperature,Animal,Head,System\n"
    "A,Latin America,20,dairy cattle,2000,anaerobic lagoon\nA,Latin America,20,sows,500,anaerobic lagoon"
)
WIDE = "Farm,Region,Temperature,System,Dairy,Beef,No. of sows\nA,Latin America,20,open lagoon,2000,,500"


def read(text, encoding_used="utf-8", **options):
    return read_farm_table("f.csv", text.encode(encoding_used), FarmsFile(**options))


def with_column(heading, first, second):
    return "\n".join(map(",".join, zip(TWIN.splitlines(), (heading, first, second), strict=True)))


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "cp850"])
@pytest.mark.parametrize(
    "text",
    [
        "Nombre de la granja;Región;Temperatura media anual (ºC);Tipo de ganado;Nº de cabezas;Manejo del estiércol\n"
        "A;América Latina;20;Vacas lecheras;2000;Laguna anaeróbica\n;;;Cerdas;500;Laguna anaerobia descubierta",
        "Propriedade;Região;Temperatura (°C);Categoria;Quantidade de animais;Sistema de manejo de dejetos\n"
        "A;América Latina;20;Gado leiteiro;2000;Lagoa anaeróbia\nA;;;Matrizes suínas;500;Lagoa anaeróbia",
    ],
)
def test_spanish_and_portuguese(text, encoding):
    table = read(text, encoding)
    assert (table.farms, table.doubts) == (read(TWIN).farms, [])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (WIDE, {}),
        (WIDE.replace(",,", ",0,").replace("sows", "sows,Total head") + ",2500", {}),
        (
            "Farm,Region,Temperature,System,Head,\n,,(°F),,Dairy,Sows\nA,Latin America,68,open lagoon,2000,500",
            {},
        ),
        (WIDE.replace("Dairy", "Milchkühe"), {"columns": {"Milchkühe": "dairy_cattle"}}),
        (WIDE.replace("System,", "").replace("open lagoon,", ""), {"system": "uncovered_anaerobic_lagoon"}),
        (
            TWIN.replace("Farm", "Hof").replace("sows", "Sauen"),
            {"columns": {"Hof": "farm"}, "names": {"sauen": "sows"}},
        ),
        (
            TWIN.replace("Head", "Thousand head").replace("2000", "2").replace("500", "0.5"),
            {"head_scale": 1000},
        ),
        (TWIN.replace(",20,", ",68,"), {"temperature_unit": "degF"}),
        (
            with_column("Status", "Open", "Open") + "\nB,Asia,9,sows,1,pasture,Shut",
            {"rows": {"Status": "open"}},
        ),
        (with_column("Barns", "2", "3"), {"columns": {"Barns": "ignored"}}),
        (with_column("Facility", "North", "South"), {}),
        ("Herd survey 2024\n" + TWIN, {}),
    ],
)
def test_shapes_equal_their_twin(text, options):
    table = read(text, **options)
    assert (table.farms, table.doubts) == (read(TWIN).farms, [])


def test_pounds_and_the_sentence():
    table = read(with_column("Weight (lb)", "1000", "400"))
    assert table.farms[0]["herds"][0]["weight_kg"] == 453.59237
    assert table.sentence == (
        'f.csv: read 1 farm with 2 herds, in all 2,500 head, taking "Temperature" as temperature in °C; '
        '"Head" as head in single animals; "Weight (lb)" as weight in pounds.'
    )


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (TWIN.replace("Head", "Head ('000)"), "head_scale"),
        (TWIN.replace("Head", "Miles de cabezas"), "head_scale"),
        ("Herds - thousand head\n" + TWIN, "head_scale"),
        (TWIN + "\nAll in thousands", "head_scale"),
        (TWIN.replace(",20,", ",68,"), "temperature_unit"),
        (with_column("Weight (Pfund)", "1000", "400"), "weight_unit"),
        (with_column("Weight", "1000", "400").replace("Temperature", "Temperature °F"), "weight_unit"),
        (
            "Weights in pounds\n" + with_column("Weight", "1000", "400").replace("Temperature", "Temp °C"),
            "weight_unit",
        ),
    ],
)
def test_a_unit_in_doubt_is_asked_for(text, option):
    with pytest.raises(AmbiguousInputError, match=r"f.csv, row \d, column \d") as asked:
        read(text)
    assert asked.value.option == option
    assert read(text, **{option: list(asked.value.choices)[1] if "unit" in option else 1000}).farms


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (TWIN.replace("Head", "Head (permitted)"), 'row 1, column 5: "permitted"'),
        (WIDE.replace("Dairy", "Dairy (capacity)"), 'row 1, column 5: "capacity"'),
        (WIDE.replace("Beef", "Goats").replace(",,", ",70,"), 'the numbers under "Goats"'),
        (with_column("Status", "Operating", "Shut down"), 'row 3, column 7: "Status" says "Shut down"'),
        (with_column("Max weight", "700", "200"), 'the numbers under "Max weight"'),
        ("Bestand in Kilostück\n" + TWIN, 'row 1, column 1: "Bestand'),
        (TWIN.replace("2000", "2.4").replace("500", "0.5"), "looks like thousands"),
        (TWIN.replace(",20,", ",40,"), "very hot"),
    ],
)
def test_what_is_not_understood_is_a_doubt(text, said):
    (doubt,) = read(text).doubts
    assert said in doubt.message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TWIN.replace("Head", "Head (AU)"), "row 1, column 5: .* another unit"),
        (TWIN.replace("Head", "Head/year"), "row 1, column 5: .* another unit"),
        (TWIN.replace("Head", "Head/barn"), 'row 1: no column is headed "head".* under Columns'),
        (with_column("VS (lb/day/1000 lb)", "9", "9"), "row 1, column 7: .* another unit"),
        (WIDE.replace("sows", "sows,Weight") + ",600", "row 2, column 8: one weight .* several animals"),
        (WIDE.replace(",,", ",n/a,"), "row 2, column 6: the head is missing"),
        (
            "Farm,Year,System,Dairy,Sows\nA,2021,pasture,1,2\nA,2022,pasture,1,",
            "row 3, column 5: .* missing for 2022",
        ),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_counts_with_a_column_for_each_animal():
    table = read_count_table("f.csv", "Granja,Año,Cerdas,Patos\nA,2023,5,7\nA,2024,6,0".encode(), HerdFile())
    assert [(herd["animal"], herd["head"]) for herd in table.herds[2:]] == [
        ("breeding_swine", 6),
        ("ducks", 0),
    ]
    assert "4 counts at 1 farm for 2023 to 2024, in all 6 head in 2024" in table.sentence


def test_a_project_file_names_its_herd_table(tmp_path):
    (tmp_path / "herds.csv").write_text(with_column("Status", "Operating", "Planned"))
    document = {
        "format": 1,
        "name": "Farms",
        "methodology": "AMS-III.D v21",
        "programme": "vcs",
        "crediting_period": {"start": "2022-01-01", "end": "2028-12-31"},
        "plan": {"flared_share": 0, "electricity_consumed_mwh": 0},
    }
    project = ProjectFile.parse(document | {"farms": "herds.csv"})
    assert (project.as_json()["farms"], project.file_names) == ("herds.csv", ["herds.csv"])
    calculation = calculate(project, FolderFiles(tmp_path))
    twin = calculate(ProjectFile.parse(document | {"farms": read(TWIN).farms}))
    assert calculation.result.ex_ante == twin.result.ex_ante
    assert calculation.project.file_names == ["herds.csv"]
    said = {finding.code: finding.message for finding in calculation.result.findings}
    assert "2,500 head" in said["table_read"] and '"Planned"' in said["table_doubt"]
    frozen = io.BytesIO()
    write_submission(frozen, calculation, project.as_json(), {}, FolderFiles(tmp_path), by="a", at="2024")
    assert verify_submission("frozen.zip", frozen).faults == []
    with pytest.raises(InputError, match=r"devices.0.farm: There is no farm 'B'"):
        stray = {"farms": "herds.csv", "devices": [{"id": "f", "kind": "open_flare", "farm": "B"}]}
        calculate(ProjectFile.parse(document | stray), FolderFiles(tmp_path))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (with_column("Unit", "1000 head", "1000 head"), "not counted singly"),
        (with_column("Unit", "head", "thousand head"), "the rows differ in unit"),
        (with_column("Weight,Weight unit", "1400,lb", "400,lb"), '"lb" is not metric'),
        (with_column("Peso (@)", "40", "14"), "is not clear"),
    ],
)
def test_a_unit_beside_the_figures_is_asked_about(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "Animals produced per year\n" + TWIN,
        "Thousand Hills project\n" + TWIN,
        TWIN + "\nNote: 1000 head added in May",
        with_column("Unit", "AU", "AU"),
        with_column("Total weight (kg)", "900000", "90000"),
    ],
)
def test_words_that_may_bear_on_the_counts_are_one_doubt(text):
    assert read(text).farms == read(TWIN).farms and len(read(text).doubts) == 1


@pytest.mark.parametrize("name", ["All farms", "A total", "Total A"])
def test_a_row_that_sums_farms_is_no_farm(name):
    assert read(f"{TWIN}\n{name},Latin America,20,sows,500,anaerobic lagoon").farms == read(TWIN).farms


def test_a_count_with_three_decimals_is_a_doubt():
    table = read(TWIN.replace(",20,", ",20.5,").replace("2000", "2.000"))
    assert '"2.000" was read with decimals' in str(table.doubts[0])
