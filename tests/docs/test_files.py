"""docs/files.md lists the units that logs take, and what it calls unread is refused."""

import io
import re

import pytest

from calculations.errors import InputError
from calculations.readers.logs.log_file import read_log
from calculations.readers.waste.history import read_waste_table
from calculations.schema.landfill import STANDARD_WASTE_TYPES
from calculations.schema.logs import UNITS, Log
from calculations.schema.tables import TableOptions
from calculations.schema.waste_file import WasteFile
from tests.docs.markdown import DOCS, table_rows


def test_every_key_of_a_waste_file_is_listed():
    listed = {
        key for row in table_rows(DOCS / "files.md") for key in re.findall("`(.+?)`", row.get("Key", ""))
    }
    assert set(WasteFile.model_fields) <= listed


def test_the_quantities_and_units_are_the_products():
    listed = {
        quantity: set(re.findall("`(.+?)`", row["Units"]))
        for row in table_rows(DOCS / "files.md")
        for quantity in re.findall("`(.+?)`", row.get("Quantity", ""))
    }
    assert listed == {quantity: set(units) for quantity, units in UNITS.items()}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Year,Food (%),Paper (%)\n2001,60,40", "a share"),
        ("Year,Waste (kg/capita)\n2001,400", "gives no period's waste"),
    ],
)
def test_waste_tables_that_are_not_read(text, words):
    with pytest.raises(InputError, match=words):
        read_waste_table("waste.csv", text.encode(), TableOptions(), STANDARD_WASTE_TYPES)


def test_a_log_of_months_alone_is_not_read():
    mapping = {"time": "Time", "interval_minutes": 44_640, "stamp": "start"}
    log = Log.parse(mapping | {"file": "log.csv", "columns": {"Flame": {"quantity": "flame"}}})
    with pytest.raises(InputError, match="is not a date and time"):
        read_log(log, io.BytesIO(b"Time,Flame\n2020-01,1\n2020-02,1\n"), None)
