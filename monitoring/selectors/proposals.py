"""The mapping to start from: remembered for this logger, or else proposed from the file."""

from typing import Any

from calculations.readers.logs.proposal import Proposal, propose
from calculations.schema.equipment import Device
from calculations.schema.tables import TableOptions
from calculations.words import quoted
from core.storage.stored_files import open_file
from monitoring.models import LogImport

_MAPPINGS_REMEMBERED = 50


def proposal_for(log_import: LogImport, options: TableOptions) -> Proposal:
    project = log_import.project
    devices = [Device.parse(device.data) for device in project.devices.all()]
    used = project.log_imports.filter(parquet__isnull=False).values_list("mapping", flat=True)
    remembered = [mapping for mapping in used[:_MAPPINGS_REMEMBERED] if mapping]
    with open_file(log_import.original) as file:
        proposal = propose(log_import.original.name, file, options, devices, remembered)
    if remembered and not proposal.remembered:
        _carry_over(max(remembered, key=lambda mapping: len(_still_there(mapping, proposal))), proposal)
    return proposal


def _still_there(mapping: dict[str, Any], proposal: Proposal) -> dict[str, dict[str, Any]]:
    return {header: column for header, column in mapping["columns"].items() if header in proposal.headers}


def _carry_over(earlier: dict[str, Any], proposal: Proposal) -> None:
    """The same logger with a column renamed: keep what the user said of the others, and ask about that one."""
    kept = _still_there(earlier, proposal)
    if 2 * len(kept) < len(earlier["columns"]):
        return
    proposal.mapping["columns"] |= kept
    for header in kept:
        proposal.questions.pop(f"columns.{header}.unit", None)
        proposal.questions.pop(f"columns.{header}.device", None)
    if gone := [quoted(header) for header in earlier["columns"] if header not in kept]:
        proposal.questions["columns"] = (
            f"This logger's earlier files had {', '.join(gone)}, which this one lacks. "
            "If a column was renamed, say what it holds."
        )
    else:
        proposal.questions.pop("columns", None)
