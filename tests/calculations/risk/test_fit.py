import pytest

from calculations.errors import InputError
from calculations.risk.fit import fit_to_meters, fitted_assumptions
from tests.builders import landfill_project, run, stated, value
from tests.farm_builders import farm_project
from tests.fit_builders import generated_t, metered_landfill, monthly_totals, total
from tests.log_builders import (
    EARLY_DENSITY,
    ENGINE,
    FLARE,
    GOOD_FLARE,
    TOTAL_METER,
    log,
    monitored,
    period,
    spells,
)


def fit_of(totals, **changes):
    return fit_to_meters(run(metered_landfill(totals, **changes)))


@pytest.mark.parametrize(
    ("capture", "factor", "noise"), [(0.35, 0.6, 0.01), (0.7, 0.4, 0.03), (0.6, 1.5, 0.01)]
)
def test_known_parameters_are_recovered_from_noisy_months(capture, factor, noise):
    fit = fit_of(monthly_totals(7, capture, factor, noise))
    assert (fit.capture_efficiency, fit.decay_rate_factor) == pytest.approx((capture, factor), rel=0.05)
    assert fit.capture_interval[0] < capture < fit.capture_interval[1]
    assert fit.decay_rate_interval[0] < factor < fit.decay_rate_interval[1]


def test_the_capture_interval_holds_the_truth_about_19_times_in_20():
    intervals = [fit_of(monthly_totals(1, 0.4, noise=0.1, seed=seed)).capture_interval for seed in range(60)]
    assert sum(low < 0.4 < high for low, high in intervals) >= 54
    assert max(high - low for low, high in intervals) < 0.2


@pytest.mark.parametrize(
    "totals",
    [
        monthly_totals(1, 0.4, 0.6),
        monthly_totals(2, 0.4, 0.6, noise=0.2),
        monthly_totals(2, 0.4, swing=0.04),
        monthly_totals(7, 0.35, 0.6, noise=0.03),
        monthly_totals(3, 0),
        monthly_totals(7, 1.6, 0.6, noise=0.01),
    ],
    ids=["short", "noisy", "a slow swing", "0.6 and 1.4 fit alike", "no gas", "more than the waste can give"],
)
def test_the_rate_stays_where_the_data_cannot_tell(totals):
    fit = fit_of(totals)
    assert fit.decay_rate_factor is None
    assert f"{len(totals)} observations cannot tell" in fit.explanation


@pytest.mark.parametrize("years", [1, 7])
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"parameters__decay_rate_factor": stated(1.5)},
        {"parameters__phi": stated({str(y): 0.9 - (y > 2012) / 100 for y in range(2008, 2015)})},
    ],
)
def test_the_scenario_forecasts_the_fitted_methane(years, changes):
    totals = monthly_totals(years, 0.35, 0.6, noise=0.02)
    fit = fit_of(totals, **changes)
    assert (fit.decay_rate_factor is None) == (years == 1)
    scenario = run(fitted_assumptions(fit, landfill_project(**changes)))
    for year in range(2008, 2008 + years):
        fitted_t = sum(
            month.fitted_t_day * int(entered["end"][-2:])
            for month, entered in zip(fit.observations, totals, strict=True)
            if month.middle.year == year
        )
        assert value(scenario, "methane_captured_t", year) == pytest.approx(fitted_t, rel=1e-3)


def test_a_yearly_total_joins_the_monthly_ones_of_another_device():
    engine = {
        "device": "engine",
        "start": "2008-01-01",
        "end": "2008-12-31",
        "methane_t": 0.2 * generated_t(2008, 2009),
    }
    fit = fit_of([*monthly_totals(1, 0.3), engine], devices=[FLARE, ENGINE])
    assert (fit.capture_efficiency, fit.capture_interval) == (pytest.approx(0.5), None)
    assert fit.explanation.startswith("One observation cannot")
    assert "on the low side" in fit.explanation


def test_the_total_meter_stands_for_the_devices_where_it_was_read():
    months = monthly_totals(1, 0.3)[:2]
    january, february = fit_of(
        [*months, total("2008-01-01", "2008-01-31", 310, "main")], devices=[FLARE, TOTAL_METER]
    ).observations
    assert january.metered_t_day == pytest.approx(10)
    assert february.metered_t_day == pytest.approx(months[1]["gas_nm3"] * 0.5 * EARLY_DENSITY / 29)


def test_a_gap_is_not_zero_and_a_month_mostly_missing_is_left_out():
    flow = spells((20 * 24, 600), (10 * 24, None), (10 * 24, 100), (21 * 24, None))
    readings = log(GOOD_FLARE | {"flare.flow": flow, "flare.flare_temperature": 300}, interval=60)
    (june,) = fit_to_meters(monitored([FLARE], period(readings, end="2010-07-31"))).observations
    assert (str(june.middle), june.planned_t_day) == ("2010-06-15", None)
    assert june.metered_t_day == pytest.approx(600 * 0.5 * 24 * EARLY_DENSITY)


def test_more_gas_than_the_model_is_said_and_the_scenario_stops_at_all_of_it():
    fit = fit_of(monthly_totals(1, 1.3))
    assert "More is metered than the model generates" in fit.explanation
    assert fitted_assumptions(fit, landfill_project())["plan"]["capture_efficiency"] == 1


@pytest.mark.parametrize(
    ("project", "path"),
    [
        (landfill_project(), "monitoring_periods"),
        (farm_project(), "methodology"),
        (metered_landfill(monthly_totals(1, 0.4), landfill__waste_t={"2000": 0}), "landfill.waste_t"),
    ],
)
def test_nothing_to_fit_is_said(project, path):
    calculation = run(project)
    with pytest.raises(InputError) as refused:
        fit_to_meters(calculation)
    assert refused.value.problems[0].path == path
