"""Checks that the parts of a project file fit together."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from itertools import combinations
from typing import Any

from calculations.schema.base import KeyProblemError, Span, refuse_repeats
from calculations.schema.equipment import METERS, Device, Instrument
from calculations.schema.farms import Farm
from calculations.schema.periods import MonitoringPeriod


def check_periods(crediting_period: Span, periods: Sequence[MonitoringPeriod]) -> None:
    for n, period in enumerate(periods):
        if not crediting_period.contains(period):
            key = "start" if period.start < crediting_period.start else "end"
            message = (
                f"{period.start} to {period.end} leaves the crediting period, "
                f"{crediting_period.start} to {crediting_period.end}."
            )
            raise KeyProblemError(f"monitoring_periods.{n}.{key}", message)
    for (_, first), (n, second) in combinations(enumerate(periods), 2):
        if first.overlaps(second):
            message = f"{second.start} to {second.end} overlaps the period {first.start} to {first.end}."
            raise KeyProblemError(f"monitoring_periods.{n}.start", message)


def check_farms(
    farms: Sequence[Farm], devices: Sequence[Device], periods: Sequence[MonitoringPeriod]
) -> None:
    refuse_repeats("farms", [farm.name for farm in farms])
    herds = {farm.name: farm.herd_names for farm in farms}
    for n, device in enumerate(devices):
        if device.farm is not None and device.farm not in herds:
            raise KeyProblemError(f"devices.{n}.farm", f"There is no farm {device.farm!r}.")
    for n, period in enumerate(periods):
        for key in ("herds", "inspections", "sludge_applications"):
            for m, record in enumerate(getattr(period, key)):
                path = f"monitoring_periods.{n}.{key}.{m}"
                if record.farm is not None and record.farm not in herds:
                    raise KeyProblemError(f"{path}.farm", f"There is no farm {record.farm!r}.")
                if key == "herds" and record.animal not in herds[record.farm]:
                    raise KeyProblemError(f"{path}.animal", f"{record.farm} has no herd {record.animal!r}.")


def give_flows_to_the_only_device(document: Any) -> Any:
    """A column without a device serves all, which a flow can do only where there is one.

    The document is not validated yet, so whatever has another shape is left for the schema to refuse.
    """
    devices = _objects(document, "devices")
    if len(devices) != 1 or not _flows_without_device(document):
        return document
    document = deepcopy(document)
    for column in _flows_without_device(document):
        column["device"] = devices[0].get("id")
    return document


def _flows_without_device(document: Any) -> list[dict[str, Any]]:
    return [
        column
        for period in _objects(document, "monitoring_periods")
        for log in _objects(period, "logs")
        for column in _objects(log, "columns")
        if column.get("quantity") == "flow" and column.get("device") is None
    ]


def _objects(parent: Any, key: str) -> list[dict[str, Any]]:
    held = parent.get(key) if isinstance(parent, dict) else None
    members = held.values() if isinstance(held, dict) else held if isinstance(held, list) else ()
    return [member for member in members if isinstance(member, dict)]


def check_devices(
    devices: Sequence[Device], instruments: Sequence[Instrument], periods: Sequence[MonitoringPeriod]
) -> None:
    refuse_repeats("devices", [device.id for device in devices])
    refuse_repeats("devices", [name for device in devices for name in device.serves])
    refuse_repeats("instruments", [instrument.id for instrument in instruments])
    kinds = {device.id: device.kind for device in devices}
    for path, name in _device_references(devices, instruments, periods):
        if name is not None and name not in kinds:
            raise KeyProblemError(path, f"There is no device {name!r}.")
        if path.endswith(".serves") and name and kinds[name] in METERS:
            raise KeyProblemError(path, f"{name} is a meter itself.")


def _device_references(
    devices: Sequence[Device], instruments: Sequence[Instrument], periods: Sequence[MonitoringPeriod]
) -> Iterator[tuple[str, str | None]]:
    for n, device in enumerate(devices):
        yield from ((f"devices.{n}.serves", name) for name in device.serves)
    yield from ((f"instruments.{n}.device", instrument.device) for n, instrument in enumerate(instruments))
    for n, period in enumerate(periods):
        path = f"monitoring_periods.{n}"
        for key in ("totals", "operating_hours", "methane_samples", "exclusions"):
            yield from (
                (f"{path}.{key}.{m}.device", row.device) for m, row in enumerate(getattr(period, key))
            )
        for m, log in enumerate(period.logs):
            yield from (
                (f"{path}.logs.{m}.columns.{header}.device", column.device)
                for header, column in log.columns.items()
            )
