"""The last stage: a period claims what the year to date has earned, less what earlier periods of the year claimed."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import Protocol

from calculations.metering.metered_year import MeteredYear
from calculations.trace.expressions import Expr, Operand
from calculations.trace.reporting import record_columns, recorded, round_year

Restated = dict[int, dict[str, Expr]]
"""By year and figure, the change that a period brings to what earlier periods claimed."""

_BY_DIFFERENCE = (
    "methane_generated_tco2e",
    "methane_sent_t",
    "devices_destroyed_t",
    "methane_destroyed_t",
    "methane_baseline_t",
    "methane_credited_t",
    "baseline_methane_tco2e",
    "baseline_energy_tco2e",
    "type_i_tco2e",
)


class MonitoredEquations(Protocol):
    @abstractmethod
    def ex_post(self, year: MeteredYear) -> None:
        """Record the figures of the year to date, ending with `record_columns`."""

    @abstractmethod
    def own_emissions(self, year: MeteredYear) -> tuple[Operand, Operand]:
        """The project emissions and leakage of a period that is not the first of its year."""

    def restated(self, before: Mapping[int, MeteredYear], year: MeteredYear) -> Restated:
        """What the period of `year` settles for the years as they stood `before` it. Mostly nothing."""
        return {}


def claim_period(
    equations: MonitoredEquations, years: Sequence[MeteredYear], before: Mapping[int, MeteredYear]
) -> dict[int, Expr]:
    """Record the period's rows, and return by year the tonnes that it settles for earlier periods."""
    restated = equations.restated(before, years[0])
    for year in years:
        equations.ex_post(year)
        if year.previous:
            _less_earlier_claims(equations, year, restated.get(year.sheet.calendar_year, {}))
        round_year(year.own.sheet)
    return {calendar_year: changes["reductions_tco2e"] for calendar_year, changes in restated.items()}


def _less_earlier_claims(
    equations: MonitoredEquations, year: MeteredYear, restated: Mapping[str, Expr]
) -> None:
    sheet = year.own.sheet

    def added(key: str) -> Expr:
        return year.since_previous(key) - restated[key] if key in restated else year.since_previous(key)

    project, leakage = equations.own_emissions(year)
    for key in _BY_DIFFERENCE:
        if year.sheet.find(key):
            sheet.derive(key, added(key), equation="since_previous")
    claim = sheet.derive("claim_tco2e", added("reductions_tco2e"), ruling="year to date")
    sheet.derive("project_tco2e", project)
    sheet.derive("leakage_tco2e", leakage)
    baseline = claim + recorded(sheet, "project_tco2e") + recorded(sheet, "leakage_tco2e")
    record_columns(sheet, baseline, project, leakage, equation="later_period")
