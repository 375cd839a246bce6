"""The outlook. Expected values come from the decay model of `fit_builders` and the shipped coefficients."""

import math
from datetime import date, timedelta
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from calculations import parameters
from calculations.risk.collected import collected_methane
from calculations.risk.outlook.outlook import outlook_of
from tests.assessment_builders import energy_project, investment
from tests.builders import ACM0001_VERSIONS, V19, changed, landfill_project, run, stated
from tests.farm_builders import farm_project
from tests.fit_builders import generated_t, metered_landfill, monthly_totals, total
from tests.log_builders import (
    EARLY_DENSITY,
    ENGINE,
    FLARE,
    GOOD_ENGINE,
    GOOD_FLARE,
    log,
    monitored,
    period,
    spells,
)

FIT = parameters.load("outlook_fit")
BRIEF = {"draws": 1}
ENGINES = {"capacity_mw": 5, "efficiency": 0.36, "operating_hours": 8000, "own_use_share": 0}


def outlook(project):
    return run(project | {"uncertainty": BRIEF}).result.outlook


def band(percentiles):
    return [percentiles.p10, percentiles.p50, percentiles.p90]


def gas(project):
    return np.array([band(year.methane_collected_t) for year in outlook(project).years])


def potential_t(year):
    return generated_t(year, year + 1) / (0.9 * 0.9)


def test_a_year_by_hand():
    """In 2008 the site is younger than the sample's youngest twentieth, and has been closed for six years."""
    terms = FIT["terms"]
    share = (
        FIT["intercept"] + terms["tropical"]["slope"] + terms["log_age"]["slope"] * terms["log_age"]["least"]
    )
    share += terms["log_years_closed"]["slope"] * math.log(7)
    expected = [potential_t(2008) * math.exp(share + spread) for spread in FIT["spread"]["tropical"]]
    assert gas(landfill_project())[0] == approx(expected)


@pytest.mark.parametrize(
    "project",
    [
        *map(landfill_project, ACM0001_VERSIONS),
        landfill_project(plan__capture_efficiency=0.95),
        landfill_project(landfill__oxidising_cover=False),
        landfill_project(V19, landfill__decay_model="monthly"),
        *(
            landfill_project(V19, parameters={key: stated(0.99)})
            for key in ("phi", "doc_f", "methane_fraction", "mcf")
        ),
        landfill_project(parameters={"decay_rate_factor": stated(0.5), "ox": stated(0)}),
    ],
)
def test_the_same_site_has_the_same_gas_whatever_is_hoped(project):
    assert gas(project) == approx(gas(landfill_project()))


def test_it_comes_only_when_asked_and_changes_no_official_figure():
    plain, asked = run(landfill_project()), run(landfill_project(uncertainty=BRIEF))
    assert plain.result.outlook is None
    assert (asked.result.ex_ante, asked.trace.figures) == (plain.result.ex_ante, plain.trace.figures)


def test_a_part_year_has_its_share_of_the_gas_and_the_same_engine():
    whole, part = outlook(landfill_project()), outlook(landfill_project(crediting_period__start="2008-07-01"))
    assert part.years[0].methane_collected_t.p50 == approx(whole.years[0].methane_collected_t.p50 * 184 / 366)
    assert part.years[0].engine_mw == whole.years[0].engine_mw


def test_the_engine_is_what_the_leanest_year_fills():
    seen = outlook(landfill_project())
    megawatts = seen.years[-1].methane_collected_t.p10 / 0.0007168 * 35.9 / (8760 * 3600) * 0.4
    assert seen.engine_mw.p10 == approx(megawatts)


def test_a_metered_year_narrows_the_next_and_later_years_widen():
    seen = outlook(metered_landfill([total("2008-01-01", "2008-12-31", 0.3 * potential_t(2008))]))
    assert seen.basis == "own_meters"
    assert (seen.years[0].metered_days, seen.years[0].metered_methane_t) == (
        366,
        approx(0.3 * potential_t(2008)),
    )
    assert band(seen.years[1].methane_collected_t) == approx(
        [0.3 * potential_t(2009) * r for r in (0.8, 0.97, 1.21)]
    )
    fourth = seen.years[4].methane_collected_t
    assert fourth.p90 / fourth.p10 == approx((1.21 / 0.8) ** 2)


def test_only_the_latest_year_of_meters_counts():
    totals = monthly_totals(1, 0.9) + monthly_totals(2, 0.3)[12:]
    third = outlook(metered_landfill(totals)).years[2].methane_collected_t
    assert third.p50 == approx(0.97 * 0.3 * generated_t(2010, 2011))


def test_less_than_a_year_of_meters_is_shown_but_narrows_nothing():
    project = metered_landfill(monthly_totals(1, 0.3)[:11])
    assert outlook(project).years[0].metered_days == 335
    assert gas(project) == approx(gas(landfill_project()))


def test_meters_calculated_apart_give_the_same():
    project = metered_landfill(monthly_totals(1, 0.3))
    assert outlook_of(run(landfill_project()), run(project)) == outlook(project)


@pytest.mark.parametrize("start", ["2008-01-01", "2008-07-01"])
def test_the_npv_is_that_of_a_plan_which_captures_that_gas(start):
    """Ten years of life outlast the credits, so the years beyond the forecast follow the gas too."""
    project = energy_project(
        plan__electricity_generated_mwh=None,
        plan__engines=ENGINES,
        operation_start="2008-01-01",
        additionality__investment=investment(lifetime_years=10),
    )
    longer = outlook(changed(project, crediting_period__end="2017-12-31"))
    captures = {
        year.year: 0.6 * year.methane_collected_t.p10 / year.forecast_methane_t for year in longer.years
    }
    project = changed(project, crediting_period__start=start)
    twin = run(changed(project, plan__capture_efficiency=captures)).result.investment
    npv = outlook(project).npv
    assert (npv.without_credits.p10, npv.with_credits.p10) == approx(
        (twin.without_credits.npv, twin.with_credits.npv)
    )


def test_stated_electricity_falls_with_the_gas_and_never_rises():
    project = energy_project(additionality__investment=investment(), uncertainty=BRIEF)
    result = run(project).result
    seen, annuity = result.outlook, sum(1.1**-n for n in range(1, 8))
    share = seen.methane_collected_t.p10 / sum(year.forecast_methane_t for year in seen.years)
    assert seen.npv.without_credits.p10 == approx((100_000 * share - 30_000) * annuity - 500_000)
    assert seen.npv.without_credits.p90 == approx(result.investment.without_credits.npv)


def test_credits_and_their_revenue_follow_the_registered_landfills():
    result = run(energy_project(additionality__investment=investment(), uncertainty=BRIEF)).result
    credits, tonnes = result.outlook.credits, result.ex_ante.total.reductions
    assert band(credits.tco2e) == approx([0.19 * tonnes, 0.84 * tonnes, 1.5 * tonnes])
    assert band(credits.revenue) == approx([5 * issued for issued in band(credits.tco2e)])
    assert (credits.projects, credits.issued_nothing) == (107, 130)


def test_a_farm_has_a_range_of_credits_and_none_of_gas():
    result = run(farm_project(uncertainty={})).result
    assert result.outlook.credits.tco2e.p50 == approx(0.79 * result.ex_ante.total.reductions)
    assert result.outlook.basis == "none"
    assert all("methane_collected_t" not in year for year in result.as_json()["outlook"]["years"])
    assert result.uncertainty.statements == ["No parameter has a range, so there is nothing to vary."]


def test_years_before_the_first_waste_and_inert_waste_have_no_gas():
    late = landfill_project(landfill__waste_t={"2010": 1000}, landfill__closure_year=2010)
    assert (gas(late)[:, 1] > 0).tolist() == [False] * 2 + [True] * 5
    assert not gas(landfill_project(landfill__composition={"inert": 1})).any()


def test_a_year_without_gas_gives_no_band_of_zero_width():
    seen = outlook(metered_landfill([total("2008-01-01", "2008-12-31", 0)]))
    assert (seen.basis, seen.methane_collected_t, seen.engine_mw) == ("none", None, None)
    assert "no gas from 2008-01-01 to 2008-12-31" in seen.explanation
    assert seen.years[0].metered_methane_t == 0 < seen.years[0].forecast_methane_t


def test_months_before_the_first_gas_do_not_make_a_metered_year():
    project = metered_landfill([total("2008-01-01", "2008-06-30", 0), *monthly_totals(1, 0.3)[6:]])
    assert gas(project) == approx(gas(landfill_project()))


def june_t(devices, readings):
    (june,) = collected_methane(monitored(devices, period(log(readings, interval=60), end="2010-06-30")))
    return june.t_day


def test_gas_that_goes_to_the_flare_while_the_engine_is_blank_counts_once():
    flows = {"engine.flow": spells((480, 600), (240, None)), "flare.flow": spells((480, 0), (240, 600))}
    assert june_t([FLARE, ENGINE], GOOD_FLARE | GOOD_ENGINE | flows) == approx(300 * 24 * EARLY_DENSITY)


@pytest.mark.parametrize("days", [3, 20])
def test_a_silent_standby_flare_takes_no_gas(days):
    flows = {"flare.flow": spells((days * 24, 600), ((30 - days) * 24, None))}
    metered = june_t([FLARE | {"standby": True}, ENGINE], GOOD_FLARE | GOOD_ENGINE | flows)
    assert metered == approx(300 * 24 * EARLY_DENSITY * (1 + days / 30))


def test_an_excluded_time_does_not_lower_the_gas_of_a_total():
    project = metered_landfill([total("2008-01-01", "2008-12-31", 1000)])
    project["monitoring_periods"][0]["exclusions"] = [
        {"start": "2008-03-01T00:00", "end": "2008-06-01T00:00", "reason": "Invented"}
    ]
    assert outlook(project).years[0].metered_methane_t == approx(1000)


def test_totals_read_in_the_middle_of_the_month_stay_months():
    starts = [date(2008, 1, 1), *(date(2008, month, 15) for month in range(2, 13)), date(2009, 1, 1)]
    totals = [total(str(start), str(end - timedelta(1)), 10) for start, end in pairwise(starts)]
    assert [month.days[0] for month in collected_methane(run(metered_landfill(totals)))] == starts[:-1]


def test_without_a_flare_gas_beyond_the_engines_earns_nothing():
    """The engine takes the gas of P10, and of P90 only a part."""
    project = energy_project(
        crediting_period__end="2008-12-31",
        plan__electricity_generated_mwh=None,
        plan__engines=ENGINES | {"capacity_mw": 1.5},
        plan__flared_share=0,
        plan__flare_efficiency=None,
        additionality__investment=investment(lifetime_years=1),
    )
    full_t = 1.5 * 8000 * 3600 / 0.36 / 35.9 * EARLY_DENSITY
    seen = outlook(project)
    assert seen.methane_collected_t.p90 > full_t
    capture = 0.6 * full_t / seen.years[0].forecast_methane_t * (1 - 1e-9)
    twin = run(changed(project, plan__capture_efficiency=capture)).result.investment
    assert seen.npv.with_credits.p90 == approx(twin.with_credits.npv)
