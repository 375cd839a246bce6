"""Several periods in one year, against hand arithmetic."""

from pytest import approx

from tests.builders import V19, findings, stated, value
from tests.log_builders import (
    EARLY_DENSITY,
    ENGINE,
    FLARE,
    GOOD_ENGINE,
    TOTAL_METER,
    destroyed_nm3,
    log,
    monitored,
    period,
    spells,
)

SPRING, AUTUMN = ("2010-01-01", "2010-06-30"), ("2010-07-01", "2010-12-31")
DIESEL_T_PER_T = 43.3 * 74.8 / 1000


def half(days, *totals, **records):
    entered = [{"start": days[0], "end": days[1]} | total for total in totals]
    return period(start=days[0], end=days[1], totals=entered, **records)


def rows(calculation):
    return [year for result in calculation.result.monitoring_periods for year in result.years]


def samples(*days_and_fractions):
    return [{"date": day, "methane": methane} for day, methane in days_and_fractions]


def test_the_total_meter_caps_the_year_not_each_period():
    def metered(days, engine_t, through_t):
        return half(
            days, {"device": "engine", "methane_t": engine_t}, {"device": "main", "methane_t": through_t}
        )

    calculation = monitored([ENGINE, TOTAL_METER], metered(SPRING, 100, 90), metered(AUTUMN, 100, 120))
    assert [year.methane_destroyed_t for year in rows(calculation)] == approx([90, 110])
    caps = [result.methane.losses[-1] for result in calculation.result.monitoring_periods]
    assert [(loss.step, loss.methane_t) for loss in caps] == [("cap", approx(10)), ("cap", approx(-10))]


def test_later_samples_revise_earlier_gas_in_the_later_period():
    gas = {"device": "flare", "gas_nm3": 1e6, "efficiency": 0.9}
    spring = half(SPRING, gas, methane_samples=samples(("2010-02-01", 0.5), ("2010-05-01", 0.5)))
    autumn = half(AUTUMN, gas, methane_samples=samples(("2010-08-01", 0.4), ("2010-11-01", 0.4)))
    calculation = monitored([FLARE], spring, autumn)
    fraction = 0.45 - 3.182446305 * (0.01 / 3) ** 0.5 / 2
    per_fraction = 1e6 * 0.9 * EARLY_DENSITY
    assert [year.methane_destroyed_t for year in rows(calculation)] == approx(
        [0.5 * per_fraction, (2 * fraction - 0.5) * per_fraction]
    )
    balance = calculation.result.monitoring_periods[1].methane
    assert {loss.step: loss.methane_t for loss in balance.losses}["revised"] == approx(
        (0.5 - fraction) * per_fraction
    )
    assert balance.collected_t == approx(1e6 * fraction * EARLY_DENSITY)


def test_gas_waits_for_the_years_second_sample():
    gas = {"device": "flare", "gas_nm3": 1e6, "efficiency": 0.9}
    spring = half(SPRING, gas, methane_samples=samples(("2010-02-01", 0.5)))
    autumn = half(AUTUMN, gas, methane_samples=samples(("2010-08-01", 0.5)))
    calculation = monitored([FLARE], spring, autumn)
    assert [year.methane_destroyed_t for year in rows(calculation)] == approx([0, 900_000 * EARLY_DENSITY])
    assert any("so far" in finding.message for finding in findings(calculation, "too_few_samples"))


def test_a_gap_across_two_periods_is_filled_when_the_second_is_in():
    night = log(GOOD_ENGINE | {"methane": spells((270, 50), (60, None), (270, 50))}, "2010-06-01 19:00")
    first, second = (period(night, start=day, substitution=True) for day in ("2010-06-01", "2010-06-02"))
    calculation = monitored([ENGINE], first, second)
    assert [year.methane_destroyed_t / EARLY_DENSITY for year in rows(calculation)] == approx(
        [270 * 5, 330 * 5]
    )
    assert destroyed_nm3(monitored([ENGINE], first)) == approx(270 * 5)


def test_baseline_fuel_is_netted_over_the_year_and_a_period_prints_its_own():
    engine = {"device": "engine", "methane_t": 100}
    periods = [
        half(days, engine, fuels=[{"fuel": "diesel", "tonnes": t}]) for days, t in ((SPRING, 0), (AUTUMN, 30))
    ]
    baseline = {
        "method": "none",
        "captured_and_vented": "Permit",
        "fuels": [{"fuel": "diesel", "tonnes": 20}],
    }
    autumn = rows(monitored([ENGINE], *periods, baseline=baseline))[1]
    assert autumn.reductions_tco2e == approx(2100 - 10 * DIESEL_T_PER_T)
    assert autumn.project_tco2e == approx((30 - 20 * 184 / 365) * DIESEL_T_PER_T)


def test_tool05_picks_its_default_by_the_year_to_date():
    engine = {"device": "engine", "methane_t": 1000}
    spring = half(SPRING, engine, electricity_consumed_mwh=100)
    autumn = half(AUTUMN, engine, electricity_consumed_mwh=100, electricity_generated_mwh=1000)
    first, second = rows(monitored([ENGINE], spring, autumn, methodology=V19))
    assert [first.project_tco2e, second.project_tco2e] == approx([100 * 1.3 * 1.2, 100 * 0.4 * 1.03])
    assert first.reductions_tco2e + second.reductions_tco2e == approx(2000 * 0.9 * 21 + 800 * 0.4 * 1.03)


def test_a_stated_first_year_efficiency_serves_where_that_year_is_not_here():
    baseline = {"method": "efficiency_ratio", "baseline_efficiency": 0.1, "option": "first_year"}
    calculation = monitored(
        [ENGINE],
        half(SPRING, {"device": "engine", "methane_t": 100}),
        baseline=baseline | {"first_year_efficiency": 0.4},
    )
    assert rows(calculation)[0].methane_baseline_t == approx(25)
    assert not findings(calculation, "first_year_not_monitored")


def test_a_later_period_traces_its_claim():
    periods = [
        half(days, {"device": "engine", "methane_t": 100}, electricity_consumed_mwh=10)
        for days in (AUTUMN, SPRING)
    ]
    calculation = monitored([ENGINE], *periods, parameters={"grid_losses_project": stated(0)})
    assert value(calculation, "reductions_tco2e", 2010, "period_1-to_date") == approx(4200 - 26)
    assert value(calculation, "claim_tco2e", 2010, "period_1") == approx(2100 - 13)


def test_an_exclusion_holds_into_later_periods_but_not_back_into_earlier_ones():
    across = [{"start": "2010-06-21 00:00", "end": "2010-07-11 00:00", "reason": "Repairs"}]
    spring, autumn = (
        half(SPRING, {"device": "engine", "methane_t": 181}),
        half(AUTUMN, {"device": "engine", "methane_t": 184}),
    )
    forwards = monitored([ENGINE], spring | {"exclusions": across}, autumn)
    assert [year.methane_destroyed_t for year in rows(forwards)] == approx([171, 174])
    backwards = monitored([ENGINE], spring, autumn | {"exclusions": across})
    assert [year.methane_destroyed_t for year in rows(backwards)] == approx([181, 174])
    assert findings(backwards, "exclusion_before_period")


def test_a_hole_in_the_first_twelve_months_asks_for_their_efficiency():
    baseline = {"method": "efficiency_ratio", "baseline_efficiency": 0.1, "option": "first_year"}
    periods = [
        half(days, {"device": "engine", "methane_t": 100}) for days in (("2008-01-01", "2008-01-31"), SPRING)
    ]
    assert findings(monitored([ENGINE], *periods, baseline=baseline), "first_year_not_monitored")
    told = monitored([ENGINE], *periods, baseline=baseline | {"first_year_efficiency": 0.4})
    assert rows(told)[1].methane_baseline_t == approx(25)


def test_a_renewal_still_computes_where_its_inferred_start_lies_before_the_waste():
    baseline = {"method": "efficiency_ratio", "historic_destroyed_t": 10, "option": "yearly"}
    changes = {"baseline": baseline, "landfill__waste_t": {"2005": 1e5}, "landfill__closure_year": 2005}
    records = half(SPRING, {"device": "engine", "methane_t": 100})
    renewed = monitored([ENGINE], records, crediting_period__number=2, **changes)
    assert (
        rows(renewed)[0].methane_baseline_t
        == rows(monitored([ENGINE], records, **changes))[0].methane_baseline_t
    )
    assert any("2007 stands in" in found.message for found in findings(renewed, "operation_start_inferred"))
