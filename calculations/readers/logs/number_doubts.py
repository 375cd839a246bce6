"""Numbers that do not behave as their mapping says."""

import numpy as np

from calculations.readers.logs.readings import Values
from calculations.readers.logs.remarks import Remarks
from calculations.readers.logs.units import numbers_in
from calculations.schema.logs import ELECTRICITY, STATES, Column
from calculations.words import quoted

_FEWEST_STEPS = 7
_STEPS_JUDGED = 100_000
# A counter stands still while the plant does, and falls only when it is reset.
_FALLS_OF_A_COUNTER = 0.02
_FALLS_OF_A_RATE = 0.3


@np.errstate(over="ignore", invalid="ignore")
def check_numbers(
    header: str, column: Column, values: Values, is_newest_first: bool, remarks: Remarks
) -> None:
    """`values` are as the file has them, in its order."""
    if column.quantity in STATES:
        stated = numbers_in([*column.on, *column.off])
        negative = values[(values < 0) & np.isfinite(values)]
        if len(unknown := negative[~np.isin(negative, stated)]):
            remarks.doubt(
                f"{header}.state",
                f"{quoted(header)} is {unknown[0]:g} in {len(unknown):,} rows, which counts as neither on nor off. "
                "If it means one of them, add it to that column's texts for on or off.",
            )
        return
    values = values[:_STEPS_JUDGED]
    values = values[~np.isnan(values)]
    if column.quantity == "methane" and values.any():
        if column.unit == "%" and values.max() <= 1:
            remarks.doubt(
                f"{header}.unit", f"{quoted(header)} is never above 1, like a fraction, but was read as %."
            )
        elif column.unit == "fraction" and np.median(values) > 1:
            remarks.doubt(
                f"{header}.unit",
                f"{quoted(header)} is mostly above 1, like a percentage, but was read as a fraction.",
            )
    if column.quantity in ("flow", *ELECTRICITY):
        steps = np.diff(values[::-1] if is_newest_first else values)
        moves, falls = np.count_nonzero(steps), np.count_nonzero(steps < 0)
        if moves >= _FEWEST_STEPS and not column.totaliser and falls <= _FALLS_OF_A_COUNTER * moves:
            remarks.doubt(
                f"{header}.totaliser",
                f"{quoted(header)} keeps rising, from {values.min():,.7g} to {values.max():,.7g}, as a totaliser does, "
                f"but each row was read as {column.unit}.",
            )
        elif moves >= _FEWEST_STEPS and column.totaliser and falls >= _FALLS_OF_A_RATE * moves:
            remarks.doubt(
                f"{header}.totaliser",
                f"{quoted(header)} often falls, as a rate does, but was read as a totaliser.",
            )
