"""CO₂ from fossil fuel (TOOL03 v2)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from calculations import parameters
from calculations.errors import InputError
from calculations.parameters import Default
from calculations.schema.energy import Fuel, FuelUse
from calculations.tools.flows import Flows
from calculations.trace.expressions import Expr, maximum, number, total
from calculations.trace.ledger import Sheet

Bound = Literal["lower", "upper"]
_IPCC_TABLES = {"ncv_gj_per_t": "1.2", "co2_t_per_tj": "1.4"}


def standard_name(fuel: Fuel) -> str:
    name = fuel.fuel.lower().replace(" ", "_")
    return parameters.load("fuels")["aliases"].get(name, name)


def fuel_property(
    sheet: Sheet, key: str, fuel: Fuel, name: str, path: str, bound: Bound, qualifier: str = ""
) -> Expr:
    """The user's figure, else the IPCC's: its upper 95% bound for project emissions, its lower for a baseline."""
    qualifier = qualifier or fuel.fuel
    if getattr(fuel, name) is not None:
        return sheet.given(key, getattr(fuel, name), f"{path}.{name}", fuel.source, qualifier)
    known = parameters.load("fuels")["fuels"]
    if standard_name(fuel) not in known:
        raise InputError(
            f"No default for {fuel.fuel!r}. Give {name}, or use one of {', '.join(known)}.", f"{path}.fuel"
        )
    value = known[standard_name(fuel)][name][bound == "upper"]
    source = f"IPCC 2006, vol. 2, table {_IPCC_TABLES[name]}, {bound} 95% bound"
    return sheet.default(key, Default(value, source), qualifier)


def coefficient_t_per_t(sheet: Sheet, use: FuelUse, path: str, qualifier: str) -> Expr:
    """COEF by carbon content (eq. 2) or by calorific value (eq. 4)."""
    if use.carbon_fraction is not None:
        if use.ncv_gj_per_t or use.co2_t_per_tj:
            message = "The carbon content is used, so the calorific value and CO₂ factor change no figure."
            sheet.ledger.flag("input_unused", message, path)
        carbon = sheet.given(
            "fuel_carbon", use.carbon_fraction, f"{path}.carbon_fraction", use.source, qualifier
        )
        coefficient = carbon * (number(44) / 12)
        return sheet.derive_fixed(
            "fuel_coefficient", coefficient, qualifier, equation="fuel_coefficient_by_carbon"
        )
    ncv = fuel_property(sheet, "fuel_ncv", use, "ncv_gj_per_t", path, "upper", qualifier)
    factor = fuel_property(sheet, "fuel_factor", use, "co2_t_per_tj", path, "upper", qualifier)
    return sheet.derive_fixed("fuel_coefficient", ncv * factor / 1000, qualifier)


def _distinct_names(uses: Sequence[FuelUse]) -> list[str]:
    names = [use.fuel for use in uses]
    return names if len(set(names)) == len(names) else [f"{name} #{n}" for n, name in enumerate(names, 1)]


class _Burnt(NamedTuple):
    fuel: str
    name: str
    tonnes: Expr
    coefficient: Expr


def _burnt(flows: Flows) -> Iterator[_Burnt]:
    uses = flows.stated.fuels
    for n, (use, name) in enumerate(zip(uses, _distinct_names(uses), strict=True)):
        tonnes = flows.amount("fuel_t", use.tonnes, f"fuels.{n}.tonnes", name)
        coefficient = coefficient_t_per_t(flows.sheet, use, f"{flows.path}.fuels.{n}", name)
        yield _Burnt(standard_name(use), name, tonnes, coefficient)


def _burnt_in_all_parts(flows: Flows) -> Iterator[_Burnt]:
    """The same fuel of several periods is one, at its mean coefficient."""
    if len(flows.parts) == 1:
        yield from _burnt(flows)
        return
    alike: dict[tuple[str, int], list[_Burnt]] = {}
    for part in flows.parts:
        seen: Counter[str] = Counter()
        for burnt in _burnt(part):
            seen[burnt.fuel] += 1
            alike.setdefault((burnt.fuel, seen[burnt.fuel]), []).append(burnt)
    for (fuel, n), uses in alike.items():
        name = fuel.replace("_", " ") + (f" #{n}" if n > 1 else "")
        tonnes = flows.sheet.derive(
            "fuel_t", total(use.tonnes for use in uses), name, equation="sum_of_periods"
        )
        coefficient = uses[0].coefficient
        if tonnes.value and len(uses) > 1:
            coefficient = total(use.tonnes * use.coefficient for use in uses) / tonnes
        yield _Burnt(fuel, name, tonnes, coefficient)


def project_fuel_tco2(flows: Flows, baseline_uses: Sequence[FuelUse] = ()) -> Expr | None:
    """PE_FC of eq. 1. Each fuel is net of what a baseline capture system burnt of it."""
    sheet = flows.sheet
    unmatched = dict(enumerate(zip(baseline_uses, _distinct_names(baseline_uses), strict=True)))
    emissions = []
    for fuel, name, burnt_t, coefficient in _burnt_in_all_parts(flows):
        tonnes = burnt_t
        for m, (before, label) in list(unmatched.items()):
            if standard_name(before) == fuel:
                del unmatched[m]
                source = before.source or sheet.project.baseline.source
                used = sheet.given(
                    "baseline_fuel_t", before.tonnes, f"baseline.fuels.{m}.tonnes", source, label
                )
                tonnes = maximum(0, tonnes - sheet.pro_rata(used))
        emissions.append(sheet.derive("fuel_emissions", tonnes * coefficient, name))
    return sheet.derive("project_fuel", total(emissions)) if emissions else None
