"""A frozen submission: a ZIP with a manifest of hashes, and the check that it still holds."""

import hashlib
import math
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import IO, Any

from calculations.archive import PROJECT_FILE, ZipFiles, as_json_bytes, write_zip
from calculations.differences import Difference, differences
from calculations.engine import Calculation, calculate
from calculations.errors import InputError
from calculations.files import Files
from calculations.project_file import fingerprint
from calculations.schema.base import REQUIRED, Line, Section, entry
from calculations.schema.project import ProjectFile
from calculations.tables.archives import is_zip

MANIFEST, RESULT_FILE, FIGURES_FILE = "manifest.json", "result.json", "figures.json"
_RELATIVE_TOLERANCE = 1e-9
"""Processors differ in the last digits of a float. Whole tonnes must match exactly."""


class Manifest(Section):
    format: int = entry("Format", default=REQUIRED)
    fingerprint: Line = entry("Fingerprint of the run", default=REQUIRED)
    engine_version: Line = entry("Engine version", default=REQUIRED)
    frozen_by: Line = entry("Frozen by", default=REQUIRED)
    frozen_at: Line = entry("Frozen at", default=REQUIRED)
    files: dict[str, str] = entry("SHA-256 of every other file", default=REQUIRED)


def _figures(calculation: Calculation) -> dict[str, float]:
    return {name: figure.value for name, figure in calculation.trace.figures.items()}


def write_submission(
    target: IO[bytes],
    calculation: Calculation,
    snapshot: Mapping[str, Any],
    documents: Mapping[str, bytes],
    files: Files,
    *,
    by: str,
    at: str,
) -> None:
    named = {name: files.sha256(name) for name in calculation.project.file_names}
    contents = {
        PROJECT_FILE: as_json_bytes(snapshot),
        RESULT_FILE: as_json_bytes(calculation.result.as_json()),
        FIGURES_FILE: as_json_bytes(_figures(calculation)),
        **documents,
    }
    manifest = Manifest(
        format=1,
        fingerprint=fingerprint(snapshot, named),
        engine_version=calculation.result.engine_version,
        frozen_by=by,
        frozen_at=at,
        files={name: hashlib.sha256(content).hexdigest() for name, content in contents.items()} | named,
    )
    write_zip(target, {MANIFEST: as_json_bytes(manifest.as_json()), **contents}, files, list(named))


@dataclass
class Verification:
    passed: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


def _open_submission(name: str, file: IO[bytes]) -> tuple[ZipFiles, Manifest]:
    file.seek(0)
    if not is_zip(file.read(4)):
        raise InputError(f"{name} is not a ZIP file.")
    files = ZipFiles(name, file)
    if MANIFEST not in files.names:
        raise InputError(f"{name} holds no {MANIFEST}, so it is not a frozen submission.")
    return files, Manifest.parse(files.read_json(MANIFEST), MANIFEST)


def changed_files(name: str, file: IO[bytes]) -> list[str]:
    """A message for each file of a submission that does not match its manifest."""
    return list(_file_faults(*_open_submission(name, file)))


def verify_submission(name: str, file: IO[bytes]) -> Verification:
    """Check every hash, then compute the project again. Raises InputError if this is no submission at all."""
    files, manifest = _open_submission(name, file)
    outcome = Verification(faults=list(_file_faults(files, manifest)))
    if outcome.faults:
        return outcome
    outcome.passed.append(f"All {len(manifest.files)} files match the manifest of {manifest.frozen_at}.")
    recomputed = recompute(
        files.read_json(PROJECT_FILE),
        files,
        manifest.fingerprint,
        files.read_json(RESULT_FILE),
        files.read_json(FIGURES_FILE),
    )
    return Verification(outcome.passed + recomputed.passed, recomputed.faults)


def _file_faults(files: ZipFiles, manifest: Manifest) -> Iterator[str]:
    present = set(files.names)
    for name in sorted(present - {MANIFEST, *manifest.files}):
        yield f"{name} has been added: it is in the ZIP but not in the manifest."
    for name, expected in manifest.files.items():
        if name not in present:
            yield f"{name} has been removed: it is in the manifest but not in the ZIP."
            continue
        try:
            if (found := files.sha256(name)) != expected:
                yield f"{name} has been changed: its SHA-256 is {found}, and the manifest has {expected}."
        except InputError:
            yield f"{name} has been changed or damaged: it no longer unpacks to what was packed."


def recompute(
    snapshot: Any, files: Files, expected_fingerprint: str, result: Any, figures: Any
) -> Verification:
    """Whether a snapshot and its files still give the fingerprint, the result and every figure recorded for them."""
    outcome = Verification()
    try:
        project = ProjectFile.parse(snapshot)
        if (
            fingerprint(snapshot, {name: files.sha256(name) for name in project.file_names})
            != expected_fingerprint
        ):
            outcome.faults.append(
                "The project file or a file that it names has been changed: "
                f"their fingerprint is no longer {expected_fingerprint}."
            )
        calculation = calculate(project, files)
    except InputError as error:
        return Verification(faults=[f"It can no longer be computed: {error}"])
    now = calculation.result.as_json()
    if not (isinstance(result, dict) and isinstance(figures, dict) and figures):
        return Verification(faults=[*outcome.faults, "The recorded result or figures are missing."])
    for change in [*differences(result, now), *differences(figures, _figures(calculation))]:
        if _is_a_fault(change):
            stated, found = (
                "nothing" if value is None else value for value in (change["before"], change["after"])
            )
            outcome.faults.append(f"{change['path']} does not hold: stated {stated}, computed {found}.")
    if not outcome.faults:
        tables = [("Ex ante", now["ex_ante"])] if "ex_ante" in now else []
        tables += [(f"{period['start']} to {period['end']}", period) for period in now["monitoring_periods"]]
        outcome.passed.append(f"The fingerprint is {expected_fingerprint}.")
        for title, table in tables:
            outcome.passed += [
                f"{title}, {year['year']}: {year['reported']['reductions']:,} t CO2e holds."
                for year in table["years"]
            ]
            outcome.passed.append(f"{title}, total: {table['total']['reductions']:,} t CO2e holds.")
        outcome.passed.append(f"All {len(figures):,} figures hold under engine {now['engine_version']}.")
    return outcome


def _is_a_fault(change: Difference) -> bool:
    """Wording may change, and a later engine may record more; every number that was stated must still hold."""
    path, before, after = change["path"], change["before"], change["after"]
    if path.startswith("findings"):
        return False
    if before is None:
        return ".reported." in path or ".total." in path
    if isinstance(before, int | float) and isinstance(after, int | float):
        return not _agree(before, after)
    return (
        isinstance(before, int | float) or isinstance(after, int | float) or path.endswith((".start", ".end"))
    )


def _agree(before: float, after: float) -> bool:
    if isinstance(before, int) and (isinstance(after, int) or abs(before) > sys.float_info.max):
        return before == after
    return math.isclose(before, after, rel_tol=_RELATIVE_TOLERANCE, abs_tol=_RELATIVE_TOLERANCE)
