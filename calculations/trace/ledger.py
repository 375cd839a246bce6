"""What the engine writes on: a `Ledger` for one calculation, and a `Sheet` for each year of it."""

import calendar
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, TypeVar

from calculations import parameters
from calculations.errors import InputError, MissingInputError
from calculations.files import Files
from calculations.parameters import Default
from calculations.parameters.version_data import VersionData
from calculations.result import Finding, Severity
from calculations.schema.base import YearlyValue
from calculations.schema.parameters import Parameters
from calculations.schema.project import ProjectFile
from calculations.trace.expressions import Expr, Operand, number
from calculations.trace.figures import Figure, Trace, figure_id, table_of

T = TypeVar("T")
STATED = "Stated by the project participants"
_REPLACEABLE = frozenset(Parameters.model_fields)


def required(value: T | None, path: str, why: str = "", *, stand_in: object = None) -> T:
    """Missing is never zero."""
    if value is None:
        message = f"Needed {why or 'for this calculation'}, but not given."
        raise MissingInputError(message, path, stand_in=stand_in)
    return value


def finding_id(code: str, path: str, about: object) -> str:
    return ":".join([str(part) for part in (code, path, about) if part != ""])


@dataclass
class Ledger:
    project: ProjectFile
    version: VersionData
    files: Files
    trace: Trace = field(default_factory=Trace)
    findings: dict[str, Finding] = field(default_factory=dict)
    _memory: dict[Callable[..., Any], Any] = field(default_factory=dict)

    def once(self, work: Callable[["Ledger"], T]) -> T:
        """The result of `work`, done at most once in this calculation."""
        if work not in self._memory:
            self._memory[work] = work(self)
        return self._memory[work]

    def flag(
        self,
        code: str,
        message: str,
        path: str = "",
        *,
        about: object = "",
        tonnes: float | None = None,
        severity: Severity | None = None,
        scope: str = "",
        mended_at: str = "",
    ) -> Finding:
        """Raise a finding, unless it stands already. `about` tells apart findings of one code at one key.

        `path` is part of the id, which stored answers name. `mended_at` is the key to go to, if that is another.
        """
        key = finding_id(code, path, about)
        if key in self.findings:
            return self.findings[key]
        kind = parameters.load("findings")[code]
        self.findings[key] = Finding(
            id=key,
            code=code,
            severity=severity or kind["severity"],
            message=message,
            rule=self.version.texts.get(f"{code}_rule", kind["rule"]),
            path=mended_at or path,
            scope=scope or None,
            tonnes=tonnes,
        )
        return self.findings[key]

    def rule(self, ruling: str, scope: str = "") -> None:
        """Note that one of our rulings touched the result: in one table, or wherever its inputs are used."""
        if ruling not in self.trace.rulings:
            self.trace.rulings.append(ruling)
        if ruling not in (noted := self.trace.rulings_by_scope.setdefault(table_of(scope), [])):
            noted.append(ruling)

    def doubt(self, item: str) -> str:
        """Flag an unverified item and return its id, unless the user has confirmed it."""
        if not item or any(confirmed.item == item for confirmed in self.project.confirmations):
            return ""
        message = f"Unverified: {parameters.load('unverified')[item]}"
        self.flag("unverified", message, "confirmations", about=item).unverified = item
        return item


@dataclass
class Sheet:
    """Records the figures of one calendar year, ex ante or in one monitoring period."""

    ledger: Ledger
    scope: str = ""
    year: int | None = None
    days: int = 0
    spans: tuple[tuple[date, date], ...] = ()
    """The first and last day of each stretch of `days`. Empty for a whole year."""

    @classmethod
    def over(cls, ledger: Ledger, scope: str, *spans: tuple[date, date]) -> "Sheet":
        """For these stretches of one calendar year."""
        days = sum((last - first).days + 1 for first, last in spans)
        return cls(ledger, scope, spans[0][0].year, days, spans)

    def flag(self, code: str, message: str, path: str = "", **details: Any) -> None:
        """Raise a finding about this sheet's table alone."""
        self.ledger.flag(code, message, path, scope=table_of(self.scope), **details)

    def rule(self, ruling: str) -> None:
        self.ledger.rule(ruling, self.scope)

    def scratch(self) -> "Sheet":
        """The same days in a ledger that is thrown away, for working something out off the record."""
        return replace(self, ledger=Ledger(self.project, self.ledger.version, self.ledger.files))

    @property
    def project(self) -> ProjectFile:
        return self.ledger.project

    @property
    def calendar_year(self) -> int:
        assert self.year is not None
        return self.year

    def find(self, key: str, qualifier: str = "") -> Expr | None:
        figure = self.ledger.trace.find(self.scope, self.year, key, qualifier)
        return Expr(figure.value, figure.id, self.year is not None) if figure else None

    def given(
        self, key: str, value: YearlyValue | None, path: str, source: str = "", qualifier: str = ""
    ) -> Expr:
        """An input from the project file: one number, or this year's entry of a table."""
        value = required(value, path)
        year = None
        if isinstance(value, dict):
            year = self.calendar_year
            value = required(value.get(year), f"{path}.{year}")
        # A plan and a period can state the same quantity; everything else is shared by all scopes.
        scope = self.scope if path.startswith(("plan.", "monitoring_periods.")) else ""
        return self._record(scope, year, key, qualifier, value, source=source or STATED, path=path)

    def measured(self, key: str, value: float, source: str, qualifier: str = "") -> Expr:
        """An input that belongs to this scope and year alone."""
        return self._record(self.scope, self.year, key, qualifier, value, source=source)

    def default(
        self, key: str, default: Default | None = None, qualifier: str = "", *, dated: bool = False
    ) -> Expr:
        """A default: the version's own for `key`, unless one is passed."""
        default = default or self.ledger.version.defaults[key]
        return self._record(
            "",
            self.year if dated else None,
            key,
            qualifier,
            default.value,
            source=default.source,
            is_default=True,
            path=f"parameters.{key}" if key in _REPLACEABLE else "",
            unverified=self.ledger.doubt(default.unverified),
        )

    def override(self, key: str) -> Expr | None:
        """The user's replacement for a default, under the user's source."""
        stated = getattr(self.project.parameters, key)
        return stated and self.given(key, stated.value, f"parameters.{key}.value", stated.source)

    def parameter(self, key: str) -> Expr:
        return self.override(key) or self.default(key)

    def derive(
        self,
        key: str,
        formula: Operand,
        qualifier: str = "",
        *,
        equation: str = "",
        unverified: str = "",
        ruling: str = "",
    ) -> Expr:
        """Record a figure of this year. `equation` picks the reference where `key` has more than one."""
        formula = number(formula)
        source = self.ledger.version.equations.get(equation or key, "")
        if ruling:
            self.rule(ruling)
            source = f"{source}; ruling: {ruling}" if source else f"Ruling: {ruling}"
        notes = {"formula": formula.node, "unverified": self.ledger.doubt(unverified), "ruling": ruling}
        return self._record(self.scope, self.year, key, qualifier, formula.value, source=source, **notes)

    def derive_fixed(self, key: str, formula: Expr, qualifier: str = "", **notes: str) -> Expr:
        """Like `derive`, but recorded once for all years where nothing in it changes by year."""
        sheet = self if formula.dated else Sheet(self.ledger, self.scope)
        return sheet.derive(key, formula, qualifier, **notes)

    def pro_rata(self, full_year: Expr) -> Expr:
        """A full year's quantity × days / days in that year."""
        whole = 365 + calendar.isleap(self.calendar_year)
        if self.days == whole:
            return full_year
        return full_year * self.counted_days() / self.measured("days_in_year", whole, "Calendar")

    def counted_days(self) -> Expr:
        return self.measured("days", self.days, "The days of this year that the period covers")

    def _record(
        self, scope: str, year: int | None, key: str, qualifier: str, value: float, **notes: Any
    ) -> Expr:
        """`notes` are the figure's fields from `formula` on."""
        name = figure_id(scope, year, key, qualifier)
        figures = self.ledger.trace.figures
        if known := figures.get(name):
            assert known.value == value, f"{name} was recorded with two values"
        else:
            symbol, unit, label, _ = self.ledger.version.terms[key]
            if not math.isfinite(value):
                raise InputError(
                    f"{label} ({name}) is too large to compute. Check for an input that is almost 0."
                )
            figures[name] = Figure(name, key, symbol, unit, label, value, scope, year, qualifier, **notes)
        return Expr(value, name, year is not None)
