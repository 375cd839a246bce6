"""Writing a submission's ZIP with its manifest of hashes, and checking one against it."""

import hashlib
from collections.abc import Iterator, Mapping
from typing import IO, Any

from calculations.engine import Calculation
from calculations.errors import InputError
from calculations.files import Files
from calculations.project_file import fingerprint
from calculations.readers.grid.archives import is_zip
from calculations.schema.base import REQUIRED, Line, Section, entry
from calculations.submission.archive import PROJECT_FILE, ZipFiles, as_json_bytes, write_zip
from calculations.submission.verification import Verification, figures_of, recompute

MANIFEST, RESULT_FILE, FIGURES_FILE = "manifest.json", "result.json", "figures.json"


class Manifest(Section):
    format: int = entry("Format", default=REQUIRED)
    fingerprint: Line = entry("Fingerprint of the run", default=REQUIRED)
    engine_version: Line = entry("Engine version", default=REQUIRED)
    frozen_by: Line = entry("Frozen by", default=REQUIRED)
    frozen_at: Line = entry("Frozen at", default=REQUIRED)
    files: dict[str, str] = entry("SHA-256 of every other file", default=REQUIRED)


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
        FIGURES_FILE: as_json_bytes(figures_of(calculation)),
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
    if faults := list(_file_faults(files, manifest)):
        return Verification(faults=faults)
    outcome = recompute(
        files.read_json(PROJECT_FILE),
        files,
        manifest.fingerprint,
        files.read_json(RESULT_FILE),
        files.read_json(FIGURES_FILE),
    )
    intact = (
        f"The files are intact. All {len(manifest.files)} files match the manifest of {manifest.frozen_at}."
    )
    outcome.passed.insert(0, intact)
    return outcome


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
