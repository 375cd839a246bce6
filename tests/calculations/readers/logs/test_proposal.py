import io
from datetime import datetime

import pytest

from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.logs.guesses import guess_column
from calculations.readers.logs.proposal import propose
from calculations.schema.equipment import Device
from calculations.schema.tables import TableOptions

DEVICES = [Device(id="flare 1", kind="open_flare"), Device(id="G1", kind="engine")]
MESSY = """Site log;;
Exported;01.03.2013 10:00

Date;Time;Flare flow;CH4;Flare temp;Inlet pressure;Engine status;Battery
;;Nm³/h;%;°C;mbar;;V
01.02.2013;00:03;1.200,5;50,1;900;-25;ON;12,1
01.02.2013;00:18;1.190,0;49,8;905;-24;OFF;12,1
01.02.2013;00:33;1.210,0;50,0;910;-26;ON;12,0
"""
PLAIN = "time,flare flow Nm3/h\n16/01/2013 00:00,1\n16/01/2013 00:01,2\n"


def proposed(data, remembered=(), **options):
    file = io.BytesIO(data.encode() if isinstance(data, str) else data)
    return propose("log.csv", file, TableOptions(**options), DEVICES, remembered)


def test_a_messy_log(read):
    proposal = proposed(MESSY.encode("cp1252"))
    assert proposal.headers[:3] == ["Date", "Time", "Flare flow"]
    assert [row[1] for row in proposal.sample_rows] == ["00:03", "00:18", "00:33"]
    assert proposal.mapping == {
        "time": ["Date", "Time"],
        "interval_minutes": 15,
        "columns": {
            "Flare flow": {"device": "flare 1", "quantity": "flow", "unit": "Nm3/h"},
            "CH4": {"quantity": "methane", "unit": "%"},
            "Flare temp": {"device": "flare 1", "quantity": "flare_temperature", "unit": "degC"},
            "Inlet pressure": {"quantity": "gas_pressure", "unit": "mbar", "gauge": True},
            "Engine status": {"device": "G1", "quantity": "running"},
        },
    }
    assert set(proposal.questions) == {"stamp", "date_order", "ambient_pressure_kpa"}
    assert "01.02.2013" in proposal.questions["date_order"]
    answers = {"stamp": "end", "date_order": "dmy", "ambient_pressure_kpa": 100}
    assert len(read(MESSY, **proposal.mapping, **answers).starts) == 3


def test_a_proved_date_order_is_proposed():
    assert proposed(PLAIN).mapping["date_order"] == "dmy"


def test_what_the_file_leaves_open_is_asked():
    questions = proposed("time,flow\n2013-01-16 00:00,5\n").questions
    assert set(questions) == {"stamp", "interval_minutes", "columns.flow.device", "columns.flow.unit"}


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("G1_Flow_scfm", ["5"], {"device": "G1", "quantity": "flow", "unit": "scfm"}),
        ("Flare2Flow (m3/h)", ["5"], {"quantity": "flow", "unit": "m3/h"}),
        ("Volume Nm3", ["5", "6", "8", "9"], {"quantity": "flow", "unit": "Nm3", "totaliser": True}),
        ("Volume Nm3", ["5", "6", "4", "5"], {"quantity": "flow", "unit": "Nm3"}),
        ("Flow m3/day", ["5"], {"quantity": "flow", "unit": "m3/d"}),
        ("Flow m3/week", ["5"], {"quantity": "flow"}),
        ("Methane dry", ["0.5"], {"quantity": "methane", "unit": "fraction", "basis": "dry"}),
        ("gas_c", ["35"], {"quantity": "gas_temperature", "unit": "degC"}),
        ("temp", ["950"], {"device": "flare 1", "quantity": "flare_temperature"}),
        ("gas_kpa", ["104"], {"quantity": "gas_pressure", "unit": "kPa"}),
        ("Exhaust O2", ["9"], {"device": "flare 1", "quantity": "exhaust_oxygen", "unit": "%"}),
        ("O2 %", ["1"], {}),
        ("CH4 flow Nm3/h", ["300"], {}),
        ("Ambient temp °C", ["20"], {}),
    ],
)
def test_guesses(header, cells, expected):
    assert guess_column(header, "", cells, DEVICES) == expected


def test_the_newest_mapping_that_fits_is_used():
    fitting = proposed(PLAIN).mapping | {"stamp": "end"}
    other = fitting | {"columns": {"ch4": {"quantity": "methane", "unit": "%"}}}
    proposal = proposed(PLAIN, [other, {"time": "time"}, fitting, fitting | {"stamp": "start"}])
    assert (proposal.remembered, proposal.mapping, proposal.questions) == (True, fitting, {})
    assert not proposed(PLAIN, [other]).remembered


def test_a_zip_covers_the_headers_of_all_members(read, zipped):
    data = zipped({"a.csv": PLAIN, "b.csv": "Timestamp,Flare 1 (Nm3/h)\n17/01/2013 00:00,3\n"})
    proposal = proposed(data)
    assert proposal.headers == ["time", "flare flow Nm3/h", "Timestamp", "Flare 1 (Nm3/h)"]
    assert len(read(data, stamp="start", **proposal.mapping).starts) == 3


def test_the_sheet_is_asked_unless_remembered(xlsx):
    rows = [["time", "ch4"], [datetime(2013, 1, 16, 1), 50], [datetime(2013, 1, 16, 2), 51]]
    data = xlsx(A=rows, B=rows, About=[["A log"]])
    with pytest.raises(AmbiguousInputError) as asked:
        proposed(data)
    assert (asked.value.option, list(asked.value.choices)) == ("sheet", ["A", "B"])
    mapping = proposed(data, sheet="B").mapping | {"stamp": "start"}
    assert proposed(data, [mapping]).mapping == mapping


def test_the_encoding_is_asked_where_no_known_word_tells_it():
    data = "time,Çıkış\n2013-01-16 00:00,1\n".encode("cp1254")
    with pytest.raises(AmbiguousInputError) as asked:
        proposed(data)
    assert (asked.value.option, asked.value.choices["cp1254"]) == ("encoding", "Çıkış")
    assert proposed(data, encoding="cp1254").headers[1] == "Çıkış"
    assert proposed("time,Sıcaklık\n2013-01-16 00:00,1\n".encode("cp1254")).headers[1] == "Sıcaklık"


def test_only_the_start_of_a_big_file_is_read():
    file = io.BytesIO(PLAIN.encode() + b"16/01/2013 00:02,3\n" * 1_000_000)
    assert propose("log.csv", file, TableOptions(), DEVICES).mapping["interval_minutes"] == 1
    assert file.tell() < 5_000_000


def test_a_table_without_times_is_asked_about_and_prose_is_refused():
    assert "time" in proposed("year,tonnes\n2001,5\n").questions
    with pytest.raises(InputError, match="no log was found"):
        proposed("Dear all,\nthe log follows, I hope.\n")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Year,Month,Day,Flow\n2022,3,17,5\n2022,3,18,6",
            {"time": ["Year", "Month", "Day"], "interval_minutes": 1440},
        ),
        (
            "Año;Mes;Día;Hora;Minuto;Flow\n2022;3;17;0;0;5\n2022;3;17;0;15;6",
            {"time": ["Año", "Mes", "Día", "Hora", "Minuto"], "interval_minutes": 15},
        ),
        ("Date,Hour,Flow\n2022-03-17,1,5\n,2,6\n,3,6", {"time": ["Date", "Hour"], "interval_minutes": 60}),
        ("Date,Run hours,Flow\n2022-03-17,21,5\n2022-03-18,2,6", {"time": "Date", "interval_minutes": 1440}),
        (
            "Date,Hour,Flow\n2022-03-17,06:00-07:00,5\n2022-03-17,07:00-08:00,6",
            {"stamp": "start", "interval_minutes": 60},
        ),
        ("Time,Flow\n2022-03-17 06:00:00,5\n2022-03-17 06:00:10,6", {"interval_seconds": 10}),
        ("Time,Flame\n2022-03-17 06:00,ON\n2022-03-17 06:41,OFF", {"events": True}),
        (
            "Time,Tag,Value\n2022-03-17 06:00,Flow,5\n2022-03-17 07:00,Flow,6",
            {"tag": "Tag", "value": "Value"},
        ),
    ],
)
def test_the_shape_of_the_rows_is_proposed(text, expected):
    mapping = proposed(f"{text}\n").mapping
    assert {key: mapping.get(key) for key in expected} == expected


@pytest.mark.parametrize(
    ("header", "cell", "asked"),
    [
        ("Flare flow (Nm3/h x1000)", "5", "unit"),
        ("Flare flow (Nm3/h, promedio móvil)", "5", "unit"),
        ("Flare flow (Sm3/h)", "5", "standard_temperature_c"),
        ("Flame", "-1", "on"),
    ],
)
def test_what_is_not_understood_is_asked(header, cell, asked):
    assert f"columns.{header}.{asked}" in proposed(f"Time;{header}\n2022-03-17 06:00;{cell}\n").questions
