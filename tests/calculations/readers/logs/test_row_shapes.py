"""Long tables, row filters, split headers, changes of state and stamps that jitter."""

import io
import random
from contextlib import suppress
from datetime import datetime, timedelta

import numpy as np
import polars as pl
import pytest

from calculations import limits
from calculations.errors import InputError
from calculations.readers.logs import rows as log_rows
from calculations.readers.logs.clock import minute_of
from calculations.readers.logs.parquet import from_parquet, to_parquet
from calculations.readers.logs.proposal import propose
from calculations.readers.logs.timeline import Timeline
from calculations.schema.logs import LogMapping
from calculations.schema.tables import TableOptions
from tests.calculations.readers.logs.test_fuzz import damaged

DAY = "2013-01-16"
LONG = {"tag": "tag", "value": "value"}
FAST = {"interval_minutes": None, "interval_seconds": 10}
FLAME = {"flame": {"device": "flare", "quantity": "flame"}}
EVENTS = {"events": True, "interval_minutes": None, "stamp": None, "columns": FLAME}
FLOW = {"device": "flare", "quantity": "flow", "unit": "Nm3/h"}
BERLIN = "Europe/Berlin"
ROUNDS = 30


def minutes_of(readings, count, start=DAY, zone=None, step=1):
    """Each quantity's values from `start`; None is missing."""
    first = minute_of(datetime.fromisoformat(start), zone)
    values = Timeline([readings]).window(first, first + count * step).values
    return {
        channel.quantity: [None if np.isnan(value) else value for value in column[::step].tolist()]
        for channel, column in values.items()
    }


def table(header, *rows):
    return "\n".join([header, *(f"{DAY} {row}" for row in rows), ""])


@pytest.mark.parametrize(
    ("keys", "blamed"),
    [
        ({"interval_minutes": None}, "interval_minutes"),
        ({"stamp": None}, "stamp"),
        ({"interval_seconds": 10}, "interval_seconds"),
        ({"tag": "tag"}, "value"),
        ({"value": "value"}, "tag"),
        ({"events": True}, "interval_minutes"),
        (EVENTS | {"columns": {"flow": FLOW}}, "events"),
        ({"time": list("abcdef")}, "time"),
        ({"columns": {"flow": FLOW | {"unit": "Sm3/h"}}}, "columns.flow.standard_temperature_c"),
        ({"columns": {"flow": FLOW | {"on": ["1"]}}}, "columns.flow.on"),
        ({"columns": {"a": FLAME["flame"] | {"on": ["Lit"], "off": ["lit"]}}}, "columns.a.off"),
    ],
)
def test_keys_that_do_not_go_together(keys, blamed):
    with pytest.raises(InputError) as refusal:
        LogMapping.parse({"time": "time", "interval_minutes": 1, "stamp": "start", "columns": FLAME} | keys)
    assert [problem[0] for problem in refusal.value.problems] == [blamed]


def test_tags_have_their_own_stamps_and_others_are_ignored(read):
    rows = ["00:00,flow,600", "00:02,FLOW ,700", "00:01,ch4,50", "00:01,pump,1.2.3", "99:99,pump,7"]
    readings = read(table("time,tag,value", *rows), interval_minutes=1, **LONG)
    assert minutes_of(readings, 3) == {"flow": [600, None, 700], "methane": [None, 0.5, None]}
    assert 'Tags that are not mapped were left out: "pump".' in readings.notes


def test_a_tags_accents_may_be_composed_either_way(read):
    readings = read(table("time,tag,value", "00:00,De\u0301bit,5"), columns={"Débit": FLOW}, **LONG)
    assert minutes_of(readings, 1) == {"flow": [5]}


def test_a_tag_read_twice_counts_once_or_else_is_missing(read):
    rows = ["00:00,flow,600", "00:00,flow,600", "00:15,flow,1", "00:15,flow,2", "00:15,ch4,50"]
    readings = read(table("time,tag,value", *rows), **LONG)
    assert minutes_of(readings, 2, step=15) == {"flow": [600, None], "methane": [None, 0.5]}


@pytest.mark.parametrize("heading", ["Quality", "Tag Quality", "Status"])
def test_a_bad_row_of_a_long_table_is_missing_for_its_tag_alone(read, heading):
    rows = ["00:00,flow,600,Good", "00:00,ch4,50,Bad", "00:15,flow,700,Bad", "00:15,ch4,40,Good"]
    readings = read(table(f"time,tag,value,{heading}", *rows), **LONG)
    assert minutes_of(readings, 2, step=15) == {"flow": [600, None], "methane": [None, 0.4]}


@pytest.mark.parametrize("order", ["tag", "time", "none"])
def test_a_long_table_in_many_blocks_equals_the_wide_one(read, monkeypatch, order):
    monkeypatch.setattr(log_rows, "_CELLS_AT_ONCE", 90)
    chance, times = random.Random(1), [f"{n // 60:02}:{n % 60:02}" for n in range(100)]
    wide = [(time, *(chance.choice([*range(40, 60), ""]) for _ in range(2))) for time in times]
    rows = [f"{row[0]},{tag},{row[n]}" for n, tag in ((1, "flow"), (2, "ch4")) for row in wide if row[n]]
    rows = {"tag": rows, "time": sorted(rows), "none": chance.sample(rows, len(rows))}[order]
    twin = read(table("time,flow,ch4", *(",".join(map(str, row)) for row in wide)), interval_minutes=1)
    long = read(table("time,tag,value", *rows), interval_minutes=1, **LONG)
    assert minutes_of(long, 100) == minutes_of(twin, 100)


def test_a_long_worksheet_with_a_filter_and_words(read, xlsx):
    rows = [
        [f"{DAY} 00:00", unit, tag, value]
        for unit, tag, value in ((1, "flow", 5), (2, "flow", 6), (2, "flame", "ON"))
    ]
    book = xlsx(Log=[["time", "line", "tag", "value"], *rows])
    readings = read(book, rows={"Line": "2"}, columns={"flow": FLOW} | FLAME, **LONG)
    assert minutes_of(readings, 1) == {"flow": [6], "flame": [1]}


@pytest.mark.parametrize(
    ("text", "keys", "words"),
    [
        (
            table("time,tag,value", "00:00,flow,1"),
            LONG,
            'log.csv, column 2: no row has the tag "ch4". The tags are "flow"',
        ),
        (table("time,tag,value", "00:00,flow,1", "25:00,ch4,1"), LONG, "log.csv, row 3, column 1"),
        (table("time,tag,value", "00:00,ch4,1", "00:00,flow,1,5"), LONG, "log.csv, row 3, column 4"),
        (
            table("time,u,flow,ch4", "00:00,F-1,1,1"),
            {"rows": {"u": "F+1"}},
            'column 2: no row has "F\\+1".*"F-1"',
        ),
        (table("time,flow,ch4", "00:00,1,1"), {"rows": {"u": "1"}}, 'row 1: the row filter names "u"'),
        (
            table("time,flow,ch4", "00:00,1,1"),
            {"header_rows": [2]},
            "row 2: given as a header row, but it holds",
        ),
        (
            table("time,flow,ch4", "00:00,1,1"),
            {"header_rows": [9]},
            "row 9: given as a header row, but it is empty",
        ),
        (table("time,flow,ch4", "00:00:00,1,1", "00:00:10,1,1"), {}, "interval in seconds to 10"),
        (table("time,flame", "00:00,ON") + "later,OFF\n", EVENTS, "row 3, column 1"),
        ("time,flame\n1970-01-01 00:00,1\n2013-01-16 00:00,0\n", EVENTS, "from 1970-01-01 to 2013-01-16"),
    ],
)
def test_refusals_say_where_and_what_to_set(read, text, keys, words):
    with pytest.raises(InputError, match=words):
        read(text, **keys)


def test_a_long_table_has_a_limit_too(read, monkeypatch):
    monkeypatch.setattr(limits, "LONG_LOG_ROWS", 2)
    with pytest.raises(InputError, match="too large"):
        read(table("time,tag,value", "00:00,flow,1", "00:00,ch4,1", "00:00,pump,1"), **LONG)


MERGED = ",Flare 1,,Flare 2,\ntime,flow,ch4,flow,ch4\n"
FLARE_2 = {"Flare 2 flow": FLOW, "Flare 2 ch4": {"quantity": "methane", "unit": "%"}}


@pytest.mark.parametrize("header_rows", [None, [2, 3]])
def test_a_merged_heading_holds_for_the_columns_under_it_on_every_page(read, header_rows):
    text = f"Daily report\n{MERGED}{DAY} 00:00,1,2,3,40\n{MERGED}{DAY} 00:15,1,2,4,50\n"
    readings = read(text, columns=FLARE_2, header_rows=header_rows)
    assert minutes_of(readings, 2, step=15) == {"flow": [3, 4], "methane": [0.4, 0.5]}


def test_split_headers_that_change_or_leave_a_choice_are_refused(read):
    swapped = MERGED.replace("Flare 1,,Flare 2", "Flare 2,,Flare 1")
    with pytest.raises(InputError, match="row 5: the header rows come again, but not as they were"):
        read(f"{MERGED}{DAY} 00:00,1,2,3,40\n{swapped}{DAY} 00:15,1,2,4,50\n", columns=FLARE_2)
    with pytest.raises(InputError, match=r'could be "flow": "Flare 1 flow".*"Flare 2 flow"'):
        read(f"{MERGED}{DAY} 00:00,1,2,3,40\n", header_rows=[1, 2])


@pytest.mark.parametrize("stamp", ["start", "end"])
@pytest.mark.parametrize(
    "seconds", [(31, 30, 29, 31, 29), (29, 29, 29, 29, 31), (15, 44, 20, 40, 28), (0, -1, 1, -1, 0)]
)
def test_rows_a_minute_apart_each_keep_a_minute(read, seconds, stamp):
    times = [
        datetime(2013, 1, 16, 0, 1) + timedelta(minutes=n, seconds=late) for n, late in enumerate(seconds)
    ]
    text = table("time,flow,ch4", *(f"{time:%X},1,1" for time in times))
    assert np.diff(read(text, interval_minutes=1, stamp=stamp).starts).tolist() == [1] * 4


def test_stamps_that_keep_to_one_side_go_to_the_nearest_minute(read):
    readings = read(table("time,flow,ch4", "00:00:31,1,1", "00:01:40,2,1"), interval_minutes=1)
    assert minutes_of(readings, 3)["flow"] == [None, 1, 2]


@pytest.mark.parametrize("direction", [1, -1])
def test_a_state_holds_until_the_next_row(read, direction):
    rows = ["00:00:30,ON", "00:02:00,OFF", "00:02:00,ON", "00:04:00,", "00:05:00,OFF", "00:06:00,ON"]
    readings = read(table("time,flame", *rows[::direction]), **EVENTS)
    assert minutes_of(readings, 7)["flame"] == [None, 1, 0, 1, None, 0, 1]


@pytest.mark.parametrize("zone", [None, BERLIN])
def test_the_last_state_holds_to_the_end_of_the_sites_day(read, zone):
    readings = read(
        "time,flame\n2013-01-13 08:00,OFF\n2013-01-14 08:00,ON\n2013-01-16 08:00,ON\n", zone, **EVENTS
    )
    assert minutes_of(readings, 2, "2013-01-15 23:59", zone)["flame"] == [1, 1]
    assert minutes_of(readings, 2, "2013-01-16 23:59", zone)["flame"] == [1, None]


def test_a_change_in_the_hour_that_the_clock_repeats_is_not_lost(read):
    readings = read("time,flame\n2021-10-31 01:00,ON\n2021-10-31 02:30,OFF\n", BERLIN, **EVENTS)
    assert minutes_of(readings, 6, "2021-10-31 01:30", BERLIN, 30)["flame"] == [1, 1, None, None, 0, 0]


def test_a_fast_logger_keeps_the_hour_that_the_clock_repeats(read):
    times = [f"2021-10-31 02:{n // 6:02}:{n % 6}0" for n in range(360)]
    text = "time,flow,ch4\n" + "".join(f"{time},{flow},50\n" for flow in (1, 2) for time in times)
    assert (
        minutes_of(read(text, BERLIN, **FAST), 120, "2021-10-31 02:00", BERLIN)["flow"] == [1] * 60 + [2] * 60
    )


SHAPES = [
    (table("time,tag,value,quality", "00:00,flow,1.5,Good", "00:15,flow,,Bad", "00:00,ch4,50,Good"), LONG),
    (table("time,flow,ch4", *(f"00:00:{n}0,{n}.5,50" for n in range(6))), FAST),
    (
        table("time,flow", *(f"00:00:{n}0,{n}5" for n in range(6))),
        FAST | {"columns": {"flow": FLOW | {"unit": "Nm3", "totaliser": True}}},
    ),
    (
        table("time,flow", *(f"00:00:{n}{n},5" for n in range(6))),
        FAST | {"columns": {"flow": FLOW | {"unit": "Nm3"}}},
    ),
    (table("time,flame", "00:00:30,ON", "00:02:00,OFF", "00:02:00,1"), EVENTS),
    (table("time,tag,value", "00:00:30,flame,ON", "00:02:00,pump,OFF"), EVENTS | LONG),
    (table("time,u,flow,ch4", "00:00:29,a,1,2", "00:01:31,a,1,2", "00:00,b,3,4"), {"rows": {"u": "a"}}),
    (f"{MERGED}{DAY} 00:00,1,2,3,40\n", {"columns": FLARE_2}),
    (f"{MERGED}{DAY} 00:00,1,2,3,40\n", {"columns": FLARE_2, "header_rows": [1, 2]}),
]


@pytest.mark.parametrize(("text", "keys"), SHAPES)
def test_the_stored_copy_has_the_same_minutes(read, text, keys):
    readings = read(text, **keys)
    copy = from_parquet(io.BytesIO(to_parquet(readings)))
    assert minutes_of(copy, 20) == minutes_of(readings, 20)
    assert (copy.interval_seconds, copy.last_change) == (readings.interval_seconds, readings.last_change)


def test_a_copy_from_before_these_shapes_keeps_its_readings():
    stored, facts = io.BytesIO(), '{"interval_minutes": 2, "notes": [], "stamped_at_end": false}'
    columns = {
        "start_minute": [minute_of(datetime(2013, 1, 16), None)],
        '["flare", "flow", "normal", "", false]': [7.0],
    }
    pl.DataFrame(columns).write_parquet(stored, metadata={"flarebook": facts})
    assert minutes_of(from_parquet(io.BytesIO(stored.getvalue())), 3) == {"flow": [7, 7, None]}


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(len(SHAPES)))
def test_any_bytes_give_readings_or_a_refusal(read, seed):
    chance, (text, keys), results = random.Random(seed), SHAPES[seed], 0
    for _ in range(ROUNDS):
        data = damaged(text.encode(), chance)
        with suppress(InputError):
            propose("log.csv", io.BytesIO(data), TableOptions(), [])
        with suppress(InputError):
            readings = read(data, chance.choice([None, BERLIN]), **keys)
            first = int(readings.starts.min(initial=2**26))
            for values in Timeline([readings]).window(first, first + 60).values.values():
                assert len(values) == 60
                assert not np.isinf(values).any()
            results += 1
    assert 0 < results < ROUNDS
