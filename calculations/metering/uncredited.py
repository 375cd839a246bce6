"""Gas that earns nothing, where gas raises a deduction. Lost data must not hide it."""

from collections.abc import Iterator, Sequence

from calculations.metering.metered_year import Deducted, DeviceGas, MeteredYear, Tally
from calculations.tools import flaring
from calculations.trace.expressions import Expr, maximum, minimum, number, total


def uncredited_t(year: MeteredYear) -> Expr | None:
    """The methane captured beyond what is counted as sent to the devices; None if there is none."""
    return _record(year, "uncredited_t", year.devices, unburnt=False)


def uncredited_unburnt_t(year: MeteredYear) -> Expr | None:
    """The same for what the flares left unburnt."""
    return _record(year, "uncredited_unburnt_t", year.flaring(), unburnt=True)


def uncredited_total_t(year: MeteredYear) -> Expr | None:
    """The same for the total meters."""
    return _record(year, "uncredited_total_t", year.total_meters, unburnt=False)


def _record(year: MeteredYear, key: str, devices: Sequence[DeviceGas], *, unburnt: bool) -> Expr | None:
    if known := year.sheet.find(key):
        return known
    terms = [gas.uncredited_unburnt_t if unburnt else gas.uncredited_t for gas in devices]
    terms += [term for gas in devices for term in _in_blanks_t(year, gas, unburnt=unburnt)]
    if devices is not year.total_meters:
        terms.append(_beyond_estimates_t(year, unburnt=unburnt))
    terms = [term for term in terms if term.value]
    if not terms and not (year.previous and year.previous.sheet.find(key)):
        return None
    figure = own = year.sheet.derive(key, total(terms), ruling="uncredited gas")
    if year.previous:
        own = year.own.sheet.derive(key, year.since_previous(key), equation="since_previous")
    year.deducted.append(Deducted(key.removesuffix("_t"), own, figure))
    return figure


def _beyond_estimates_t(year: MeteredYear, *, unburnt: bool) -> Expr:
    """What the total meters show, in the devices' blanks, beyond the estimate for those blanks."""
    meters, sheet = Tally.of(meter.tally for meter in year.total_meters), year.sheet
    if not (meters.flare_surplus_t if unburnt else meters.surplus_t):
        return number(0)
    source = "The total meter less the devices, in time when one of them has no record of its flow"
    estimates = total(term for gas in year.devices for term in _in_blanks_t(year, gas, unburnt=False))
    beyond = maximum(0, sheet.measured("surplus_t", meters.surplus_t, source) - estimates)
    if not unburnt:
        return beyond
    return minimum(
        beyond, sheet.measured("flare_surplus_t", meters.flare_surplus_t, "Of that, while a flare has none")
    )


def _in_blanks_t(year: MeteredYear, gas: DeviceGas, *, unburnt: bool) -> Iterator[Expr]:
    sheet, tally, name = year.sheet, gas.tally, gas.device.id
    if not (tally.unanalysed_nm3 or tally.no_flow_hours):
        return
    # The year to date tells best what is usual for a device; failing that, the latest year that tells at all.
    tallies = [tally, *_earlier_tallies(year, name)]
    t_per_nm3 = _methane_t_per_nm3(year, tallies)
    if tally.unanalysed_nm3:
        source = "Gas with a flow but no methane fraction, and its instruments' errors"
        volume = sheet.measured("unanalysed_nm3", tally.unanalysed_nm3, source, name)
        if unburnt and tally.unanalysed_burnt_nm3:
            source = "Of that gas, each minute's × the flare's efficiency in it"
            volume -= sheet.measured("unanalysed_burnt_nm3", tally.unanalysed_burnt_nm3, source, name)
        density = sheet.parameter("methane_density")
        source = "The mean of the year to date, weighted by flow"
        yield volume * sheet.measured("mean_fraction", t_per_nm3 / density.value, source, name) * density
    if not tally.no_flow_hours:
        return
    usual = next((known for known in tallies if known.flow_hours + known.unanalysed_hours), None)
    if usual is None:
        yield from _without_any_flow_t(year, gas, t_per_nm3, unburnt=unburnt)
        return
    _flag_no_flow(year, gas, "Its mean rate counts for that time where gas raises a deduction.")
    hours = sheet.measured(
        "no_flow_hours",
        tally.no_flow_hours,
        "Time with no record of the flow, and its instruments' errors",
        name,
    )
    if unburnt and tally.no_flow_in_order_hours and usual.in_order_t:
        source = "Of that time, what shows the flare burning within its limits"
        in_order = sheet.measured("no_flow_in_order_hours", tally.no_flow_in_order_hours, source, name)
        source = "The mean of the time in which it is shown burning"
        hours -= in_order * sheet.measured(
            "usual_efficiency", usual.in_order_burnt_t / usual.in_order_t, source, name
        )
    methane_t = usual.metered_t + usual.unanalysed_read_nm3 * t_per_nm3
    rate = methane_t / (usual.flow_hours + usual.unanalysed_hours)
    yield hours * sheet.measured("mean_rate_t_h", rate, "The mean of the time with a record", name)


def _without_any_flow_t(
    year: MeteredYear, gas: DeviceGas, t_per_nm3: float, *, unburnt: bool
) -> Iterator[Expr]:
    sheet, name, limits = year.sheet, gas.device.id, gas.device.flow_nm3_h
    if year.total_meters:
        _flag_no_flow(year, gas, "What the total meter shows beyond the other devices counts for that time.")
    elif limits and gas.tally.no_flow_in_order_hours:
        _flag_no_flow(year, gas, "While it is shown burning, the maker's upper limit counts as its flow.")
        source = "Time with no record of the flow that shows the flare burning within its limits"
        hours = sheet.measured("no_flow_in_order_hours", gas.tally.no_flow_in_order_hours, source, name)
        rate = sheet.measured("mean_rate_t_h", limits[1] * t_per_nm3, "The maker's upper limit of flow", name)
        default = flaring.ENCLOSED_DEFAULT
        if gas.device.low_height is not False:
            default -= flaring.LOW_FLARE_DEDUCTION
        burnt = sheet.measured("usual_efficiency", default, "The flare's default", name) if unburnt else None
        yield hours * rate * (1 - burnt) if burnt else hours * rate
    else:
        _flag_no_flow(year, gas, "It has no record from which to estimate that gas, so none is deducted.")


def _earlier_tallies(year: MeteredYear, name: str) -> Iterator[Tally]:
    for calendar_year in sorted(year.history, reverse=True):
        if calendar_year < year.sheet.calendar_year:
            yield from (gas.tally for gas in year.history[calendar_year].all_gas if gas.device.id == name)


def _methane_t_per_nm3(year: MeteredYear, tallies: Sequence[Tally]) -> float:
    """The device's own; else that of the others; else the most that gas can hold."""
    usual = next((tally for tally in tallies if tally.analysed_nm3), None)
    usual = usual or Tally.of(gas.tally for gas in year.all_gas)
    if usual.analysed_nm3:
        return usual.analysed_t / usual.analysed_nm3
    return year.sheet.parameter("methane_density").value


def _flag_no_flow(year: MeteredYear, gas: DeviceGas, outcome: str) -> None:
    message = (
        f"{gas.device.id} has time in {year.sheet.year} with no record of its flow. {outcome} If no gas went to it, "
        "log a flow of zero, enter a total of zero, mark it as on standby, "
        "or show by a total meter that the others took all."
    )
    year.sheet.flag(
        "flow_unrecorded", message, f"{year.path}.logs", about=f"{year.sheet.year}.{gas.device.id}"
    )
