"""How large the power plant is, for the rules that end at a capacity."""

from typing import NamedTuple

from calculations.schema.base import YearlyValue
from calculations.schema.project import ProjectFile
from calculations.trace.figures import Trace, period_scope

_MOST_HOURS_A_YEAR = 8784


class Capacity(NamedTuple):
    stated_mw: float | None
    """The largest that the design or a monitoring period states."""
    mean_output_mw: float
    """The highest of any year. The plant can be no smaller."""
    generates: bool

    @property
    def least_mw(self) -> float:
        return max(self.stated_mw or 0, self.mean_output_mw)


def capacity_of(project: ProjectFile, trace: Trace | None = None) -> Capacity:
    """With a trace, logged output counts too."""
    periods, plan = project.monitoring_periods, project.plan
    stated = [project.installed_capacity_mw, *(period.installed_capacity_mw for period in periods)]
    outputs_mw = [
        _mwh(period.electricity_generated_mwh, year) / (24 * period.days_in(year))
        for period in periods
        for year in period.years
    ]
    outputs_mw += [
        logged.value / (24 * period.days_in(year))
        for n, period in enumerate(periods)
        for year in period.years
        if trace and (logged := trace.find(period_scope(n), year, "logged_generation_mwh"))
    ]
    if plan:
        years = project.crediting_period.years
        outputs_mw += [_mwh(plan.electricity_generated_mwh, year) / _MOST_HOURS_A_YEAR for year in years]
    has_engine = any(device.kind == "engine" for device in project.devices)
    return Capacity(
        max((mw for mw in stated if mw is not None), default=None),
        max(outputs_mw, default=0),
        any(outputs_mw) or has_engine or bool(plan and (plan.engine_share or plan.engines)),
    )


def _mwh(stated: YearlyValue | None, year: int) -> float:
    return (stated.get(year) if isinstance(stated, dict) else stated) or 0
