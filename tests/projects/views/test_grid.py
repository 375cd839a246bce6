"""A grid's power units on the energy page, in an import and in the PDD."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculations.errors import InputError
from calculations.files import FolderFiles
from core.documents.model import Table
from projects.documents.grid import grid_factor
from projects.selectors.projects import main_scenario
from projects.services.design import create_project
from projects.services.transfer import import_project
from tests.builders import landfill_project, run
from tests.grid_builders import UNITS, UNITS_CSV, VMR0016, gas, grid_project, unit
from tests.support.pages import form_values, page_of, submit, text

GRID = {"energy.grid._on": "on", "energy.grid.year": "2025", "energy.grid.source": "Invented"}


def stored_units(scenario):
    scenario.refresh_from_db()
    return scenario.data["energy"]["grid"]["units"]


def test_an_upload_is_previewed_and_then_saved(editor, scenario):
    sent = {"table": SimpleUploadedFile("units.csv", UNITS_CSV.encode())}
    previewed = editor.client.post(page_of("preview-plants", scenario), sent)
    assert "read 8 power units" in text(previewed, "p")
    saved = submit(editor.client, page_of("step", scenario, "gas"), GRID | form_values(previewed, "template"))
    assert (saved.status_code, stored_units(scenario)) == (302, UNITS)


def test_saving_loses_nothing_and_a_bad_cell_stays_as_typed(editor):
    units = [gas("Dual", 2024, {"2024": 1.5, "2025": 2}, highest_co2_t_per_tj=75.5), *UNITS]
    scenario = create_project(editor.actor, grid_project(units))
    address, cell = page_of("step", scenario, "gas"), "energy.grid.units.0.mwh"
    assert submit(editor.client, address).status_code == 302
    assert stored_units(scenario) == units
    refused = submit(editor.client, address, {cell: "2024: 1; 2024: 2"})
    assert "Give each year once" in text(refused, ".fault")
    assert (form_values(refused)[cell], stored_units(scenario)) == ("2024: 1; 2024: 2", units)


def test_an_import_stores_the_files_rows_and_never_its_name(editor, tmp_path):
    (tmp_path / "units.csv").write_text(UNITS_CSV)
    project = import_project(editor.actor, grid_project("units.csv"), FolderFiles(tmp_path))
    assert stored_units(main_scenario(project)) == UNITS
    with pytest.raises(InputError, match=r"energy\.grid\.units: Give the units here"):
        create_project(editor.actor, grid_project("units.csv"))


def test_each_margins_table_adds_up_to_it():
    blocks = grid_factor(run(grid_project([*UNITS, unit("Unknown", 2000, 100)], VMR0016)))
    totals = {
        block.caption: block.totals[0][4] for block in blocks if isinstance(block, Table) and block.totals
    }
    operating = "Units of the operating margin in each of 2023 to 2025, for power"
    assert float(totals[f"{operating} supplied"]) == pytest.approx(4_709_740 / 6_500_000)
    assert float(totals[f"{operating} consumed"]) == pytest.approx(4_839_740 / 6_500_000)
    assert grid_factor(run(landfill_project())) == []
