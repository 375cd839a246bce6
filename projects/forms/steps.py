"""The guided path: which keys of the project file each page edits."""

from collections.abc import Sequence

from core.forms.schema_form import Panel
from projects.forms.assessment import ASSESSMENT_STEPS
from projects.forms.step import Step, keys


def _panel(title: str, usual: Sequence[str] = (), rare: Sequence[str] = (), intro: str = "") -> Panel:
    return Panel(title, [*usual, *rare], intro, rare)


_OVERRIDE = "Each default stands until you replace it, and a replacement needs a source."
PROJECT = _panel("Project", ["name", "location"], ["time_zone", "notes"])
CREDITING = Panel(
    "Methodology and crediting", ["methodology", "programme", "crediting_period", "request_date"]
)
_CREDITING_AND_START = _panel(CREDITING.title, CREDITING.paths, ["operation_start"])
_GRID = Panel(
    "The grid's emission factor",
    keys("energy", "grid_margins grid"),
    "By TOOL07, from one of these. To upload or paste the units, see the end of this page.",
)
_FACTORS = _panel(
    "Captive power, heat and gas supply",
    rare=keys(
        "energy", "displaced_power consumed_power mostly_hydro displaced_heat heat_equipment gas_supply"
    ),
)
_FACTOR_DEFAULTS = _panel(
    "Defaults",
    rare=keys(
        "parameters",
        "electricity_baseline_factor electricity_project_factor grid_losses_baseline grid_losses_project "
        "heat_baseline_factor methane_density",
    ),
    intro=_OVERRIDE,
)
_ENERGY = keys("plan", "electricity_consumed_mwh electricity_generated_mwh engines fuels source")
_RARE_ENERGY = ["energy.installed_capacity_mw", "plan.heat_generated_tj"]

_LANDFILL_PATH = {
    "site": Step(
        "Site",
        "The project, its methodology, and the landfill's type and climate.",
        (
            PROJECT,
            _panel(
                "The landfill",
                keys("landfill", "site_type oxidising_cover climate"),
                keys("landfill", "weather decay_model"),
                "Shared by all scenarios.",
            ),
            _CREDITING_AND_START,
            _panel(
                "Defaults",
                rare=[
                    *keys(
                        "parameters", "gwp phi ox ox_top_layer methane_fraction doc_f mcf decay_rate_factor"
                    ),
                    "landfill.model_uncertainty",
                ],
                intro=_OVERRIDE,
            ),
        ),
    ),
    "waste": Step(
        "Waste",
        "What was landfilled, and what it is made of. All scenarios share this.",
        (
            Panel("Waste history", keys("landfill", "waste_t waste_reading waste_source")),
            Panel("Closure and future waste", keys("landfill", "closure_year future_waste")),
            _panel(
                "Composition",
                keys("landfill", "composition composition_source"),
                keys("landfill", "composition_by_year waste_types"),
            ),
        ),
        above="projects/waste_import.html",
    ),
    "baseline": Step(
        "Baseline",
        "The methane that would have been destroyed without the project earns no credit.",
        (
            Panel(
                "Destruction in the baseline",
                keys(
                    "baseline",
                    "method methane_t adjustment_factor baseline_efficiency option first_year_efficiency "
                    "requirement required_t required_share existing_system existing_t "
                    "historic_destroyed_t historic_generated_t source",
                ),
            ),
            _panel(
                "Energy used in the baseline",
                rare=keys("baseline", "electricity_consumed_mwh fuels captured_and_vented"),
            ),
        ),
    ),
    "gas": Step(
        "Gas use and energy",
        "How much gas is captured, where it goes, and the energy made and used. Amounts are for a full year.",
        (
            _panel(
                "Capture and use",
                keys("plan", "capture_efficiency flared_share engine_share flare_type flare_efficiency"),
                keys("plan", "boiler_share pipeline_share"),
                (
                    "Type 0.6 or 60%. The flared share alone will do. "
                    "If you split the rest too, the shares must add up to 1."
                ),
            ),
            _panel("Energy", _ENERGY, _RARE_ENERGY),
            _GRID,
            _FACTORS,
            _FACTOR_DEFAULTS,
        ),
        below="projects/plant_import.html",
        aside="projects/grid_outcome.html",
    ),
}
_FARM_PATH = {
    "site": Step(
        "Project",
        "The project, its methodology and its crediting period.",
        (
            PROJECT,
            _CREDITING_AND_START,
            _panel("Defaults", rare=["parameters.gwp"], intro=_OVERRIDE),
        ),
    ),
    "farms": Step(
        "Farms and herds",
        "The animals, and where their manure would have gone. All scenarios share this.",
        (),
        above="projects/farms.html",
    ),
    "gas": Step(
        "Biogas and energy",
        "What the plant emits, and the energy made and used. Amounts are for a full year.",
        (
            Panel("Flaring", keys("plan", "flared_share flare_type flare_efficiency biogas_methane_t")),
            _panel("Energy", [*_ENERGY, "digester.claims_energy"], _RARE_ENERGY),
            _panel(
                "Leaks, stores, digestate and transport",
                rare=[
                    *keys("digester", "leakage stage_vs_reductions stores digestate"),
                    *keys("plan", "digestate_m3 digestate_cod_t_m3 transport composting sludge"),
                ],
            ),
            _GRID,
            _FACTORS,
            _FACTOR_DEFAULTS,
        ),
        below="projects/plant_import.html",
        aside="projects/grid_outcome.html",
    ),
}
GUIDED_PATHS = {"landfill": _LANDFILL_PATH, "farm": _FARM_PATH}

_SUBMISSION_STEPS = {
    "monitoring-plan": Step(
        "Monitoring plan",
        "Every parameter that the methodology requires for this equipment. Your words replace ours.",
        (Panel("Monitored parameters", ["monitoring_plan"]),),
        for_submission=True,
    ),
    "texts": Step(
        "Document texts",
        "The sections that no calculation can fill. An empty one prints as a placeholder. All scenarios share them.",
        (
            Panel("Cover and place", ["registration", "place"]),
            Panel("People", ["participants", "roles"]),
            _panel(
                "Deviations",
                rare=["deviations"],
                intro="Those of one monitoring period alone go on that period's page.",
            ),
            Panel("Sections", ["texts"], "Plain text. An empty line starts a new paragraph."),
        ),
        for_submission=True,
    ),
    "confirmations": Step(
        "Confirmations",
        "Some values and rules have not been read in their official text. They stay marked until you confirm them.",
        (
            Panel(
                "Unverified items",
                ["confirmations"],
                "To confirm an item, check it in its official text and say where you found it.",
            ),
        ),
        for_submission=True,
    ),
}

SUBMISSION_STEPS = {site: own | _SUBMISSION_STEPS for site, own in ASSESSMENT_STEPS.items()}
_RANGES = Step(
    "Ranges",
    "How far each input may be off. Tick one to replace its default range; 0 either way holds it fixed.",
    (
        Panel(
            "Sensitivity to the parameters",
            ["uncertainty"],
            "The default ranges and their sources show while it is on.",
        ),
    ),
)


def steps_of(site: str) -> dict[str, Step]:
    return GUIDED_PATHS[site] | SUBMISSION_STEPS[site] | {"ranges": _RANGES}
