"""Logs that engine 1.1.0 imported: their readings are kept, and a submission still follows from its files."""

import io

import pytest

from calculations.readers.logs.log_file import read_log
from calculations.readers.logs.parquet import to_parquet
from calculations.schema.logs import Log, LogMapping
from core.storage.stored_files import put_file
from monitoring.models import LogImport
from monitoring.services.imports import receive, start_import
from projects.selectors.projects import recompute_run
from projects.selectors.review import obstacle_to_freezing
from tests.support.pages import text

MAPPING = {
    "time": "Time",
    "interval_minutes": 60,
    "stamp": "start",
    "columns": {
        "Flow": {"device": "engine", "quantity": "flow", "unit": "Nm3/h"},
        "CH4": {"quantity": "methane", "unit": "%"},
        "Running": {"device": "engine", "quantity": "running"},
    },
}


def hours(second_flow="600", second_quality="Good") -> bytes:
    return (
        "Time,Flow,CH4,Running,Quality\n2010-06-01 00:00,400,50,1,Good\n"
        f"2010-06-01 01:00,{second_flow},50,1,{second_quality}\n"
    ).encode()


def imported_earlier(site, editor, content: bytes) -> LogImport:
    """With the readings of both rows, and no review."""
    received = receive(editor.actor, site.project, "log.csv", io.BytesIO(hours()))
    start_import(editor.actor, received, LogMapping.parse(MAPPING))
    readings = read_log(Log.parse(MAPPING | {"file": "log.csv"}), io.BytesIO(hours()), None)
    owner = site.project.organisation_id, site.project.pk
    original, parquet = (
        put_file(*owner, "log.csv", io.BytesIO(content)),
        put_file(*owner, "p", to_parquet(readings)),
    )
    original.save()
    parquet.save()
    site.project.log_imports.update(original=original, sha256=original.sha256, parquet=parquet, review=None)
    return site.project.log_imports.get()


def findings(run, code):
    return [finding["message"] for finding in run.result["findings"] if finding["code"] == code]


def test_readings_that_today_are_the_same_gain_their_doubts_and_verify(site, editor):
    imported_earlier(site, editor, hours(second_quality="Held"))
    run = site.calculate()
    assert not findings(run, "readings_kept")
    assert '"Held" × 1' in findings(run, "table_doubt")[0]
    assert not recompute_run(run).faults


@pytest.mark.parametrize(
    ("content", "correction"),
    [
        (hours(second_quality="Bad"), "Readings marked bad earn nothing"),
        (hours(second_flow="600 scfm"), "A log's cells must be in the mapped unit"),
    ],
)
def test_misread_readings_are_kept_but_cannot_be_submitted(site, editor, content, correction):
    log = imported_earlier(site, editor, content)
    assert site.destroyed_nm3() == pytest.approx(500)
    run = site.project.runs.filter(kind="ex_post").latest("created_at")
    assert correction in findings(run, "readings_kept")[0]
    assert "keeps the readings" in obstacle_to_freezing(run)
    outcome = recompute_run(run)
    assert [found.title for found in outcome.corrections] == [correction]
    assert not outcome.unexplained
    assert correction in text(site.client.get(site.page("log", log.pk)), "main")


def test_reading_it_again_gives_a_run_that_verifies(site, editor):
    log = imported_earlier(site, editor, hours(second_quality="Bad"))
    site.calculate()
    page = site.client.post(site.page("read-log-again", log.pk), follow=True)
    assert '"Quality" marks rows as unsound: "Bad" × 1' in text(page, "main")
    assert site.destroyed_nm3() == pytest.approx(200)
    run = site.calculate()
    assert not findings(run, "readings_kept")
    assert not recompute_run(run).faults
    assert [log.state for log in site.project.log_imports.all()] == ["imported", "withdrawn"]
