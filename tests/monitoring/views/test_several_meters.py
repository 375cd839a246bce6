"""Uploads in which more than one column could be the same meter."""

import pytest

from monitoring.models import LogImport
from projects.selectors.projects import calculation_of
from tests.monitoring.views.test_confirmation import (
    CONSUMED,
    ENGINE,
    FLARE,
    FORM,
    LIMITS,
    confirm,
    days,
    forecast,
    periods,
)
from tests.support.pages import form_values, text
from tests.support.sites import Site

NONE_DRAWN = LIMITS | {f"{CONSUMED}.2010": "0"}


@pytest.fixture
def site(editor):
    return Site(editor, forecast())


def mwh(site, direction):
    return calculation_of(site.calculate()).trace.figures[f"period_1.2010.electricity_{direction}_mwh"].value


@pytest.mark.parametrize(
    "files",
    [
        {"engine.csv": days(header=f"{ENGINE},Export (kW)", cells="800,48,1500,1400")},
        {
            "engine.csv": days(header=ENGINE, cells="800,48,1500"),
            "meter.csv": days(header="Time,Export (kW)", cells="1400"),
        },
    ],
)
def test_what_the_site_exports_bounds_what_its_engine_shows(site, files):
    confirm(site, site.upload(files), NONE_DRAWN)
    assert mwh(site, "generated") == pytest.approx(48 * 1.4)
    assert site.destroyed_nm3() == pytest.approx(48 * 800 * 0.48)


@pytest.mark.parametrize(
    "headers",
    [
        ["Generator (kW)", "Generator net (kW)"],
        ["Engine fuel input (kW)", "Generator max (kW)", "Boiler output (kW)", "Diesel genset (kW)"],
        ["Solar output (kW)"],
    ],
)
def test_power_that_may_not_be_the_net_output_is_asked_about(site, headers):
    header, cells = ",".join(["Time,Flow (Nm3/h)", *headers]), "800" + ",1500" * len(headers)
    page = site.upload({"engine.csv": days(header=header, cells=cells)})
    for n, name in enumerate(headers, 2):
        assert form_values(page, FORM)[f"file1.columns.{n}.meaning"] == ""
        assert name in text(page, ".questions")


def test_two_engines_files_are_not_both_the_one_engines(site):
    files = {f"engine {n}.csv": days(header=ENGINE, cells=f"{400 * n},50,{700 * n}") for n in (1, 2)}
    refused = confirm(site, site.upload(files), NONE_DRAWN)
    assert "engine 1.csv holds this for the same device and days" in text(refused, "#file2")
    assert not periods(site)
    page = confirm(site, refused, {"_another": ""})
    moved = {f"file2.columns.{n}.device": "Device 3" for n in (1, 3)}
    assert confirm(site, page, moved | {"device3.kind": "engine"}).status_code == 302
    assert mwh(site, "generated") == pytest.approx(48 * 2.1)
    assert site.destroyed_nm3() == pytest.approx(48 * 600)


def test_a_meter_in_a_file_of_its_own_adds_to_a_loggers_consumption(site):
    files = {
        "flare.csv": days(header=f"{FLARE},Blower (kW)", cells="600,50,900,1,50"),
        "meter.csv": days(header="Time,Import (kW)", cells="70"),
    }
    confirm(site, site.upload(files), LIMITS)
    assert mwh(site, "consumed") == pytest.approx(48 * 0.12)


def test_two_columns_of_one_meaning_are_refused_before_anything_is_stored(site):
    log = days(header=f"{FLARE},Blower (kW),Auxiliary (kW)", cells="600,50,900,1,50,20")
    refused = confirm(site, site.upload({"flare.csv": log}), LIMITS)
    assert "Give each its own device" in text(refused, "#file1")
    assert not periods(site)
    confirm(site, refused, {"file1.columns.5.device": "Flare"})
    assert mwh(site, "consumed") == pytest.approx(48 * 0.07)


def test_amounts_for_days_that_another_tab_has_taken_are_not_dropped_unseen(site):
    page = site.upload({"flare.csv": days()})
    site.project.periods.create(
        data={"start": "2010-06-01", "end": "2010-06-02"}, start="2010-06-01", end="2010-06-02"
    )
    refused = confirm(site, page, LIMITS | {f"{CONSUMED}.2010": "9.5"})
    assert "(9.5)" in text(refused, "[role=alert]")
    assert confirm(site, refused).status_code == 302
    assert LogImport.objects.get().state == "imported"


def test_each_flares_file_may_leave_its_flame_to_its_flow(site):
    files = {"north.csv": days(), "south.csv": days(cells="300,40,900,1")}
    page = confirm(site, site.upload(files), {"_another": ""})
    typed = {f"file{n}.columns.{column}.device": "" for n in (1, 2) for column in (3, 4)}
    typed |= {"file1.columns.1.device": "Flare", "file2.columns.1.device": "Device 3"}
    assert confirm(site, page, NONE_DRAWN | typed | {"device3.kind": "open_flare"}).status_code == 302
    assert site.destroyed_nm3() == pytest.approx(48 * (300 * 0.9 + 120 * 0.5))


def test_a_blower_stays_one_meter_when_a_second_logger_joins(site):
    blower = {"header": f"{FLARE},Blower (kW)", "cells": "600,50,900,1,50"}
    confirm(site, site.upload({"flare 1.csv": days(**blower)}), LIMITS)
    engine = days("2010-06-03", 2, f"{ENGINE},Auxiliary (kW)", "800,48,1500,30")
    confirm(site, site.upload({"flare 3.csv": days("2010-06-03", **blower), "engine.csv": engine}))
    # The engine's first two days are a gap, at its highest reading.
    assert mwh(site, "consumed") == pytest.approx(96 * (0.05 + 0.03))
