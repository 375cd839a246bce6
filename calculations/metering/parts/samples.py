"""The methane fraction where it is sampled now and then."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from calculations.errors import InputError
from calculations.metering.parts.part import Part
from calculations.schema.equipment import Device
from calculations.schema.periods import MethaneSample
from calculations.tools.sampling import lower_bound
from calculations.trace.expressions import Expr


class SampledMethane(NamedTuple):
    fraction: Expr
    basis: str


def sampled_methane(part: Part, device: Device) -> SampledMethane | None:
    """The lower confidence bound of the samples of the year to date. None if the project has none to go by."""
    sheet, path = part.sheet, f"{part.path}.methane_samples"
    part.provisional = True
    new_year, today = date(sheet.calendar_year, 1, 1), part.year_to_date[-1].last_day
    taken = [sample for period in sheet.project.monitoring_periods for sample in period.methane_samples]

    def between(first: date, last: date) -> list[MethaneSample]:
        dated = [sample for sample in taken if first <= sample.date <= last]
        own = [sample for sample in dated if sample.device == device.id]
        return own or [sample for sample in dated if sample.device is None]

    this_year, to_period_end = between(new_year, today), between(date.min, max(today, part.period.end))
    has_default = part.period.default_methane and "default_methane" in sheet.ledger.version.defaults
    if has_default and len(this_year) < 2 and len(between(part.period.start, part.period.end)) < 2:
        return SampledMethane(sheet.default("default_methane"), "")
    # A year with fewer than two borrows from earlier years, and failing that from the rest of its period.
    for used in (this_year, between(date.min, today), to_period_end):
        if len(used) > 1:
            _check_sampling(part, device, this_year, path)
            return _lower_bound(part, device, used, path)
    if len(between(date.min, date(sheet.calendar_year, 12, 31))) > 1:
        message = (
            f"{device.id} has fewer than two samples so far, so its gas earns nothing until a later period."
        )
        sheet.flag("too_few_samples", message, path, about=f"{sheet.year}.{device.id}")
        return SampledMethane(sheet.measured("sampled_methane", 0, "Too few samples so far", device.id), "")
    if to_period_end:
        raise InputError(f"One sample gives no confidence interval for {device.id}. Give two or more.", path)
    return None


def _lower_bound(part: Part, device: Device, samples: Sequence[MethaneSample], path: str) -> SampledMethane:
    sheet, rules = part.sheet, part.rules
    bases = {sample.basis or "" for sample in samples}
    if (
        len(bases) > 1
        and len({sample.basis for sample in part.period.methane_samples if sample in samples}) > 1
    ):
        raise InputError(f"The samples for {device.id} must all be on one basis.", path)
    values = np.array([sample.methane for sample in samples])
    source = (
        f"Lower end of the two-sided {rules.sample_confidence:.0%} Student interval of {len(samples)} samples "
        f"(mean {values.mean():.6g}, standard deviation {values.std(ddof=1):.6g})"
    )
    fraction = sheet.measured(
        "sampled_methane", lower_bound(values, rules.sample_confidence), source, device.id
    )
    if rules.sample_precision and fraction.value < values.mean() * (1 - rules.sample_precision):
        message = (
            f"The samples for {device.id} in {sheet.year} miss a precision of {rules.sample_precision:.0%}."
        )
        sheet.flag("samples_imprecise", message, path, about=f"{sheet.year}.{device.id}")
    # Where periods differ in basis, dry is the one that claims less.
    return SampledMethane(fraction, "dry" if "dry" in bases else max(bases))


def _check_sampling(part: Part, device: Device, this_year: Sequence[MethaneSample], path: str) -> None:
    sheet, rules = part.sheet, part.rules
    quarters = set(range(_quarter(part.first_day), _quarter(part.last_day) + 1))
    bare = quarters - {_quarter(sample.date) for sample in this_year}
    if rules.quarterly_samples and bare:
        message = (
            f"No methane sample was taken in {', '.join(f'Q{n}' for n in sorted(bare))} of {sheet.year}."
        )
        sheet.flag("too_few_samples", message, path, about=sheet.year)
    elif not this_year:
        message = f"No methane sample was taken in {sheet.year}, so those of other years stand in."
        sheet.flag("too_few_samples", message, path, about=sheet.year)
    if not rules.allows_sampling:
        message = (
            f"{sheet.project.methodology} wants methane measured continuously, so sampling is a deviation."
        )
        sheet.flag("sampling_deviation", message, path)
    if rules.quarterly_samples and device.efficiency == "measured":
        message = f"The efficiency of {device.id} is measured, so its methane must be measured continuously."
        sheet.flag("sampling_not_allowed", message, path, about=device.id)


def _quarter(day: date) -> int:
    return (day.month + 2) // 3
