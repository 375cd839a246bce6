"""Findings about a period's instruments. What they say was done to the readings comes from what was done."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

import numpy as np

from calculations.metering.parts.part import Part
from calculations.schema.equipment import Instrument


def check_instruments(parts: Sequence[Part]) -> None:
    """`parts` are those of one period, already metered."""
    sheet = parts[0].sheet
    for n, instrument in enumerate(sheet.project.instruments):
        path, name = f"instruments.{n}", instrument.id
        if not any(part.instruments.records[name].serves.any() for part in parts):
            continue
        if instrument.planned_accuracy is not None and instrument.accuracy > instrument.planned_accuracy:
            message = (
                f"{name} may err by {instrument.accuracy:.2%}, "
                f"but the plan allows {instrument.planned_accuracy:.2%}."
            )
            sheet.ledger.flag("instrument_coarser_than_plan", message, f"{path}.accuracy")
        if instrument.infers_from_co2:
            sheet.ledger.flag(
                "methane_from_co2",
                f"{name} infers methane from CO₂.",
                f"{path}.infers_from_co2",
                severity="error" if parts[0].rules.forbids_methane_from_co2 else "warning",
            )
        if not instrument.calibrations:
            sheet.ledger.flag(
                "no_calibration", f"{name} has no calibration on record.", f"{path}.calibrations"
            )
        _check_calibrations(parts, instrument, f"{path}.calibrations")


def _check_calibrations(parts: Sequence[Part], instrument: Instrument, path: str) -> None:
    sheet, records = parts[0].sheet, [part.instruments.records[instrument.id] for part in parts]
    late = np.concatenate([record.late for record in records])
    errors = np.concatenate([record.error for record in records])
    changes = np.flatnonzero((late[1:] != late[:-1]) | (errors[1:] != errors[:-1])) + 1
    for start, end in zip([0, *changes.tolist()], [*changes.tolist(), len(late)], strict=True):
        if not (late[start] or errors[start]):
            continue
        first, last = (parts[0].first_day + timedelta(day) for day in (start, end - 1))
        effects = list(dict.fromkeys(_effects(parts, instrument, start, end)))
        outcome = "That changes no figure of this period."
        if effects:
            outcome = f"On those days {' and '.join(effects)} by {errors[start]:.2%}."
            sheet.ledger.doubt("late_calibration")
        if late[start]:
            code, fault = "calibration_late", "was out of calibration for"
        else:
            code = "out_of_tolerance"
            fault = "was later found to err by more than it may, which puts in doubt"
            if effects:
                sheet.rule("out of tolerance")
        days = f"{end - start} days, {first} to {last}" if last > first else f"1 day, {first}"
        message = f"{instrument.id} {fault} {days}. {outcome}"
        sheet.flag(code, message, path, about=f"{sheet.scope}.{first}")


def _effects(parts: Sequence[Part], instrument: Instrument, start: int, end: int) -> Iterator[str]:
    for part in parts:
        offset = (part.first_day - parts[0].first_day).days
        for effect, days in part.instruments.applied.get(instrument.id, {}).items():
            if days[max(start - offset, 0) : max(end - offset, 0)].any():
                yield effect
