"""The programmes under which credits are issued. Each is one data file in this folder."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from calculations.parameters import Default, read_toml
from calculations.programmes.outline import Forms, read_forms
from calculations.programmes.rules import Closure, LabelRule, PeriodLengths, VersionDates

_FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Programme:
    title: str
    gwp_from: dict[int, Default]
    versions: dict[str, VersionDates]
    """Those that it has, or had."""
    period_lengths: list[PeriodLengths]
    """By the day from which they hold. Empty if they are not known."""
    closure: Closure | None
    legal_test: str
    """Where it sets its test of whether a law mandates the activity. Empty if we know of none."""
    ccp: dict[str, LabelRule]
    """By version."""
    forms: list[Forms]
    """The oldest first."""

    def gwp(self, year: int) -> Default:
        return self.gwp_from[max(first for first in self.gwp_from if first <= year)]

    def lengths_on(self, request: date) -> PeriodLengths | None:
        return next(
            (lengths for lengths in reversed(self.period_lengths) if lengths.from_request <= request), None
        )

    def is_open(self, version: str, day: date) -> bool:
        """Whether, for all we know, a new project could be registered with this version and earn credits."""
        dates = self.versions.get(version)
        if dates is None or (self.closure and self.closure.from_year <= day.year):
            return False
        return (dates.first_day or day) <= day <= (dates.superseded_on or dates.last_request or day)

    def version_at_renewal(self, version: str, request: date) -> str:
        dates = self.versions.get(version)
        return (
            dates.successor
            if dates and dates.successor and request > (dates.last_request or request)
            else version
        )


def _programme(own: dict[str, Any]) -> Programme:
    return Programme(
        title=own["title"],
        gwp_from={int(year): Default(**gwp) for year, gwp in own["gwp_from"].items()},
        versions={name: VersionDates(**dates) for name, dates in own["versions"].items()},
        period_lengths=[PeriodLengths(**lengths) for lengths in own["period_lengths"]],
        closure=Closure(**own["closure"]) if "closure" in own else None,
        legal_test=own.get("legal_test", ""),
        ccp={name: LabelRule(**rule) for name, rule in own.get("ccp", {}).items()},
        forms=read_forms(own["outlines"]),
    )


_FILES = sorted(_FOLDER.glob("*.toml"), key=lambda path: read_toml(path)["position"])
PROGRAMMES = {path.stem: _programme(read_toml(path)) for path in _FILES}
