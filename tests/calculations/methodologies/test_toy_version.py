"""A version declared in this one file gets forms, an API schema, a PDD and a workbook."""

import io
import json
import tomllib
from dataclasses import fields
from pathlib import Path

import openpyxl
import pypdf
import pytest
from django.core.management import call_command

from calculations.metering.rules import MeteringRules
from calculations.methodologies import acm0001
from calculations.methodologies.acm0001.planned_gas import planned_gas
from calculations.methodologies.acm0001.v19 import Acm0001V19
from calculations.methodologies.conditions import Condition
from calculations.methodologies.declaration import Methodology
from calculations.methodologies.versions import METHODOLOGIES, declare
from calculations.parameters.version_data import VersionData, known_versions
from calculations.tools.gwp import gwp
from calculations.trace.reporting import close_year
from projects.documents.catalogue import documents_of
from tests.builders import landfill_project, run, value
from tests.support.pages import html, page_of

NAME = "TOY0001 v01"
DATA = tomllib.loads(f"""
name = "{NAME}"
extends = ["v19"]
features = ["landfill", "planned_flaring", "baseline_cases"]
monitors = ["gas_flow", "gulls"]

[terms]
discount = ["d_toy", "fraction", "Discount for doubt"]

[equations]
baseline_tco2e = "{NAME} eq. 1"

[defaults]
discount = {{ value = 0.25, source = "Invented for this test" }}

[monitored.gulls]
like = "record"
symbol = "N_gulls"
description = "Gulls over the working face"
""")


class ToyEquations(Acm0001V19):
    def ex_ante(self, sheets):
        for sheet in sheets:
            destroyed_t = planned_gas(sheet, flare_loss_required=True).destroyed_t
            close_year(sheet, destroyed_t * gwp(sheet) * (1 - sheet.default("discount")), 0)


def toy(data=DATA):
    return Methodology(
        parameters=VersionData.of(data, Path(acm0001.__file__).parent),
        equations=ToyEquations(),
        metering=MeteringRules("by_minute", "lowest"),
        conditions=lambda project, trace: [Condition("The site has gulls.", NAME, "landfill", True)],
        select_baseline=None,
        pdd_form="later",
    )


PROJECT = landfill_project("ACM0001 v19") | {"methodology": NAME}
PROJECT["plan"] |= {"flared_share": 1, "flare_efficiency": 0.9}


@pytest.fixture
def declared():
    declare(toy())
    yield
    del METHODOLOGIES[NAME], known_versions()[NAME]


def test_it_computes_by_its_own_equation(declared):
    calculation = run(PROJECT)
    expected = value(calculation, "methane_destroyed_t", 2009) * 21 * 0.75
    assert value(calculation, "baseline_tco2e", 2009) == pytest.approx(expected)


def test_its_forms_offer_the_keys_that_it_takes(declared, editor):
    scenario = editor.add_project(PROJECT)
    pages = [html(editor.client.get(page_of("step", scenario, step))) for step in ("site", "baseline")]
    names = {control["name"] for page in pages for control in page.select("[name]")}
    assert "baseline.requirement" in names
    assert "baseline.method" not in names
    assert any(page.select(f'option[value="{NAME}"][selected]') for page in pages)


def test_the_api_schema_names_it_and_its_keys(declared, tmp_path):
    call_command("spectacular", "--format=openapi-json", f"--file={tmp_path / 'schema.json'}")
    schemas = json.loads((tmp_path / "schema.json").read_text())["components"]["schemas"]
    assert NAME in schemas["ProjectFile"]["properties"]["methodology"]["enum"]
    keys = schemas["Baseline"]["properties"]
    assert NAME in keys["requirement"]["x-only"]
    assert NAME not in keys["method"]["x-only"]


def test_its_pdd_and_workbook_print_what_it_declares(declared):
    calculation = run(PROJECT)
    documents = {name: kind.write for name, kind in documents_of(calculation).items()}
    pdd = pypdf.PdfReader(io.BytesIO(documents["pdd.pdf"](calculation, "0" * 64).content))
    text = " ".join(" ".join(page.extract_text() for page in pdd.pages).split())
    for words in (
        "The site has gulls.",
        "Discount for doubt",
        f"{NAME} eq. 1",
        "Gulls over the working face",
    ):
        assert words in text
    book = openpyxl.load_workbook(io.BytesIO(documents["workbook.xlsx"](calculation, "0" * 64).content))
    assert any("Discount for doubt" in row for sheet in book for row in sheet.values)


@pytest.mark.parametrize("key", ["name", "features", "monitors"])
def test_data_that_omits_something_is_refused(key):
    with pytest.raises(ValueError, match=key):
        toy(DATA | {key: []})


def test_a_monitored_parameter_must_be_described():
    with pytest.raises(ValueError, match="crows"):
        toy(DATA | {"monitors": ["crows"]})


@pytest.mark.parametrize("omitted", [field.name for field in fields(Methodology)])
def test_a_declaration_that_omits_something_is_refused(omitted):
    with pytest.raises(TypeError, match=omitted):
        Methodology(**{key: part for key, part in vars(toy()).items() if key != omitted})
