"""Figures from a published document, and figures worked out from the methodology texts."""

import pytest

from tests.builders import findings, run
from tests.farm_builders import FLARE, LAGOON, V12, V21, farm, farm_project, herd
from tests.log_builders import first_year, log, period, site, spells

# The herds of the Laiyang swine manure project, CDM PDD v01 (2007), pp. 24 to 37.
_SWINE = {"vs_kg_day": 0.3, "b0": 0.29, "default_weight_kg": 28}
_SWINE["systems"] = [{"system": LAGOON, "share": 1, "mcf": 0.665}]
LAIYANG = [
    farm(
        herd(animal="market_swine", head=18000, weight_kg=40, **_SWINE),
        herd(animal="breeding_swine", head=2000, weight_kg=182, **_SWINE),
    )
]


def flared_at_laiyang(readings):
    return run(*site([FLARE], period(readings), methodology=V12, landfill=None, baseline=None, farms=LAIYANG))


def test_laiyang_baseline_as_published():
    """Laiyang is an ACM0010 project, so it checks the IPCC tier 2 baseline only."""
    year = run(farm_project(farms=LAIYANG)).result.ex_ante.years[0]
    assert year.baseline_tco2e == pytest.approx(11501, rel=3e-4)


def test_v21_forecast():
    """v21 eq. 1, 3, 6 and 7, with 100 MWh at 1.3 t and 20% losses. The leap year is like the others."""
    forecast = run(farm_project(V21, farms=LAIYANG, plan__electricity_consumed_mwh=100)).result.ex_ante
    assert [year.days for year in forecast.years] == [365, 365, 365, 366, 365, 365, 365]
    for year in forecast.years:
        assert (year.baseline_tco2e, year.project_tco2e, year.reductions_tco2e) == pytest.approx(
            (14416.69467714, 2462.30214, 11954.39253714)
        )
        assert year.reported.reductions == 11953
    assert dict(forecast.total) == {"baseline": 100912, "project": 17241, "leakage": 0, "reductions": 83671}


def test_v12_cap():
    """v12 paragraph 10: a day's claim stops at 1/365 of the baseline."""
    readings = {"methane": 60, "flare.flow": 1000, "flare.flare_temperature": 900, "flare.flame": 1}
    calculation = flared_at_laiyang(log(readings, rows=96, interval=15))
    year = first_year(calculation)
    assert (year.methane_sent_t, year.methane_destroyed_t) == pytest.approx((10.30557536, 9.27501782))
    assert (year.baseline_tco2e, year.reductions_tco2e) == pytest.approx((31.51419705, 31.51419705))
    assert year.reported.reductions == 31
    assert findings(calculation, "capped")


def test_v12_flare():
    """v12 paragraph 12: an hour at 0.9, then 21 cold minutes at 0 and 39 at 0.45."""
    temperatures = spells((60, 900), (21, 450), (39, 900))
    readings = {"methane": 50, "flare.flow": 1000, "flare.flare_temperature": temperatures, "flare.flame": 1}
    calculation = flared_at_laiyang(log(readings))
    year = first_year(calculation)
    assert (year.methane_sent_t, year.methane_destroyed_t) == pytest.approx((0.71566496, 0.42671523))
    assert year.reductions_tco2e == pytest.approx(8.96101982)
    assert year.reported.reductions == 8
    assert not findings(calculation, "capped")
