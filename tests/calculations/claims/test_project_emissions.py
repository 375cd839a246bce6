"""Project emissions that an input could otherwise make vanish."""

import pytest

from tests.builders import V19, findings, stated
from tests.calculations.claims.builders import landfill, period_of, piggery, total
from tests.farm_builders import V12
from tests.log_builders import ENGINE, FLARE, first_year


def test_a_baseline_that_captured_nothing_offsets_no_electricity():
    year = period_of(total("flare", methane_t=1000), electricity_consumed_mwh=600)
    calculation = landfill([FLARE], year, baseline__electricity_consumed_mwh=600)
    assert first_year(calculation).project_tco2e == pytest.approx(600 * 1.3 * 1.2)
    assert {finding.severity for finding in findings(calculation, "baseline_contradiction")} == {"warning"}


def test_power_is_bought_at_no_lower_a_factor_than_it_is_sold():
    year = period_of(
        total("engine", 2022, methane_t=3000), electricity_generated_mwh=14_000, electricity_consumed_mwh=2000
    )
    calculation = landfill(
        [ENGINE], year, methodology=V19, parameters__electricity_baseline_factor=stated(0.9)
    )
    assert first_year(calculation).project_tco2e == pytest.approx(2000 * 0.9 * 1.03)


def test_anaerobic_sludge_is_a_project_emission_under_v12():
    year = period_of(total("engine", methane_t=200), sludge={"tco2e": 350, "source": "Lagoon survey"})
    result = first_year(piggery(V12, [ENGINE], year))
    assert (result.project_tco2e, result.reductions_tco2e) == pytest.approx((350, 200 * 21 - 350))
