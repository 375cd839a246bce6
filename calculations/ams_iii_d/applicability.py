"""The conditions under which AMS-III.D applies. They change no figure."""

from calculations.ams_iii_d.digester import DRY_MANURE
from calculations.conditions import Condition, flag_conditions
from calculations.ledger import Ledger
from calculations.notation import in_words
from calculations.schema.base import AMS_V21
from calculations.schema.project import ProjectFile

_PATH = "digester.applicability"
_LONGEST_MONTH_DAYS = 31
_OTHER_METHODOLOGY = {
    "landfill": "A landfill needs AMS-III.G, or ACM0001.",
    "wastewater": "Wastewater treatment needs AMS-III.H.",
    "composting": "Composting needs AMS-III.F.",
    "co_digestion": "Co-digestion needs AMS-III.AO.",
    "agro_industrial": "Waste other than manure needs AMS-III.AO.",
}


def conditions(project: ProjectFile) -> list[Condition]:
    answers, is_v21 = project.digester.applicability, project.methodology in AMS_V21
    covered = ("manure",) if is_v21 else ("manure", "agro_industrial", "co_digestion")

    def condition(
        text: str, paragraphs: tuple[str, str], key: str, holds: bool | None, remark: str = ""
    ) -> Condition:
        return Condition(
            text, f"{project.methodology}, paragraph {paragraphs[is_v21]}", f"{_PATH}.{key}", holds, remark
        )

    is_covered = None if answers.activity is None else answers.activity in covered
    advice = _OTHER_METHODOLOGY[answers.activity] if answers.activity and not is_covered else ""
    what = "manure" if is_v21 else "manure or agro-industrial waste"
    # v21 accepts sludge kept without air if its emissions are counted.
    is_counted = is_v21 and answers.sludge_aerobic is False and project.digester.digestate is not None
    listed = [
        condition(f"The project digests {what}.", ("1 and 3", "2 and 5"), "activity", is_covered, advice),
        condition(
            "The sludge is handled aerobically" + (", or its emissions are counted." if is_v21 else "."),
            ("2(a)", "4(a)"),
            "sludge_aerobic",
            is_counted or answers.sludge_aerobic,
        ),
        condition(
            "All biogas is used or flared.", ("2(b)", "4(b)"), "all_biogas_burnt", answers.all_biogas_burnt
        ),
    ]
    if not is_v21:
        return listed
    retained = None if answers.retention_days is None else answers.retention_days > _LONGEST_MONTH_DAYS
    is_dry = (answers.dry_matter or 0) > DRY_MANURE
    stores = [
        *project.digester.stores,
        *(store for one in project.monitoring_periods for store in one.stores),
    ]
    waits = [store.interval_days for store in stores]
    longest = (
        max([answers.storage_days, *waits]) if answers.storage_days is not None else max(waits, default=None)
    )
    listed += [
        condition("The animals are confined.", ("", "3(a)"), "confined", answers.confined),
        condition(
            "Nothing is discharged into natural waters.",
            ("", "3(b)"),
            "no_discharge",
            answers.no_discharge,
            "" if answers.no_discharge is not False else _OTHER_METHODOLOGY["wastewater"],
        ),
        _temperature(project),
        condition(
            "Baseline manure is retained for more than a month.", ("", "3(d)"), "retention_days", retained
        ),
        condition(
            "No methane is recovered in the baseline.",
            ("", "3(e)"),
            "no_baseline_recovery",
            answers.no_baseline_recovery,
        ),
        condition(
            "Manure reaches the digester within 45 days, or has over 20% dry matter.",
            ("", "4(c)"),
            "storage_days",
            is_dry or (None if longest is None else longest <= 45),
        ),
    ]
    if (answers.storage_days or 0) > 1 and (answers.dry_matter or 0) < DRY_MANURE:
        text = "The emissions of wet manure that waits more than 24 hours are counted."
        remark = "" if project.digester.stores else "List the stores."
        reference = f"{project.methodology}, paragraph 24"
        listed.append(Condition(text, reference, "digester.stores", bool(project.digester.stores), remark))
    systems = [system for farm in project.farms for herd in farm.herds for system in herd.systems]
    stages = [stage.system for system in systems for stage in system.later_stages]
    if any("lagoon" in name.lower() for name in (*stages, *(system.system for system in systems))):
        deep = None if answers.lagoon_depth_m is None else answers.lagoon_depth_m >= 1
        listed.append(
            condition("Baseline lagoons are at least 1 m deep.", ("", "3(d)"), "lagoon_depth_m", deep)
        )
    return listed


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
    flag_conditions(ledger, conditions(ledger.project))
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
