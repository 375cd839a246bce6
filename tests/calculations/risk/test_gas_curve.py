import math

import pytest

from calculations.errors import InputError
from calculations.risk.gas_curve import gas_curve
from calculations.schema.project import ProjectFile
from tests.builders import V19, changed, landfill_project, run, stated, value
from tests.farm_builders import farm_project

FOOD = landfill_project(landfill__waste_t={"2000": 1e6}, landfill__composition={"food": 1})


def curve_of(project):
    return gas_curve(ProjectFile.parse(project))


def test_one_year_of_food_by_hand():
    years = curve_of(FOOD).years
    assert [year.year for year in years] == list(range(2000, 2100))
    methane_t = 0.9 * 0.9 * 16 / 12 * 0.5 * 0.5 * 1e6 * 0.15 * (1 - math.exp(-0.4))
    for age in (0, 10, 99):
        gas_nm3_h = methane_t * math.exp(-0.4 * age) / 0.0007168 / 0.5 / 8760
        power_mw = gas_nm3_h * 0.6 * 0.5 * 35.9 / 3600 * 0.4
        row = years[age]
        assert (row.generated_nm3_h, row.captured_nm3_h, row.power_mw) == pytest.approx(
            (gas_nm3_h, gas_nm3_h * 0.6, power_mw), rel=1e-12
        )


def test_values_by_year_give_the_forecasts_gas_and_power():
    rising = {str(year): 0.3 + (year - 2008) / 20 for year in range(2008, 2015)}
    engines = {"efficiency": 0.35, "capacity_mw": 50, "operating_hours": 8760, "own_use_share": 0}
    project = landfill_project(
        plan__capture_efficiency=rising,
        parameters__phi=stated(rising),
        plan__engines=engines,
        plan__flared_share=0,
    )
    forecast, curve = run(project), curve_of(project)
    years = {year.year: year for year in curve.years}
    for year in range(2008, 2015):
        assert years[year].captured_nm3_h * 8760 * 0.5 * 0.0007168 == pytest.approx(
            value(forecast, "methane_captured_t", year)
        )
        assert years[year].power_mw * 8760 == pytest.approx(
            value(forecast, "electricity_generated_mwh", year)
        )
    assert [years[n].captured_nm3_h / years[n].generated_nm3_h for n in (1995, 2050)] == pytest.approx(
        [0.3, 0.6]
    )
    assert "30% to 60% is captured" in curve.assumptions[0]


def test_the_default_capture_efficiency_is_marked_unverified():
    assumption = curve_of(landfill_project(V19, plan=None)).assumptions[0]
    assert "50% is captured (ACM0001 v19: default capture efficiency, unverified)" in assumption


@pytest.mark.parametrize(
    ("project", "path"),
    [
        (changed(FOOD, plan=None), "plan.capture_efficiency"),
        (changed(FOOD, landfill__waste_t=None), "landfill.waste_t"),
        (changed(FOOD, parameters__methane_fraction=stated(0)), "parameters.methane_fraction.value"),
        (farm_project(), "landfill"),
    ],
)
def test_what_is_missing_is_named(project, path):
    with pytest.raises(InputError) as refused:
        curve_of(project)
    assert refused.value.problems[0].path == path
