"""Whole results. Bergama's are published; the rest are worked out from the methodologies' rules."""

import pytest

from tests.builders import V06, V07, V09, V19, findings, stated
from tests.log_builders import (
    ENGINE,
    FLARE,
    GOOD_ENGINE,
    OPEN_FLARE,
    TOTAL_METER,
    first_year,
    log,
    monitored,
    period,
    spells,
)

DAY_2022 = "2022-06-01"
V19_IN_2022 = {
    "methodology": V19,
    "programme": "vcs",
    "crediting_period": {"start": "2021-01-01", "end": "2027-12-31"},
}
ONE_IDLE_MINUTE = GOOD_ENGINE | {"engine.running": spells((59, 1), (1, 0), (60, 1))}
# Six hours: sound; 21, 20 and 19 cold minutes; one minute of too much gas; no temperature.
TROUBLED_FLARE = {
    "methane": 50,
    "flare.flow": spells((240, 1000), (1, 1600), (119, 1000)),
    "flare.flare_temperature": spells(
        (60, 900), (21, 450), (39, 900), (20, 450), (40, 900), (19, 450), (101, 900), (60, None)
    ),
    "flare.flame": 1,
}


def check(year, sent_t, destroyed_t, reductions_tco2e, reported):
    figures = (year.methane_sent_t, year.methane_destroyed_t, year.baseline_tco2e, year.reductions_tco2e)
    assert figures == pytest.approx((sent_t, destroyed_t, reductions_tco2e, reductions_tco2e), rel=1e-8)
    assert year.reported.model_dump() == {
        "baseline": reported,
        "project": 0,
        "leakage": 0,
        "reductions": reported,
    }
    assert year.days == 1


def test_bergama_as_published():
    # Bergama, VCS joint project description and monitoring report, version 13 (2025), pp. 162 to 176.
    def by_year(*values):
        return dict(zip(("2020", "2021", "2022", "2023"), values, strict=True))

    methane_t = by_year(235.53, 1580.75, 3316.28, 229.997)
    start, end, losses = "2020-10-31", "2023-01-31", stated(by_year(0.099703, 0.0963, 0.091018, 0.092181))
    totals = [
        {
            "device": "engine",
            "start": max(f"{year}-01-01", start),
            "end": min(f"{year}-12-31", end),
            "methane_t": t,
        }
        for year, t in methane_t.items()
    ]
    records = period(
        start=start,
        end=end,
        totals=totals,
        electricity_generated_mwh=by_year(1739.805, 21201.337, 40625.781, 4142.851),
        electricity_consumed_mwh=by_year(2.9, 5.813, 2.445, 0),
    )
    parameters = {"gwp": stated(28), "grid_losses_baseline": losses, "grid_losses_project": losses}
    parameters |= dict.fromkeys(("electricity_baseline_factor", "electricity_project_factor"), stated(0.541))
    calculation = monitored(
        [ENGINE],
        records,
        methodology=V19,
        programme="vcs",
        landfill=None,
        parameters=parameters,
        crediting_period={"start": start, "end": "2027-10-30"},
    )
    years = calculation.result.monitoring_periods[0].years
    assert [year.baseline_methane_tco2e for year in years] == pytest.approx([5935, 39834, 83570, 5795], abs=1)
    assert [year.baseline_energy_tco2e for year in years] == pytest.approx([1035, 12574, 23978, 2447], abs=1)
    assert [year.project_tco2e for year in years] == pytest.approx([2, 4, 2, 0], abs=1)
    assert not findings(calculation, "data_gap")


def test_v06_open_flare():
    readings = {
        "methane": spells((60, 60), (120, 40)),
        "flare.flow": spells((60, 100), (120, 900)),
        "flare.flame": spells((40, 1), (20, 0), (39, 1), (21, 0), (60, 1)),
    }
    calculation = monitored([OPEN_FLARE], period(log(readings)), methodology=V06)
    assert calculation.hours["efficiency"][:3].to_list() == pytest.approx([0.5, 0, 0.5])
    check(first_year(calculation), 0.559104, 0.150528, 3.161088, 3)


def test_v07_total_meter_caps_the_claim():
    readings = GOOD_ENGINE | {"engine.flow": 1080, "main.flow": 1000}
    calculation = monitored([ENGINE, TOTAL_METER], period(log(readings, rows=120)), methodology=V07)
    check(first_year(calculation), 0.774144, 0.7168, 15.0528, 15)
    assert findings(calculation, "devices_exceed_total")


def test_v09_idle_minute_costs_that_minute():
    check(first_year(monitored([ENGINE], period(log(ONE_IDLE_MINUTE)))), 0.43008, 0.426496, 8.956416, 8)


def test_v19_idle_minute_costs_its_hour():
    calculation = monitored([ENGINE], period(log(ONE_IDLE_MINUTE, DAY_2022), start=DAY_2022), **V19_IN_2022)
    check(first_year(calculation), 0.429398973, 0.214699487, 5.410427064, 5)


def test_v09_flare_by_the_hour():
    calculation = monitored([FLARE], period(log(TROUBLED_FLARE)), methodology=V09)
    assert calculation.hours["efficiency"][:6].to_list() == pytest.approx([0.9, 0, 0, 0.5, 0.5, 0])
    check(first_year(calculation), 2.153984, 0.682752, 14.337792, 14)
    assert "18 hours" in findings(calculation, "data_gap")[0].message


def test_v19_low_flare_earns_239_minutes_at_80_percent():
    records = period(log(TROUBLED_FLARE, DAY_2022), start=DAY_2022)
    calculation = monitored([FLARE | {"low_height": True}], records, **V19_IN_2022)
    check(first_year(calculation), 2.150573191, 1.140292829, 28.735379295, 28)


def test_v09_actual_volumes_across_the_change_of_gwp():
    readings = {
        "methane": 48,
        "flare.flow": 1200,
        "gas_temperature": 35,
        "gas_pressure": 104,
        "flare.flare_temperature": 950,
    }
    quarters = log(
        readings,
        "2012-12-31 00:15",
        rows=192,
        interval=15,
        stamp="end",
        columns={"flare.flow": {"unit": "m3/h"}},
    )
    baseline = {"method": "adjustment_factor", "adjustment_factor": 0.2}
    calculation = monitored(
        [FLARE], period(quarters, start="2012-12-31", end="2013-01-01"), baseline=baseline
    )
    result = calculation.result.monitoring_periods[0]
    check(result.years[0], 9.015451502, 8.113906352, 136.313626708, 136)
    check(result.years[1], 9.015451502, 8.113906352, 162.278127033, 162)
    assert [year.methane_baseline_t for year in result.years] == pytest.approx([1.62278127] * 2)
    assert result.total.reductions == 298
    assert findings(calculation, "coarse_interval")
    assert not findings(calculation, "data_gap")
