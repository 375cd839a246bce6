"""The parts of a document that only a landfill has."""

from calculations.engine import Calculation
from calculations.files import NoFiles
from calculations.methodologies.acm0001 import baseline_selection
from calculations.parameters.features import Feature
from calculations.result import Reductions
from calculations.schema.baseline import EXISTING_SYSTEMS, METHODS, REQUIREMENTS
from calculations.schema.landfill import CLIMATES, SITE_TYPES, Landfill
from calculations.tools.decay import climate_zone
from calculations.trace.figures import EX_ANTE, Figure
from calculations.trace.ledger import Ledger, Sheet, required
from core.documents.figures import figures_of, grouped
from core.documents.model import Block, Fact, FactTable, Heading
from core.documents.parameters import parameter_table
from projects.documents.boundary import POWER_SOURCES, boundary_table, source_rows
from projects.documents.selection import selection_blocks, winner_in_words
from projects.documents.waste import waste_blocks

TABULATED: frozenset[str] = frozenset()
_ENERGY_SOURCES = {
    "displaced_electricity": (
        "Baseline",
        "Electricity generation",
        "CO₂",
        "The project's electricity displaces it.",
    ),
    "displaced_heat": ("Baseline", "Heat generation", "CO₂", "The project's heat displaces it."),
    "displaced_gas": ("Baseline", "Use of natural gas", "CO₂", "The gas supplied displaces it."),
    **POWER_SOURCES,
    "pipeline_emissions": ("Project", "Dedicated pipeline", "CH₄", "Gas escapes on its way to the consumer."),
    "truck_emissions": ("Project", "Delivery by truck", "CO₂, CH₄", "Trucks burn fuel, and gas is lost."),
}


def _by_key(calculation: Calculation) -> dict[str, list[Figure]]:
    planned = (
        figure for figure in calculation.trace.figures.values() if figure.scope in ("", "history", EX_ANTE)
    )
    return grouped(planned, lambda figure: figure.key)


def sources_and_gases(calculation: Calculation) -> list[Block]:
    used = _by_key(calculation)
    sources = dict(_ENERGY_SOURCES)
    for outcome in baseline_selection.outcomes(calculation.project, calculation.trace):
        if key := outcome.component.claimed_as:
            scenario, source, gases, reason = sources[key]
            selected = winner_in_words(outcome) if outcome.winner else "not yet decided."
            section = calculation.outline.where("baseline")
            sources[key] = scenario, source, gases, f"{reason}\nBaseline ({section}): {selected}"
    rows = source_rows(sources, used)
    if "flare_methane_t" in used:
        rows.append(
            ("Project", "Flaring", "CH₄", "Yes", "What stays unburnt is deducted from the methane destroyed.")
        )
    return [boundary_table("waste", rows)]


def baseline(calculation: Calculation) -> list[Block]:
    chosen = calculation.project.baseline
    facts = [
        Fact("Baseline", "The landfill's methane escapes, except what would have been destroyed anyway.")
    ]
    if calculation.methodology.parameters.has(Feature.BASELINE_CASES):
        facts.append(
            Fact(
                "Duty to destroy methane", REQUIREMENTS[required(chosen.requirement, "baseline.requirement")]
            )
        )
        facts.append(
            Fact(
                "Existing capture system",
                EXISTING_SYSTEMS[required(chosen.existing_system, "baseline.existing_system")],
            )
        )
    else:
        facts.append(Fact("Methane destroyed anyway", METHODS[required(chosen.method, "baseline.method")]))
        if chosen.option:
            when = {
                "first_year": "Fixed in the first year (option 1)",
                "yearly": "Estimated every year (option 2)",
            }
            facts.append(Fact("The project's efficiency", when[chosen.option]))
    return [
        *selection_blocks(calculation),
        Heading("The baseline in the calculation", 2),
        FactTable([*facts, Fact("Source", chosen.source or "None is given.")]),
    ]


def choices(calculation: Calculation) -> list[Fact]:
    landfill, used = required(calculation.project.landfill, "landfill"), _by_key(calculation)
    capture = (
        "the methodology's default" if used["capture_efficiency"][0].is_default else "stated for this site"
    )
    flares = "is deducted" if "flare_methane_t" in used else "is not deducted ex ante"
    facts = [
        Fact(
            "Methane generated",
            f"First-order decay, {landfill.decay_model} model. Waste emits from the time it is dumped.",
        ),
        Fact("Climate zone", _climate(landfill)),
        Fact("Type of site", SITE_TYPES[landfill.site_type] if landfill.site_type else ""),
        Fact("Closure year", str(landfill.closure_year or "Not given")),
        Fact(
            "Methane destroyed", f"The capture efficiency is {capture}. What flares leave unburnt {flares}."
        ),
    ]
    if "engine_yield" in used:
        facts.append(
            Fact("Electricity generated", "Derived from the gas, the engines' efficiency and their capacity.")
        )
    return [fact for fact in facts if fact.value]


def _climate(landfill: Landfill) -> str:
    weather = landfill.weather
    if weather is None:
        return CLIMATES[landfill.climate] if landfill.climate else ""
    zone = landfill.climate or climate_zone(
        weather.temperature_c, weather.rainfall_mm, weather.evapotranspiration_mm
    )
    means = f"{weather.temperature_c:g} °C, {weather.rainfall_mm:,g} mm of rain"
    if weather.evapotranspiration_mm is not None:
        means += f", {weather.evapotranspiration_mm:,g} mm of potential evapotranspiration"
    source = f" Source: {weather.source}" if weather.source else ""
    return f"{CLIMATES[zone]}. Annual means: {means}.{source}"


def own_parameters(calculation: Calculation, purpose: str) -> list[Block]:
    """The waste, which the decay model reads as a whole, and the density that monitoring will need."""
    project, used = calculation.project, _by_key(calculation)
    blocks: list[Block] = []
    for key in ("waste_t", "waste_type_t"):
        if listed := [figure for figure in used.get(key, []) if figure.path.startswith("landfill.waste_t")]:
            section = calculation.outline.where("calculation", "baseline_emissions")
            blocks += parameter_table(project, listed, purpose, f"See the waste table in {section}.")
    for key in ("waste_growth", "waste_share"):
        if key in used:
            blocks += parameter_table(project, used[key], purpose)
    if "methane_density" not in used:
        blocks += parameter_table(project, _density(calculation), purpose)
    return blocks


def _density(calculation: Calculation) -> list[Figure]:
    ledger = Ledger(calculation.project, calculation.methodology.parameters, NoFiles())
    stated = calculation.project.parameters.methane_density
    for year in list(stated.value) if stated and isinstance(stated.value, dict) else [None]:
        Sheet(ledger, year=year).parameter("methane_density")
    return list(ledger.trace.figures.values())


def activity_data(calculation: Calculation, reductions: Reductions) -> list[Block]:
    """A monitoring period rests on the waste only where its baseline needs the methane generated."""
    decays = any(
        figure.key == "decomposed_total" for figure in figures_of(calculation.trace, reductions.scope)
    )
    return waste_blocks(calculation.trace, reductions) if decays else []


def breakdown(calculation: Calculation, reductions: Reductions) -> list[Block]:
    """A landfill is one site."""
    return []
