"""One monitoring period of a calculation, as its report reads it."""

from dataclasses import dataclass
from functools import cached_property

import polars as pl

from calculations.engine import Calculation
from calculations.metering.hourly_table import hourly_table
from calculations.methodologies.calculation import forms_of
from calculations.programmes.outline import Outline
from calculations.result import Finding, PeriodResult
from calculations.schema.periods import MonitoringPeriod
from calculations.schema.project import ProjectFile
from calculations.trace.figures import Figure, table_of
from core.documents import concerns
from core.documents.figures import figures_of


@dataclass(frozen=True)
class ReportedPeriod:
    calculation: Calculation
    index: int

    @property
    def project(self) -> ProjectFile:
        return self.calculation.project

    @property
    def outline(self) -> Outline:
        return forms_of(self.project).report

    @property
    def records(self) -> MonitoringPeriod:
        return self.project.monitoring_periods[self.index]

    @property
    def result(self) -> PeriodResult:
        return self.calculation.result.monitoring_periods[self.index]

    @cached_property
    def scopes(self) -> list[str]:
        """Its own, then those that reach beyond its days."""
        own = self.result.scope
        others = {figure.scope for figure in self.calculation.trace.figures.values() if figure.scope != own}
        return [own, *sorted((scope for scope in others if table_of(scope) == own), reverse=True)]

    @cached_property
    def figures(self) -> list[Figure]:
        return figures_of(self.calculation.trace, self.result.scope)

    @cached_property
    def ids(self) -> set[str]:
        """Of every figure that its report works out."""
        return {figure.id for scope in self.scopes for figure in figures_of(self.calculation.trace, scope)}

    @cached_property
    def findings(self) -> list[Finding]:
        return concerns.of_period(self.calculation, self.index)

    def messages(self, *codes: str) -> list[str]:
        return [finding.message for finding in self.findings if finding.code in codes]

    @cached_property
    def has_hours(self) -> bool:
        """Known from the trace, so that listing the documents loads no table."""
        trace, scope = self.calculation.trace, self.result.scope
        return any(
            trace.find(scope, year, "logged_methane_nm3", device.id)
            for year in self.records.years
            for device in self.project.devices
        )

    @cached_property
    def hours(self) -> pl.DataFrame:
        if not self.has_hours:
            return hourly_table([])
        return self.calculation.hours.filter(pl.col("period") == self.index + 1)
