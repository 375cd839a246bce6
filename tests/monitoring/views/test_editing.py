import pytest

from core.models import Change
from tests.builders import ACM0001_VERSIONS, landfill_project
from tests.log_builders import BOILER, EARLY_DENSITY, ENGINE, FLARE, GOOD_FLARE, log
from tests.support.pages import count_queries, form_values, html, page_of, submit, text
from tests.support.sites import Site, rows

JUNE = {"start": "2010-06-01", "end": "2010-06-30"}
METER = {"id": "FT-1", "quantity": "flow", "device": "flare", "accuracy": 0.01}
FULL_PERIOD = JUNE | {
    "electricity_generated_mwh": {"2010": 300},
    "electricity_consumed_mwh": {"2010": 12.5},
    "fuels": [{"fuel": "diesel", "tonnes": {"2010": 2}}],
    "heat_readings": [
        JUNE
        | {
            "medium": "steam",
            "mass_t": 9,
            "temperature_c": 200,
            "pressure_kpa": 800,
            "inlet_temperature_c": 60,
        }
    ],
    "totals": [JUNE | {"device": "flare", "gas_nm3": 9000, "efficiency": 0.9, "source": "Invented"}],
    "operating_hours": [JUNE | {"device": "engine", "hours": 700}],
    "methane_samples": [{"date": "2010-06-03", "methane": 0.48, "device": "flare", "basis": "wet"}],
    "exclusions": [{"start": "2010-06-02T08:00:00", "end": "2010-06-02T09:30:00", "reason": "Meter off"}],
    "substitution": True,
    "forecast_explanation": "Two wells\nflooded",
}


def faults(response) -> str:
    assert response.status_code == 200
    return text(response, "[role=alert]")


def add(site, kind, typed):
    return submit(site.client, site.page(f"new-{kind}"), typed)


def test_a_flare_needs_its_limits_and_keeps_its_tests(site):
    typed = {"id": "Flare <2>", "kind": "enclosed_flare"}
    assert "needs the maker's limits" in faults(add(site, "device", typed))
    typed |= {
        "temperature_c.0": "800",
        "temperature_c.1": "1100",
        "flow_nm3_h.0": "50",
        "flow_nm3_h.1": "900",
    }
    add(site, "device", typed | rows("tests", {"date": "2010-02-01", "efficiency": "99%"}))
    assert site.project.devices.last().data["tests"] == [{"date": "2010-02-01", "efficiency": 0.99}]
    listed = text(site.client.get(site.page("equipment")), "th, td")
    assert "Flare <2> Enclosed flare 800 to 1,100 °C, 50 to 900 Nm³/h" in listed


def test_two_devices_cannot_share_a_name(site):
    assert "Name: engine is listed twice" in faults(add(site, "device", {"id": "engine", "kind": "boiler"}))


def test_a_shared_meter_names_its_devices(site):
    typed = {"id": "both", "kind": "shared_meter", "serves.flare": "on"}
    assert "two or more" in faults(add(site, "device", typed))
    add(site, "device", typed | {"serves.engine": "on"})
    assert site.project.devices.last().data["serves"] == ["flare", "engine"]


def test_an_error_of_twenty_percent_must_be_confirmed(site):
    asked = add(site, "instrument", METER | {"accuracy": "0.2"})
    assert "That is 20%. For 0.2%, give 0.002; or confirm" in faults(asked)
    assert not site.project.instruments.exists()
    submit(site.client, asked, {"large_error_confirmed": "on"})
    add(site, "instrument", METER | {"id": "FT-2", "accuracy": "0.2%"})
    assert [instrument.data["accuracy"] for instrument in site.project.instruments.all()] == [0.2, 0.002]


def test_an_instrument_picks_its_device_and_shows_when_it_is_due(site):
    options = html(site.client.get(site.page("new-instrument"))).select("select[name=device] option")
    assert [option.text for option in options] == ["All", "flare", "engine"]
    add(site, "instrument", METER | rows("calibrations", {"date": "2009-11-21", "due": "2010-11-21"}))
    assert "FT-1 Flow flare 1.00% 2010-11-21 past" in text(site.client.get(site.page("equipment")), "th, td")


@pytest.mark.parametrize(
    ("use", "said"),
    [
        (lambda site: add(site, "instrument", METER), "See Instruments 1, Device"),
        (lambda site: site.import_log(log(GOOD_FLARE)), "The log log.csv has readings of 'flare'"),
        (
            lambda site: site.edit(
                "period", site.project.periods.get(), rows("totals", *FULL_PERIOD["totals"])
            ),
            "See Monitoring periods 1, Totals in place of logs 1",
        ),
    ],
)
def test_a_device_in_use_is_not_deleted(site, use, said):
    use(site)
    flare = site.project.devices.first()
    assert said in text(site.client.post(site.page("device", flare.pk), {"_delete": ""}, follow=True))
    assert site.project.devices.first().data == flare.data


def test_an_unused_device_is_renamed_and_deleted(site):
    engine = site.project.devices.last()
    site.edit("device", engine, {"id": "CHP"})
    assert site.project.devices.last().data["id"] == "CHP"
    site.edit("device", engine, {"_delete": ""})
    assert site.project.devices.count() == 1


@pytest.mark.parametrize(
    ("start", "end", "said"),
    [
        ("2010-06-30", "2010-07-31", "overlaps the period 2010-06-01 to 2010-06-30"),
        ("2010-05-01", "2010-06-01", "overlaps the period 2010-05-01 to 2010-06-01"),
        ("2007-12-31", "2008-01-31", "First day: 2007-12-31 to 2008-01-31 leaves the crediting period"),
        ("2014-12-01", "2015-01-01", "Last day: 2014-12-01 to 2015-01-01 leaves the crediting period"),
        ("2011-02-01", "2011-01-31", "Last day: Lies before the start"),
    ],
)
def test_periods_stay_apart_and_inside_the_crediting_period(site, start, end, said):
    assert said in faults(add(site, "period", {"start": start, "end": end}))
    assert site.project.periods.count() == 1


def test_the_crediting_period_cannot_shrink_past_a_period(site):
    refused = submit(
        site.client, page_of("step", site.scenario, "site"), {"crediting_period.end": "2010-06-29"}
    )
    assert "2010-06-01 to 2010-06-30 leaves the crediting period" in faults(refused)


def test_a_new_period_asks_for_its_dates_and_then_for_each_year(site):
    created = add(site, "period", {"start": "2010-07-01", "end": "2011-06-30"})
    assert {"electricity_consumed_mwh.2010", "electricity_consumed_mwh.2011"} <= set(
        form_values(site.client.get(created.url))
    )
    assert "electricity consumed is missing" in text(site.client.get(site.page("periods")))


def test_a_period_moved_to_another_year_asks_for_that_year(site):
    moved = site.edit("period", site.project.periods.get(), {"start": "2011-06-01", "end": "2011-06-30"})
    assert "2010: This year is not in the period" in faults(moved)
    assert form_values(moved)["electricity_consumed_mwh.2011"] == ""


def test_every_record_of_a_period_can_be_typed(site):
    lists = ("heat_readings", "totals", "operating_hours", "methane_samples", "exclusions")
    typed = {name: value for key in lists for name, value in rows(key, *FULL_PERIOD[key]).items()}
    typed |= rows("fuels", {"fuel": "diesel", "tonnes.2010": "2"}) | {
        "electricity_generated_mwh.2010": "300",
        "electricity_consumed_mwh.2010": "12,5",
        "substitution": "on",
        "forecast_explanation": "Two wells\r\nflooded",
    }
    site.edit("period", site.project.periods.get(), typed)
    assert site.project.periods.get().data == FULL_PERIOD


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_saving_a_record_untouched_changes_nothing(editor, methodology):
    flare = FLARE | {"efficiency": "tested", "tests": [{"date": "2010-01-05", "efficiency": 0.98}]}
    shared = {"id": "both", "kind": "shared_meter", "serves": ["engine", "boiler"]}
    meter = METER | {"calibrations": [{"date": "2009-01-01", "due": "2010-01-01", "error_found": -0.02}]}
    records = {"devices": [flare, ENGINE, BOILER, shared], "instruments": [meter]}
    site = Site(editor, landfill_project(methodology, monitoring_periods=[FULL_PERIOD], **records))
    changes = Change.objects.count()
    for kind in ("device", "instrument", "period"):
        for record in getattr(site.project, f"{kind}s").all():
            assert site.edit(kind, record).status_code == 302
    assert Change.objects.count() == changes


def test_monthly_totals_follow_each_other_and_stand_in_for_logs(site):
    page = site.client.get(add(site, "period", {"start": "2011-12-15", "end": "2012-03-10"}).url)
    page = submit(site.client, page, {"_add": "totals"})
    for _ in range(3):
        page = submit(site.client, page, {"totals.0.device": "flare", "_add": "totals"})
    typed = {f"totals.{n}.methane_t": "10" for n in range(4)}
    submit(
        site.client,
        page,
        typed | {"electricity_consumed_mwh.2011": "0", "electricity_consumed_mwh.2012": "0"},
    )
    assert [(total["start"], total["end"]) for total in site.project.periods.last().data["totals"]] == [
        ("2011-12-15", "2011-12-31"),
        ("2012-01-01", "2012-01-31"),
        ("2012-02-01", "2012-02-29"),
        ("2012-03-01", "2012-03-10"),
    ]
    site.project.periods.first().delete()
    assert site.destroyed_nm3() == pytest.approx(40 / EARLY_DENSITY)
    assert text(site.client.get(site.page("monitoring")), "#total") == f"{40 * 21}"


def test_a_fault_in_a_table_is_shown_in_its_cell(site):
    samples = rows(
        "methane_samples", {"date": "2010-06-02", "methane": "50%"}, {"date": "2010-07-02", "methane": "0.5"}
    )
    refused = site.edit("period", site.project.periods.get(), samples)
    assert "Lies outside this period" in text(refused, 'td[id="methane_samples.1.date"]')
    assert form_values(refused)["methane_samples.0.methane"] == "50%"


def test_lists_take_as_many_queries_for_many_records_as_for_one(site):
    def grow(n):
        add(site, "device", {"id": f"boiler {n}", "kind": "boiler"})
        add(site, "instrument", METER | {"id": f"FT-{n}"})
        add(site, "period", {"start": f"2011-0{n}-01", "end": f"2011-0{n}-28"})
        site.import_log(log(GOOD_FLARE, f"2010-06-0{n}"))
        pages = [count_queries(site.client, site.page(name)) for name in ("equipment", "periods", "logs")]
        lists = ("devices", "instruments", "periods", "logs")
        return pages + [count_queries(site.api, site.endpoint(name)) for name in lists]

    first, *later = map(grow, range(1, 5))
    assert later == [first] * 3
