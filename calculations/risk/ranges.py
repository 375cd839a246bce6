"""Which figures each uncertain parameter moves, and between which bounds."""

from dataclasses import dataclass

from calculations import parameters
from calculations.methodologies.acm0001.generation import climate_of
from calculations.schema.base import takes
from calculations.schema.plan import Plan
from calculations.schema.uncertainty import Spreads
from calculations.trace.figures import Figure, Trace
from calculations.trace.ledger import Ledger

UNVERIFIED = "ipcc_uncertainty"
_KEYS = {
    "tonnage": ("waste_t", "waste_type_t"),
    "composition": ("waste_share",),
    "doc": ("doc",),
    "doc_f": ("doc_f",),
    "k": ("k",),
    "capture_efficiency": ("capture_efficiency",),
    "head": ("head", "animals_produced", "manure_t"),
    "vs": ("vs_kg_day", "gross_energy_mj", "specific_vs"),
    "b0": ("b0",),
    "mcf": ("mcf", "system_mcf"),
}
_AMOUNTS = ("electricity_generated_mwh", "heat_generated_tj", "biogas_methane_t")
_FRACTIONS = ("doc", "doc_f", "capture_efficiency", "mcf", "system_mcf", "specific_vs")


@dataclass
class Parameter:
    name: str
    label: str
    bounds: dict[str, tuple[float, float]]
    """By figure: its lowest and highest value as multiples of the project's. Empty if it stays fixed."""
    source: str
    fixed_parts: list[str]
    """Figures of it that have no range, such as the decay rate of an own waste type."""


def uncertain_parameters(ledger: Ledger, stated: Spreads) -> list[Parameter]:
    figures = ledger.trace.figures.values()
    inputs = [
        figure for figure in figures if figure.formula is None and not figure.scope.startswith("period_")
    ]
    listed = []
    for name, field in Spreads.model_fields.items():
        if not takes(ledger.project.methodology, field):
            continue
        moved = [figure for figure in inputs if figure.key in _KEYS[name]]
        own, parameter = getattr(stated, name), Parameter(name, field.title or name, {}, "", [])
        ceilings = {}
        if name == "composition":
            ceilings = _share_ceilings(ledger, moved)
            moved = [share for share in moved if share.id in ceilings]
            if any(figure.key == "waste_type_t" for figure in inputs):
                parameter.fixed_parts.append("the years given by waste type")
        for figure in moved:
            spread = (
                (own.minus, own.plus, own.source or "Stated for this project")
                if own
                else _default_spread(ledger, name, figure)
            )
            if spread is None:
                parameter.fixed_parts.append(figure.qualifier or str(figure.year))
            elif figure.value and (spread[0] or spread[1]):
                ceiling = ceilings.get(figure.id) or (
                    1 / figure.value if figure.key in _FRACTIONS else float("inf")
                )
                parameter.bounds[figure.id] = 1 - spread[0], min(1 + spread[1], ceiling)
                parameter.source = spread[2]
        listed.append(parameter)
    return listed


def stated_amounts(trace: Trace) -> list[str]:
    """The plan's amounts that would in truth follow the gas, but are stated outright and so cannot."""
    stated = {
        figure.path.split(".")[1]
        for figure in trace.figures.values()
        if figure.path.startswith("plan.") and figure.value
    }
    return [f"{Plan.model_fields[key].title} as stated in the plan" for key in _AMOUNTS if key in stated]


def _share_ceilings(ledger: Ledger, shares: list[Figure]) -> dict[str, float]:
    """The degradable shares of one composition move together, and can at most fill it; inert waste makes room."""
    degradable = {figure.qualifier for figure in ledger.trace.figures.values() if figure.key == "doc"}
    tables: dict[str, list[Figure]] = {}
    for share in shares:
        table, _, name = share.path.partition(".composition.")
        if name in degradable:
            tables.setdefault(table, []).append(share)
    sums = {path: sum(share.value for share in table) for path, table in tables.items()}
    return {
        share.id: max(1, 1 / sums[path]) for path, table in tables.items() if sums[path] for share in table
    }


def _default_spread(ledger: Ledger, name: str, figure: Figure) -> tuple[float, float, str] | None:
    table = parameters.load("uncertainty")
    if name in table["spreads"]:
        default = table["spreads"][name]
        mark = ", unverified" if ledger.doubt(UNVERIFIED) else ""
        return default["minus"], default["plus"], default["source"] + mark
    if figure.key == "mcf" and (spread := table["mcf"].get(f"{figure.value:g}")):
        return spread[0], spread[1], table["mcf_source"]
    if name == "k" and figure.is_default:
        low, high = table["k"][figure.qualifier][climate_of(ledger)]
        return 1 - low / figure.value, high / figure.value - 1, table["k_source"]
    return None
