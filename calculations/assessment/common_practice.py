"""Whether the project is common practice: by TOOL24's count, or else by its distinctions from similar activities."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from calculations.methodologies.design_findings import flag_design
from calculations.parameters.features import Feature
from calculations.result import Severity
from calculations.schema.additionality import CommonPractice, SimilarActivity
from calculations.schema.project import ProjectFile
from calculations.trace.figures import EX_ANTE
from calculations.trace.ledger import Ledger

PATH = "additionality.common_practice"
_RANGE = 0.5
_MOST_ALIKE = 3
_HIGHEST_FACTOR = 0.2


class Standing(StrEnum):
    ALIKE = "Counted, and alike"
    DIFFERENT = "Counted, and different"
    OUT_OF_RANGE = "Left out: outside the range"
    TOO_LATE = "Left out: began too late"
    CREDITED = "Left out: seeks credits"
    UNSHOWN = "Left out: different, but not shown to count"


@dataclass(frozen=True)
class Count:
    capacity_range: tuple[float, float] | None
    standings: list[Standing]
    """Of each activity listed."""
    open_points: dict[str, str]
    """By key, in words: what the count still lacks."""

    @property
    def n_diff(self) -> int:
        return self.standings.count(Standing.DIFFERENT)

    @property
    def n_all(self) -> int:
        return self.standings.count(Standing.ALIKE) + self.n_diff

    @property
    def factor(self) -> float:
        return (self.n_all - self.n_diff) / self.n_all if self.n_all else 0

    @property
    def is_common(self) -> bool:
        return self.factor > _HIGHEST_FACTOR and self.n_all - self.n_diff > _MOST_ALIKE

    @property
    def conclusion(self) -> str:
        figures = "No similar plant counts."
        if self.n_all:
            figures = (
                f"Similar plants: {self.n_all}, of which different: {self.n_diff}. So F = {self.factor:.3g} "
                f"with {self.n_all - self.n_diff} alike; common practice is F above 0.2 with more than 3 alike."
            )
        if self.open_points:
            return f"{figures} The count is provisional. Still open: {'; '.join(self.open_points.values())}."
        return f"{figures} The project is {'common' if self.is_common else 'not common'} practice."


def count_practice(project: ProjectFile, stated: CommonPractice) -> Count:
    capacity = stated.capacity or (project.installed_capacity_mw if stated.capacity_unit == "MW" else None)
    # Rounded, so that a plant on the very edge of the range counts.
    within = (round(capacity * (1 - _RANGE), 9), round(capacity * (1 + _RANGE), 9)) if capacity else None
    standings = [_standing(activity, within, stated.running_before) for activity in stated.similar_activities]
    open_points = {}
    if standings and within is None:
        open_points["capacity"] = "this project's capacity"
    if standings and stated.running_before is None:
        open_points["running_before"] = "the day before which plants count"
    for n, (activity, standing) in enumerate(zip(stated.similar_activities, standings, strict=True)):
        if standing in (Standing.ALIKE, Standing.UNSHOWN) and (key := _unanswered(activity)):
            open_points[f"similar_activities.{n}.{key}"] = (
                f"{activity.name}, “{SimilarActivity.title_of(key)}”"
            )
    return Count(within, standings, open_points)


def _unanswered(activity: SimilarActivity) -> str | None:
    keys = ["capacity", "started_on", "seeks_credits", *(["difference"] if activity.distinction else [])]
    return next((key for key in keys if getattr(activity, key) is None), None)


def _standing(activity: SimilarActivity, within: tuple[float, float] | None, before: date | None) -> Standing:
    """A plant of which too little is known counts against the project, never for it."""
    if activity.seeks_credits:
        return Standing.CREDITED
    if within and activity.capacity and not within[0] <= activity.capacity <= within[1]:
        return Standing.OUT_OF_RANGE
    if before and activity.started_on and activity.started_on >= before:
        return Standing.TOO_LATE
    if not activity.difference:
        return Standing.ALIKE
    return Standing.DIFFERENT if within and before and not _unanswered(activity) else Standing.UNSHOWN


def check_common_practice(ledger: Ledger, stated: CommonPractice) -> None:
    if not ledger.version.has(Feature.COUNTED_PRACTICE):
        for n, similar in enumerate(stated.similar_activities):
            if not similar.distinction:
                message = f"{similar.name} is similar, and no essential distinction is given."
                flag_design(ledger, "common_practice", message, f"{PATH}.similar_activities.{n}.distinction")
        return
    count = count_practice(ledger.project, stated)
    if not count.n_all:
        ledger.rule("no similar plant", EX_ANTE)
    if count.is_common or count.open_points:
        key = next(iter(count.open_points), "similar_activities")
        severity: Severity = "warning" if count.open_points else "error"
        flag_design(ledger, "common_practice_count", count.conclusion, f"{PATH}.{key}", severity=severity)
    installed_mw = ledger.project.installed_capacity_mw
    if stated.capacity_unit == "MW" and installed_mw and stated.capacity not in (None, installed_mw):
        message = f"Plants are compared with {stated.capacity:g} MW, but {installed_mw:g} MW are installed."
        flag_design(ledger, "implausible_input", message, f"{PATH}.capacity")
