"""Columns and footers that speak of the readings."""

import numpy as np
import pytest

FLOWS = [600, 610, 590, 605, 595, 600]


def log_with(heading, usual, odd, *, long=False):
    """The third and fourth rows are the odd ones."""
    rows = [f"time;tag;value;{heading}" if long else f"time;flow;{heading};ch4"]
    for minute, flow in enumerate(FLOWS):
        time, text = f"2021-07-14 06:0{minute}", odd if minute in (2, 3) else usual
        rows += (
            [f"{time};flow;{flow};{text}", f"{time};ch4;50;Analyser"]
            if long
            else [f"{time};{flow};{text};50"]
        )
    return "\n".join(rows)


@pytest.fixture
def outcome(read):
    def flow_and_doubts(log, **mapping):
        readings = read(log, "America/Los_Angeles", interval_minutes=1, **mapping)
        return np.nansum(next(iter(readings.channels.values()))), " ".join(readings.remarks.doubts.values())

    return flow_and_doubts


@pytest.mark.parametrize(
    "column", [("Questionable", "FALSE", "TRUE"), ("Bad", "0", "1"), ("Remark", "", "Bad")]
)
def test_rows_that_are_ticked_as_bad_are_missing(outcome, column):
    flow, doubts = outcome(log_with(*column))
    assert flow == 2405 and "marks rows as unsound" in doubts


@pytest.mark.parametrize(
    ("column", "words"),
    [
        (("Substituted", "False", "True"), '"True" × 2'),
        (("IsGood", "TRUE", "FALSE"), '"FALSE" × 2'),
        (("Error", "0", "1"), '"1" × 2'),
        (("Laatu", "", "huono"), '"huono" × 2'),
        (("Mode", "Run", "Calibration"), '"Calibration" × 2'),
        (("Flow unit", "scfm", "scfm"), "is in scfm"),
        (("UoM", "bbl", "bbl"), "a unit that"),
        (("Multiplier", "1", "10"), '"Multiplier" says "10"'),
        (("Offset", "0.0", "-5"), '"Offset" says "-5"'),
        (("TZ", "UTC", "UTC"), '"TZ" says "UTC"'),
        (("Half", "PM", "PM"), '"Half" says "PM"'),
    ],
)
def test_what_is_not_understood_counts_with_a_doubt(outcome, column, words):
    flow, doubts = outcome(log_with(*column))
    assert flow == 3600 and words in doubts


@pytest.mark.parametrize(
    "column",
    [
        ("Questionable", "FALSE", "FALSE"),
        ("Error", "0", "0"),
        ("O2", "", "1.5"),
        ("O2", "Bad", "1.5"),
        ("Site", "Hill", "Hill"),
    ],
)
def test_an_ordinary_column_raises_none(outcome, column):
    assert outcome(log_with(*column)) == (3600, "")


def test_a_long_table_s_label_is_doubted_only_if_it_varies_within_a_tag(outcome):
    long = {"tag": "tag", "value": "value"}
    assert outcome(log_with("Laatu", "Meter", "Meter", long=True), **long) == (3600, "")
    assert '"huono" × 2' in outcome(log_with("Laatu", "hyvä", "huono", long=True), **long)[1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Flow in scfm", "speaks of scfm"),
        ("Times in EST", "time zone"),
        ("Time zone: Asia/Tokyo", "time zone"),
    ],
)
def test_a_footer_speaks_as_a_title_does(outcome, text, words):
    log = log_with("O2", "1", "1")
    assert words in outcome(f"{text}\n{log}")[1] and words in outcome(f"{log}\n{text}")[1]


def test_the_site_s_own_zone_is_no_doubt(outcome):
    assert outcome("Time zone: America/Los_Angeles\n" + log_with("O2", "1", "1")) == (3600, "")


def test_a_daily_flow_that_is_mapped_by_the_hour_is_doubted(outcome):
    columns = {"Daily flow": {"device": "flare", "quantity": "flow", "unit": "Nm3/h"}}
    _, doubts = outcome(log_with("Multiplier", "1", "1.0").replace(";flow;", ";Daily flow;"), columns=columns)
    assert doubts == '"Daily flow" may be an amount a day, but was read as Nm3/h, as mapped.'
