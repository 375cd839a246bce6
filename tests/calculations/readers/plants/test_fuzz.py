"""Any bytes give valid power units or an InputError that names the file."""

import random
from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.errors import InputError
from calculations.readers.plants.table import TEMPLATE_ROWS, read_plant_table
from calculations.schema.grid import PowerUnit
from calculations.schema.tables import TableOptions

TOKENS = ["", "", "", "n/a", "%", "-%", "50%", "0", "1", "-1", "0.5", "1,5", "1.500", "2021", "1e308", "nan"]
TOKENS += ["²", "٣", '"', "\x01", "Total", "yes", "GWh 2199", "Name", "MWh", "Fuel (kt)", "x" * 300]


def outcome(data):
    try:
        assert [PowerUnit.parse(unit) for unit in read_plant_table("f.csv", data, TableOptions()).units]
    except InputError as error:
        assert str(error).startswith("f.csv")
        return "refused"
    return "read"


@settings(derandomize=True, deadline=None, max_examples=100, database=None)
@given(st.sampled_from([b"", b"PK\x03\x04", b"\xff\xfe", b"Name,MWh,Efficiency\nA,"]), st.binary(max_size=40))
def test_any_bytes(start, rest):
    assert outcome(start + rest) in ("read", "refused")


def test_damaged_templates():
    chance, outcomes = random.Random(1), Counter()
    for _ in range(400):
        rows = [list(row) for row in TEMPLATE_ROWS]
        for _ in range(chance.randint(1, 4)):
            row = chance.choice(rows)
            row[chance.randrange(len(row))] = chance.choice(TOKENS)
        outcomes[outcome("\n".join(map("\t".join, rows)).encode())] += 1
    assert min(outcomes["read"], outcomes["refused"]) > 20
