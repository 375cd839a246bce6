"""The parts of a document that only farms have."""

from dataclasses import replace

from calculations.engine import Calculation
from calculations.result import FarmResult, Reductions
from calculations.trace.figures import EX_ANTE, Figure
from calculations.words import in_words
from core.documents.charts import Range, RangeChart
from core.documents.figures import Numbers, columns_by_qualifier, figures_of, grouped, some_of, wide_tables
from core.documents.model import Block, ChartBlock, Fact, FactTable, Heading, Paragraph
from core.documents.results import TONNES, in_tonnes
from projects.documents.boundary import POWER_SOURCES, boundary_table, source_rows
from projects.documents.herds import HERD_KEYS, herd_blocks

_FARM_KEYS = ("farm_potential_m3", "farm_baseline")
TABULATED = HERD_KEYS.union(_FARM_KEYS)
_CHARTED_FARMS = 12
_TYPE_I = "Counted apart, as a type I component."
_SOURCES = {
    "displaced_electricity": ("Baseline", "Electricity generation", "CO₂", _TYPE_I),
    "displaced_heat": ("Baseline", "Heat generation", "CO₂", _TYPE_I),
    "physical_leakage": ("Project", "Physical leakage of biogas", "CH₄", "Some biogas escapes the digester."),
    "flare_emissions": ("Project", "Flaring", "CH₄", "A flare leaves some methane unburnt."),
    **POWER_SOURCES,
    "sludge_tco2e": ("Project", "Sludge", "CH₄", "Sludge is treated or disposed of without air."),
    "transport_tco2e": ("Project", "Extra transport", "CO₂", "Manure travels further than before."),
    "storage_emissions": ("Project", "Storage of manure", "CH₄", "Manure decays before it is digested."),
    "digestate_leakage": ("Leakage", "Storage of digestate", "CH₄", "Digestate is stored without air."),
    "composting_tco2e": ("Leakage", "Composting of digestate", "CH₄, N₂O", "Stated, with its source."),
}
_SOLIDS = {
    "vs_kg_day": "a daily figure for each animal",
    "weight_kg": "that figure scaled by the weight on the farm",
    "gross_energy_mj": "the feed",
    "specific_vs": "the quantity measured and its share of solids",
}


def _by_key(calculation: Calculation) -> dict[str, list[Figure]]:
    return grouped(figures_of(calculation.trace, EX_ANTE), lambda figure: figure.key)


def sources_and_gases(calculation: Calculation) -> list[Block]:
    return [boundary_table("manure", source_rows(_SOURCES, _by_key(calculation)))]


def baseline(calculation: Calculation) -> list[Block]:
    farms = calculation.project.farms
    herds = [herd for farm in farms for herd in farm.herds]
    wastes = [waste for farm in farms for waste in farm.other_waste]
    handled = [*(herd.systems for herd in herds), *(waste.systems for waste in wastes)]
    temperatures = sorted({farm.temperature_c for farm in farms if farm.temperature_c is not None})
    extremes = dict.fromkeys(f"{value:g} °C" for value in temperatures[:1] + temperatures[-1:])
    facts = [
        Fact("Baseline", "The manure decays without air, and its methane escapes."),
        Fact("Farms", some_of(farm.name for farm in farms)),
        Fact("Animals", some_of(in_words(herd.animal) for herd in herds)),
        Fact("Other waste", some_of(waste.name for waste in wastes)),
        Fact(
            "Baseline systems",
            some_of(in_words(handling.system) for systems in handled for handling in systems),
        ),
        Fact("IPCC region", some_of(farm.ipcc_region for farm in farms if farm.ipcc_region)),
        Fact("Mean annual temperature", " to ".join(extremes)),
    ]
    return [FactTable([fact for fact in facts if fact.value])]


def choices(calculation: Calculation) -> list[Fact]:
    used, texts = _by_key(calculation), calculation.methodology.parameters.texts
    options = {"head": texts["baseline_by_head"], "manure_t": texts["baseline_by_manure"]}
    leakage = [used[key][0].source for key in ("leakage_share", "digester_leakage_factor") if key in used]
    facts = [
        Fact("Baseline emissions", " ".join(f"{text}." for key, text in options.items() if key in used)),
        Fact("Volatile solids", f"From {'; '.join(text for key, text in _SOLIDS.items() if key in used)}."),
        *(Fact("Physical leakage", f"By the default of {source}.") for source in leakage),
        Fact("Reductions ex post", texts["reductions_ex_post"]),
        Fact("Small-scale limit", f"{in_tonnes(_limit(calculation))} of reductions in a full year."),
    ]
    if "type_i_tco2e" in used:
        facts.append(Fact("Displaced energy", _TYPE_I))
    return facts


def _limit(calculation: Calculation) -> float:
    return calculation.methodology.parameters.defaults["small_scale_limit"].value


def own_parameters(calculation: Calculation, purpose: str) -> list[Block]:
    """The equations name every parameter of a farm."""
    return []


def activity_data(calculation: Calculation, reductions: Reductions) -> list[Block]:
    return herd_blocks(calculation.trace, reductions)


def breakdown(calculation: Calculation, reductions: Reductions) -> list[Block]:
    return [*_by_farm(calculation, reductions), *_type_i(reductions)]


def _by_farm(calculation: Calculation, reductions: Reductions) -> list[Block]:
    farms = reductions.farms or []
    names = [farm.name for farm in farms]
    figures = [
        figure for figure in figures_of(calculation.trace, reductions.scope) if figure.key in _FARM_KEYS
    ]
    columns = [
        *columns_by_qualifier(figures, names),
        Numbers("Share", "%", [round(100 * farm.share, 3) for farm in farms]),
        Numbers("Reductions", TONNES, [round(farm.reductions_tco2e, 1) for farm in farms]),
    ]
    return [
        Heading("Results by farm", 2),
        Paragraph(
            "A column that names several years holds the figure of each of them. The reductions are the reported "
            "total, shared in proportion to the farms' baseline emissions."
        ),
        *wide_tables("Farm", names, columns, "Baseline and reductions of each farm"),
        *([_farm_chart(farms)] if len(farms) > 1 else []),
    ]


def _farm_chart(farms: list[FarmResult]) -> ChartBlock:
    largest = sorted(farms, key=lambda farm: -farm.share)[:_CHARTED_FARMS]
    title = "Reductions by farm"
    if len(farms) > len(largest):
        title += f": the largest {len(largest)} of {len(farms)}"
    bars = [
        Range(farm.name, 0, farm.reductions_tco2e, in_tonnes(round(farm.reductions_tco2e)))
        for farm in largest
    ]
    return ChartBlock(RangeChart(title, bars))


def _type_i(reductions: Reductions) -> list[Block]:
    values = [year.type_i_tco2e for year in reductions.years]
    if all(value is None for value in values):
        return []
    labels = [*(str(year.year) for year in reductions.years), "Total"]
    column = Numbers("Displaced energy", "t CO₂", [*values, sum(value or 0 for value in values)])
    (table,) = wide_tables("Year", labels, [column], "")
    return [
        Heading("Type I component: displaced energy", 2),
        Paragraph(
            "This is not part of the reductions above, and does not count toward the small-scale limit."
        ),
        replace(table, rows=table.rows[:-1], totals=table.rows[-1:]),
    ]
