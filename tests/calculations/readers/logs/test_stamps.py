from datetime import datetime

import pytest

from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.logs.clock import clock_time

BERLIN = "Europe/Berlin"


def log_of(*stamps):
    return "time;flow;ch4\n" + "".join(f"{stamp};{row};50\n" for row, stamp in enumerate(stamps))


def times(readings, form="%H:%M"):
    return [format(clock_time(start, None), form) for start in readings.starts]


@pytest.mark.parametrize(
    "stamp",
    [
        "2013-01-16T13:15:00",
        "2013/01/16 13:14:58.700",
        "16.01.2013 13:15:29",
        "1/16/2013 1:15 PM",
        "1/16/13 01:15:00 p.m.",
        "16-Jan-2013 13:15",
        "Wed, January 16, 2013 13:15",
        "Wed Jan 16 13:15:00 2013",
        "13:15 16/01/2013",
        "2013年1月16日 13:15",
        "16.01.2013 13.15",
        "201301161315",
        "20130116T131500",
        "41290.5520833",
        "1358342100",
        '"=""2013-01-16 13:15"""',
    ],
)
def test_ways_to_write_a_stamp(read, stamp):
    assert clock_time(read(log_of(stamp)).starts[0], None) == datetime(2013, 1, 16, 13, 15)


def test_midnight_and_noon(read):
    readings = read(log_of("2013-01-16 24:00", "2013-01-16 12:00 AM", "2013-01-16 12:00 PM", "2013-01-18"))
    assert times(readings, "%d %H") == ["17 00", "16 00", "16 12", "18 00"]


def test_a_stamp_at_the_end(read):
    assert times(read(log_of("2013-01-16 00:03", "2013-01-16 00:18"), stamp="end")) == ["23:48", "00:03"]


def test_separate_date_and_time(read):
    data = "d,t,flow,ch4\n3/3/13,0:15,1,50\n3/3/13,0030,1,50\n3/3/13,0.5,1,50\n"
    assert times(read(data, time=["d", "t"]), "%F %R") == [
        f"2013-03-03 {t}" for t in ("00:15", "00:30", "12:00")
    ]
    with pytest.raises(InputError, match="row 5, column 2: a blank cell"):
        read(data + "3/3/13,,1,50\n", time=["d", "t"])
    with pytest.raises(InputError, match="no time of day"):
        read(data, time="d")


@pytest.mark.parametrize("stamp", ["01/02/2013 00:00", "16-01-13 00:00"])
def test_the_date_order_is_never_guessed(read, stamp):
    with pytest.raises(AmbiguousInputError, match="row 2, column 1") as asked:
        read(log_of(stamp))
    assert asked.value.option == "date_order"


def test_the_date_order_is_stated_or_proved(read, zipped):
    assert times(read(log_of("16-01-13 00:00"), date_order="dmy"), "%F") == ["2013-01-16"]
    days = zipped({"a": log_of("01/02/2013 00:00"), "b": log_of("01/13/2013 00:00")})
    assert times(read(days), "%F") == ["2013-01-02", "2013-01-13"]
    with pytest.raises(InputError, match="not a date written as day, month, year"):
        read(days, date_order="dmy")
    with pytest.raises(InputError, match=r"row 3.*row 2"):
        read(log_of("13/01/2013 00:00", "01/14/2013 00:00"))


def test_a_logger_faster_than_a_minute(read):
    with pytest.raises(InputError, match="10 seconds apart"):
        read(log_of(*(f"2013-01-16 00:00:{second}0" for second in range(6))), interval_minutes=1)


def test_an_interval_that_the_rows_belie_is_noted(read):
    assert "60 min apart" in read(log_of("2013-01-16 00:00", "2013-01-16 01:00")).notes[0]


@pytest.mark.parametrize("direction", [1, -1])
def test_the_repeated_hour_keeps_both_passes(read, direction):
    clock = ["01:00", "01:30", "02:00", "02:30", "02:00", "02:30", "03:00"][::direction]
    readings = read(log_of(*(f"2021-10-31 {time}" for time in clock)), BERLIN, interval_minutes=30)
    assert times(readings)[::direction] == ["23:00", "23:30", "00:00", "00:30", "01:00", "01:30", "02:00"]


def test_the_repeated_hour_is_dropped_where_sorting_hid_the_passes(read):
    clock = ["01:30", "02:00", "02:00", "02:30", "02:30", "03:00"]
    readings = read(log_of(*(f"2021-10-31 {time}" for time in clock)), BERLIN, interval_minutes=30)
    assert times(readings) == ["23:30", "02:00"]
    assert next(iter(readings.channels.values())).tolist() == [0, 5]
    assert "Left out 4" in readings.notes[0]


def test_the_skipped_hour(read):
    data = log_of(*(f"2021-03-28 0{hour}:00" for hour in (1, 2, 3)))
    readings = read(data, BERLIN, interval_minutes=60)
    assert times(readings) == ["00:00", "01:00"]
    assert "2021-03-28 02:00" in readings.notes[0]
    assert times(read(data, BERLIN, clock="standard")) == ["00:00", "01:00", "02:00"]
    assert times(read(data, "Europe/Dublin", clock="standard")) == ["01:00", "02:00", "03:00"]
    assert times(read(data, BERLIN, clock="utc")) == ["01:00", "02:00", "03:00"]
    with pytest.raises(InputError, match="time_zone"):
        read(data, clock="utc")


def test_offsets(read):
    data = log_of(
        "2021-10-31T02:30+02:00", "2021-10-31T02:30+01:00", "2021-10-31T02:30Z", "2021-10-31T02:30-0330"
    )
    assert times(read(data, BERLIN)) == ["00:30", "01:30", "02:30", "06:00"]
    assert times(read(log_of("2021-10-31T02:30+03:00"))) == ["02:30"]
    with pytest.raises(InputError, match="time_zone"):
        read(data)
