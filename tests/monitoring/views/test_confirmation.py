"""From a project with only a forecast to its monitoring results, on one page."""

import io
import math
from datetime import datetime, timedelta

import pytest
from openpyxl import load_workbook

from monitoring.models import LogImport
from tests import farm_builders as farms
from tests.builders import V19, changed, landfill_project
from tests.grid_builders import VMR0016
from tests.log_builders import EARLY_DENSITY
from tests.support.pages import form_values, html, submit, text
from tests.support.sites import Site, workbook_of, zipped

FORM = "#confirmation"
FLARE = "Time,Flow (Nm3/h),CH4 (%),Flare temperature (C),Flame"
ENGINE = "Time,Flow (Nm3/h),CH4 (%),Generated (kW)"
LIMITS = {"device1.temperature_c": "850 to 1200", "device1.flow_nm3_h": "100-1500"}
CONSUMED = "period.electricity_consumed_mwh"


def days(first="2010-06-01", count=2, header=FLARE, cells="600,50,900,1", stamp="%Y-%m-%d %H:%M") -> bytes:
    """Simulated, by the quarter hour."""
    times = (datetime.fromisoformat(first) + timedelta(minutes=15 * n) for n in range(96 * count))
    return "\n".join([header, *(f"{time:{stamp}},{cells}" for time in times)]).encode()


def both(first="2010-06-01") -> dict:
    return {f"flare {first}.csv": days(first), f"engine {first}.csv": days(first, 2, ENGINE, "800,48,1500")}


def forecast(**changes) -> dict:
    plan = {"flare_type": "enclosed", "flared_share": 0.4, "engine_share": 0.6}
    factors = {"electricity_baseline_factor": {"value": 0.5, "source": "Simulated"}}
    document = landfill_project()
    return changed(
        document | {"plan": document["plan"] | plan, "parameters": document.get("parameters", {}) | factors},
        **changes,
    )


@pytest.fixture
def bare(editor):
    return Site(editor, forecast())


def confirm(site, page, typed=None):
    return submit(site.client, page, typed, FORM)


def periods(site) -> list[dict]:
    return [period.data for period in site.project.periods.all()]


def first_days(site, first="2010-06-01"):
    answer = confirm(site, site.upload(both(first)), LIMITS | {f"{CONSUMED}.2010": "3"})
    assert answer.status_code == 302, text(answer, "[role=alert]")
    return answer


def test_two_files_and_three_answers_give_a_result(bare):
    assert first_days(bare).url == bare.page("monitoring")
    assert [device.data["kind"] for device in bare.project.devices.all()] == ["enclosed_flare", "engine"]
    assert periods(bare) == [
        {"start": "2010-06-01", "end": "2010-06-02", "electricity_consumed_mwh": {"2010": 3}}
    ]
    # Each logger's analyser serves its own flow, and the engine's output shows it running.
    assert bare.destroyed_nm3() == pytest.approx(48 * (600 * 0.5 * 0.9 + 800 * 0.48))
    year = bare.calculate().result["monitoring_periods"][0]["years"][0]
    methane_tco2e = 48 * (270 + 384) * EARLY_DENSITY * 21
    assert math.floor(year["baseline_tco2e"]) == math.floor(methane_tco2e + 48 * 1.5 * 0.5)


def test_all_that_is_missing_is_named_at_once_and_nothing_is_stored(bare):
    refused = confirm(bare, bare.upload(both()), {"device2.id": "Jenbacher"})
    faults = {link["href"] for link in html(refused).select("[role=alert] a")}
    assert faults == {"#device1.temperature_c", "#device1.flow_nm3_h", f"#{CONSUMED}"}
    assert not (bare.project.devices.exists() or periods(bare) or LogImport.objects.exclude(job=None))
    confirm(bare, refused, LIMITS | {f"{CONSUMED}.2010": "0"})
    engine = LogImport.objects.get(original__name__startswith="engine")
    assert {column["device"] for _, column in engine.columns} == {"Jenbacher"}


def test_a_flare_of_unknown_type_is_asked_about(editor):
    site = Site(editor, landfill_project())
    refused = confirm(site, site.upload({"log.csv": days()}), {f"{CONSUMED}.2010": "0"})
    assert text(refused, '[id="device1.kind"] .fault')
    assert confirm(site, refused, {"device1.kind": "open_flare"}).status_code == 302


def test_a_device_can_be_left_out_or_added(bare):
    page = confirm(bare, bare.upload(both()), LIMITS | {f"{CONSUMED}.2010": "1", "_another": ""})
    refused = confirm(bare, page, {"device2._on": None, "device3.id": "Flare", "device3.kind": "engine"})
    assert "Another device has this name" in text(refused, "#device3")
    assert "There is no device 'Engine'" in text(refused, "#file1")
    moved = {f"file1.columns.{n}.device": "Device 3" for n in (1, 2, 3)}
    assert confirm(bare, refused, moved | {"device3.id": "CHP"}).status_code == 302
    assert [device.data["id"] for device in bare.project.devices.all()] == ["Flare", "CHP"]


def test_a_later_upload_extends_the_open_period_and_adds_to_its_totals(bare):
    first_days(bare)
    page = bare.upload(both("2010-06-03"))
    assert form_values(page, FORM)["period._choice"] == "extend"
    assert "Needed, even if it is 0" in text(confirm(bare, page), "#period")
    confirm(bare, page, {f"{CONSUMED}.2010": "4"})
    assert periods(bare) == [
        {"start": "2010-06-01", "end": "2010-06-04", "electricity_consumed_mwh": {"2010": 7}}
    ]
    assert bare.destroyed_nm3() == pytest.approx(96 * (270 + 384))


def test_an_extension_into_the_next_year_keeps_the_years_apart(bare):
    first_days(bare, "2010-12-30")
    confirm(bare, bare.upload(both("2011-01-01")), {f"{CONSUMED}.2011": "4"})
    assert periods(bare)[0]["electricity_consumed_mwh"] == {"2010": 3, "2011": 4}
    assert bare.destroyed_nm3() == pytest.approx(96 * (270 + 384))


@pytest.mark.parametrize("why", ["frozen", "a gap", "a column for a total"])
def test_otherwise_it_starts_the_next(bare, why):
    first_days(bare)
    if why == "frozen":
        frozen = {"start": "2010-06-01", "end": "2010-06-02", "submitted_on": "2010-07-01"}
        bare.project.submitted_periods = [frozen | {"vintages": [{"year": 2010, "issuable": 0}]}]
        bare.project.save(update_fields=["submitted_periods"])
    first = "2010-06-10" if why == "a gap" else "2010-06-03"
    files = {"flare.csv": days("2010-06-02", 5)} if why == "frozen" else both(first)
    if why == "a column for a total":
        files = {"site.csv": days(first, 2, "Time,Consumed (kW)", "40")}
    page, typed = bare.upload(files), {} if "site.csv" in files else {f"{CONSUMED}.2010": "4"}
    assert not html(page).select("[value=extend]")
    assert ("It is frozen" in text(page)) == (why == "frozen")
    confirm(
        bare, page, {"file1.columns.1.device": "Flare", f"{CONSUMED}.2010": "4"} if why == "frozen" else typed
    )
    assert [period["start"] for period in periods(bare)] == ["2010-06-01", first]


def test_a_consumption_column_is_not_asked_for_again(bare):
    page = bare.upload({"flare.csv": days(header=f"{FLARE},Blower (kW)", cells="600,50,900,1,50")})
    assert f"{CONSUMED}.2010" not in form_values(page, FORM)
    assert text(confirm(bare, page, LIMITS | {"file1.columns.5.meaning": ""}), f'[id="{CONSUMED}"] .fault')
    confirm(bare, page, LIMITS)
    assert bare.calculate().result["monitoring_periods"][0]["years"][0]["project_tco2e"] > 0
    assert "is missing" not in text(bare.client.get(bare.page("periods")))


def test_power_of_unknown_direction_is_asked_about_and_not_claimed(bare):
    page = bare.upload(
        {"engine.csv": days(header="Time,Flow (Nm3/h),CH4 (%),Power (kW)", cells="800,48,1500")}
    )
    assert "generated, net of the plant's own use, or consumed" in text(page, ".questions")
    assert form_values(page, FORM)["file1.columns.3.meaning"] == ""


def test_an_engine_that_nothing_shows_running_is_asked_for_its_hours(bare):
    for first, hours in (("2010-06-01", "48"), ("2010-06-03", "24")):
        page = bare.upload({f"engine {first}.csv": days(first, 2, "Time,Flow (Nm3/h),CH4 (%)", "800,50")})
        typed = {"device1._on": None, "device2.id": "CHP", f"{CONSUMED}.2010": "0"}
        (field,) = (name for name in form_values(page, FORM) if name.startswith("period.hours_"))
        assert "only 48 hours" in text(confirm(bare, page, typed | {field: "49"}), f'[id="{field}"]')
        assert confirm(bare, page, typed | {field: hours}).status_code == 302
    assert bare.destroyed_nm3() == pytest.approx(72 * 400)


def test_a_question_that_an_answer_raises_is_shown_before_anything_is_stored(bare):
    page = bare.upload({"unit.csv": days(header="Time,Flow (Nm3/h),CH4 (%)", cells="800,50")})
    again = confirm(bare, page, LIMITS | {f"{CONSUMED}.2010": "0", "file1.columns.1.device": "Engine"})
    assert "Hours that Engine ran" in text(again, "#period")
    assert confirm(bare, again).status_code == 302


def test_generation_is_the_only_engines(bare):
    page = bare.upload({"unit.csv": days(header=ENGINE, cells="800,48,1500")})
    assert [form_values(page, FORM)[f"file1.columns.{n}.device"] for n in (1, 3)] == ["", "Engine"]


def test_a_worksheet_is_asked_for_before_anything_else(bare):
    book = load_workbook(io.BytesIO(workbook_of(days())))
    book.copy_worksheet(book.active).title = "Copy"
    book.save(content := io.BytesIO())
    page = bare.upload({"flare.xlsx": content.getvalue()})
    assert text(page, "legend") == "flare.xlsx"
    page = confirm(bare, page, {"file1.sheet": "Copy", "_reread": ""})
    confirm(bare, page, LIMITS | {f"{CONSUMED}.2010": "0"})
    assert LogImport.objects.values_list("rows", "mapping__sheet").get() == (192, "Copy")


def test_the_period_keeps_inside_the_crediting_period(bare):
    start = datetime.fromisoformat(bare.scenario.data["crediting_period"]["start"])
    page = bare.upload({"flare.csv": days(str(start - timedelta(1)))})
    shown = form_values(page, FORM)
    assert shown["period.start"] == shown["period.end"] == str(start.date())
    assert "outside the crediting period" in text(page)
    early = {"period.start": str(start.date() - timedelta(1)), f"{CONSUMED}.{start.year}": "0"}
    assert "leaves the crediting period" in text(confirm(bare, page, LIMITS | early), "#period .fault")
    assert not bare.project.devices.exists()


def test_dates_follow_the_answers_and_are_shown_before_they_are_stored(bare):
    page = bare.upload({"flare.csv": days()})
    answers = LIMITS | {f"{CONSUMED}.2010": "0", "file1.clock": "utc", "site.time_zone": "Asia/Bangkok"}
    moved = confirm(bare, page, answers)
    assert (form_values(moved, FORM)["period.end"], periods(bare)) == ("2010-06-03", [])
    confirm(bare, moved)
    assert bare.destroyed_nm3() == pytest.approx(48 * 270)


def test_the_last_day_of_a_long_file_is_found(bare, monkeypatch):
    monkeypatch.setattr("calculations.readers.logs.survey._BYTES_READ", 20_000)
    page = bare.upload({"flare.csv": days(count=45, stamp="%d/%m/%Y %H:%M")})
    assert (
        form_values(page, FORM).items() >= {"period.start": "2010-06-01", "period.end": "2010-07-15"}.items()
    )


@pytest.mark.parametrize(("country", "zone"), [("Thailand", "Asia/Bangkok"), ("Brazil", ""), ("", "")])
def test_a_country_with_one_time_zone_proposes_it(editor, country, zone):
    site = Site(editor, forecast(place={"country": country}))
    assert form_values(site.upload(both()), FORM)["site.time_zone"] == zone


@pytest.mark.parametrize("mwh", [0, 3])
def test_a_factor_that_the_forecast_did_without_is_asked_for(editor, mwh):
    document = landfill_project(V19) | {"methodology": VMR0016, "programme": "vcs"}
    document["plan"]["flare_type"] = "open"
    site, day = Site(editor, document), document["crediting_period"]["start"]
    answer = confirm(site, site.upload({"log.csv": days(day)}), {f"{CONSUMED}.{day[:4]}": mwh})
    if mwh:
        factor = "factors.electricity_project_factor"
        assert text(answer, "#factors .fault")
        assert text(
            confirm(site, answer, {f"{factor}.value": 500, f"{factor}.source": "A"}), "#factors .fault"
        )
        confirm(site, answer, {f"{factor}.value": "0.5", f"{factor}.source": "Simulated"})
    assert site.calculate().reductions > 0
    site.scenario.refresh_from_db()
    assert ("electricity_project_factor" in site.scenario.data.get("parameters", {})) == bool(mwh)


def test_the_plans_fuel_is_asked_for(editor):
    document = forecast()
    document["plan"]["fuels"] = [{"fuel": "diesel", "tonnes": 10}]
    site = Site(editor, document)
    refused = confirm(site, site.upload(both()), LIMITS | {f"{CONSUMED}.2010": "0"})
    assert "Diesel burnt" in text(refused, "[role=alert]")
    confirm(site, refused, {"period.fuels.0.tonnes.2010": "0.2"})
    confirm(
        site, site.upload(both("2010-06-03")), {f"{CONSUMED}.2010": "0", "period.fuels.0.tonnes.2010": "0.1"}
    )
    assert periods(site)[0]["fuels"] == [{"fuel": "diesel", "tonnes": {"2010": 0.3}}]


def test_withdrawing_one_file_keeps_what_was_typed_for_the_others(bare):
    page = bare.upload(both() | {"a letter.csv": b"Dear all"})
    letter = LogImport.objects.get(original__name="a letter.csv")
    typed = LIMITS | {"file3.clock": "standard"}
    page = confirm(bare, page, typed | {"_withdraw": str(letter.pk)})
    assert form_values(page, FORM).items() >= typed.items()
    assert text(page, "legend") == "engine 2010-06-01.csv flare 2010-06-01.csv Devices Period"


def test_folders_tell_the_loggers_of_a_zip_apart(bare):
    members = {"logs/flare/06.csv": days(), "logs/engine/06.csv": days(header=ENGINE, cells="800,48,1500")}
    page = bare.upload({"june.zip": zipped(members)})
    assert text(page, "legend").startswith("engine 06.csv flare 06.csv")


def test_each_farm_gets_its_own_devices_and_is_asked_for_its_herds(editor):
    document = farms.farm_project(farms.V21)
    document["farms"] = [document["farms"][0] | {"name": name} for name in ("North", "South")]
    document["plan"]["flare_type"] = "open"
    site = Site(editor, document)
    page = site.upload(
        {
            f"{farm} flare.csv": days("2022-06-01", n, cells="5,60,900,1")
            for farm, n in (("North", 2), ("South", 3))
        }
    )
    counts = {name: "900" for name in form_values(page, FORM) if name.startswith("period.herd_")}
    answer = confirm(site, page, counts | {f"{CONSUMED}.2022": "0"})
    assert answer.status_code == 302, text(answer, "[role=alert]")
    devices = {device.data["id"]: device.data["farm"] for device in site.project.devices.all()}
    assert devices.items() >= {"North flare": "North", "South flare": "South"}.items()
    assert {herd["farm"] for herd in periods(site)[0]["herds"]} == {"North", "South"}
    assert site.calculate().reductions > 0
