"""The conditions under which AMS-III.D applies. They change no figure."""

from calculations import parameters
from calculations.methodologies.ams_iii_d.digester import DRY_MANURE
from calculations.methodologies.conditions import Condition, flag_conditions
from calculations.parameters.features import Feature
from calculations.parameters.version_data import known_versions
from calculations.schema.project import ProjectFile
from calculations.trace.figures import Trace
from calculations.trace.ledger import Ledger
from calculations.words import in_words

_PATH = "digester.applicability"
_LONGEST_MONTH_DAYS = 31
_OTHER_METHODOLOGY = {
    "landfill": "A landfill needs AMS-III.G, or ACM0001.",
    "wastewater": "Wastewater treatment needs AMS-III.H.",
    "composting": "Composting needs AMS-III.F.",
    "co_digestion": "Co-digestion needs AMS-III.AO.",
    "agro_industrial": "Waste other than manure needs AMS-III.AO.",
}


def conditions(project: ProjectFile, trace: Trace) -> list[Condition]:
    answers, version = project.digester.applicability, known_versions()[project.methodology]

    def condition(text: str, key: str, holds: bool | None, remark: str = "") -> Condition:
        return Condition(text, f"{version.name}, {version.texts[key]}", f"{_PATH}.{key}", holds, remark)

    covered, what = ["manure"], "manure"
    if version.has(Feature.OTHER_WASTE):
        covered, what = ["manure", "agro_industrial", "co_digestion"], "manure or agro-industrial waste"
    is_covered = None if answers.activity is None else answers.activity in covered
    advice = _OTHER_METHODOLOGY[answers.activity] if answers.activity and not is_covered else ""
    sludge, is_counted = "The sludge is handled aerobically.", False
    if version.has(Feature.PLANT_EMISSIONS):
        sludge = "The sludge is handled aerobically, or its emissions are counted."
        is_counted = answers.sludge_aerobic is False and project.digester.digestate is not None
    listed = [
        condition(f"The project digests {what}.", "activity", is_covered, advice),
        condition(sludge, "sludge_aerobic", is_counted or answers.sludge_aerobic),
        condition("All biogas is used or flared.", "all_biogas_burnt", answers.all_biogas_burnt),
    ]
    if not version.has(Feature.SITE_CONDITIONS):
        return listed
    retained = None if answers.retention_days is None else answers.retention_days > _LONGEST_MONTH_DAYS
    is_dry = (answers.dry_matter or 0) > DRY_MANURE
    stores = [
        *project.digester.stores,
        *(store for period in project.monitoring_periods for store in period.stores),
    ]
    waits = [store.interval_days for store in stores]
    longest = (
        max([answers.storage_days, *waits]) if answers.storage_days is not None else max(waits, default=None)
    )
    listed += [
        condition("The animals are confined.", "confined", answers.confined),
        condition(
            "Nothing is discharged into natural waters.",
            "no_discharge",
            answers.no_discharge,
            "" if answers.no_discharge is not False else _OTHER_METHODOLOGY["wastewater"],
        ),
        _temperature(project),
        condition("Baseline manure is retained for more than a month.", "retention_days", retained),
        condition(
            "No methane is recovered in the baseline.",
            "no_baseline_recovery",
            answers.no_baseline_recovery,
        ),
        condition(
            "Manure reaches the digester within 45 days, or has over 20% dry matter.",
            "storage_days",
            is_dry or (None if longest is None else longest <= 45),
        ),
    ]
    if (answers.storage_days or 0) > 1 and (answers.dry_matter or 0) < DRY_MANURE:
        text = "The emissions of wet manure that waits more than 24 hours are counted."
        remark = "" if project.digester.stores else "List the stores."
        reference = f"{project.methodology}, paragraph 24"
        listed.append(Condition(text, reference, "digester.stores", bool(project.digester.stores), remark))
    if _may_have_lagoons(project):
        deep = None if answers.lagoon_depth_m is None else answers.lagoon_depth_m >= 1
        listed.append(condition("Baseline lagoons are at least 1 m deep.", "lagoon_depth_m", deep))
    evidence = answers.guidelines_evidence
    text = "New farms and added capacity meet the general guidelines for small-scale methodologies."
    if answers.facility == "existing":
        listed.append(condition(text, "facility", True, "There are none."))
    else:
        key = "meets_general_guidelines" if answers.facility else "facility"
        listed.append(condition(text, key, answers.meets_general_guidelines, evidence))
    text = "The remaining lifetime of replaced equipment is shown as those guidelines require."
    shown = None if answers.remaining_lifetime is None else answers.remaining_lifetime != "not_shown"
    remark = "None is replaced." if answers.remaining_lifetime == "nothing_replaced" else evidence
    listed.append(condition(text, "remaining_lifetime", shown, remark))
    return listed


def _may_have_lagoons(project: ProjectFile) -> bool:
    """A system under a name of the user's own may be a lagoon, until the user says that none is."""
    manure = parameters.load("manure")
    systems = [system for farm in project.farms for herd in farm.herds for system in herd.systems]
    names = {system.system for system in systems}
    names |= {stage.system for system in systems for stage in system.later_stages}
    has_own = not names.issubset(manure["mcf"]) and not project.digester.applicability.no_lagoons
    return has_own or not names.isdisjoint(manure["lagoons"])


def _temperature(project: ProjectFile) -> Condition:
    cold = [farm.name for farm in project.farms if farm.temperature_c is not None and farm.temperature_c <= 5]
    unknown = [farm.name for farm in project.farms if farm.temperature_c is None]
    holds = False if cold else None if unknown else True
    remark = f"See {', '.join((cold or unknown)[:5])}." if cold or unknown else ""
    return Condition(
        "Each site's mean annual temperature is above 5 °C.",
        f"{project.methodology}, paragraph 3(c)",
        "farms",
        holds,
        remark,
    )


def check_applicability(ledger: Ledger) -> None:
    flag_conditions(ledger, conditions(ledger.project, ledger.trace))
    for n, farm in enumerate(ledger.project.farms):
        for m, herd in enumerate(farm.herds):
            own = [herd.vs_kg_day, herd.b0, herd.default_weight_kg, *(system.mcf for system in herd.systems)]
            if not herd.source and any(value is not None for value in own):
                animal = in_words(herd.animal)
                message = (
                    f"Own figures for {animal} at {farm.name} have no source. Other herds may lack one too."
                )
                ledger.flag("no_source", message, f"farms.{n}.herds.{m}.source")
                return
