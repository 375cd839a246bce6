"""An outline of all that a monitoring period rests on, small enough to keep, by which a change is named."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from calculations.methodologies.submitted_design import DESIGN_KEYS
from calculations.schema.differences import digest, listed
from calculations.schema.periods import MonitoringPeriod
from calculations.schema.project import ProjectFile
from calculations.trace.notation import in_full

_OWN, _EARLIER = "period", "earlier_periods"
_EQUIPMENT = {"devices": "Device", "instruments": "Instrument"}
_MOST_NAMED = 50
"""More devices or instruments than this share one hash."""
_LONGEST_VALUE = 40
_HASH = "#"
_WORDS_ONLY = ("source", "forecast_explanation", "report_version", "deviations", "texts")


def inputs_of(project: ProjectFile, index: int, sha256_of: Callable[[str], str]) -> dict[str, str]:
    """By dotted key: a number or choice as it is, and a hash of anything longer."""
    period = project.monitoring_periods[index]
    document = project.model_dump(
        mode="json", exclude_defaults=True, include={*DESIGN_KEYS, *_EQUIPMENT, "time_zone"}
    )
    for key in _EQUIPMENT:
        if 0 < len(document.get(key, [])) <= _MOST_NAMED:
            document[key] = {record["id"]: [record] for record in document[key]}
    document[_OWN] = _records(period, sha256_of)
    # The year to date and the first year's efficiency rest on these.
    earlier = [other for other in project.monitoring_periods if other.end < period.start]
    if earlier:
        document[_EARLIER] = sorted(digest(_records(other, sha256_of)) for other in earlier)
    if project.submitted_forecast:
        document["submitted_forecast"] = [year.as_json() for year in project.submitted_forecast.years]
    return dict(_outline(document, ""))


def _records(period: MonitoringPeriod, sha256_of: Callable[[str], str]) -> dict[str, Any]:
    records = {key: value for key, value in period.as_json().items() if key not in _WORDS_ONLY}
    if period.logs:
        # An import renames the files, and may list them in another order.
        records["logs"] = sorted(digest(log.as_json() | {"file": sha256_of(log.file)}) for log in period.logs)
    return records


def _outline(section: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, str]]:
    for key, stated in section.items():
        if key in _WORDS_ONLY:
            continue
        value = _without_years(stated)
        if isinstance(value, dict) and key != "waste_t":
            yield from _outline(value, f"{prefix}{key}.")
        elif isinstance(value, dict | list) or len(str(value)) > _LONGEST_VALUE:
            yield prefix + key, _HASH + digest(value)
        else:
            yield prefix + key, in_full(value) if isinstance(value, float) else str(value)


def _without_years(value: Any) -> Any:
    """One number in place of a table that has it for every year, as the forms write it."""
    if isinstance(value, dict) and value and all(key.isdecimal() for key in value):
        first, *others = value.values()
        if isinstance(first, float) and all(other == first for other in others):
            return first
    return value


def changes_in_words(before: Mapping[str, str], now: Mapping[str, str]) -> str:
    """Empty if there is none."""
    changes = []
    for path in sorted({*before, *now}, key=lambda path: (not path.startswith(_OWN), path)):
        old, new = before.get(path, "not given"), now.get(path, "not given")
        if old != new:
            is_hashed = old.startswith(_HASH) or new.startswith(_HASH)
            changes.append(_title(path) if is_hashed else f"{_title(path)} from {old} to {new}")
    return listed(changes)


def _title(path: str) -> str:
    key, _, rest = path.partition(".")
    if key == _OWN:
        return f"This period, {MonitoringPeriod.title_of(rest)}"
    if key in _EQUIPMENT and rest:
        return f"{_EQUIPMENT[key]} {rest}"
    return "An earlier period" if key == _EARLIER else ProjectFile.title_of(path)
