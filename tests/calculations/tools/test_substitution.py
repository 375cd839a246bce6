import numpy as np
import pytest

from calculations.tools.sampling import lower_bound
from calculations.tools.substitution import substituted

HOUR = 60
SIDE = 80 * HOUR


def fill(gap_minutes, *, other_in_gap=100, burning=True):
    """Hourly readings alternate between 0.4 and 0.6 on both sides of the gap."""
    side = np.resize([0.4, 0.6], SIDE // HOUR).repeat(HOUR)
    values = np.concatenate([side, np.full(gap_minutes, np.nan), side])
    other = np.where(np.isnan(values), other_in_gap, 100.0)
    everywhere = np.ones(len(values), bool)
    return substituted(values, other, everywhere & burning, everywhere, HOUR, weigh_by_other=True)[SIDE:-SIDE]


# Student's t at 97.5% is 2.011741 for 47 degrees of freedom and 1.976692 for 143.
DAY_EITHER_SIDE = 0.5 - 2.011741 * 0.1 / 47**0.5
THREE_DAYS_EITHER_SIDE = 0.5 - 1.976692 * 0.1 / 143**0.5


@pytest.mark.parametrize(
    ("minutes", "expected"),
    [
        (6 * HOUR - 1, 0.5),
        (6 * HOUR, DAY_EITHER_SIDE),
        (24 * HOUR, DAY_EITHER_SIDE),
        (24 * HOUR + 1, THREE_DAYS_EITHER_SIDE),
        (7 * 24 * HOUR, THREE_DAYS_EITHER_SIDE),
    ],
)
def test_each_length_of_gap_has_its_window(minutes, expected):
    assert np.unique(fill(minutes)) == pytest.approx([expected], abs=1e-7)


def test_a_gap_of_over_seven_days_stays():
    assert np.isnan(fill(7 * 24 * HOUR + 1)).all()


@pytest.mark.parametrize(
    ("other", "filled"), [(80, True), (120, True), (79.9, False), (121, False), (np.nan, False)]
)
def test_the_other_reading_must_be_within_a_fifth_of_its_mean(other, filled):
    assert np.isnan(fill(HOUR, other_in_gap=other)).all() != filled


def test_the_device_must_be_shown_burning():
    assert np.isnan(fill(HOUR, burning=False)).all()


def test_a_short_gap_takes_the_mean_weighted_by_flow():
    methane, flow, everywhere = np.array([0.6, np.nan, 0.4]), np.array([100.0, 500, 900]), np.ones(3, bool)
    assert substituted(methane, flow, everywhere, everywhere, 1, weigh_by_other=True)[1] == pytest.approx(
        0.42
    )


def test_a_gap_with_readings_on_one_side_only_stays():
    methane, everywhere = np.array([np.nan, 0.5, 0.5, np.nan]), np.ones(4, bool)
    assert np.isnan(
        substituted(methane, np.ones(4), everywhere, everywhere, 1, weigh_by_other=True)[[0, 3]]
    ).all()


def test_the_lower_bound_is_never_negative():
    assert lower_bound(np.array([0.1, 0.9])) == 0
