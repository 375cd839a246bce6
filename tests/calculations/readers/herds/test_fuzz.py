"""Any bytes give valid herds or an InputError that names the file."""

import random
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.errors import InputError
from calculations.readers.herds import counts, farms
from calculations.schema.digester import HerdCount
from calculations.schema.farms import Farm
from calculations.schema.tables import TableOptions

TOKENS = ["", "", "", "n/a", "%", "-%", "50%", "0", "1", "-1", "0.5", "1,5", "1.500", "2021", "1e308", "nan"]
TOKENS += ["²", "٣", '"', "\x01", "Total", "Sows #2", "#0", "Asia", "pasture", "Farm", "Year", "x" * 300]


def read_farms(data):
    return [Farm.parse(farm) for farm in farms.read_farm_table("f.csv", data, TableOptions()).farms]


def read_counts(data):
    return [HerdCount.parse(herd) for herd in counts.read_count_table("f.csv", data, TableOptions()).herds]


def outcome(read, data):
    try:
        assert read(data)
    except InputError as error:
        assert str(error).startswith("f.csv")
        return "refused"
    return "read"


@settings(derandomize=True, deadline=None, max_examples=100, database=None)
@given(
    st.sampled_from([b"", b"PK\x03\x04", b"\xff\xfe", b"Farm,Animal,Year,Head,System\nA,sows,"]),
    st.binary(max_size=40),
)
def test_any_bytes(start, rest):
    assert {outcome(read, start + rest) for read in (read_farms, read_counts)} <= {"read", "refused"}


@pytest.mark.parametrize(("read", "template"), [(read_farms, farms), (read_counts, counts)])
def test_damaged_templates(read, template):
    chance, outcomes = random.Random(1), Counter()
    for _ in range(400):
        rows = [list(row) for row in template.TEMPLATE_ROWS]
        for _ in range(chance.randint(1, 4)):
            row = chance.choice(rows)
            row[chance.randrange(len(row))] = chance.choice(TOKENS)
        outcomes[outcome(read, "\n".join(map("\t".join, rows)).encode())] += 1
    assert min(outcomes["read"], outcomes["refused"]) > 20
