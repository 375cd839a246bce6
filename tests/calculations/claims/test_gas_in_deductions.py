"""Gas that raises a deduction counts there, even where it earns nothing."""

import pytest

from tests.builders import V19
from tests.calculations.claims.builders import (
    PIGS_POTENTIAL_T,
    instrument,
    landfill,
    period_of,
    pig_farm,
    piggery,
    total,
)
from tests.farm_builders import V21
from tests.log_builders import ENGINE, FLARE, OPEN_FLARE, V19_DENSITY, first_year, log, period, spells

DAY = "2022-06-01"
MORNING_EXCLUDED = [{"start": f"{DAY} 00:00", "end": f"{DAY} 12:00", "reason": "Works on the flare"}]
HERD_SIDE_T = PIGS_POTENTIAL_T * (0.8 * 0.94 - 0.1)
"""Under v21, a year's baseline less the digester's physical leakage, before any flare."""
FLARED_T = 150 * 24 * 0.6 * V19_DENSITY


def small_farm_claim(methane=60, instruments=(), **records):
    """One day of a quarter of the herd, which gives less than its flare burns."""
    readings = {"flare.flow": 150, "methane": methane, "flare.flare_temperature": 900, "flare.flame": 1}
    day = period(log(readings, DAY, rows=24, interval=60), start=DAY, **records)
    calculation = piggery(V21, [FLARE], day, farms=[pig_farm(head=5000)], instruments=list(instruments))
    return first_year(calculation).reductions_tco2e


def claim_with_unburnt(share):
    return pytest.approx((HERD_SIDE_T / 4 / 365 - share * FLARED_T) * 28)


def test_a_sound_flare_leaves_a_tenth_unburnt():
    assert small_farm_claim() == claim_with_unburnt(0.1)


def test_excluded_gas_counts_as_unburnt():
    assert small_farm_claim(exclusions=MORNING_EXCLUDED) == claim_with_unburnt((1 + 0.1) / 2)


def test_a_blank_analyser_does_not_hide_the_flares_emissions():
    assert small_farm_claim(methane=spells((12, 60), (12, None))) == claim_with_unburnt(0.1)


def test_late_calibration_raises_the_flares_emissions():
    late = instrument("flow", 0.05, due="2010-10-19")
    assert small_farm_claim(instruments=[late]) == claim_with_unburnt(0.1 * 1.05)


def test_an_open_flare_emits_as_much_as_its_total_says_it_destroyed():
    calculation = piggery(V21, [OPEN_FLARE], period_of(total("flare", 2022, methane_t=200)))
    assert first_year(calculation).reductions_tco2e == pytest.approx((HERD_SIDE_T - 200) * 28)


def test_a_standby_flare_emits_only_on_the_days_of_its_total():
    year = period_of(
        total("engine", 2022, methane_t=280), total("flare", 2022, "03-01", "03-10", methane_t=7.2)
    )
    calculation = piggery(V21, [ENGINE, FLARE | {"standby": True}], year)
    assert first_year(calculation).reductions_tco2e == pytest.approx((HERD_SIDE_T - 7.2 / 0.9 * 0.1) * 28)


def obliged_landfill(flare, records):
    """Its baseline is a fifth of the methane captured."""
    return first_year(landfill([flare], records, methodology=V19, baseline__requirement="capture_and_flare"))


def test_excluding_cold_hours_does_not_shrink_the_v19_baseline():
    readings = {
        "flare.flow": 600,
        "methane": 50,
        "flare.flare_temperature": spells((12, 300), (12, 900)),
        "flare.flame": spells((12, 0), (12, 1)),
    }
    year = obliged_landfill(
        FLARE, period(log(readings, DAY, interval=60), start=DAY, exclusions=MORNING_EXCLUDED)
    )
    captured_t = 600 * 24 * 0.5 * V19_DENSITY
    destroyed_t = captured_t / 2 * 0.9
    assert year.reductions_tco2e == pytest.approx(((1 - 0.1) * destroyed_t - 0.2 * captured_t) * 28)


def test_the_v19_baseline_goes_by_the_gas_behind_a_methane_total():
    year = obliged_landfill(OPEN_FLARE, period_of(total("flare", 2022, methane_t=500)))
    assert year.methane_baseline_t == pytest.approx(0.2 * 500 / 0.5)
    assert year.reductions_tco2e == pytest.approx(((1 - 0.1) * 500 - 200) * 28)
