"""The four laws hold for simulated plants of every version, and each fails without its rule.

Set LAW_SEEDS to search more plants than the usual few.
"""

import os

import numpy as np
import pytest

from calculations.metering import year_to_date
from calculations.metering.devices import across_devices, device_gas
from calculations.metering.parts.faults import Faults, instrument_faults
from calculations.metering.parts.gas import EnteredGas
from calculations.methodologies.acm0001 import v19
from calculations.methodologies.ams_iii_d import v21
from tests.builders import V09, V19
from tests.calculations.laws import laws
from tests.calculations.laws.generator import VERSIONS
from tests.farm_builders import V12, V21

SEEDS = range(int(os.environ.get("LAW_SEEDS", 5)))


def first_break(law, methodology, seeds=SEEDS):
    for seed in seeds:
        for comparison in laws.comparisons(law, methodology, seed):
            if breaks := comparison.breaks():
                return breaks[0]
    return None


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("methodology", VERSIONS)
@pytest.mark.parametrize("law", laws.LAWS)
def test_the_law_holds(law, methodology, seed):
    assert first_break(law, methodology, [seed]) is None


@pytest.mark.parametrize("methodology", [V09, V12])
def test_the_first_law_fails_if_totals_escape_their_instruments(monkeypatch, methodology):
    def of_logs_alone(part, device, gas=None):
        faults = instrument_faults(part, device, gas)
        return Faults(*map(np.ones_like, faults)) if isinstance(gas, EnteredGas) else faults

    monkeypatch.setattr(device_gas, "instrument_faults", of_logs_alone)
    assert first_break(laws.a_total_is_a_coarse_log, methodology)


@pytest.mark.parametrize(
    ("methodology", "module", "rule"), [(V19, v19, "uncredited_t"), (V21, v21, "uncredited_unburnt_t")]
)
def test_the_second_law_fails_if_gas_that_earns_nothing_is_forgotten(monkeypatch, methodology, module, rule):
    monkeypatch.setattr(module, rule, lambda year: None)
    assert first_break(laws.worse_data_never_raises_the_claim, methodology)


@pytest.mark.parametrize("methodology", [V09, V12])
def test_the_third_law_fails_if_devices_are_not_compared(monkeypatch, methodology):
    monkeypatch.setattr(across_devices, "count_once", lambda part, records: None)
    assert first_break(laws.each_cubic_metre_counts_once, methodology)


@pytest.mark.parametrize("methodology", [V12, V21])
def test_the_fourth_law_fails_if_each_period_is_computed_alone(monkeypatch, methodology):
    add_part = year_to_date._add_part

    def alone(open_year, part, listings, previous):
        return add_part(open_year, part, listings, None)

    monkeypatch.setattr(year_to_date, "_add_part", alone)
    assert first_break(laws.periods_form_one_account, methodology)
