"""Units, states, and all that a file says beside its numbers."""

import io
import random
from contextlib import suppress

import numpy as np
import pytest

from calculations.errors import InputError
from calculations.readers.logs.proposal import propose
from calculations.readers.logs.summary import summary_of
from calculations.readers.logs.vocabulary import unit_in
from calculations.schema.logs import UNITS, LogMapping
from calculations.schema.tables import TableOptions

FLOW = {"device": "flare", "quantity": "flow", "unit": "Nm3/h"}
FLAME = {"quantity": "flame"}
# 0.3048³ m³, from 60 °F to 0 °C, and from 14.696 psia to 101.325 kPa.
SCF = 0.028316846592 * 273.15 / 288.705556 * 101.325353 / 101.325


@pytest.fixture
def column(read):
    def one(heading, cells, meaning=FLOW, beside="", title=""):
        rows = (f"2022-03-17 {hour:02}:00;{cell}" for hour, cell in enumerate(cells))
        log = "\n".join([title, f"time;{heading}{beside}", *rows])
        return read(log, interval_minutes=60, columns={heading: meaning})

    return one


def values(readings):
    return [
        None if np.isnan(value) else pytest.approx(value) for value in next(iter(readings.channels.values()))
    ]


def doubts(readings):
    return " ".join(readings.remarks.doubts.values())


@pytest.mark.parametrize(
    ("unit", "per_hour", "form"),
    [
        ("Nm3/d", 1 / 24, "normal"),
        ("m3/d", 1 / 24, "actual"),
        ("Nm3/s", 3600, "normal"),
        ("scfh", SCF, "normal"),
        ("MMscfd", 1e6 / 24 * SCF, "normal"),
        ("Mscf", 1000 * SCF, "normal"),
        ("acfm", 1.69901079552, "actual"),
        ("Sm3/h", 273.15 / 293.15, "normal"),
    ],
)
def test_units_of_flow(column, unit, per_hour, form):
    standard = {"standard_temperature_c": 20} if unit == "Sm3/h" else {}
    readings = column(f"Flow ({unit})", ["1"], FLOW | {"unit": unit} | standard)
    assert (values(readings), next(iter(readings.channels)).form) == ([per_hour], form)
    assert not doubts(readings)


def test_inches_of_water(column):
    assert values(column("P (in. w.c.)", ["400"], {"quantity": "gas_pressure", "unit": "inH2O"})) == [
        99.635564
    ]


def test_every_unit_is_known_by_its_own_name():
    assert all(unit_in(unit, quantity) == unit for quantity, units in UNITS.items() for unit in units)


def test_the_mapped_unit_may_stand_in_the_cells(column):
    assert values(column("Flow", ["1.234,5 Nm³/h", "7,5Nm3/h", "1e2", "5 est"])) == [1234.5, 7.5, 100, None]
    assert values(column("T", ["850 °C"], {"quantity": "flare_temperature", "unit": "degC"})) == [850]
    with pytest.raises(InputError, match=r'row 4, column 2: "5 scfm" is not in Nm3/h'):
        column("Flow", ["5", "5 scfm"])


@pytest.mark.parametrize(
    ("cells", "words", "expected", "is_doubted"),
    [
        (["VERDADERO", "FALSO", "Açık", "aus"], {}, [1, 0, 1, 0], False),
        (["-1", "0"], {}, [None, 0], True),
        (["-1", "-1.0", "0"], {"on": ["-1"]}, [1, 1, 0], False),
        (["Burning", "purge"], {"on": ["burning"]}, [1, None], True),
        (["0", "1", "true", "2"], {"on": ["0"], "off": ["1", "2"]}, [1, 0, 1, 0], False),
    ],
)
def test_states(column, cells, words, expected, is_doubted):
    readings = column("Flame", cells, FLAME | words)
    assert (values(readings), bool(doubts(readings))) == (expected, is_doubted)


@pytest.mark.parametrize(
    ("heading", "meaning", "said"),
    [
        ("Flow (scfm)", FLOW, "is in scfm, but was read as Nm3/h"),
        ("Flow m3/h", FLOW, "is in m3/h"),
        ("Flow (Nm3/h x1000)", FLOW, "multiplier"),
        ("Caudal, miles de Nm3/h", FLOW, "multiplier"),
        ("Flow (kNm3/h)", FLOW, "multiplier"),
        ("Flow Nm3/week", FLOW, "cannot be converted"),
        ("Flow (Nm3/vardiya)", FLOW | {"unit": "Nm3"}, "not understood"),
        ("Flow/well", FLOW, "not understood"),
        ("Flow [szacunek]", FLOW, "not understood"),
        ("Max flow", FLOW, 'says "max"'),
        ("Cumulative Nm3", FLOW | {"unit": "Nm3"}, "sounds like a totaliser"),
        ("CH4 (% LEL)", {"quantity": "methane", "unit": "%"}, "cannot be converted"),
        ("P (psig)", {"quantity": "gas_pressure", "unit": "psi"}, "gauge"),
        ("Flame failure", FLAME, "when the device is off"),
    ],
)
def test_a_heading_that_says_more_is_doubted(column, heading, meaning, said):
    assert said in doubts(column(heading, ["5"], meaning))


@pytest.mark.parametrize(
    "heading",
    [
        "Flow",
        "LFG flow (Nm³/h)",
        "FT-1000 Nm3/h",
        "Flow [Nm3/hr] (dry)",
        "Flow (FT-101)",
        "flow_nm3_h",
        "Flow (flare)",
        "Debi (Nm3/saat)",
    ],
)
def test_an_ordinary_heading_is_not(column, heading):
    assert not doubts(column(heading, ["5", "7", "6"], title="Site log 2022"))


@pytest.mark.parametrize("title", ["Gas in thousands", "All flows in scfm"])
def test_a_title_is_read(column, title):
    assert title in doubts(column("Flow", ["5"], title=title))


@pytest.mark.parametrize(
    ("beside", "marks", "expected", "said"),
    [
        (";Quality", ["Good", "Bad", "Uncertain"], [1, None, None], "count as missing"),
        (";Jakość", ["Good", "Bad_CommFailure", ""], [1, None, 1], "count as missing"),
        (";Estado", ["OK", "Malo", "OK"], [1, None, 1], "count as missing"),
        (";Quality", ["192", "0", "192"], [1, 1, 1], '"0" × 1, which is not understood'),
        (";Tila", ["hyvä", "huono", "hyvä"], [1, 1, 1], "set the row filter"),
        (";Unit", ["scfm"] * 3, [1, 1, 1], "is in scfm"),
        (";Quality", ["Good"] * 3, [1, 1, 1], ""),
        (";Site", ["Bad Salzungen"] * 3, [1, 1, 1], ""),
        (";O2;O2 quality", ["1;Bad"] * 3, [1, 1, 1], ""),
    ],
)
def test_neighbouring_columns(column, beside, marks, expected, said):
    readings = column("Flow", [f"1;{mark}" for mark in marks], beside=beside)
    assert values(readings) == expected
    assert said in doubts(readings) if said else not doubts(readings)


def test_a_quality_column_for_each_channel_marks_only_its_own(read):
    readings = read("time,flow,Quality,ch4,Quality\n2022-03-17 00:00,5,Good,50,Bad")
    assert [bool(np.isnan(values[0])) for values in readings.channels.values()] == [False, True]


def test_numbers_that_belie_the_mapping(column):
    assert "as a totaliser does" in doubts(column("Flow", range(1000, 9000, 500)))
    counter = FLOW | {"unit": "Nm3", "totaliser": True}
    assert not doubts(column("Flow", range(1000, 9000, 500), counter))
    assert "as a rate does" in doubts(column("Flow", [500, 600] * 6, counter))
    assert "like a fraction" in doubts(column("CH4", ["0.5"], {"quantity": "methane", "unit": "%"}))


def test_the_sentence(column):
    mapping = LogMapping.parse(
        {"time": "t", "interval_minutes": 60, "stamp": "start", "columns": {"Flow": FLOW}}
    )
    assert summary_of("log.csv", mapping, [column("Flow", ["600", "", "700"])], None) == (
        'log.csv was read from 2022-03-17 00:00 to 2022-03-17 03:00: "Flow" in Nm3/h adds up to 1,300 Nm³.'
    )


PIECES = [
    *"0159-:.,/() ²٣",
    "24",
    "100",
    "06:00",
    "2022-03-17",
    "PDT",
    "GMT",
    "Bad",
    "Nm3/h",
    "x1000",
    "°C",
    "e9",
    "on",
]


@pytest.mark.parametrize("seed", range(3))
def test_any_cells_give_readings_or_a_refusal(read, seed):
    chance, results = random.Random(seed), 0
    for _ in range(40):
        time = chance.choice(
            [
                {"t": "2022-03-17 06:00 PDT"},
                {"d": "2022-03-17", "h": "6"},
                dict(zip("ymdhn", ["22", "3", "17", "6", "0"], strict=True)),
            ]
        )
        rows = [
            [*time, "flow", "flame", "Quality"],
            *([*time.values(), "5 Nm3/h", "sí", "Good"] for _ in range(3)),
        ]
        for _ in range(chance.randint(1, 3)):
            row = chance.choice(rows)
            n = chance.randrange(len(row))
            row[n] = chance.choice(["", row[n]]) + "".join(chance.choices(PIECES, k=chance.randint(0, 3)))
        log = "\n".join(";".join(row) for row in rows)
        with suppress(InputError):
            propose("log.csv", io.BytesIO(log.encode()), TableOptions(), [])
        with suppress(InputError):
            columns = {rows[0][-3]: FLOW, "flame": FLAME}
            mapping = {
                "time": rows[0][: len(time)],
                "interval_minutes": 60,
                "stamp": "start",
                "columns": columns,
            }
            LogMapping.parse(mapping)
            readings = read(log, "America/Los_Angeles", **mapping)
            assert not any(np.isinf(values).any() for values in readings.channels.values())
            results += 1
    assert 0 < results < 40
