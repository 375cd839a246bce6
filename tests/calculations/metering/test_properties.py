"""What holds for any log. Each seed simulates five troubled hours across a new year."""

from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from calculations.metering.hourly_table import LEVELS, VOLUMES, totals_by
from calculations.metering.reasons import LOSSES
from tests.builders import ACM0001_VERSIONS, V19
from tests.log_builders import (
    EARLY_DENSITY,
    ENGINE,
    FLARE,
    OPEN_FLARE,
    PIPELINE,
    TOTAL_METER,
    V19_DENSITY,
    destroyed_nm3,
    log,
    losses_t,
    monitored,
    period,
)

pytestmark = [
    pytest.mark.parametrize("seed", range(6)),
    pytest.mark.parametrize("methodology", ACM0001_VERSIONS),
]

DEVICES = [FLARE, OPEN_FLARE | {"id": "open"}, ENGINE, PIPELINE, TOTAL_METER]
TAKERS = ("flare", "open", "engine", "pipeline")
START, MINUTES = "2010-12-31 22:00", 300


def simulate(random):
    def gauge(low, high, *faults):
        cells = random.uniform(low, high, MINUTES).round(1).tolist()
        for fault in faults:
            first, length = random.integers(MINUTES), random.integers(30)
            cells[first : first + length] = [fault] * len(cells[first : first + length])
        return cells

    main = random.uniform(1000, 3000)
    readings = {f"{name}.flow": gauge(200, 900, None, 0, -5, 1700) for name in TAKERS}
    readings |= {switch: gauge(1, 1, 0, None) for switch in ("flare.flame", "open.flame", "engine.running")}
    return readings | {
        "methane": gauge(35, 60, None, 140),
        "flare.flare_temperature": gauge(860, 1100, None, 400, 700, 1700),
        "main.flow": gauge(main, main + 100, None),
        "main.methane": gauge(35, 60, None),
    }


def calculate(methodology, *logs, instruments=(), **records):
    records = period(*logs, start="2010-12-31", end="2011-01-01", **records)
    return monitored(DEVICES, records, methodology=methodology, instruments=list(instruments))


def metered_nm3(readings):
    """By plain arithmetic on the cells."""
    return sum(
        flow / 60 * methane / 100
        for name in TAKERS
        for flow, methane in zip(readings[f"{name}.flow"], readings["methane"], strict=True)
        if flow is not None and methane is not None and flow >= 0 and methane <= 100
    )


def test_methane_credited_never_exceeds_methane_metered(methodology, seed):
    readings = simulate(np.random.default_rng(seed))
    calculation = calculate(methodology, log(readings, START))
    assert 0 < destroyed_nm3(calculation) <= metered_nm3(readings)
    assert (calculation.hours["destroyed_nm3"] <= calculation.hours["metered_nm3"]).all()


def test_dropping_readings_never_raises_the_methane_destroyed(methodology, seed):
    random = np.random.default_rng(seed)
    readings = simulate(random)
    before = destroyed_nm3(calculate(methodology, log(readings, START)))
    # Blanking the worst readings of one channel is the likeliest way to gain.
    for header in random.permutation([header for header in readings if not header.startswith("main.")])[:4]:
        cells = np.array(readings[header], float)
        dropped = (cells < np.nanquantile(cells, 0.1)) | (cells > 1500) | (random.random(MINUTES) < 0.005)
        readings[header] = [
            None if gone else cell for cell, gone in zip(readings[header], dropped, strict=True)
        ]
        after = destroyed_nm3(calculate(methodology, log(readings, START)))
        assert after <= before * (1 + 1e-12)
        before = after


def test_row_order_and_the_split_into_files_change_nothing(methodology, seed):
    random = np.random.default_rng(seed)
    whole = log(simulate(random), START)
    rows, cut = random.permutation(whole.rows).tolist(), random.integers(50, 250)
    parts = [replace(whole, rows=part) for part in (rows[cut:], rows[: cut + 10])]
    unsplit, other = calculate(methodology, whole), calculate(methodology, *parts)
    assert unsplit.hours.equals(other.hours)
    assert unsplit.result.monitoring_periods == other.result.monitoring_periods


def test_losses_and_totals_add_up(methodology, seed):
    readings = simulate(np.random.default_rng(seed))
    overdue = {
        "id": "AT",
        "quantity": "methane",
        "accuracy": 0.02,
        "calibrations": [{"date": "2010-01-01", "due": "2010-12-31"}],
    }
    exclusion = {"start": "2010-12-31 22:10", "end": "2010-12-31 22:50", "reason": "Purging"}
    calculation = calculate(methodology, log(readings, START), instruments=[overdue], exclusions=[exclusion])
    density = V19_DENSITY if methodology == V19 else EARLY_DENSITY
    balance, lost = calculation.result.monitoring_periods[0].methane, losses_t(calculation)
    assert balance.collected_t == pytest.approx(metered_nm3(readings) * density + lost["gaps"], rel=1e-12)
    assert balance.collected_t - sum(lost.values()) == pytest.approx(
        destroyed_nm3(calculation) * density, rel=1e-12
    )
    assert min(lost.values()) >= 0

    hours = calculation.hours.filter(pl.col("device") != "main")
    for level in LEVELS:
        sums = totals_by(hours, level).select(VOLUMES).sum().row(0, named=True)
        assert sums["metered_nm3"] == pytest.approx(metered_nm3(readings))
        assert sums["destroyed_nm3"] * density == pytest.approx(balance.credited_t + lost["cap"])
        assert [sums[f"lost_{step}_nm3"] * density for step in LOSSES] == pytest.approx(
            [lost[step] for step in LOSSES]
        )
