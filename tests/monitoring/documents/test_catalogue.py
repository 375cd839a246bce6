import codecs
import csv
from dataclasses import replace

from monitoring.documents.catalogue import monitoring_documents
from tests.log_builders import ENGINE, FLARE, GOOD_FLARE, log, monitored, period, spells


def hourly_rows(calculation, number=1):
    content = monitoring_documents(calculation)[f"hourly-{number}.csv"].write(calculation, "").content
    assert content.startswith(codecs.BOM_UTF8)
    return list(csv.DictReader(content.decode("utf-8-sig").splitlines()))


def test_only_a_period_with_logs_has_an_hourly_table():
    total = {"device": "flare", "start": "2010-07-01", "end": "2010-07-01", "methane_t": 1}
    calculation = monitored([FLARE], period(log(GOOD_FLARE)), period(start="2010-07-01", totals=[total]))
    # Listing them must not load the hours.
    names = list(monitoring_documents(replace(calculation, load_hours=None)))
    assert names == [
        "monitoring-report-1.pdf",
        "monitoring-report-1.docx",
        "hourly-1.csv",
        "monitoring-report-2.pdf",
        "monitoring-report-2.docx",
    ]


def test_each_hour_has_its_efficiency_and_reason_at_full_precision():
    readings = GOOD_FLARE | {"methane": 51.23456789, "flare.flare_temperature": spells((60, 900), (60, 400))}
    calculation = monitored([FLARE], period(log(readings)))
    hot, cold, blank, *_ = rows = hourly_rows(calculation)
    assert (hot["hour"], round(float(hot["efficiency"]), 12), hot["reason"]) == (
        "2010-06-01 00:00",
        0.9,
        "normal",
    )
    assert float(cold["efficiency"]) == 0
    assert "flare cold" in cold["reason"]
    assert "readings missing" in blank["reason"]
    assert [float(row["destroyed_nm3"]) for row in rows] == calculation.hours["destroyed_nm3"].to_list()


def test_a_file_holds_its_own_period_and_keeps_names_as_text():
    readings = {"methane": 50, "=Máy 1.flow": 600, "=Máy 1.running": 1}
    periods = [period(log(readings, day), start=day) for day in ("2010-06-01", "2010-06-02")]
    rows = hourly_rows(monitored([ENGINE | {"id": "=Máy 1"}], *periods), 2)
    assert {(row["device"], row["hour"][:10]) for row in rows} == {("'=Máy 1", "2010-06-02")}
