"""A pushed batch's file holds no formula, and reads as if it did."""

import csv
import io
import re

import pytest

from monitoring.models import LogImport
from monitoring.services.batch_files import batch_csv

COLUMNS = {
    "=flow": {"device": "flare", "quantity": "flow", "unit": "Nm3/h"},
    "+ch4": {"quantity": "methane", "unit": "%"},
    "-heat": {"device": "flare", "quantity": "flare_temperature", "unit": "degC"},
    "flame": {"device": "flare", "quantity": "flame", "on": ["+"], "off": ["-"]},
}
MAPPING = {
    "time": "@time",
    "interval_minutes": 1,
    "stamp": "start",
    "columns": COLUMNS,
    "rows": {"site": "=A"},
}
CELLS = {"=flow": "+600 Nm3/h", "+ch4": "+50", "-heat": 900, "flame": "+"}
NOTES = ["=1+1", " =1+1", "\t=1+1", "@SUM(A1)", "-2+3", "+A1", "a;=1+1", "a\n=1+1"]


def batch(shape: str) -> dict:
    """An hour, of which one minute's methane is a formula."""
    rows = [
        {
            "@time": f"2010-06-01T00:{minute:02}",
            "site": "=A",
            "note": NOTES[minute % len(NOTES)],
            "cold": "-5",
        }
        for minute in range(60)
    ]
    cells = [CELLS | {"+ch4": "=25+25"}, *[CELLS] * 59]
    if shape == "wide":
        return {
            "batch_id": "b",
            "mapping": MAPPING,
            "rows": [a | b for a, b in zip(rows, cells, strict=True)],
        }
    tagged = [
        row | {"tag": tag, "value": value}
        for row, readings in zip(rows, cells, strict=True)
        for tag, value in readings.items()
    ]
    return {"batch_id": "b", "mapping": MAPPING | {"tag": "tag", "value": "value"}, "rows": tagged}


def push(site, shape) -> dict:
    job = site.job(site.api.post(site.endpoint("logs/batches"), batch(shape)))
    assert job["state"] == "done", job["problems"]
    return job


@pytest.fixture
def push_unmarked(site, monkeypatch):
    def push_it(shape):
        with monkeypatch.context() as patch:
            patch.setattr(
                "monitoring.services.imports.batch_csv", lambda rows: batch_csv(rows, lambda cell: cell)
            )
            return push(site, shape)

    return push_it


@pytest.mark.parametrize("shape", ["wide", "long"])
def test_no_cell_is_a_formula_and_the_readings_are_the_same(site, shape, push_unmarked):
    unmarked = push_unmarked(shape)["result"]["log"]
    expected = site.destroyed_nm3(), LogImport.objects.get().notes
    assert expected[0] > 0
    site.api.delete(unmarked)
    marked = push(site, shape)["result"]["log"]
    assert (site.destroyed_nm3(), site.api.get(marked).json()["notes"]) == expected
    content = site.api.get(f"{marked}original/").getvalue().decode()
    for delimiter, start in {",": r"\s*[=+@-]", ";": r"\s*[=@]", "\t": r"\s*[=@]"}.items():
        cells = {cell for row in csv.reader(io.StringIO(content), delimiter=delimiter) for cell in row}
        assert {cell for cell in cells if re.match(start, cell)} <= {"-5", "+50"}


def test_a_batch_stored_unmarked_can_be_sent_again(site, push_unmarked):
    assert push_unmarked("wide")["id"] == push(site, "wide")["id"]
