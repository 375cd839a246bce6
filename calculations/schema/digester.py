"""The digester and what surrounds it under AMS-III.D."""

from typing import Annotated, Literal

from pydantic import Field, Strict

from calculations.parameters.features import Feature
from calculations.schema.base import (
    REQUIRED,
    Amount,
    Day,
    Flag,
    Fraction,
    Line,
    Name,
    Number,
    Section,
    Source,
    Year,
    YearlyAmount,
    entry,
)


class Applicability(Section):
    activity: (
        Literal["manure", "agro_industrial", "co_digestion", "composting", "landfill", "wastewater"] | None
    ) = entry(
        "What is treated",
        labels={
            "manure": "Manure, digested",
            "agro_industrial": "Agro-industrial waste, digested",
            "co_digestion": "Manure with other organic matter",
            "composting": "Manure, composted",
            "landfill": "Waste in a landfill",
            "wastewater": "Wastewater",
        },
    )
    sludge_aerobic: Flag | None = entry("The sludge is handled aerobically")
    all_biogas_burnt: Flag | None = entry("All biogas is used or flared")
    confined: Flag | None = entry("The animals are confined", only=Feature.SITE_CONDITIONS)
    no_discharge: Flag | None = entry(
        "Nothing is discharged into natural waters", only=Feature.SITE_CONDITIONS
    )
    no_baseline_recovery: Flag | None = entry(
        "No methane is recovered in the baseline", only=Feature.SITE_CONDITIONS
    )
    retention_days: Amount | None = entry(
        "Retention time in the baseline", "days", "More than a month.", only=Feature.SITE_CONDITIONS
    )
    lagoon_depth_m: Amount | None = entry(
        "Depth of the baseline lagoons", "m", "At least 1 m, if there are any.", only=Feature.SITE_CONDITIONS
    )
    no_lagoons: Flag | None = entry(
        "None of the systems that you named yourself is a lagoon", only=Feature.SITE_CONDITIONS
    )
    storage_days: Amount | None = entry(
        "Time from barn to digester", "days", "At most 45, unless dry.", only=Feature.SITE_CONDITIONS
    )
    dry_matter: Fraction | None = entry(
        "Dry matter as it leaves the barn", "fraction", only=Feature.SITE_CONDITIONS
    )
    facility: Literal["existing", "greenfield", "capacity_addition"] | None = entry(
        "The farms are",
        only=Feature.SITE_CONDITIONS,
        labels={
            "existing": "Existing, with no capacity added",
            "greenfield": "New (greenfield)",
            "capacity_addition": "Existing, with capacity added",
        },
    )
    meets_general_guidelines: Flag | None = entry(
        "They meet the general guidelines for small-scale methodologies",
        only=Feature.SITE_CONDITIONS,
        when={"facility": ["greenfield", "capacity_addition"]},
    )
    remaining_lifetime: Literal["nothing_replaced", "shown", "not_shown"] | None = entry(
        "Remaining lifetime of replaced equipment",
        only=Feature.SITE_CONDITIONS,
        labels={
            "nothing_replaced": "No equipment is replaced",
            "shown": "Shown as the general guidelines require",
            "not_shown": "Cannot be shown",
        },
    )
    guidelines_evidence: Line = entry(
        "Evidence on the general guidelines", default="", only=Feature.SITE_CONDITIONS
    )


class ManureStore(Section):
    name: Name = entry("Store", default=REQUIRED)
    interval_days: Annotated[int, Strict(), Field(ge=1, le=365)] = entry(
        "Time between collection and delivery", "days", default=REQUIRED
    )
    share: Fraction = entry("Share of the solids that it handles", "fraction", default=REQUIRED)
    mcf: Fraction = entry("MCF of the store", "fraction", "From IPCC table 10.17.", default=REQUIRED)


class Digestate(Section):
    storage: Literal["liquid_measured", "liquid", "solid"] = entry(
        "Stored as",
        default=REQUIRED,
        labels={
            "liquid_measured": "Liquid, with volume and COD measured (TOOL14 eq. 6)",
            "liquid": "Liquid, by the default factor (eq. 7)",
            "solid": "Solid in a disposal site, by the default factor (eq. 8)",
        },
    )
    digester_type: Literal["covered_lagoon", "uasb", "conventional", "two_stage"] | None = entry(
        "Type of digester",
        when={"storage": ["liquid", "solid"]},
        labels={
            "covered_lagoon": "Covered lagoon",
            "uasb": "UASB, filter bed or fluidised bed",
            "two_stage": "Two-stage",
        },
    )
    depth_m: Amount | None = entry("Depth of the store", "m", when={"storage": ["liquid_measured"]})


class StatedEmissions(Section):
    tco2e: YearlyAmount = entry("Emissions", "t CO₂e a year", default=REQUIRED)
    source: Source = entry("Source", default=REQUIRED)


class ManureFlows(Section):
    """What a plan and a monitoring period both state under AMS-III.D."""

    sludge: StatedEmissions | None = entry(
        "Sludge is treated or disposed of without air",
        note="Its methane counts as project emissions (paragraph 6).",
        only=Feature.ANAEROBIC_SLUDGE,
    )
    transport: StatedEmissions | None = entry(
        "Manure is transported further than before", only=Feature.PLANT_EMISSIONS
    )
    composting: StatedEmissions | None = entry("Digestate is composted", only=Feature.PLANT_EMISSIONS)
    digestate_m3: YearlyAmount | None = entry(
        "Liquid digestate stored", "m³ a year", "For TOOL14 eq. 6.", only=Feature.PLANT_EMISSIONS
    )
    digestate_cod_t_m3: YearlyAmount | None = entry(
        "Its chemical oxygen demand", "t COD/m³", only=Feature.PLANT_EMISSIONS
    )


class Digester(Section):
    applicability: Applicability = entry("Conditions", default=Applicability)
    leakage: Literal["potential", "sealed", "floating_holder", "other"] = entry(
        "Physical leakage",
        default="potential",
        only=Feature.PLANT_EMISSIONS,
        labels={
            "potential": "10% of the manure's methane potential (paragraph 21(a))",
            "sealed": "TOOL14: monolithic steel, lined concrete or fibreglass with a gas holder, 2.8%",
            "floating_holder": "TOOL14: UASB or floating gas holder, 5%",
            "other": "TOOL14: any other digester, 10%",
        },
    )
    stage_vs_reductions: list[Fraction] = entry(
        "Solids removed before each further stage",
        "fraction",
        "Each further stage leaks too.",
        default=list,
        only=Feature.PLANT_EMISSIONS,
        max_length=5,
    )
    stores: list[ManureStore] = entry(
        "Manure stored before the digester", default=list, only=Feature.PLANT_EMISSIONS, max_length=20
    )
    digestate: Digestate | None = entry("Digestate is stored without air", only=Feature.PLANT_EMISSIONS)
    claims_energy: Flag = entry("Claim displaced electricity and heat, as a type I component", default=True)


class HerdCount(Section):
    """One herd as monitored in one year of a period."""

    farm: Name = entry("Farm", default=REQUIRED, suggest="farms")
    animal: Name = entry("Animal", default=REQUIRED, suggest="animals")
    year: Year = entry("Year", default=REQUIRED)
    head: Amount | None = entry("Average head", "animals")
    weight_kg: Amount | None = entry("Average weight", "kg", "Default: as planned.")
    manure_t: Amount | None = entry("Or: manure measured in these days", "t dry")
    specific_vs: Fraction | None = entry("Volatile solids in it", "t/t dry")


class GenerationRoute(Section):
    # A lower efficiency means more methane, so a slip of the decimal mark must not pass.
    efficiency: Annotated[Number, Field(ge=0.1, le=1)] | None = entry(
        "Efficiency of the engines",
        "fraction",
        "The maker's highest figure on biogas. Default: 0.4 (paragraph 30).",
    )


class Inspection(Section):
    farm: Name = entry("Farm", default=REQUIRED, suggest="farms")
    date: Day = entry("Inspected on", default=REQUIRED)
    notes: Line = entry("Notes", default="")


class SludgeApplication(Section):
    farm: Name | None = entry("Farm", note="Without one, a central plant for all.", suggest="farms")
    date: Day = entry("Applied on", default=REQUIRED)
    tonnes: Amount | None = entry("Sludge", "t")
    aerobic: Flag = entry("Applied aerobically", default=REQUIRED)
    notes: Line = entry("Where and how", default="")
