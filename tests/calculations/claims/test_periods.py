"""Periods belong to one account, which starts on the day that the plant began."""

from math import exp

import pytest

from tests.builders import changed, findings, landfill_project, run
from tests.calculations.claims.builders import PIGS_POTENTIAL_T, landfill, period_of, piggery, total
from tests.farm_builders import V12
from tests.log_builders import ENGINE, FLARE

ONE_DEPOSIT = {
    "climate": "temperate_wet",
    "site_type": "anaerobic_managed",
    "oxidising_cover": False,
    "closure_year": 2007,
    "waste_t": {"2007": 400_000},
    "composition": {"food": 0.6, "inert": 0.4},
}


def generated_t(year):
    """The methane of `ONE_DEPOSIT`: φ · 16/12 · F · DOC_f · food · DOC, decaying at k = 0.185."""
    potential_t = 0.9 * 16 / 12 * 0.5 * 0.5 * 400_000 * 0.6 * 0.15
    return potential_t * exp(-0.185 * (year - 2007)) * (1 - exp(-0.185))


def test_the_second_half_of_a_year_may_use_the_cap_that_the_first_left():
    halves = [total("engine", last="06-30", methane_t=100), total("engine", first="07-01", methane_t=230)]
    cap_t = PIGS_POTENTIAL_T * 0.8
    assert cap_t * 184 / 365 < 230 < 100 + 230 < cap_t
    calculation = piggery(V12, [ENGINE], *map(period_of, halves))
    claims = [period.years[0].reductions_tco2e for period in calculation.result.monitoring_periods]
    assert claims == pytest.approx([100 * 21, 230 * 21])
    assert not findings(calculation, "capped")


def test_a_deficit_is_made_good_before_anything_is_issued():
    years = [total("flare", 2010, methane_t=400), total("flare", 2011, methane_t=3000)]
    calculation = landfill(
        [FLARE], *map(period_of, years), baseline={"method": "quantity", "methane_t": 1000}
    )
    lean, good = calculation.result.monitoring_periods
    assert (lean.total.reductions, good.total.reductions) == (-600 * 21, 2000 * 21)
    assert (lean.issuance.carried_in, lean.issuance.issuable) == (0, 0)
    assert (good.issuance.carried_in, good.issuance.issuable) == (600 * 21, 1400 * 21)


@pytest.mark.parametrize(("resumed", "has_gap"), [("07-01", False), ("10-01", True)])
def test_days_between_two_periods_are_a_finding(resumed, has_gap):
    spans = [
        total("flare", 2008, last="06-30", methane_t=1000),
        total("flare", 2008, resumed, methane_t=1000),
    ]
    assert bool(findings(landfill([FLARE], *map(period_of, spans)), "period_gap")) == has_gap


def test_af_is_fixed_on_the_first_twelve_months():
    calculation = landfill(
        [FLARE],
        period_of(total("flare", 2008, "12-01", methane_t=90), total("flare", 2009, methane_t=730)),
        landfill=ONE_DEPOSIT,
        crediting_period={"start": "2008-12-01", "end": "2015-11-30"},
        baseline={"method": "efficiency_ratio", "baseline_efficiency": 0.1, "option": "first_year"},
    )
    to_november = 334 / 365
    efficiency = (90 + 730 * to_november) / (generated_t(2008) * 31 / 366 + generated_t(2009) * to_november)
    baselines = [year.methane_baseline_t for year in calculation.result.monitoring_periods[0].years]
    assert baselines == pytest.approx([90 * 0.1 / efficiency, 730 * 0.1 / efficiency])


def test_a_renewal_keeps_the_year_before_the_plant_began():
    renewed = changed(
        landfill_project(),
        landfill=ONE_DEPOSIT,
        crediting_period={"start": "2016-01-01", "end": "2022-12-31", "number": 2},
        operation_start="2009-01-01",
        baseline={"method": "efficiency_ratio", "historic_destroyed_t": 150, "option": "yearly"},
    )
    baselines = [year.methane_baseline_t for year in run(renewed).result.ex_ante.years]
    assert baselines == pytest.approx(
        [150 / generated_t(2008) * generated_t(year) for year in range(2016, 2023)]
    )
