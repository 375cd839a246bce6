"""Times that are split, numbered, ranged or named by their zone."""

import pytest

from calculations.errors import InputError
from calculations.readers.logs.clock import clock_time
from calculations.schema.logs import LogMapping

LOS_ANGELES = "America/Los_Angeles"


@pytest.fixture
def times(read):
    def starts(headings, *rows, zone=None, **mapping):
        lines = [f"{headings};flow;ch4", *(f"{row};1;50" for row in rows), ""]
        mapping = {"time": headings.split(";"), "interval_minutes": 60} | mapping
        return [
            f"{clock_time(start, zone):%d %H:%M}" for start in read("\n".join(lines), zone, **mapping).starts
        ]

    return starts


@pytest.mark.parametrize(
    ("headings", "rows", "expected"),
    [
        ("y;m;d", ["2022;3;4", "22;Mar;05"], ["04 00:00", "05 00:00"]),
        ("y;m;d;h", ["2022;3;4;23", "2022;3;4;24"], ["04 23:00", "05 00:00"]),
        ("y;m;d;h;n", ["2022;3;4;6;5", ";;;7;5", ";;5;0;0"], ["04 06:05", "04 07:05", "05 00:00"]),
        (
            "d;h",
            ["2022-03-04;22:00", ";23:00", "2022-03-05;0:00", ";1:00"],
            ["04 22:00", "04 23:00", "05 00:00", "05 01:00"],
        ),
        ("d;h", ["2022-03-04;0", "2022-03-04;15", "2022-03-04;24"], ["04 00:00", "04 15:00", "05 00:00"]),
        ("d;h", ["2022-03-04;100", "2022-03-04;2400"], ["04 01:00", "05 00:00"]),
        ("d;h", ["2022-03-04;15", "2022-03-04;45", "2022-03-04;100"], ["04 00:15", "04 00:45", "04 01:00"]),
        ("d;h", ["2022-03-04;06:00-07:00"], ["04 06:00"]),
        ("d;h", ["2022-03-04;22:00 – 23:00", "2022-03-04;23:00-00:00"], ["04 22:00", "04 23:00"]),
        ("d;h", ["2022-03-04;6-7", "2022-03-04;07.00-07.59"], ["04 06:00", "04 07:00"]),
        ("t", ["2022-03-04 06:00-07:00", "2022-03-04 07:00-08:00"], ["04 06:00", "04 07:00"]),
    ],
)
@pytest.mark.parametrize("zone", [None, "Asia/Jakarta"])
def test_each_way_of_writing_a_time(times, headings, rows, expected, zone):
    assert times(headings, *rows, zone=zone) == expected


def test_a_range_starts_where_it_says_whatever_a_stamp_marks(times):
    assert times("d;h", "2022-03-04;06:00-07:00", stamp="end") == ["04 06:00"]


@pytest.mark.parametrize("headings", ["t", "d;h"])
def test_an_offset_that_stays_is_no_range(times, headings):
    rows = [f"2022-03-04{';' if ';' in headings else ' '}0{hour}:00-07:00" for hour in (6, 7)]
    assert times(headings, *rows, zone="UTC") == ["04 13:00", "04 14:00"]


@pytest.mark.parametrize(
    ("heading", "clock", "expected"),
    [
        ("Date Time, GMT-07:00", None, "14 11:00"),
        ("Time (UTC)", None, "14 04:00"),
        ("TimeUTC", None, "14 04:00"),
        ("time_utc+5:30", None, "13 22:30"),
        ("Time (+01:00)", None, "14 03:00"),
        ("Time (UTC)", "site", "14 12:00"),
        ("Dutch time", None, "14 12:00"),
    ],
)
def test_a_headings_offset_counts_unless_the_clock_is_stated(times, heading, clock, expected):
    assert times(heading, "2022-12-14 12:00", zone=LOS_ANGELES, clock=clock) == [expected]


def test_each_file_goes_by_its_own_heading(read, zipped):
    files = {f"{n}.csv": f"time GMT-0{n}:00,flow,ch4\n2022-12-14 12:00,1,50" for n in (7, 8)}
    first, second = read(zipped(files), LOS_ANGELES, time="time GMT-07:00").starts
    assert second - first == 60


@pytest.mark.parametrize(("time", "is_kept"), [("Time", False), ("Time (UTC)", True)])
def test_the_sites_clock_is_stored_only_where_it_overrules_a_heading(time, is_kept):
    mapping = {"time": time, "interval_minutes": 1, "stamp": "end", "clock": "site"}
    stored = LogMapping.parse(mapping | {"columns": {"Flame": {"quantity": "flame"}}}).as_json()
    assert ("clock" in stored) == is_kept


def test_the_zones_own_abbreviations_tell_the_repeated_hour_apart(read):
    rows = "Sun Nov 06 01:30:00 PST 2022,1,50\n2022-11-06 01:30 PDT,1,50"
    later, earlier = read(f"time,flow,ch4\n{rows}", LOS_ANGELES).starts
    assert later - earlier == 60
    assert f"{clock_time(earlier, 'UTC'):%H:%M}" == "08:30"


@pytest.mark.parametrize(
    ("headings", "rows", "zone", "message"),
    [
        ("t", ["2022-03-16 12:00 EDT"], LOS_ANGELES, 'row 2, column 1: "EDT" is not a name of'),
        ("t", ["2022-03-16 12:00 PDT"], None, "Set the site's time_zone"),
        ("d;h", [";01:00"], None, "row 2, column 1: a blank cell is not a date"),
        (
            "d;h",
            ["2022-03-04;1", "2022-03-04;2", "2022-03-04;111"],
            None,
            'row 4, column 2: "111" is not a time',
        ),
        ("y;m;d", ["2022;2;30"], None, 'row 2, column 3: "30" is not a day of that month'),
        ("y;m;d;h;n", ["2022;2;3;4;60"], None, 'column 5: "60" is not a minute'),
    ],
)
def test_refusals_name_the_cell(times, headings, rows, zone, message):
    with pytest.raises(InputError, match=message):
        times(headings, *rows, zone=zone)


def test_a_date_does_not_continue_into_the_next_file(read, zipped):
    files = {"1.csv": "d,h,flow,ch4\n2022-03-04,1:00,1,50", "2.csv": "d,h,flow,ch4\n,2:00,1,50"}
    with pytest.raises(InputError, match="a blank cell is not a date"):
        read(zipped(files), time=["d", "h"])


def test_a_date_continues_past_rows_that_a_filter_leaves_out(read):
    log = "d,h,unit,flow,ch4\n2022-03-04,1:00,A,1,50\n,1:00,B,2,50\n2022-03-05,1:00,A,1,50\n,1:00,B,2,50"
    first, second = read(log, time=["d", "h"], rows={"unit": "B"}).starts
    assert second - first == 1440


@pytest.mark.parametrize(
    ("hours", "topic"),
    [(["22:00", "23:00", "0:00"], "midnight"), (["23", "24"], "hour 24"), (["6-8", "8-10"], "hour range")],
)
def test_times_that_sit_badly_with_the_mapping_are_doubted(read, hours, topic):
    log = "d,h,flow,ch4\n2022-03-04" + "".join(f",{hour},1,50\n" for hour in hours)
    assert list(read(log, time=["d", "h"], interval_minutes=60).remarks.doubts) == [topic]
