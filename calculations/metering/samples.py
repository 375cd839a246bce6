"""The methane fraction where it is sampled now and then."""

from typing import NamedTuple

import numpy as np

from calculations.errors import InputError
from calculations.expressions import Expr
from calculations.ledger import Sheet
from calculations.metering.rules import MeteringRules
from calculations.schema.equipment import Device
from calculations.schema.periods import MonitoringPeriod
from calculations.tools.sampling import lower_bound


class SampledMethane(NamedTuple):
    fraction: Expr
    basis: str


def sampled_methane(
    sheet: Sheet, period: MonitoringPeriod, path: str, device: Device, rules: MeteringRules
) -> SampledMethane | None:
    """The lower confidence bound of the year's samples; of the whole period's where the year has fewer than two."""
    path = f"{path}.methane_samples"
    samples = [one for one in period.methane_samples if one.device == device.id]
    samples = samples or [one for one in period.methane_samples if one.device is None]
    if not samples:
        allowed = period.default_methane and "default_methane" in sheet.ledger.version.defaults
        return SampledMethane(sheet.default("default_methane"), "") if allowed else None
    this_year = [one for one in samples if one.date.year == sheet.year]
    used = this_year if len(this_year) > 1 else samples
    if len(used) < 2:
        raise InputError(f"One sample gives no confidence interval for {device.id}. Give two or more.", path)
    bases = {one.basis or "" for one in used}
    if len(bases) > 1:
        raise InputError(f"The samples for {device.id} must all be on one basis.", path)

    first, last = period.within(sheet.calendar_year)
    quarters = set(range((first.month - 1) // 3, (last.month - 1) // 3 + 1))
    if rules.quarterly_samples and (bare := quarters - {(one.date.month - 1) // 3 for one in this_year}):
        message = (
            f"No methane sample was taken in {', '.join(f'Q{n + 1}' for n in sorted(bare))} of {sheet.year}."
        )
        sheet.ledger.flag("too_few_samples", message, path, about=sheet.year)
    if rules.quarterly_samples and device.efficiency == "measured":
        message = f"The efficiency of {device.id} is measured, so its methane must be measured continuously."
        sheet.ledger.flag("sampling_not_allowed", message, path, about=device.id)

    values = np.array([one.methane for one in used])
    source = (
        f"Lower end of the two-sided {rules.sample_confidence:.0%} Student interval of {len(used)} samples "
        f"(mean {values.mean():.6g}, standard deviation {values.std(ddof=1):.6g})"
    )
    fraction = sheet.measured(
        "sampled_methane", lower_bound(values, rules.sample_confidence), source, device.id
    )
    if rules.sample_precision and fraction.value < values.mean() * (1 - rules.sample_precision):
        message = (
            f"The samples for {device.id} in {sheet.year} miss a precision of {rules.sample_precision:.0%}."
        )
        sheet.ledger.flag("samples_imprecise", message, path, about=f"{sheet.year}.{device.id}")
    return SampledMethane(fraction, bases.pop())
