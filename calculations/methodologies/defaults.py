"""Each default that a user may replace, with its source, in words."""

from itertools import groupby

from calculations import parameters
from calculations.methodologies.versions import METHODOLOGIES
from calculations.parameters import Default
from calculations.parameters.features import Feature
from calculations.schema.project import ProjectFile
from calculations.schema.uncertainty import Spreads
from calculations.tools.gwp import scheduled_gwp


def _words(default: Default, condition: str = "") -> str:
    mark = ", unverified" if default.unverified else ""
    return f"{default.value:.7g}{condition} ({default.source}{mark})"


def _gwp(project: ProjectFile) -> str:
    stretches = groupby(project.crediting_period.years, lambda year: scheduled_gwp(project.programme, year))
    return "; ".join(_words(default, f" from {next(years)}") for default, years in stretches)


def _mcf(project: ProjectFile) -> str:
    table, site = parameters.load("waste"), project.landfill and project.landfill.site_type
    return (
        _words(Default(table["mcf"][site], table["mcf_source"]))
        if site
        else f"by the type of site ({table['mcf_source']})"
    )


def _waste_types(project: ProjectFile) -> str:
    table, climate = parameters.load("waste"), project.landfill and project.landfill.climate
    doc = ", ".join(f"{name} {row['doc']:g}" for name, row in table["types"].items())
    k = ", ".join(f"{name} {row['k'][climate]:g}" for name, row in table["types"].items() if climate)
    return f"DOC of {doc} ({table['doc_source']}); k of {k or 'the climate zone'} ({table['k_source']})"


def _ranges(project: ProjectFile) -> dict[str, str]:
    table, climate = parameters.load("uncertainty"), project.landfill and project.landfill.climate
    words = dict.fromkeys(Spreads.model_fields, "none, so it stays fixed")
    words |= {
        name: f"±{spread['plus']:.0%} ({spread['source']}, unverified)"
        for name, spread in table["spreads"].items()
    }
    if METHODOLOGIES[project.methodology].site == "landfill":
        k = ", ".join(
            "{} {:g} to {:g}".format(name, *row[climate]) for name, row in table["k"].items() if climate
        )
        mcf = ", ".join(
            f"−{low:.0%} to +{high:.0%} at {value}" for value, (low, high) in table["mcf"].items()
        )
        words["k"] = f"{k or 'by the climate zone'} ({table['k_source']}); own waste types stay fixed"
        words["mcf"] = f"{mcf} ({table['mcf_source']}); any other value stays fixed"
    return words


def describe_defaults(project: ProjectFile) -> dict[str, str]:
    """By key of the project file."""
    version = METHODOLOGIES[project.methodology].parameters
    words = {name: _words(default) for name, default in version.defaults.items()}
    displaced = "hydro_displacement_factor" if project.energy.mostly_hydro else "default_displacement_factor"
    if project.energy.displaced_power.supply == "captive":
        displaced = "captive_displacement_factor"
    described = words | {
        "gwp": _gwp(project),
        "decay_rate_factor": "none; the rates of TOOL04 table 5 stand as they are",
        "mcf": _mcf(project),
        "electricity_baseline_factor": f"derived as set above, else {words[displaced]}",
        "electricity_project_factor": f"derived as set above, else {words['default_consumption_factor']}",
        "grid_losses_project": f"{words['default_consumption_losses']}; 0 for captive power",
        "heat_baseline_factor": "none; state it, or derive it from the baseline fuel",
    }
    if "ox_covered" in words:
        described["ox"] = f"{words['ox_covered']}, else 0"
    if version.has(Feature.TWO_WAY_ELECTRICITY):
        shared = (
            f"{words['default_consumption_losses']} where consumption is the larger, "
            f"else {words['default_displacement_losses']}"
        )
        described |= {"grid_losses_baseline": shared, "grid_losses_project": shared}
        for name in ("electricity_baseline_factor", "electricity_project_factor"):
            described[name] = (
                f"derived as set above, else {words['default_consumption_factor']} "
                f"where consumption is the larger, else {words[displaced]}"
            )
    if version.has(Feature.TWO_GRID_FACTORS):
        described["grid_losses_baseline"] = "none; they count only with a source"
        described["grid_losses_project"] = words["default_consumption_losses"]
        for name in ("electricity_baseline_factor", "electricity_project_factor"):
            described[name] = "derived as set above; this version has no default that we know"
    if not version.has(Feature.GRID_LOSSES):
        described["grid_losses_project"] = f"none under {project.methodology}"
    by_path = {
        f"parameters.{name}": described[name]
        for name in type(project.parameters).model_fields
        if name in described
    }
    by_path |= {f"uncertainty.ranges.{name}": words for name, words in _ranges(project).items()}
    return by_path | {
        "plan.biogas_methane_t": "the herds' whole methane potential, B0 × head × VS, as they stand",
        "landfill.waste_types": _waste_types(project),
        "plan.capture_efficiency": words.get("capture_efficiency", "none in this version; it must be stated"),
    }
