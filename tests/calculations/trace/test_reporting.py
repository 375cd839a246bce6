import pytest

from calculations.trace.expressions import round_down, round_up
from tests.builders import findings, landfill_project, run, stated


def over(start, end, **changes):
    return run(landfill_project(crediting_period={"start": start, "end": end}, **changes))


@pytest.mark.parametrize(
    ("number", "down", "up"),
    [
        (2.9999999999, 3, 3),
        (3.0000000001, 3, 3),
        (2.9999, 2, 3),
        (3.0001, 3, 4),
        (-0.5, -1, 0),
        (-1e-12, 0, 0),
    ],
)
def test_a_hair_off_a_whole_number_is_that_number(number, down, up):
    assert (round_down(number).value, round_up(number).value) == (down, up)


def test_float_error_costs_no_tonne():
    factors = {
        "electricity_baseline_factor": stated(0.57),
        "electricity_project_factor": stated(0.55),
        "grid_losses_project": stated(0),
    }
    project = landfill_project(
        plan__capture_efficiency=0,
        plan__electricity_generated_mwh=100,
        plan__electricity_consumed_mwh=100,
        parameters=factors,
    )
    year = run(project).result.ex_ante.years[0]
    assert year.baseline_tco2e < 57
    assert year.project_tco2e > 55
    assert (year.reported.baseline, year.reported.project, year.reported.reductions) == (57, 55, 2)


def test_totals_add_the_printed_rows():
    forecast = run(landfill_project(plan__electricity_consumed_mwh=0.1)).result.ex_ante
    assert forecast.total.project == 7
    assert forecast.total.baseline == sum(int(year.baseline_tco2e) for year in forecast.years)
    assert forecast.total.reductions == forecast.total.baseline - 7
    assert forecast.annual_average.reductions == forecast.total.reductions // 7


def test_a_negative_year_stays_negative():
    consumed = {str(year): 100 if year == 2009 else 0 for year in range(2008, 2015)}
    calculation = run(landfill_project(plan__capture_efficiency=0, plan__electricity_consumed_mwh=consumed))
    (finding,) = findings(calculation, "negative_reductions")
    assert calculation.result.ex_ante.total.reductions == -156
    assert (finding.tonnes, "2009" in finding.message) == (156, True)


def test_part_years_go_by_days():
    full = over("2008-01-01", "2015-12-31", plan__electricity_consumed_mwh=50).result.ex_ante.years
    part = over("2008-02-29", "2015-02-28", plan__electricity_consumed_mwh=50).result.ex_ante.years
    assert (part[0].days, part[-1].days) == (307, 59)
    assert part[0].reductions_tco2e == pytest.approx(full[0].reductions_tco2e * 307 / 366)
    assert part[-1].reductions_tco2e == pytest.approx(full[-1].reductions_tco2e * 59 / 365)
    assert part[1:-1] == full[1:-1]


@pytest.mark.parametrize(
    ("start", "end", "years", "flagged"),
    [
        ("2008-02-29", "2015-02-28", 7, False),
        ("2009-03-01", "2016-02-29", 7, False),
        ("2008-07-01", "2018-06-30", 10, False),
        ("2008-07-01", "2015-07-01", 7 + 1 / 366, True),
        ("2009-12-31", "2009-12-31", 1 / 365, True),
        ("2144-01-01", "2150-12-31", 7, False),
    ],
)
def test_length_of_the_crediting_period(start, end, years, flagged):
    calculation = over(start, end)
    assert calculation.result.ex_ante.crediting_years == pytest.approx(years)
    assert bool(findings(calculation, "crediting_period_length")) == flagged


def test_ten_years_are_not_renewable():
    assert findings(over("2008-01-01", "2017-12-31", crediting_period__number=2), "crediting_period_length")
