"""A simulated site with several faults at once, in two periods of one year."""

from dataclasses import replace

from calculations.engine import Calculation
from calculations.result import Result
from calculations.trace.figures import ACCOUNT
from core.documents.figures import is_loss
from tests import farm_builders as farms
from tests import log_builders as logs
from tests.builders import ACM0001_VERSIONS, landfill_project
from tests.log_builders import spells

JULY = {"start": "2010-07-01", "end": "2010-07-31"}
_LATE = [{"date": "2009-06-02", "due": "2010-06-01"}]
INSTRUMENTS = [
    {"id": "FT-1", "quantity": "flow", "device": "engine", "accuracy": 0.05, "calibrations": _LATE},
    {"id": "EM-1", "quantity": "electricity", "accuracy": 0.02, "calibrations": _LATE},
]
FIRST_YEAR = {
    "baseline": {"method": "efficiency_ratio", "baseline_efficiency": 0.01, "option": "first_year"},
    "crediting_period__start": "2009-07-16",
}
"""Changes by which the twelve months that fix AF end within the second period."""


def _logged_days() -> dict:
    """1 to 3 June by the hour. The analyser fails for 4 hours, the flare is cold for 3, the engine stands for 5."""
    readings = {
        "methane": spells((10, 50), (4, None), (58, 50)),
        "flare.flow": 600,
        "flare.flare_temperature": spells((20, 900), (3, 300), (49, 900)),
        "flare.flame": 1,
        "engine.flow": 400,
        "engine.running": spells((30, 1), (5, 0), (37, 1)),
    }
    return logs.period(
        logs.log(readings, interval=60),
        end="2010-06-03",
        electricity_generated_mwh=40,
        electricity_consumed_mwh=5,
        exclusions=[{"start": "2010-06-03T06:00", "end": "2010-06-03T12:00", "reason": "Meter bypassed"}],
    )


def _entered_month() -> dict:
    return logs.period(
        **JULY,
        totals=[
            JULY | {"device": "engine", "gas_nm3": 280_000, "methane_fraction": 0.5, "hours_run": 700},
            JULY | {"device": "flare", "methane_t": 90},
        ],
        electricity_generated_mwh=400,
        electricity_consumed_mwh=50,
        exclusions=[{"start": "2010-07-10T00:00", "end": "2010-07-12T00:00", "reason": "Repairs"}],
    )


def project(methodology: str, **changes):
    """The project file and its files. The engine's gas meter and the electricity meter are late from 2 June."""
    if methodology in ACM0001_VERSIONS:
        site = {"plan": landfill_project()["plan"]}
    else:
        site = {"landfill": None, "baseline": None, "farms": [farms.farm(farms.herd(head=90_000))]}
        site["plan"] = farms.farm_project(methodology)["plan"]
    devices, periods = [logs.FLARE, logs.ENGINE], (_logged_days(), _entered_month())
    return logs.site(devices, *periods, methodology=methodology, instruments=INSTRUMENTS, **site | changes)


def as_stored_by_engine_1_0(calculation: Calculation) -> Calculation:
    """Without the fields and figures that came later."""
    later = dict.fromkeys(("stops", "unlisted_gaps", "unlisted_stops", "deductions", "issuance"), True)
    stored = calculation.result.model_dump(
        exclude={
            "findings": {"__all__": {"scope"}},
            "monitoring_periods": {"__all__": later | {"gaps": {"__all__": {"methane_t", "tco2e"}}}},
        }
    )
    figures = {
        name: figure
        for name, figure in calculation.trace.figures.items()
        if figure.scope != ACCOUNT and not is_loss(figure)
    }
    return replace(
        calculation,
        result=Result.model_validate(stored | {"engine_version": "1.0.0"}),
        trace=replace(calculation.trace, figures=figures, rulings_by_scope={}),
    )
