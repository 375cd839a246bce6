"""The mapping to start from: remembered for this logger, or else proposed from the file."""

import json
from calendar import timegm
from collections.abc import Sequence
from contextlib import suppress
from copy import deepcopy
from functools import lru_cache
from typing import Any

from calculations.errors import InputError
from calculations.readers.logs.extent import Extent
from calculations.readers.logs.guesses import guess_device
from calculations.readers.logs.loggers import TimeSpan, named_alike, side_by_side
from calculations.readers.logs.proposal import Proposal, propose
from calculations.readers.logs.stamp_texts import DAY_SECONDS
from calculations.readers.logs.survey import Shape, extent_of
from calculations.schema.equipment import Device
from calculations.schema.logs import Column
from calculations.schema.tables import TableOptions
from calculations.words import quoted
from core.models import StoredFile
from core.storage.stored_files import open_file
from monitoring.models import LogImport

_MAPPINGS_REMEMBERED = 50


def proposal_for(
    log_import: LogImport, options: TableOptions, planned: Sequence[Device] = (), shape: Shape | None = None
) -> Proposal:
    """`planned` are devices that are not stored yet."""
    project = log_import.project
    devices = [*(Device.parse(device.data) for device in project.devices.all()), *planned]
    name = log_import.original.name
    used = project.log_imports.filter(parquet__isnull=False, mapping__isnull=False).select_related("original")
    earlier = sorted(used[:_MAPPINGS_REMEMBERED], key=lambda log: not named_alike(name, log.original.name))
    remembered = [log.mapping for log in earlier if log.mapping]
    known = json.dumps([options.as_json(), [device.as_json() for device in devices], remembered])
    proposal = deepcopy(_proposed(log_import.original, known, shape or Shape()))
    if remembered and not proposal.remembered:
        _carry_over(max(remembered, key=lambda mapping: len(_still_there(mapping, proposal))), proposal)
    if len(devices) > 1:
        counted = [log for log in earlier if log.state == LogImport.State.IMPORTED]
        _ask_for_devices(proposal, devices, [log for log in counted if named_alike(name, log.original.name)])
    return proposal


@lru_cache(maxsize=32)
def _proposed(original: StoredFile, known: str, shape: Shape) -> Proposal:
    """Kept, as the page and each of its previews ask again."""
    options, devices, remembered = json.loads(known)
    with open_file(original) as file:
        outlines = [Device.model_construct(**device) for device in devices]
        return propose(original.name, file, TableOptions.parse(options), outlines, remembered, shape)


def extent_for(log_import: LogImport, mapping: dict[str, Any]) -> Extent | None:
    stated = {key: mapping.get(key) for key in ("sheet", "encoding", "date_order", "header_rows")}
    time = mapping.get("time") or []
    return _extent(log_import.original, json.dumps(stated), (time,) if isinstance(time, str) else tuple(time))


@lru_cache(maxsize=256)
def _extent(original: StoredFile, options: str, time: tuple[str, ...]) -> Extent | None:
    with suppress(InputError), open_file(original) as file:
        return extent_of(original.name, file, TableOptions.parse(json.loads(options)), time)
    return None


def _ask_for_devices(proposal: Proposal, devices: list[Device], namesakes: list[LogImport]) -> None:
    """Loggers of one make share their headers. A remembered device holds only for the same logger's next file."""
    for header, column in proposal.mapping["columns"].items():
        if column.get("device") in (None, guess_device(header, column["quantity"], devices)):
            continue
        said = [(log, known) for log in namesakes if (known := (log.mapping or {})["columns"].get(header))]
        agreed = {known.get("device") for _, known in said} == {column["device"]}
        if not agreed or any(side_by_side(proposal.span, _span(log)) for log, _ in said):
            proposal.questions[f"columns.{header}.device"] = (
                f"Which device does {quoted(header)} belong to? In an earlier file it was {column['device']}."
            )


def _span(log: LogImport) -> TimeSpan | None:
    if not log.first_day or not log.last_day:
        return None
    return timegm(log.first_day.timetuple()), timegm(log.last_day.timetuple()) + DAY_SECONDS


def _still_there(mapping: dict[str, Any], proposal: Proposal) -> dict[str, dict[str, Any]]:
    return {header: column for header, column in mapping["columns"].items() if header in proposal.channels}


def _carry_over(earlier: dict[str, Any], proposal: Proposal) -> None:
    """The same logger with a column renamed: keep what the user said of the others, and ask about that one."""
    kept = _still_there(earlier, proposal)
    if 2 * len(kept) < len(earlier["columns"]):
        return
    proposal.mapping["columns"] |= kept
    for header in kept:
        for key in Column.model_fields:
            proposal.questions.pop(f"columns.{header}.{key}", None)
    if gone := [quoted(header) for header in earlier["columns"] if header not in kept]:
        proposal.questions["columns"] = (
            f"This logger's earlier files had {', '.join(gone)}, which this one lacks. "
            "If a column was renamed, say what it holds."
        )
    else:
        proposal.questions.pop("columns", None)
