"""Electricity from a log's columns, in place of a period's stated totals."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import PurePosixPath

import numpy as np

from calculations.metering.logs.channel_names import channel_name
from calculations.metering.logs.signals import Signals, signals_of
from calculations.metering.parts.part import Part, PowerTally
from calculations.metering.reasons import Reasons
from calculations.readers.logs.readings import Channel, Values
from calculations.schema.logs import CONSUMED, GENERATED
from calculations.trace.expressions import Expr, maximum, minimum, total
from calculations.trace.ledger import required
from calculations.words import in_words, listed, quoted

RULING = "logged electricity"
_KW_MINUTES_PER_MWH = 60_000
_NAMES = {GENERATED: "generation", CONSUMED: "consumption"}


@dataclass
class LoggedGeneration:
    mwh: Expr
    most_mwh: Expr
    """With its gaps filled as consumption's are, for where generation raises a deduction."""
    own_shares: dict[str, Values]
    """By engine: each minute's share of all that was logged."""
    site_shares: Values
    """The same of what no one engine's column shows."""

    def shares_of(self, names: Collection[str], weight: float) -> Values:
        return sum(
            (self.own_shares[name] for name in names if name in self.own_shares), weight * self.site_shares
        )


def logged_generation(part: Part, engines: Collection[str]) -> LoggedGeneration | None:
    """A gap earns nothing. A column that is no engine's is the whole site's; beside others, the lowest counts."""
    if not (signals := signals_of(part)):
        return None
    kw = _readings(signals, GENERATED)
    covered = {
        name: signals.timeline.covered(
            [Channel(name, GENERATED)], part.first_minute, part.first_minute + part.minutes
        )
        for name in kw
    }
    if not kw or (_stated(part, GENERATED) is not None and not any(mask.any() for mask in covered.values())):
        return None
    own = {name: np.nan_to_num(values) for name, values in kw.items() if name in engines}
    of_engines = sum(own.values(), np.zeros(part.minutes))
    has_own = np.any([np.zeros(part.minutes, bool), *(covered[name] for name in own)], axis=0)
    lowest = np.where(has_own, of_engines, np.nan)
    for name in kw.keys() - own.keys():
        lowest = np.fmin(lowest, np.where(covered[name] | (kw[name] > 0), np.nan_to_num(kw[name]), np.nan))
    _flag_gaps(
        part,
        GENERATED,
        "",
        int(np.isnan(np.fmax.reduce(list(kw.values()))).sum()),
        "That time earns nothing.",
    )
    counted = np.nan_to_num(lowest)
    sheet, whole = part.sheet, float(counted.sum())
    logged = sheet.measured(
        "logged_generation_mwh", whole / _KW_MINUTES_PER_MWH, _source(part, GENERATED, kw)
    )
    shares = counted / (whole or 1)
    per_kw = np.divide(shares, of_engines, out=np.zeros(part.minutes), where=of_engines > 0)
    mwh, most = _counted_once(part, GENERATED, logged), logged
    if part.period.methane_from_electricity:
        part.power[GENERATED] = {"": PowerTally.of(np.where(np.isnan(sum(kw.values())), np.nan, lowest))}
        most = logged + _filled_mwh(part, GENERATED, "")
    return LoggedGeneration(
        mwh,
        most if most.value > mwh.value else mwh,
        {name: values * per_kw for name, values in own.items()},
        np.where(of_engines > 0, 0, shares),
    )


def logged_consumption(part: Part) -> Expr | None:
    """The columns add up. None where no reading of the year so far says what the site draws."""
    if not (signals := signals_of(part)) or not (kw := _readings(signals, CONSUMED)):
        return None
    tallies = {name: PowerTally.of(values) for name, values in kw.items()}
    earlier = [other.power[CONSUMED] for other in part.year_to_date if CONSUMED in other.power]
    if not any(tally.minutes for tally in tallies.values()) and (
        _stated(part, CONSUMED) is not None or not earlier
    ):
        return None
    part.power[CONSUMED] = tallies
    terms = []
    for name in sorted({*tallies, *(name for held in earlier for name in held)}):
        tally = tallies.get(name, PowerTally())
        if not tally.minutes and not any(held[name].minutes for held in earlier if name in held):
            # Nothing bounds what this meter would have shown, so the stated total has to.
            required(
                _stated(part, CONSUMED),
                _path(part, CONSUMED),
                f"as a column of {name or 'the site'} is empty",
            )
            continue
        mwh = tally.kw_minutes / _KW_MINUTES_PER_MWH
        source = _source(part, CONSUMED, [name])
        terms += [
            part.sheet.measured("logged_consumption_mwh", mwh, source, name),
            _filled_mwh(part, CONSUMED, name),
        ]
        outcome = "That time counts at the highest reading of the year so far."
        _flag_gaps(part, CONSUMED, name, part.minutes - tally.minutes, outcome)
    return _counted_once(part, CONSUMED, total(term for term in terms if term.value or term is terms[0]))


def _readings(signals: Signals, quantity: str) -> dict[str, Values]:
    """In kW, by device."""
    channels = [channel for channel in signals.timeline.channels if channel.quantity == quantity]
    return {channel.device: signals.values(channel, Reasons(signals.length)) for channel in channels}


def _filled_mwh(part: Part, quantity: str, device: str) -> Expr:
    """The year's gaps so far at its highest reading so far, less what earlier periods counted for them."""
    so_far = [
        (other.minutes, other.power[quantity].get(device, PowerTally()))
        for other in part.year_to_date
        if quantity in other.power
    ]

    def gap(parts: list[tuple[int, PowerTally]]) -> tuple[float, float]:
        hours = sum(minutes - tally.minutes for minutes, tally in parts) / 60
        return hours, max((tally.highest_kw for _, tally in parts), default=0) / 1000

    (hours, mw), (hours_before, mw_before) = gap(so_far), gap(so_far[:-1])
    if hours * mw == hours_before * mw_before:
        return total([])
    sheet, name = part.sheet, _NAMES[quantity]
    filled = sheet.measured(
        f"{name}_gap_hours", hours, "The logs of the year to date", device
    ) * sheet.measured(f"highest_{name}_mw", mw, "The logs of the year to date", device)
    if before := hours_before * mw_before:
        filled -= sheet.measured(f"earlier_{name}_gap_mwh", before, "The year's earlier periods", device)
    return sheet.derive(f"{name}_gap_mwh", filled, device, equation="electricity_gap", ruling=RULING)


def _path(part: Part, quantity: str) -> str:
    return f"{part.path}.{quantity}_mwh"


def _stated(part: Part, quantity: str) -> float | None:
    stated = getattr(part.period, f"{quantity}_mwh")
    return stated.get(part.sheet.year) if isinstance(stated, dict) else stated


def _counted_once(part: Part, quantity: str, logged: Expr) -> Expr:
    """Beside a stated total, whichever of the two claims less."""
    sheet, path, key = part.sheet, _path(part, quantity), f"{quantity}_mwh"
    if _stated(part, quantity) is None:
        return sheet.derive(key, logged, equation="electricity_logged", ruling=RULING)
    stated = sheet.given(f"stated_{_NAMES[quantity]}_mwh", getattr(part.period, key), path)
    cautious = (minimum if quantity == GENERATED else maximum)(logged, stated)
    message = (
        f"The {in_words(quantity)} in {sheet.year} is {logged.value:,.3f} MWh by the logs and {stated.value:,.3f} "
        f"as stated. Only {cautious.value:,.3f} counts. Empty the field to go by the logs."
    )
    sheet.flag("electricity_given_twice", message, path, about=sheet.year)
    return sheet.derive(key, cautious, equation="electricity_twice", ruling=RULING)


def _source(part: Part, quantity: str, devices: Collection[str]) -> str:
    columns = [
        f"{quoted(header)} of {PurePosixPath(log.file).name}"
        for log in part.period.logs
        for header, column in log.columns.items()
        if column.quantity == quantity and (column.device or "") in devices
    ]
    return f"The logs: {listed(list(dict.fromkeys(columns)))}" if columns else "The logs"


def _flag_gaps(part: Part, quantity: str, device: str, minutes: int, outcome: str) -> None:
    if minutes:
        name = channel_name(Channel(device, quantity))
        message = (
            f"The {name} has no reading for {minutes:,} min of these days of {part.sheet.year}. {outcome}"
        )
        part.sheet.flag("electricity_gap", message, f"{part.path}.logs", about=f"{part.sheet.year}.{name}")
