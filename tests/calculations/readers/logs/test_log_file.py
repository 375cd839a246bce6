import io
from datetime import date, datetime, time, timedelta

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from calculations import limits
from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.logs.clock import minute_of
from calculations.readers.logs.parquet import from_parquet, to_parquet
from calculations.readers.logs.readings import Channel

FLOW, METHANE = Channel("flare", "flow", "normal"), Channel("", "methane")
HEADER, FIRST, SECOND = "time,flow,ch4\n", "2013-01-16 00:00,1200.5,50\n", "2013-01-16 00:15,0,48\n"
CLEAN = HEADER + FIRST + SECOND
START = minute_of(date(2013, 1, 16), None)
RENAMED = {
    "flow": {"device": "flare", "quantity": "flow", "unit": "Nm3/h", "also_named": ["FT-1"]},
    "ch4": {"quantity": "methane", "unit": "%", "also_named": ["AT-1"]},
}


def assert_clean(readings):
    assert readings.starts.tolist() == [START, START + 15]
    assert readings.channels[FLOW].tolist() == [1200.5, 0]
    assert readings.channels[METHANE].tolist() == [0.5, 0.48]


def one_column(*cells, separator=";"):
    stamps = (datetime(2013, 1, 16) + timedelta(minutes=15 * index) for index in range(len(cells)))
    return f"time{separator}x\n" + "".join(f"{t}{separator}{c}\n" for t, c in zip(stamps, cells, strict=True))


def values(read, cells, quantity="flow", unit="Nm3/h", column=(), **mapping):
    columns = {"x": {"device": "flare", "quantity": quantity, "unit": unit, **dict(column)}}
    (found,) = read(one_column(*cells), columns=columns, **mapping).channels.values()
    return found


@pytest.mark.parametrize(
    "data",
    [
        CLEAN,
        CLEAN.rstrip(),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.replace("\n", ",,\n\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", ";").replace("1200.5", "1.200,5"),
        CLEAN.replace("1200.5", '"1,200.5"'),
        CLEAN.replace("1200.5", '"1200,5"'),
        CLEAN.replace(",50", ",50%"),
        CLEAN.replace("time,flow", "Time,FLOW"),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN + "\x1a\0\0",
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Flare log\nSerial,1234\nExported,2013-02-01 10:00\n\n" + CLEAN,
        HEADER + ",Nm3/h,%\n" + FIRST + SECOND,
        CLEAN + "Total,1200.5,98\nAverage,600.25,49\nRecords,2\nEnd of file\n",
        HEADER + FIRST + "Power failure\n" + SECOND,
        HEADER + FIRST + "Logger,1234\n\ufeff" + HEADER + SECOND,
        HEADER + FIRST + "ch4,time,flow\n48,2013-01-16 00:15,0\n",
        'time,note,flow,ch4\n2013-01-16 00:00,"two\nlines",1200.5,50\n2013-01-16 00:15,6" pipe,0,48\n',
        "x,time,flow,ch4\nx^,2013-01-16 00:00,1200.5,50\nx^,2013-01-16 00:15,0,48\n",
    ],
)
def test_the_same_log_written_another_way(read, data):
    assert_clean(read(data))


@pytest.mark.parametrize(
    ("header", "encoding"), [("Akış", "cp1254"), ("流量", "gb18030"), ("Расход", "cp1251"), ("m³", "cp1252")]
)
def test_the_mapped_headers_tell_the_code_page(read, header, encoding):
    data = CLEAN.replace("flow", header).encode(encoding)
    assert_clean(read(data, columns={header: RENAMED["flow"], "ch4": RENAMED["ch4"]}))


def test_words_are_missing_and_zero_is_zero(read):
    cells = ["120", "no data", "n/a", "", "0", "ERR", "NaN", "inf", "1e999", "3.7e-19", "-5"]
    assert_array_equal(values(read, cells), [120, *[np.nan] * 3, 0, *[np.nan] * 4, 3.7e-19, -5])


def test_negatives_as_spreadsheets_write_them(read):
    assert values(read, ["(3.5)", "3.5-", "−3.5"]).tolist() == [-3.5] * 3


def test_a_stray_byte_spoils_only_its_cell(read):
    data = CLEAN.replace("flow", "m³").encode().replace(b",48", b",4\xe98")
    readings = read(data, columns={"m³": RENAMED["flow"], "ch4": RENAMED["ch4"]})
    assert_array_equal(readings.channels[METHANE], [0.5, np.nan])


def test_missing_cells_are_counted(read):
    readings = read(HEADER + "2013-01-16 00:00,ERR,50\n2013-01-16 00:15,,50\n2013-01-16 00:30,ERR,50\n")
    assert readings.notes == ['"flow" is missing in 3 of 3 rows: "ERR" × 2, blank × 1.']


def test_switches(read):
    cells = ["1", "87.5", "ON", "true", "Yes", "run", "0", "off", "FALSE", "no", "Stop", "-1", "fault", ""]
    assert_array_equal(values(read, cells, "flame", None), [1] * 6 + [0] * 5 + [np.nan] * 3)


@pytest.mark.parametrize(
    ("quantity", "unit", "cell", "expected"),
    [
        ("gas_temperature", "K", "333.15", 60),
        ("gas_temperature", "degF", "140", 60),
        ("gas_temperature", "degC", "78.3333333333333", 78.3333333333333),
        ("gas_temperature", "degC", "1370", 1370),
        ("gas_pressure", "mbar", "1013.25", 101.325),
        ("gas_pressure", "bar", "1.5", 150),
        ("gas_pressure", "Pa", "101325", 101.325),
        ("gas_pressure", "psi", "14.6959", pytest.approx(101.325, rel=1e-5)),
        ("flow", "Nm3", "25", 100),
        ("flow", "m3/min", "2", 120),
        # 0.0283168 m³ × 273.15 / 288.706 × 60
        ("flow", "scfm", "100", pytest.approx(160.747, rel=1e-5)),
        ("flow", "scf", "1500", pytest.approx(160.747, rel=1e-5)),
        ("moisture", "mg/m3", "50000", 0.05),
        ("exhaust_methane", "mg/m3", "50", 50),
        ("exhaust_methane", "ppmv", "1000", 716),
    ],
)
def test_units(read, quantity, unit, cell, expected):
    assert values(read, [cell], quantity, unit)[0] == expected


def test_gauge_pressure_below_zero(read):
    assert values(read, ["-25"], "gas_pressure", "mbar", {"gauge": True}, ambient_pressure_kpa=99.1) == [96.6]


def test_a_totaliser_stays_a_count(read):
    assert values(read, ["100", "125"], unit="Nm3", column={"totaliser": True}).tolist() == [100, 125]


def test_the_decimal_mark_is_proved_stated_or_asked(read):
    assert values(read, ["37.450", "1.741.945"]).tolist() == [37_450, 1_741_945]
    assert values(read, ["37.450"], decimal="point") == [37.45]
    with pytest.raises(AmbiguousInputError, match="row 2, column 2") as asked:
        values(read, ["37.450", "12"])
    assert asked.value.option == "decimal"


def test_a_late_proof_of_the_decimal_mark_counts_for_earlier_rows(read):
    found = values(read, ["1.200"] * 5000 + ["0,5"])
    assert (found[0], found[-1]) == (1200, 0.5)


def test_a_second_decimal_mark_is_refused(read):
    with pytest.raises(InputError, match=r"row 5002, column 2.*decimal comma"):
        values(read, ["0,5"] * 5000 + ["12.5"])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (CLEAN.replace("flow", "Q"), r'log.csv, row 1: no column is headed "flow"'),
        (CLEAN.replace("time", "when"), 'no column is headed "time"'),
        ("a,b\n1,2\n", 'no column is headed "time"'),
        (HEADER + FIRST + "time,FT-1,ch4\n" + SECOND, 'row 3: no column is headed "flow"'),
        (HEADER + FIRST + "Stamp,AT-1,FT-1\n" + SECOND, 'row 3: no column is headed "flow"'),
        (HEADER + FIRST + "2013-01-16 25:00,1,2\n", r'row 3, column 1: "2013-01-16 25:00"'),
        (HEADER + FIRST + "2013-02-30 00:00,1,2\n", "row 3, column 1"),
        (HEADER + FIRST + ",1,2\n" + SECOND, "row 3, column 1: a blank cell"),
        (HEADER + "ERR,1,\n" + SECOND, 'row 2, column 1: "ERR"'),
        (HEADER + "2013-01-16 00:00,1,200.5,50\n", "row 2, column 4: the row has more numbers"),
        ("time,flow,flow,ch4\n2013-01-16 00:00,1,2,50\n", r'"flow \(column 2\)", "flow \(column 3\)"'),
        (HEADER + ",Nm3/h,%\n" + FIRST + HEADER + ",scfm,%\n" + SECOND, "changes from Nm3/h to scfm"),
        (HEADER + '2013-01-16 00:00,"1,50\n' + SECOND, "quotation mark"),
        (HEADER, "holds no readings"),
        ("", "log.csv"),
        ("time,flow,ch4," + "x," * limits.COLUMNS + "\n", "more than 500 columns"),
    ],
)
def test_refusals_name_the_place(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_two_columns_for_one_channel_are_refused(read):
    with pytest.raises(InputError, match='"flow" and "ch4" are both mapped to flow'):
        read(CLEAN, columns=dict.fromkeys(("flow", "ch4"), RENAMED["flow"]))


def test_a_header_beside_its_other_name_is_refused(read):
    with pytest.raises(InputError, match="several columns could be"):
        read("time,flow,FT-1,ch4\n2013-01-16 00:00,1,2,50\n", columns=RENAMED)


def test_too_many_rows(read, monkeypatch):
    monkeypatch.setattr(limits, "LOG_ROWS", 1)
    with pytest.raises(InputError, match="too large"):
        read(CLEAN)


def test_a_replaced_logger(read, zipped):
    later = "Timestamp;AT-1;FT-1\n16.01.2013 00:15;48,0;0\n"
    members = {
        "a.csv": HEADER + FIRST,
        "b.csv": later,
        "c.csv": HEADER,
        "README.txt": "x",
        "__MACOSX/._a": "x",
    }
    assert_clean(read(zipped(members), columns=RENAMED))
    assert_clean(read(HEADER + FIRST + "Timestamp,AT-1,FT-1\n2013-01-16 00:15,48,0\n", columns=RENAMED))
    with pytest.raises(InputError, match=r'file "b.csv": no column is headed "time".*"FT-1"'):
        read(zipped(members))


@pytest.mark.parametrize("header", ["Time UTC,flow,ch4", "Start time,flow,ch4,End time", "a,flow,ch4,b"])
def test_a_renamed_time_column_must_be_beyond_doubt(read, header):
    with pytest.raises(InputError, match='no column is headed "time"'):
        read(HEADER + FIRST + header + "\n" + SECOND)


def test_workbooks(read, xlsx, zipped):
    rows = [
        ["time", "flow", "ch4"],
        [datetime(2013, 1, 16), 1200.5, 50],
        [datetime(2013, 1, 16, 0, 15), 0, "48"],
    ]
    assert_clean(read(xlsx(About=[["A log"]], Log=[["Title"], [], *rows])))
    assert_clean(read(zipped({"day.xlsx": xlsx(Log=rows)})))
    assert_clean(read(xlsx(A=rows[:2], B=rows), sheet="B"))
    with pytest.raises(AmbiguousInputError) as asked:
        read(xlsx(A=rows, B=rows))
    assert asked.value.option == "sheet"


def test_a_workbook_keeps_every_digit_and_its_times_of_day(read, xlsx):
    rows = [
        [None, "date", "time", "flow", "ch4"],
        [None, date(2013, 1, 16), time(0, 0), 3.7e-19, -1.234],
        [None, date(2013, 1, 16), time(0, 15), 0.123456789012345, "n/a"],
    ]
    readings = read(xlsx(Log=rows), time=["date", "time"])
    assert readings.starts.tolist() == [START, START + 15]
    assert readings.channels[FLOW].tolist() == [3.7e-19, 0.123456789012345]
    assert_array_equal(readings.channels[METHANE], [-1.234 / 100, np.nan])


@pytest.mark.parametrize(("line_end", "encoding"), [("\r\n", "utf-16"), ("\r", "utf-8"), ("\n", "cp1252")])
def test_no_row_is_lost_between_blocks(read, line_end, encoding):
    text = one_column(*range(6000), "1\u00a0000").replace("\n", line_end)
    columns = {"x": RENAMED["flow"]}
    assert read(text.encode(encoding), columns=columns).channels[FLOW].tolist() == [*range(6000), 1000]
    with pytest.raises(InputError, match="row 6003, column 1"):
        read(f"{text}2013-13-13 00:00;1{line_end}".encode(encoding), columns=columns)


def test_parquet_keeps_everything(read):
    readings = read(CLEAN + "2013-01-16 00:30,ERR,0\n", stamp="end")
    stored = from_parquet(io.BytesIO(to_parquet(readings)))
    assert (stored.interval_minutes, stored.notes, stored.stamped_at_end) == (15, readings.notes, True)
    assert_array_equal(stored.starts, readings.starts)
    assert list(stored.channels) == [FLOW, METHANE]
    assert_array_equal(stored.channels[FLOW], [1200.5, 0, np.nan])
    with pytest.raises(InputError, match="damaged"):
        from_parquet(io.BytesIO(b"PAR1"))
