import hashlib

import pytest

from monitoring.models import LogImport
from tests.log_builders import GOOD_FLARE, log
from tests.support.pages import form_values, html, page_of, submit, text
from tests.support.sites import workbook_of, zipped

HEADER = "Time,CH4 (%),Flare flow (Nm3/h),Flare temperature (C)"
HOUR_NM3 = 600 * 0.5 * 0.9
"""What an hour of `hour()` destroys."""


def hour(day="2010-06-01", header=HEADER, cells="50,600,900") -> bytes:
    return "\n".join([header, *(f"{day} 10:{minute:02},{cells}" for minute in range(60)), ""]).encode()


FORM = "#confirmation"


def named(typed=None, file="file1") -> dict:
    return {f"{file}.{key}": value for key, value in ({"stamp": "start"} | (typed or {})).items()}


def values(page, file="file1") -> dict:
    return {key.removeprefix(f"{file}."): value for key, value in form_values(page, FORM).items()}


def start(site, page, typed=None, more=None):
    """Confirm, with no new period. Returns the newest log's page, or the form again."""
    response = submit(site.client, page, named(typed) | {"period._choice": "none"} | (more or {}), FORM)
    if response.status_code != 302:
        return response
    return site.client.get(site.page("log", LogImport.objects.first().pk), follow=True)


def preview(site, page, typed=None) -> str:
    sent = form_values(page, FORM) | named(typed)
    return text(site.client.post(html(page).select_one(".preview")["hx-post"], sent), "th, td, li, p")


def questions(page) -> dict[str, str]:
    return {link["href"].replace("file1.", ""): link.text for link in html(page).select(".questions a")}


@pytest.mark.parametrize(
    ("files", "hours"),
    [
        ({"log.csv": hour()}, 1),
        ({"log.tsv": hour().replace(b",", b"\t")}, 1),
        ({"log.xlsx": workbook_of(hour())}, 1),
        ({"days.zip": zipped({"1.csv": hour(), "2.csv": hour("2010-06-02")})}, 2),
        ({"1.csv": hour(), "2.csv": hour("2010-06-02"), "3.xlsx": workbook_of(hour("2010-06-03"))}, 3),
    ],
    ids=["csv", "tsv", "xlsx", "zip", "several"],
)
def test_the_proposed_mapping_imports_each_kind_of_upload(site, files, hours):
    page = site.upload(files)
    assert list(questions(page)) == ["#stamp"]
    assert f"{60 * hours} readings" in text(start(site, page))
    assert site.destroyed_nm3() == pytest.approx(hours * HOUR_NM3)


def test_the_original_is_kept_with_its_hash(site):
    page = start(site, site.upload({"log.csv": hour()}))
    assert hashlib.sha256(hour()).hexdigest() in text(page)
    assert site.client.get(site.page("original-log", LogImport.objects.get().pk)).getvalue() == hour()


def test_the_preview_shows_converted_values_and_what_is_left_out(site):
    page = site.upload({"log.csv": hour(header=f"{HEADER},Battery", cells="n/a,600,1652,12")})
    shown = preview(
        site, page, {"columns.1.meaning": "methane %", "columns.3.meaning": "flare_temperature degF"}
    )
    assert "1 Jun 2010, 10:00 missing 600.0 900.0" in shown
    assert "Not used: Battery" in shown
    assert "1 Jun 2010, 09:59" in preview(site, page, {"stamp": "end"})
    assert LogImport.objects.get().mapping is None


def test_a_column_without_a_unit_must_be_answered(site):
    page = site.upload({"log.csv": hour(header=HEADER.replace(" (Nm3/h)", ""))})
    assert "unit" in questions(page)["#columns.2.meaning"]
    assert text(page, '[id="file1.columns.2.meaning"] option[selected]') == "Flow: choose the unit"
    refused = start(site, page)
    assert "flow takes one of" in text(refused, 'tr[id="file1.columns.2"] .fault')
    assert "60 readings" in text(start(site, refused, {"columns.2.meaning": "flow Nm3/h"}))


def test_day_and_month_are_asked_about(site):
    page = site.upload({"log.csv": hour("06/02/2010")})
    assert "#date_order" in questions(page)
    failed = start(site, page)
    assert "Date order" in text(failed, "[role=alert]")
    assert "2010-06-02 to 2010-06-02" in text(start(site, failed, {"date_order": "mdy"}))


def test_the_mapping_is_remembered_for_the_logger(site):
    header = "Time,A1,A2,A3"
    meanings = {
        "columns.1.meaning": "methane %",
        "columns.2.meaning": "flow Nm3/h",
        "columns.2.device": "flare",
    }
    meanings |= {"columns.3.meaning": "flare_temperature degC", "columns.3.device": "flare"}
    start(site, site.upload({"1.csv": hour(header=header)}), meanings)
    page = site.upload({"2.csv": hour("2010-06-02", header)})
    assert "remembered for this logger." in text(page, ".notice.success")
    submit(site.client, page, selector=FORM)
    assert site.destroyed_nm3() == pytest.approx(2 * HOUR_NM3)

    renamed = site.upload({"3.csv": hour("2010-06-03", "Time,A1,A2,B3")})
    assert '"A3", which this one lacks' in questions(renamed)["#columns"]
    assert values(renamed)["columns.2.device"] == "flare"


def test_a_remembered_device_that_is_gone_does_not_become_all_devices(site):
    page = start(site, site.upload({"1.csv": hour()}), {"columns.1.device": "engine"})
    submit(site.client, page, selector="main header form")
    site.project.devices.last().delete()
    refused = start(site, site.upload({"1.csv": hour()}))
    assert "There is no device 'engine'" in text(refused, 'tr[id="file1.columns.1"] .fault')


def test_a_renamed_column_imports_nothing_and_keeps_what_was_typed(site):
    page = site.upload(
        {"1.csv": hour(), "2.csv": hour("2010-06-02", HEADER.replace("Flare flow (Nm3/h)", "FT-7"))}
    )
    failed = start(site, page, {"stamp": "end", "ambient_pressure_kpa": "99"})
    assert "2.csv" in text(failed, "[role=alert]")
    assert "Flare flow (Nm3/h)" in text(failed, "[role=alert]")
    assert values(failed).items() >= {"stamp": "end", "ambient_pressure_kpa": "99"}.items()
    assert site.destroyed_nm3() == 0
    assert "1 uploaded log is not imported yet" in text(site.client.get(site.page("monitoring")))
    start(site, failed, {"columns.4.meaning": "flow Nm3/h", "columns.4.device": "flare"})
    assert site.destroyed_nm3() == pytest.approx(2 * HOUR_NM3)


def test_an_import_shows_its_progress_and_counts_only_when_done(site, broker):
    page = site.upload({"log.csv": hour()})
    broker.paused = True
    assert html(start(site, page)).select("progress")
    assert LogImport.objects.get().state == "pending"
    broker.deliver()
    assert LogImport.objects.get().state == "imported"


def test_a_file_withdrawn_while_it_waits_is_not_imported(site, broker):
    page = site.upload({"log.csv": hour()})
    broker.paused = True
    submit(site.client, start(site, page), selector="main header form")
    broker.deliver()
    assert LogImport.objects.values_list("state", "rows").get() == ("withdrawn", None)


@pytest.mark.parametrize("content", [b"", b"Dear all,\nthe log follows.", b"PK\x03\x04 cut short"])
def test_a_file_that_is_no_log_is_refused_by_name(site, content):
    assert "letter.csv" in text(site.upload({"letter.csv": content}), "[role=alert]")


@pytest.mark.parametrize(
    "files", [{"1.csv": hour()}, {"1.csv": hour(), "2.csv": hour("2010-06-02")}], ids=len
)
def test_the_same_upload_twice_counts_once(site, files):
    start(site, site.upload(files))
    assert "already imported, and counts once" in text(site.upload(dict(reversed(files.items()))))
    assert LogImport.objects.count() == 1
    assert site.destroyed_nm3() == pytest.approx(len(files) * HOUR_NM3)


def test_withdrawing_changes_the_next_run_and_no_earlier_one(site):
    page = start(site, site.upload({"log.csv": hour()}))
    earlier = site.calculate()
    result = earlier.result
    submit(site.client, page, selector="main header form")
    earlier.refresh_from_db()
    assert (earlier.result, earlier.out_of_date) == (result, True)
    assert site.destroyed_nm3() == 0
    minutes = site.client.get(page_of("explore", earlier), {"device": "flare", "at": "2010-06-01 10:00"})
    assert "Readings by the minute" in text(minutes)
    start(site, site.upload({"log.csv": hour()}))
    assert site.destroyed_nm3() == pytest.approx(HOUR_NM3)


def test_overlaps_that_agree_count_once_and_others_are_shown(site):
    start(site, site.upload({"a.csv": hour()}))
    assert "disagreed" not in text(start(site, site.upload({"b.csv": hour(cells="50.0,600,900")})))
    assert site.destroyed_nm3() == pytest.approx(HOUR_NM3)
    page = start(site, site.upload({"c.csv": hour(cells="50,700,900")}))
    for part in ("Overlaps that disagreed", "60 2010-06-01 10:00", ": 600", "c.csv: 700"):
        assert part in text(page, "h2, td")
    assert site.destroyed_nm3() == 0
    submit(site.client, page, selector="main header form")
    assert site.destroyed_nm3() == pytest.approx(HOUR_NM3)


def test_a_log_outside_every_period_says_so(site):
    assert "No monitoring period covers" in text(start(site, site.upload({"log.csv": hour("2010-07-01")})))


def set_zone(site, zone):
    assert submit(site.client, page_of("step", site.scenario, "site"), {"time_zone": zone}).status_code == 302


def test_a_new_time_zone_leaves_the_sites_clock_times_where_they_were(site):
    site.import_log(log(GOOD_FLARE, "2010-06-01 00:00"))
    set_zone(site, "America/Lima")
    assert site.destroyed_nm3() == pytest.approx(HOUR_NM3)


def test_a_new_time_zone_moves_a_utc_log_into_the_period(site):
    set_zone(site, "UTC")
    evening = log(GOOD_FLARE, "2010-05-31 20:00")
    evening.mapping["clock"] = "utc"
    site.import_log(evening)
    assert site.destroyed_nm3() == 0
    set_zone(site, "Asia/Bangkok")
    assert site.destroyed_nm3() == pytest.approx(HOUR_NM3)


def test_a_totaliser_carries_on_from_one_import_to_the_next(site):
    counter = {"flare.flow": {"unit": "Nm3", "totaliser": True}}
    for first, counts in (("2010-06-30 23:00", range(60)), ("2010-07-01 00:00", range(60, 120))):
        site.import_log(
            log(GOOD_FLARE | {"flare.flow": [5000 + 10 * n for n in counts]}, first, columns=counter)
        )
    # June's last minute ends at July's first count.
    assert site.destroyed_nm3() == pytest.approx(HOUR_NM3)


def test_quantities_and_units_are_shown_as_people_write_them(site):
    page = site.upload({"log.csv": hour()})
    assert text(page, "[name$='.meaning'] [selected]") == "Methane, % Flow, Nm³/h Flare temperature, °C"
    assert "Flare temperature °C" in text(start(site, page), "td")


def test_a_log_can_be_read_again_in_another_encoding(site):
    content = hour(header=f"{HEADER},Бензин", cells="50,600,900,1").decode().encode("cp1251")
    page = site.upload({"log.csv": content})
    assert not values(page).get("encoding")
    page = submit(site.client, page, {"file1.encoding": "cp1251", "_reread": ""}, FORM)
    assert "Бензин" in text(page, ".mapping th")
    assert values(page)["encoding"] == "cp1251"
    assert "60 readings" in text(start(site, page))


PLAIN = "Time,CH4 (%),Flow (Nm3/h),Temperature (C)"


@pytest.mark.parametrize(
    ("name", "day", "header", "is_asked"),
    [
        ("engine June.csv", "2010-06-02", PLAIN, True),
        ("engine June.csv", "2010-06-02", PLAIN.replace("Temperature (C)", "Load"), True),
        ("unit June (1).csv", "2010-06-01", PLAIN, True),
        ("unit July.csv", "2010-07-01", PLAIN, False),
    ],
    ids=["another name", "another column", "the same time", "the next file"],
)
def test_a_device_is_remembered_only_for_the_same_logger(site, name, day, header, is_asked):
    start(site, site.upload({"unit June.csv": hour(header=PLAIN)}), {"columns.2.device": "flare"})
    page = site.upload({name: hour(day, header, "50,300,900")})
    assert ("#columns.2.device" in questions(page)) == is_asked
    assert values(page)["columns.2.device"] == ("" if is_asked else "flare")
    assert bool(text(start(site, page), 'tr[id="file1.columns.2"] .fault')) == is_asked


@pytest.mark.parametrize("names", [("a flare", "b engine"), ("logger 1", "logger 2")])
@pytest.mark.parametrize("header", [PLAIN, "Time,CH4 (%),Engine flow (Nm3/h),Load"])
@pytest.mark.parametrize("is_zipped", [False, True])
def test_two_loggers_dropped_together_get_a_mapping_each(site, names, header, is_zipped):
    files = {f"{names[0]} {day}.csv": hour(f"2010-06-{day}", PLAIN) for day in ("01", "02")}
    files[f"{names[1]} 01.csv"] = hour(header=header, cells="50,300,70")
    page = site.upload({"all.zip": zipped(files)} if is_zipped else files)
    assert values(page, "file2")["columns.2.device"] != "flare"
    second = named({"columns.2.device": "engine", "columns.3.meaning": ""}, "file2")
    start(site, page, {"columns.2.device": "flare"}, second)
    assert sorted(LogImport.objects.values_list("rows", flat=True)) == [60, 120]


@pytest.mark.parametrize(
    ("files", "typed"),
    [
        (
            {
                "two.zip": zipped(
                    {"1.csv": hour(), "2.csv": hour("2010-06-02", HEADER.replace("Flare flow (Nm3/h)", "X"))}
                )
            },
            {},
        ),
        ({"log.csv": hour("06/02/2010")}, {}),
        ({"log.csv": hour()}, {"clock": "utc"}),
    ],
    ids=["a column lost in a ZIP", "date order", "time zone"],
)
def test_a_refusal_names_no_key_of_the_project_file(site, files, typed):
    refusal = text(start(site, site.upload(files), typed), "[role=alert]")
    assert refusal
    assert "_" not in refusal
