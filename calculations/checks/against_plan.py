"""What a monitoring period states, compared with what the plan expected."""

import calendar
from collections.abc import Iterator
from contextlib import suppress

from calculations.checks.slips import Slip, flag_slips
from calculations.errors import InputError
from calculations.methodologies.ams_iii_d import ipcc
from calculations.methodologies.ams_iii_d.herds import DAYS_IN_A_YEAR
from calculations.schema.base import Span, YearlyValue, takes
from calculations.schema.farms import Farm, Herd
from calculations.schema.logs import ELECTRICITY
from calculations.schema.periods import MonitoringPeriod
from calculations.schema.plan import Plan
from calculations.trace.figures import EX_ANTE, period_scope
from calculations.trace.ledger import Ledger
from calculations.trace.notation import format_number
from calculations.words import in_words, listed

_FAR_ABOVE, _FAR_BELOW = 1.5, 0.1
"""Our own limits, as multiples of the plan."""
_STATED_EMISSIONS = ("transport", "composting", "sludge")


def check_against_plan(ledger: Ledger) -> None:
    plan = ledger.project.plan
    for n, period in enumerate(ledger.project.monitoring_periods):
        path = f"monitoring_periods.{n}"
        flag_slips(ledger, _grown_herds(ledger, period, path))
        if plan is None:
            continue
        counted = _with_logged_electricity(ledger, period, n)
        flag_slips(ledger, _grown_energy(ledger, plan, counted, path))
        flag_slips(ledger, _shrunken_emissions(ledger, plan, counted, path))
        for key, words in _omitted_sources(ledger, plan, counted):
            message = f"The plan has {words}, but this period states none. Give the amount, even if it is 0."
            ledger.flag("planned_source_missing", message, f"{path}.{key}", scope=period_scope(n))


def _with_logged_electricity(ledger: Ledger, period: MonitoringPeriod, index: int) -> MonitoringPeriod:
    mapped = {column.quantity for log in period.logs for column in log.columns.values()}
    counted = {
        key: {
            year: figure.value
            for year in period.years
            if (figure := ledger.trace.find(period_scope(index), year, key))
        }
        for key in (f"{quantity}_mwh" for quantity in ELECTRICITY if quantity in mapped)
    }
    return period.model_copy(update=counted)


def _is_used(ledger: Ledger, key: str) -> bool:
    return takes(ledger.project.methodology, MonitoringPeriod.model_fields[key])


def _in_year(value: YearlyValue | None, year: int) -> float | None:
    return value.get(year) if isinstance(value, dict) else value


def _for_days(full_year: YearlyValue | None, period: Span, year: int) -> float | None:
    amount = _in_year(full_year, year)
    return amount and amount * period.days_in(year) / (365 + calendar.isleap(year))


def _above_plan(path: str, year: int, stated: float | None, planned: float | None) -> Iterator[Slip]:
    if stated and planned is not None and stated >= _FAR_ABOVE * planned:
        yield _differs(path, year, stated, planned, f"{_FAR_ABOVE:g} times that or more")


def _differs(path: str, year: int, stated: float, planned: float, limit: str) -> Slip:
    numbers = (
        f"{format_number(round(stated, 2))} in {year}, where the plan has {format_number(round(planned, 2))}"
    )
    return Slip(path, f"is {numbers}, and Flarebook questions {limit}")


def _grown_herds(ledger: Ledger, period: MonitoringPeriod, path: str) -> Iterator[Slip]:
    if not period.herds or not _is_used(ledger, "herds"):
        return
    herds = {
        (farm.name, name): (farm, herd)
        for farm in ledger.project.farms
        for name, herd in zip(farm.herd_names, farm.herds, strict=True)
    }
    for n, count in enumerate(period.herds):
        (farm, herd), year = herds[count.farm, count.animal], count.year
        planned = {
            "head": _planned_head(herd, year),
            "weight_kg": _planned_weight_kg(farm, herd, year),
            "manure_t": _for_days(herd.manure_t, period, year),
            "specific_vs": _in_year(herd.specific_vs, year),
        }
        for key, expected in planned.items():
            yield from _above_plan(f"{path}.herds.{n}.{key}", year, getattr(count, key), expected)


def _planned_head(herd: Herd, year: int) -> float | None:
    produced = _in_year(herd.animals_produced, year)
    if produced is not None and herd.days_alive is not None:
        return produced * herd.days_alive / DAYS_IN_A_YEAR
    return _in_year(herd.head, year)


def _planned_weight_kg(farm: Farm, herd: Herd, year: int) -> float | None:
    """A plan that states no weight counts on the one that its VS is for."""
    if weight := _in_year(herd.weight_kg, year) or herd.default_weight_kg:
        return weight
    with suppress(InputError):
        return ipcc.animal_default(farm, "", herd.animal, "default_weight_kg", "").value
    return None


def _grown_energy(ledger: Ledger, plan: Plan, period: MonitoringPeriod, path: str) -> Iterator[Slip]:
    for key in ("electricity_generated_mwh", "heat_generated_tj"):
        for year in period.years:
            planned = _for_days(getattr(plan, key), period, year)
            if planned is None and (derived := ledger.trace.find(EX_ANTE, year, key)):
                planned = derived.value * period.days_in(year) / ledger.project.crediting_period.days_in(year)
            yield from _above_plan(f"{path}.{key}", year, _in_year(getattr(period, key), year), planned)


def _emission_sources(ledger: Ledger, flows: Plan | MonitoringPeriod) -> dict[str, tuple[str, YearlyValue]]:
    """By the words for each source, its key and its amount."""
    sources: dict[str, tuple[str, YearlyValue]] = {}
    for n, use in enumerate(flows.fuels):
        sources.setdefault(in_words(use.fuel).lower(), (f"fuels.{n}.tonnes", use.tonnes))
    for key in _STATED_EMISSIONS:
        if (stated := getattr(flows, key)) and _is_used(ledger, key):
            sources[f"emissions from {key}"] = f"{key}.tco2e", stated.tco2e
    if flows.electricity_consumed_mwh is not None:
        sources["electricity consumed"] = "electricity_consumed_mwh", flows.electricity_consumed_mwh
    if flows.digestate_m3 is not None and ledger.trace.find("", None, "digestate_mcf"):
        sources["stored digestate"] = "digestate_m3", flows.digestate_m3
    return sources


def _shrunken_emissions(ledger: Ledger, plan: Plan, period: MonitoringPeriod, path: str) -> Iterator[Slip]:
    """A slip of the decimal mark. A 0 is meant: it is how a period says that a source was idle."""
    planned_sources = _emission_sources(ledger, plan)
    for words, (key, amount) in _emission_sources(ledger, period).items():
        for year in period.years if words in planned_sources else ():
            stated, planned = _in_year(amount, year), _for_days(planned_sources[words][1], period, year)
            if stated and planned and stated <= _FAR_BELOW * planned:
                yield _differs(f"{path}.{key}", year, stated, planned, f"{_FAR_BELOW:.0%} of that or less")


def _omitted_sources(ledger: Ledger, plan: Plan, period: MonitoringPeriod) -> list[tuple[str, str]]:
    """The key that is silent, and the sources that belong under it."""
    stated = _emission_sources(ledger, period)
    omitted: dict[str, list[str]] = {}
    for words, (key, amount) in _emission_sources(ledger, plan).items():
        if words not in stated and any(_in_year(amount, year) != 0 for year in period.years):
            omitted.setdefault(key.partition(".")[0], []).append(words)
    return [(key, listed(sources)) for key, sources in omitted.items()]
