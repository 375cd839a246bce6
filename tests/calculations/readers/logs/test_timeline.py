import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy import nan
from numpy.testing import assert_array_equal

from calculations.readers.logs.readings import Channel, Readings
from calculations.readers.logs.timeline import Timeline

FLOW = Channel("flare", "flow", "normal")
COUNTER = FLOW._replace(totaliser=True)


def log(interval, rows, channel=FLOW, **more):
    starts, values = np.array([row[0] for row in rows], np.int64), np.array([row[1] for row in rows], float)
    return Readings(interval, starts, {channel: values}, **more)


def minutes(*logs, first=0, end=8):
    window = Timeline(logs).window(first, end)
    return window.values[FLOW], np.flatnonzero(window.conflicts.get(FLOW, [])).tolist()


def test_a_reading_stands_for_its_interval_or_until_the_next():
    assert_array_equal(minutes(log(3, [(-2, 1), (2, 2), (3, 3)]))[0], [1, nan, 2, 3, 3, 3, nan, nan])


def test_a_window_without_readings():
    assert np.isnan(minutes(log(3, [(100, 1)]), log(1, []))[0]).all()


def test_overlaps():
    values, conflicts = minutes(log(2, [(0, 1), (2, 2), (4, nan), (6, 4)]), log(2, [(0, 1), (2, 9), (4, 3)]))
    assert_array_equal(values, [1, 1, nan, nan, 3, 3, 4, 4])
    assert conflicts == [2, 3]


def test_overlaps_of_different_intervals_leave_the_logs_untouched():
    fine = log(1, [(0, 1), (1, 2), (2, nan), (3, 1)])
    timeline = Timeline([fine, log(4, [(0, 1)])])
    window = timeline.window(0, 4)
    assert_array_equal(window.values[FLOW], [1, nan, 1, 1])
    assert window.conflicts[FLOW].tolist() == [False, True, False, False]
    assert timeline.interval_minutes(FLOW) == 4
    assert fine.channels[FLOW][1] == 2


def test_only_channels_in_conflict_are_listed():
    assert Timeline([log(1, [(0, 1)])] * 2).window(0, 1).conflicts == {}


@pytest.mark.parametrize(
    ("counts", "rises"),
    [
        ([0, 10, 20, 20, 35], [10, 10, 0, 15]),
        ([980, 990, 1000, 0, 10, 20], [10, 10, nan, 10, 10]),
        ([990, 1000, 4, 14], [10, nan, 10]),
        ([20, 30, 0, 10, 20, 30, 40], [10, nan, 10, 10, 10, 10]),
        ([990, 1000, 0, 1020, 1030], [10, nan, nan, 10]),
        ([1000, 0, 0, 0, 1040], [nan] * 4),
        ([990, 1000, 0, 3, 1030, 1040], [10, nan, nan, nan, 10]),
        ([990, 1000, 0, 999, 1009], [10, nan, nan, 10]),
        ([0, 0, 1000, 1010], [0, nan, 10]),
        ([0, 1000], [nan]),
        ([990, 1000, -9999, 1020, 1030], [10, nan, nan, 10]),
        ([990, 1000, 999_999, 1020, 1030], [10, nan, nan, 10]),
        ([990, 1000, nan, 1020, 1030], [10, nan, nan, 10]),
        ([1000, nan, 0, 1030], [nan] * 3),
    ],
)
def test_totalisers(counts, rises):
    counter = log(60, [(60 * hour, count) for hour, count in enumerate(counts)], COUNTER)
    assert Timeline([counter]).channels == [FLOW]
    assert_array_equal(minutes(counter, end=60 * len(counts))[0][::60], [*rises, nan])


def test_counts_belong_to_their_stamps_across_files():
    stamped_at_2_and_4 = log(2, [(0, 101), (2, 103)], COUNTER, stamped_at_end=True)
    values, _ = minutes(log(2, [(0, 100)], COUNTER), stamped_at_2_and_4)
    assert_array_equal(values, [30, 30, 60, 60, nan, nan, nan, nan])


def test_counts_that_disagree():
    values, conflicts = minutes(log(1, [(0, 5), (1, 6), (1, 7), (2, 8), (3, 9)], COUNTER), end=3)
    assert_array_equal(values, [nan, nan, 60])
    assert conflicts == [0, 1]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.lists(st.tuples(st.integers(-3, 12), st.sampled_from([0, 1, 2, 5, nan])), max_size=20),
    st.integers(1, 4),
    st.sampled_from([FLOW, COUNTER]),
    st.data(),
)
def test_row_order_files_and_windows_change_nothing(rows, interval, channel, data):
    expected, conflicts = minutes(log(interval, rows, channel), end=12)
    shuffled, cut = data.draw(st.permutations(rows)), data.draw(st.integers(0, len(rows)))
    files = [log(interval, part, channel) for part in (shuffled[cut:], shuffled[:cut], shuffled[:3])]
    early, late = minutes(*files, end=5), minutes(*files, first=5, end=12)
    assert_array_equal(np.concatenate([early[0], late[0]]), expected)
    assert early[1] + [minute + 5 for minute in late[1]] == conflicts
