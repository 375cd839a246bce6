"""The choices about energy and GWP that any kind of site makes."""

from calculations.engine import Calculation
from calculations.schema.energy import SUPPLIES, PowerSupply
from calculations.schema.project import PROGRAMMES
from calculations.trace.figures import EX_ANTE, Figure
from core.documents.figures import figures_of, grouped
from core.documents.model import Fact


def energy_choices(calculation: Calculation) -> list[Fact]:
    project, energy = calculation.project, calculation.project.energy
    used = grouped(figures_of(calculation.trace, EX_ANTE), lambda figure: figure.key)
    schedule = f"By the year of the reduction, as under {PROGRAMMES[project.programme]}."
    facts = [Fact("GWP of methane", "Stated, with its source." if project.parameters.gwp else schedule)]
    if "displaced_electricity" in used:
        facts.append(
            Fact(
                "Displaced electricity",
                _power(energy.displaced_power, used.get("electricity_baseline_factor")),
            )
        )
    if "displaced_heat" in used:
        origin = (
            "stated, with its source"
            if project.parameters.heat_baseline_factor
            else "that of the baseline fuel"
        )
        facts.append(Fact("Displaced heat", f"The emission factor is {origin}."))
    if "project_electricity" in used:
        facts.append(
            Fact(
                "Consumed electricity", _power(energy.consumed_power, used.get("electricity_project_factor"))
            )
        )
    if "fuel_coefficient" in used:
        ways = {"fuel_carbon": "its carbon content", "fuel_ncv": "its calorific value and CO₂ factor"}
        facts.append(
            Fact("Fossil fuel", f"By {', or '.join(way for key, way in ways.items() if key in used)}.")
        )
    return facts


def _power(supply: PowerSupply, factors: list[Figure] | None) -> str:
    if not factors:
        origin = "the grid's combined margin"
    elif supply.fuel and factors[0].formula is not None:
        origin = "derived from the plant's fuel and efficiency"
    elif factors[0].is_default or factors[0].formula is not None:
        origin = "a conservative default"
    else:
        origin = "stated, with its source"
    return f"{SUPPLIES[supply.supply]}. The emission factor is {origin}."
