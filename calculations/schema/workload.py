"""How much work a project file asks for, told before any is done.

Each list of a project file has its limit, but their products can still take hours. A step is about a microsecond.
"""

from calculations import limits
from calculations.errors import InputError
from calculations.schema.project import ProjectFile

_PER_MANURE_YEAR = 60
_PER_MANURE_DRAW = 0.05
_PER_DECAY_STEP = 50
_PER_DECAY_DRAW = 0.05
_PER_DEVICE_YEAR = 500
_PER_RECORD = 10
_PER_COMPARISON = 0.2
_PER_INSTRUMENT_DAY = 3


def _manure_streams(project: ProjectFile) -> int:
    systems = [system for farm in project.farms for herd in farm.herds for system in herd.systems]
    systems += [system for farm in project.farms for waste in farm.other_waste for system in waste.systems]
    return sum(1 + len(system.later_stages) for system in systems)


def _decay_steps(project: ProjectFile) -> int:
    """Waste types × the years or months from the first waste to the last that counts."""
    landfill = project.landfill
    if not landfill or not isinstance(landfill.waste_t, dict):
        return 0
    years = [*(int(when[:4]) for when in landfill.waste_t), *project.crediting_period.years]
    span = max(*years, landfill.closure_year or 0) - min(years) + 1
    return len(landfill.type_names) * span * (12 if landfill.decay_model == "monthly" else 1)


def _steps(project: ProjectFile) -> dict[tuple[str, str], float]:
    """By the key to blame and the product in words."""
    periods, devices, streams = project.monitoring_periods, len(project.devices), _manure_streams(project)
    planned_years = len(project.crediting_period.years) if project.plan else 0
    monitored_years = sum(len(period.years) for period in periods)
    draws = project.uncertainty.draws if project.uncertainty else 0
    # With more herds, fewer draws fit into memory together.
    planned = streams * planned_years
    batching = max(1, planned / 10_000)
    days = [(period.end - period.start).days + 1 for period in periods]
    records = [sum(len(rows) for _, rows in period if isinstance(rows, list)) for period in periods]
    calibrations = sum(
        (_PER_INSTRUMENT_DAY + _PER_COMPARISON * len(instrument.calibrations))
        * (2 if instrument.device else 1 + devices)
        for instrument in project.instruments
    )
    return {
        ("farms", "herds × years"): streams
        * (planned_years + monitored_years)
        * (_PER_MANURE_YEAR + _PER_COMPARISON * len(project.confirmations)),
        ("uncertainty.draws", "draws × herds × years"): draws * planned * _PER_MANURE_DRAW * batching,
        ("uncertainty.draws", "draws × waste types × years"): _decay_steps(project)
        * (draws and _PER_DECAY_STEP + draws * _PER_DECAY_DRAW),
        ("devices", "devices × monitored years"): devices
        * monitored_years
        * (_PER_DEVICE_YEAR + _PER_COMPARISON * len(project.instruments)),
        ("instruments", "instruments × calibrations × monitored days"): calibrations
        * (sum(days) + 5 * len(periods)),
        ("monitoring_periods", "records × devices, farms and days"): sum(
            count
            * (
                len(period.years) * (devices * _PER_RECORD + streams * _PER_COMPARISON)
                + length * _PER_COMPARISON
            )
            for period, length, count in zip(periods, days, records, strict=True)
        ),
    }


def refuse_long_work(project: ProjectFile) -> None:
    """For a calculation that a client waits for. A run has far longer."""
    steps = _steps(project)
    # A change since the PDD is weighed by computing the project again.
    passes = 2 if project.submitted_forecast and project.submitted_forecast.design else 1
    if passes * sum(steps.values()) > limits.STEPS_AT_ONCE:
        path, product = max(steps, key=steps.__getitem__)
        raise InputError(f"Too many {product} to calculate at once. Store the project and start a run.", path)
