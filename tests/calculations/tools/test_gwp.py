import pytest

from calculations.tools.gwp import scheduled_gwp
from tests.builders import findings, landfill_project, run, stated

YEAR_2019 = {"start": "2019-01-01", "end": "2019-12-31"}


@pytest.mark.parametrize(
    ("programme", "from_2021"), [("cdm", 21), ("vcs", 28), ("gold_standard", 28), ("article_6_4", 28)]
)
def test_schedule(programme, from_2021):
    assert [scheduled_gwp(programme, year).value for year in (2012, 2013, 2020, 2021)] == [
        21,
        25,
        25,
        from_2021,
    ]
    assert bool(scheduled_gwp(programme, 2021).unverified) == (programme == "cdm")


@pytest.mark.parametrize(
    ("override", "tco2e", "flags"), [(None, 2500, 0), (stated(25), 2500, 0), (stated(28), 2800, 1)]
)
def test_100_tonnes_of_methane_in_2019(override, tco2e, flags):
    baseline = {"method": "quantity", "methane_t": 100}
    calculation = run(
        landfill_project(
            crediting_period=YEAR_2019,
            baseline=baseline,
            plan__capture_efficiency=0,
            parameters__gwp=override,
        )
    )
    assert calculation.result.ex_ante.total.baseline == -tco2e
    assert len(findings(calculation, "gwp_override")) == flags
