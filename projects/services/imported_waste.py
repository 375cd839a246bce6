"""The waste history of an imported project that names a waste file."""

import re
from typing import Any, NamedTuple

from calculations import ENGINE_VERSION
from calculations.account.corrections import FORECAST, REFUSAL, corrections_since, is_earlier, named
from calculations.errors import InputError
from calculations.files import Files
from calculations.methodologies.acm0001.waste import WASTE_FILE, WASTE_TABLE_RULING, History, read_waste_file
from calculations.schema.landfill import Landfill
from calculations.schema.project import ProjectFile
from calculations.schema.waste_file import WasteReading
from calculations.submission.archive import ZipFiles
from calculations.submission.manifest import FIGURES_FILE, RESULT_FILE

_WASTE_FIGURE = re.compile(r"waste_(?:type_)?t:(\d{4}(?:-\d\d)?)(?:, (.+))?")
_UNKNOWN_ENGINE = "0"


class ImportedWaste(NamedTuple):
    history: History
    reading: WasteReading
    correction: str = ""
    """Why the tonnes are not what the file gives today."""


def imported_waste(project: ProjectFile, name: str, files: Files, *, is_export: bool) -> ImportedWaste:
    """The tonnes, to stand in place of the file.

    What an earlier engine stored still opens where it misread the file: with the tonnes that it recorded, or
    without any if the file is now refused. A warning names the correction.
    """
    landfill = project.landfill or Landfill()
    engine = _earlier_engine(project, files, is_export=is_export)
    stored = _stored_history(files) if engine else {}
    try:
        table = read_waste_file(landfill, name, files)
    except InputError as error:
        corrections = corrections_since(engine, [f"refused={error.problems[0].path}"], REFUSAL)
        if error.problems[0].path != WASTE_FILE or not corrections:
            raise
        return _as_stored(name, stored, f"By {named(corrections)}, the file is now refused. {error}")
    corrections = corrections_since(engine, [f"ruling={WASTE_TABLE_RULING}"], FORECAST)
    if corrections and stored and not table.is_as_written:
        last = max(table.waste_t)[:4] if landfill.future_waste else max(stored)[:4]
        if not table.reading.is_of({when: tonnes for when, tonnes in stored.items() if when[:4] <= last}):
            return _as_stored(
                name, stored, f"By {named(corrections)}, it now reads otherwise. {table.sentence}"
            )
    return ImportedWaste(table.waste_t, table.reading)


def _as_stored(name: str, stored: History, doubt: str) -> ImportedWaste:
    kept = "the tonnes are those that an earlier engine read" if stored else "no tonnes were taken from it"
    reading = WasteReading.of(stored, f"{name}: {kept}. The file is kept as evidence.", [], [doubt])
    return ImportedWaste(stored, reading, correction=doubt)


def _earlier_engine(project: ProjectFile, files: Files, *, is_export: bool) -> str:
    """Empty if nothing shows that one wrote this. Today's exports name no waste file."""
    result = _member(files, RESULT_FILE)
    engines = [
        str(result.get("engine_version", "")),
        *(frozen.engine_version for frozen in project.submitted_periods),
    ]
    engines += [project.submitted_forecast.engine_version] if project.submitted_forecast else []
    unknown = _UNKNOWN_ENGINE if is_export else ""
    return next((engine for engine in engines if is_earlier(engine, ENGINE_VERSION)), unknown)


def _member(files: Files, name: str) -> dict[str, Any]:
    found = files.read_json(name) if isinstance(files, ZipFiles) and name in files.names else None
    return found if isinstance(found, dict) else {}


def _stored_history(files: Files) -> History:
    history: dict[str, Any] = {}
    for name, tonnes in _member(files, FIGURES_FILE).items():
        if figure := _WASTE_FIGURE.fullmatch(name):
            period, waste_type = figure.groups()
            if not waste_type:
                history[period] = tonnes
            elif isinstance(history.setdefault(period, {}), dict):
                history[period][waste_type] = tonnes
    is_sound = all(
        isinstance(tonnes, int | float)
        for deposit in history.values()
        for tonnes in (deposit.values() if isinstance(deposit, dict) else [deposit])
    )
    return history if is_sound else {}
