"""What the methane fraction rests on: its basis, its samples and its analyser."""

import pytest

from tests.builders import V19, findings
from tests.calculations.claims.builders import (
    instrument,
    landfill,
    period_of,
    piggery,
    quarterly_samples,
    total,
)
from tests.farm_builders import V12, V21
from tests.log_builders import EARLY_DENSITY, ENGINE, FLARE, first_year, log, period


def test_a_dry_analyser_does_not_make_hot_gas_dry():
    readings = {
        "flare.flow": 800,
        "flare.flare_temperature": 900,
        "methane": 50,
        "gas_temperature": 65,
        "gas_pressure": 101.325,
    }
    day = period(log(readings, rows=24, interval=60, columns={"methane": {"basis": "dry"}}))
    calculation = landfill([FLARE], day)
    dry_share = 1 - 25.04 / 101.325  # Steam tables give 25.04 kPa at 65 °C.
    expected = 800 * 24 * dry_share * 0.5 * EARLY_DENSITY
    assert first_year(calculation).methane_sent_t == pytest.approx(expected, rel=0.002)
    assert findings(calculation, "flow_not_dry")


def test_dry_samples_leave_a_total_as_it_is_and_say_so():
    entered = total("flare", gas_nm3=4e6, efficiency=0.9)
    calculation = landfill([FLARE], period_of(entered, methane_samples=quarterly_samples(2010, basis="dry")))
    assert first_year(calculation).methane_sent_t == pytest.approx(4e6 * 0.5 * EARLY_DENSITY)
    assert findings(calculation, "basis_unstated")


def test_sampling_is_a_deviation_under_v19():
    year = period_of(
        total("flare", 2022, gas_nm3=4e6, efficiency=0.9), methane_samples=quarterly_samples(2022)
    )
    assert findings(landfill([FLARE], year, methodology=V19), "sampling_deviation")


def test_a_year_needs_samples_of_its_own():
    totals = [total("engine", year, gas_nm3=5e5, hours_run=8000) for year in (2021, 2022, 2023)]
    samples = [{"date": day, "methane": 0.6} for day in ("2021-02-01", "2021-02-02")]
    assert findings(piggery(V21, [ENGINE], period_of(*totals, methane_samples=samples)), "too_few_samples")


@pytest.mark.parametrize(("methodology", "year", "severity"), [(V12, 2010, "warning"), (V21, 2022, "error")])
def test_methane_inferred_from_co2_is_an_error_only_where_the_text_forbids_it(methodology, year, severity):
    analyser = instrument("methane", 0.01, infers_from_co2=True)
    metered = period_of(total("engine", year, methane_t=200))
    (finding,) = findings(piggery(methodology, [ENGINE], metered, instruments=[analyser]), "methane_from_co2")
    assert finding.severity == severity
