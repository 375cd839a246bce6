"""What has changed in the design since its PDD was frozen, and what each change does to the claim."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from calculations.account.corrections import FORECAST, corrections_since, facts_of, named
from calculations.errors import InputError
from calculations.methodologies.submitted_design import DESIGN_KEYS, design_of, submitted_design
from calculations.result import Forecast, Result
from calculations.schema.differences import Difference, differences, digest, listed
from calculations.schema.project import ProjectFile
from calculations.schema.review import SubmittedForecast
from calculations.trace.figures import Trace
from calculations.trace.ledger import Ledger
from calculations.trace.notation import in_full

Compute = Callable[[ProjectFile], tuple[Result, Trace]]

_MOST_FINDINGS = 12
_MOST_FIGURES = 50_000
"""How many are computed again to weigh the changes, so that a large project answers in time."""
_CHANGED_AS_A_WHOLE = ("baseline", "crediting_period", "farms")
_LEFT_OUT = ("uncertainty", "additionality", "submitted_periods", "period_corrections")
"""None of these changes the reductions."""


def check_design_unchanged(ledger: Ledger, result: Result, compute: Compute) -> None:
    if (submitted := ledger.project.submitted_forecast) is None:
        return
    changes = []
    if (design := submitted_design(ledger.project)) is not None:
        now = design_of(ledger.project)
        if ("farms" in design) != ("farms" in now):
            # One of them has too many farms to keep. Their changes still show in the forecast.
            design.pop("farms", None)
            now.pop("farms", None)
        changes = [change for change in differences(design, now) if not change["path"].endswith(".source")]
        affordable = min(_MOST_FINDINGS, _MOST_FIGURES // max(1, len(ledger.trace.figures)))
        for group in _grouped(changes, max(1, affordable)):
            _flag_change(ledger, submitted, result, group, _undone(ledger.project, design, group, compute))
    if result.ex_ante:
        _check_forecast(ledger, submitted, result.ex_ante, has_new_inputs=bool(changes))


def _piece_of(change: Difference) -> tuple[str, ...]:
    """The keys to what changes in one piece, such as a replaced default with its source."""
    keys = change["path"].split(".")
    return tuple(keys[:1] if keys[0] in _CHANGED_AS_A_WHOLE else keys[:2])


def _grouped(changes: Sequence[Difference], most: int) -> list[list[Difference]]:
    """By piece. The last group takes all that are left."""
    pieces: dict[tuple[str, ...], list[Difference]] = {}
    for change in sorted(changes, key=lambda change: DESIGN_KEYS.index(_piece_of(change)[0])):
        pieces.setdefault(_piece_of(change), []).append(change)
    groups = list(pieces.values())
    rest = [change for group in groups[most - 1 :] for change in group]
    return [*groups[: most - 1], rest] if rest else groups


def _undone(
    project: ProjectFile, design: dict[str, Any], changes: Sequence[Difference], compute: Compute
) -> tuple[Result, Trace] | None:
    """The project with these changes taken back; if they cannot go alone, with their whole sections."""
    pieces = {_piece_of(change) for change in changes}
    for undone in dict.fromkeys([frozenset(pieces), frozenset(piece[:1] for piece in pieces)]):
        document = {key: value for key, value in project.as_json().items() if key not in _LEFT_OUT}
        for *sections, key in undone:
            target, source = document, design
            for section in sections:
                target, source = target.setdefault(section, {}), source.get(section, {})
            target.pop(key, None)
            if key in source:
                target[key] = source[key]
        with suppress(InputError):
            return compute(ProjectFile.parse(document))
    return None


def _flag_change(
    ledger: Ledger,
    submitted: SubmittedForecast,
    result: Result,
    changes: Sequence[Difference],
    undone: tuple[Result, Trace] | None,
) -> None:
    old_trace = undone[1] if undone else Trace()
    words = [
        f"{_title(change['path'])} from {_value(change['before'], change['path'], old_trace)} "
        f"to {_value(change['after'], change['path'], ledger.trace)}"
        for change in changes
    ]
    effects = _effects(undone[0], result) if undone else {}
    weighed = " and ".join(f"the {name} by {tonnes:+,} t CO₂e" for name, tonnes in effects.items())
    outcome = f"That changes {weighed}." if effects else "It cannot be taken back alone to weigh it."
    ledger.flag(
        "design_changed",
        f"Changed since the PDD of {submitted.submitted_on}: {listed(words)}. {outcome}",
        changes[0]["path"],
        # An answer to one change is no answer to the next.
        about=digest(changes),
        tonnes=next((abs(tonnes) for tonnes in effects.values() if tonnes), 0) if effects else None,
    )


def _title(path: str) -> str:
    return ", ".join(ProjectFile.follow(path.replace(".value", ""))[0][-3:])


def _value(value: Any, path: str, trace: Trace) -> str:
    if value is not None:
        return in_full(value) if isinstance(value, float) else f"{value!s:.100}"
    key = ".".join(path.split(".")[:2])
    defaults = {figure.value for figure in trace.figures.values() if figure.is_default and figure.path == key}
    if defaults:
        return f"the default ({', '.join(map(in_full, sorted(defaults)))})"
    return "not given"


def _effects(before: Result, now: Result) -> dict[str, int]:
    effects = {}
    if now.monitoring_periods:
        effects["monitored claim"] = _claim(now) - _claim(before)
    if now.ex_ante and before.ex_ante:
        effects["forecast"] = now.ex_ante.total.reductions - before.ex_ante.total.reductions
    return effects


def _claim(result: Result) -> int:
    return sum(period.total.reductions for period in result.monitoring_periods)


def _check_forecast(
    ledger: Ledger, submitted: SubmittedForecast, forecast: Forecast, *, has_new_inputs: bool
) -> None:
    then = {year.year: year.reductions for year in submitted.years}
    now = {year.year: year.reported.reductions for year in forecast.years}
    if then == now:
        return
    before, after = sum(then.values()), sum(now.values())
    message = (
        f"The forecast has changed since the PDD of {submitted.submitted_on}, "
        f"from {before:,.0f} to {after:,.0f} t CO₂e."
    )
    facts = facts_of(ledger.project, ledger.findings.values(), ledger.trace)
    if corrections := corrections_since(submitted.engine_version, facts, FORECAST):
        also = "also " if has_new_inputs else ""
        message += (
            f" Engine {submitted.engine_version} computed it, so it can {also}be due to {named(corrections)}."
        )
    ledger.flag("design_changed", message, about=f"to {after:.0f}", tonnes=abs(after - before))
