"""docs/files.md lists the units that logs take, and what it calls unread is refused."""

import io
import re

import pytest

from calculations.errors import InputError
from calculations.readers.logs.proposal import propose
from calculations.readers.waste.history import read_waste_table
from calculations.schema.landfill import STANDARD_WASTE_TYPES
from calculations.schema.logs import UNITS
from calculations.schema.tables import TableOptions
from tests.docs.markdown import DOCS, table_rows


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
        ("Year,Type,Tonnes\n2001,food,10\n2001,paper,20", "given twice"),
        ("Date,Tonnes\n2001-03-01,10\n2001-03-02,20", "given twice"),
        ("Quarter,Tonnes\n2001 Q1,10\n2001 Q2,20", "no years"),
        ("Year,Q1,Q2,Q3,Q4\n2001,1,2,3,4\n2002,1,2,3,4", "unclear which"),
        ("Year,Tonnes\n2001/02,10\n2002/03,20", "fiscal year"),
        ("Year,Cumulative tonnes\n2001,10\n2002,20", "not the waste deposited"),
    ],
)
def test_waste_tables_that_are_not_read(text, words):
    with pytest.raises(InputError, match=words):
        read_waste_table("waste.csv", text.encode(), TableOptions(), STANDARD_WASTE_TYPES)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Time,Flow\n2020-01-01 00:00:00,1\n2020-01-01 00:00:10,1\n", "10 seconds apart"),
        ("Time,Flow\n2020-01,1\n2020-02,1\n", "no log was found"),
    ],
)
def test_logs_that_are_not_read(text, words):
    with pytest.raises(InputError, match=words):
        propose("log.csv", io.BytesIO(text.encode()), TableOptions(), [])
