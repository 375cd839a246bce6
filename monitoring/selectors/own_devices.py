"""Whose columns a file holds, where its headers do not say."""

from collections.abc import Sequence
from typing import Any

from calculations.readers.logs.guesses import guess_device
from calculations.readers.logs.proposal import Proposal
from calculations.readers.logs.vocabulary import words_of
from calculations.schema.equipment import FLARES, Device
from calculations.schema.logs import CONSUMED, GENERATED
from calculations.words import quoted
from monitoring.models import LogImport
from monitoring.selectors.forecast_devices import mentions
from monitoring.selectors.logs import counted_imports
from monitoring.selectors.next_period import Days
from projects.models import Project

Json = dict[str, Any]
_KINDS = {
    **dict.fromkeys(("flame", "flare_temperature", "exhaust_oxygen", "exhaust_methane"), FLARES),
    "running": ("engine", "boiler"),
    GENERATED: ("engine",),
}
"""The kinds of device that a quantity can be about."""
_OF_THE_GAS = ("methane", "gas_temperature", "gas_pressure", "moisture", "carbon_dioxide")


def name_devices_by_file(log: LogImport, proposal: Proposal, planned: Sequence[Device]) -> None:
    """A file called “engine June.csv” is the engine's, unless a header speaks of another device."""
    if proposal.remembered:
        return
    devices = [*(Device.parse(device.data) for device in log.project.devices.all()), *planned]
    name, columns = log.original.name, proposal.mapping["columns"]
    if len(farms := {device.farm for device in devices if device.farm and mentions(name, device.farm)}) == 1:
        devices = [device for device in devices if device.farm in farms]
        for header, column in columns.items():
            if "device" not in column and (own := guess_device(header, column["quantity"], devices)):
                column["device"] = own
                proposal.questions.pop(f"columns.{header}.device", None)
    if not (owner := _named_in(name, devices)):
        return
    flows = [column for column in columns.values() if column["quantity"] == "flow"]
    if len(flows) > 1 or any(column.get("device") not in (None, owner.id) for column in columns.values()):
        return
    quantities = [column["quantity"] for column in columns.values()]
    for header, column in columns.items():
        quantity = column["quantity"]
        fits = quantity == "flow" or owner.kind in _KINDS.get(quantity, ())
        if fits and "device" not in column and quantities.count(quantity) == 1:
            column["device"] = owner.id
            proposal.questions.pop(f"columns.{header}.device", None)
            proposal.notes.append(f"{quoted(header)} is taken for that of {owner.id}, by the file's name.")


def _named_in(file_name: str, devices: Sequence[Device]) -> Device | None:
    named = [device for device in devices if mentions(file_name, device.id)]
    words = words_of(file_name).split()
    named = named or [device for device in devices if device.kind.rpartition("_")[2] in words]
    return named[0] if len(named) == 1 else None


def keep_loggers_apart(project: Project, mappings: Sequence[Json], days: Sequence[Days | None]) -> None:
    """Two loggers' analysers cannot both serve all devices: they would disagree. Each serves its own file's flow."""
    others = [(log.mapping, (log.first_day, log.last_day)) for log in counted_imports(project)]
    everything: list[Any] = [*zip(mappings, days, strict=True), *others]
    shared = [(_metered(mapping), _serving_all(mapping), span) for mapping, span in everything if span]
    for mapping, span in zip(mappings, days, strict=True):
        if not span or len(metered := _metered(mapping)) != 1:
            continue
        beside = {
            quantity
            for devices, quantities, (first, last) in shared
            if devices != metered and first <= span[1] and span[0] <= last
            for quantity in quantities
        }
        own = {
            column["quantity"] for column in mapping["columns"].values() if column.get("device") in metered
        }
        if any(_metered(earlier) == metered and CONSUMED in _serving_all(earlier) for earlier, _ in others):
            # Under a new name it would be a second meter, and each would be charged for the other's days.
            beside.discard(CONSUMED)
        for column in mapping["columns"].values():
            if not column.get("device") and column["quantity"] in beside - own:
                column["device"] = min(metered)


def _metered(mapping: Json) -> set[str]:
    flows = [column for column in mapping["columns"].values() if column["quantity"] == "flow"]
    return {column["device"] for column in flows if column.get("device")}


def _serving_all(mapping: Json) -> set[str]:
    quantities = {column["quantity"] for column in mapping["columns"].values() if not column.get("device")}
    return quantities & {*_OF_THE_GAS, CONSUMED}
