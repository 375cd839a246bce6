"""Whatever a log's layout, it can be stated on the page after its upload."""

import pytest

from monitoring.models import LogImport
from tests.support.pages import form_values, html, submit, text

FORM = "#confirmation"
USUAL = {"file1.stamp": "start", "period._choice": "none"}


def send(site, page, **typed):
    named = {f"file1.{key.replace('__', '.')}": value for key, value in typed.items()}
    return submit(site.client, page, USUAL | named, FORM)


def imported(site, page, **typed) -> LogImport:
    answer = send(site, page, **typed)
    assert answer.status_code == 302, text(answer, "[role=alert]")
    log = LogImport.objects.first()
    assert log.state == "imported", log.job.problems
    return log


def upload(site, *lines):
    return site.upload({"log.csv": "\n".join(lines).encode()})


def test_long_format_is_mapped_by_tag_and_remembered(site):
    def day(number):
        return upload(
            site,
            "Time,Tag,Value,Unit",
            *(
                f"2010-06-0{number} 0{hour}:00,{tag}"
                for tag in ("FT1,600,Nm3/h", "AT2,50,%")
                for hour in (1, 2)
            ),
        )

    log = imported(site, day(1), columns__0__device="flare", columns__1__meaning="methane %")
    assert '"FT1" in Nm3/h adds up to 1,200 Nm³, "AT2" in % averages 50.0%' in log.summary
    assert imported(site, day(2), columns__0__device="flare").mapping == log.mapping


def test_tags_that_are_not_told_can_be_stated(site):
    page = upload(site, "Time,Mikä,Arvo,Nro", "2010-06-01 01:00,A,600,1", "2010-06-01 02:00,A,600,2")
    again = send(site, page, tag="Mikä", value="Arvo")
    assert "It has been read anew" in text(again)
    log = imported(site, again, columns__0__meaning="flow Nm3/h", columns__0__device="flare")
    assert list(log.mapping["columns"]) == ["A"]


def test_header_rows_and_time_columns_where_nothing_can_be_proposed(site):
    page = upload(site, "a,b,c,d,e", "V,K,P,T,Virtaus", ",,,,Nm3/h", "2010,6,1,1,600", "2010,6,1,2,300")
    assert "Which columns hold the date" in text(page, ".questions")
    again = send(site, page, header_rows="2-3")
    parts = {f"time__{n}": header for n, header in enumerate("VKPT")}
    log = imported(site, again, interval_minutes="60", columns__4__device="flare", **parts)
    assert log.mapping["header_rows"] == [2, 3]
    assert "adds up to 900 Nm³" in log.summary


def test_a_filter_a_standard_temperature_and_a_word_for_on(site):
    rows = (f"2010-06-01 0{hour}:00,{row}" for hour in (1, 2) for row in ("A,100,0", "B,288.15,-1"))
    page = upload(site, "Time,Line,Flare flow (Sm3/h),Flame", *rows)
    assert "set the row filter" in text(page, ".doubts")
    assert "meters take 15, 20 or 25" in text(send(site, page), "[role=alert]")
    typed = {"rows__0__header": "Line", "rows__0__text": "B", "columns__3__on": "-1"}
    log = imported(site, page, columns__2__standard_temperature_c="15", **typed)
    assert 'adds up to 546 Nm³, "Flame" is on for 2 of 2 hours' in log.summary
    assert not log.doubts


@pytest.mark.parametrize(
    ("typed", "key", "value"),
    [({"events": "on"}, "events", True), ({"interval_seconds": "30"}, "interval_seconds", 30)],
)
def test_events_and_seconds_take_the_place_of_the_proposed_interval(site, typed, key, value):
    log = imported(site, upload(site, "Time,Flame", "2010-06-01 01:00,1", "2010-06-01 01:01,1"), **typed)
    assert log.mapping[key] == value
    assert "interval_minutes" not in log.mapping


def test_the_preview_ends_in_a_sentence_about_the_whole_file_which_the_run_keeps(site):
    rows = (f"2010-06-01 {hour:02}:00,100,50,{'Bad' if hour == 23 else 'Good'}" for hour in range(24))
    page = upload(site, "Time,Flare flow (Nm3/h),CH4 (%),Quality", *rows)
    shown = text(
        site.client.post(html(page).select_one(".preview")["hx-post"], form_values(page, FORM)), "p, li"
    )
    log = imported(site, page)
    assert "adds up to 2,300 Nm³" in log.summary
    assert log.summary in shown
    assert '"Bad" × 1' in shown
    findings = {finding["code"]: finding["message"] for finding in site.calculate().result["findings"]}
    assert findings["table_read"] == log.summary
    assert findings["table_doubt"] == f"log.csv: {log.doubts[0]}"


def test_one_loggers_files_share_their_findings(site):
    for day in (1, 2, 3):
        rows = (f"2010-06-0{day} 0{hour}:00,100,50,Held" for hour in (1, 2))
        imported(site, upload(site, "Time,Flare flow (Nm3/h),CH4 (%),Quality", *rows))
    findings = [
        finding for finding in site.calculate().result["findings"] if finding["code"].startswith("table_")
    ]
    assert sorted(finding["code"] for finding in findings) == ["table_doubt", "table_read"]
    assert any("adds up to 600 Nm³" in finding["message"] for finding in findings)
