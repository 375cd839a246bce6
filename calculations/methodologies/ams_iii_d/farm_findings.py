"""The findings of one year under AMS-III.D. None changes a figure."""

from collections.abc import Iterator

from calculations.metering.metered_year import MeteredYear
from calculations.methodologies.ams_iii_d.applicability import check_applicability
from calculations.methodologies.ams_iii_d.site_visits import check_records
from calculations.parameters.features import Feature
from calculations.parameters.version_data import known_versions
from calculations.schema.digester import ManureFlows
from calculations.schema.project import ProjectFile
from calculations.tools.flows import Flows
from calculations.tools.plausibility import check_energy
from calculations.trace.ledger import Ledger

_MAKES_ENERGY = ("engine", "boiler", "shared_meter")


def check_year(flows: Flows, for_energy_t: float) -> None:
    """`for_energy_t` is the most methane that engines and boilers could get."""
    ledger = flows.sheet.ledger
    check_energy(flows, for_energy_t)
    ledger.once(check_applicability)
    ledger.once(_check_outranked_inputs)


def check_monitored_year(year: MeteredYear, from_electricity_t: float = 0) -> None:
    metered_t = sum(gas.sent_t.value for gas in year.devices if gas.device.kind in _MAKES_ENERGY)
    check_year(year.flows, metered_t + from_electricity_t)
    check_records(year)


def _check_outranked_inputs(ledger: Ledger) -> None:
    """One finding for each reason, so that 200 farms filled in alike do not raise 200."""
    paths: dict[str, list[str]] = {}
    for path, reason in (*_idle_herd_inputs(ledger.project), *_idle_plant_inputs(ledger.project)):
        paths.setdefault(reason, []).append(path)
    for reason, (first, *others) in paths.items():
        places = "place" if len(others) == 1 else "places"
        more = f" The same holds in {len(others)} more {places}." if others else ""
        ledger.flag("input_unused", f"This changes no figure: {reason}.{more}", first)


def _idle_herd_inputs(project: ProjectFile) -> Iterator[tuple[str, str]]:
    herds, weighed = {}, set()
    for n, farm in enumerate(project.farms):
        for m, (name, herd) in enumerate(zip(farm.herd_names, farm.herds, strict=True)):
            herds[farm.name, name] = herd, f"farms.{n}.herds.{m}"
    for n, period in enumerate(
        project.monitoring_periods
        if known_versions()[project.methodology].has(Feature.MONITORED_HERDS)
        else []
    ):
        for m, count in enumerate(period.herds):
            herd, path = herds[count.farm, count.animal][0], f"monitoring_periods.{n}.herds.{m}"
            if count.weight_kg is not None:
                weighed.add((count.farm, count.animal))
            if herd.manure_t is not None:
                idle, reason = ["head", "weight_kg"], "this herd goes by its measured manure"
            else:
                idle, reason = ["manure_t", "specific_vs"], "this herd goes by its head"
            yield from ((f"{path}.{key}", reason) for key in idle if getattr(count, key) is not None)
            if herd.feed and count.weight_kg is not None:
                yield f"{path}.weight_kg", "this herd's VS comes from its feed"
    for identity, (herd, path) in herds.items():
        if herd.manure_t is not None:
            for key in ("vs_kg_day", "weight_kg", "default_weight_kg", "feed"):
                if getattr(herd, key) is not None:
                    yield f"{path}.{key}", "this herd goes by its measured manure"
        elif herd.default_weight_kg and herd.weight_kg is None and identity not in weighed:
            yield f"{path}.default_weight_kg", "no weight on the farm is given to compare it with"


def _idle_plant_inputs(project: ProjectFile) -> Iterator[tuple[str, str]]:
    if not known_versions()[project.methodology].has(Feature.PLANT_EMISSIONS):
        return
    digester = project.digester
    if digester.stage_vs_reductions and digester.leakage != "potential":
        yield "digester.stage_vs_reductions", "TOOL14's leakage factor covers the whole digester"
    if digester.digestate and digester.digestate.storage == "liquid_measured":
        return
    stated: dict[str, ManureFlows | None] = {"plan": project.plan}
    stated |= {f"monitoring_periods.{n}": period for n, period in enumerate(project.monitoring_periods)}
    for path, flows in stated.items():
        for key in ("digestate_m3", "digestate_cod_t_m3"):
            if getattr(flows, key, None):
                yield f"{path}.{key}", "the digestate is not set to go by its volume and COD"
