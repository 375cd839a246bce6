"""Export and import of a whole project."""

import tempfile
from typing import IO, Any

from django.db import transaction

from calculations import limits
from calculations.files import Files, NoFiles
from calculations.methodologies.farm_table import with_farms_read
from calculations.methodologies.submitted_design import submitted_design
from calculations.project_file import parse_json
from calculations.readers.grid.archives import is_zip
from calculations.schema.base import REQUIRED, Name, Section, entry
from calculations.schema.project import Assumptions, ProjectFile
from calculations.schema.review import Evidence
from calculations.submission.archive import PROJECT_FILE, ZipFiles, as_json_bytes, write_zip
from calculations.tools.grid.units import power_units
from core.accounts.access import Actor
from core.storage.leftovers import leaving_no_files
from core.storage.stored_files import StoredFiles
from projects.extensions import EXTENSIONS
from projects.models import Evidence as StoredEvidence
from projects.models import Farm, Project
from projects.selectors.projects import main_scenario, snapshot_of
from projects.services import design
from projects.services.imported_waste import imported_waste
from projects.services.sizes import require_within_limit
from projects.services.submissions import new_evidence

SCENARIOS_FILE = "scenarios.json"


class _OtherScenario(Section):
    name: Name = entry("Name", default=REQUIRED)
    data: Assumptions = entry("Assumptions", default=REQUIRED)


class _Scenarios(Section):
    """What a project file, which holds one scenario, cannot say."""

    main: Name = entry("Name of the main scenario", default=design.FIRST_SCENARIO)
    others: list[_OtherScenario] = entry("Other scenarios", default=list)


def export_project(project: Project) -> IO[bytes]:
    """A ZIP of the main scenario's project file, the files that it names, and what it cannot hold."""
    main = main_scenario(project)
    snapshot = snapshot_of(main, monitored=True)
    others = [{"name": other.name, "data": other.data} for other in project.scenarios.filter(is_main=False)]
    documents = {
        PROJECT_FILE: ProjectFile.parse(snapshot.document).as_json(),
        SCENARIOS_FILE: {"main": main.name, "others": others},
    }
    for extension in EXTENSIONS:
        documents |= extension.add_to_export(project, snapshot)
    contents = {name: as_json_bytes(document) for name, document in documents.items()}
    archive = tempfile.TemporaryFile()  # noqa: SIM115 (the response that streams it closes it)
    write_zip(archive, contents, StoredFiles(snapshot.files), list(snapshot.files))
    archive.seek(0)
    return archive


def import_upload(actor: Actor, name: str, upload: IO[bytes]) -> Project:
    """Import a project file, or a ZIP that holds one."""
    actor.require_editor()
    start = upload.read(4)
    upload.seek(0)
    if not is_zip(start):
        return import_project(actor, parse_json(upload.read(limits.JSON_BYTES + 1), name), NoFiles())
    files = ZipFiles(name, upload)
    is_export = SCENARIOS_FILE in files.names
    scenarios = _Scenarios.parse(files.read_json(SCENARIOS_FILE), SCENARIOS_FILE) if is_export else None
    return import_project(actor, files.read_json(PROJECT_FILE), files, scenarios)


def _with_units(assumptions: Assumptions, files: Files) -> dict[str, Any]:
    """As JSON, with the rows of a file of power units in place of its name."""
    document = assumptions.as_json()
    if grid := assumptions.energy.grid:
        document["energy"]["grid"]["units"] = [unit.as_json() for unit in power_units(grid, files)]
        document["energy"]["grid"].pop("units_file", None)
    return document


@leaving_no_files()
def import_project(actor: Actor, data: object, files: Files, exported: _Scenarios | None = None) -> Project:
    """All or nothing. An export comes with its scenarios, and is taken whole even if it is past a limit."""
    actor, parsed = actor.importing(), with_farms_read(ProjectFile.parse(data), files)
    document = _with_units(parsed, files)
    evidence, scenarios = list(parsed.evidence), exported or _Scenarios()
    if parsed.landfill and isinstance(name := parsed.landfill.waste_t, str):
        waste = imported_waste(parsed, name, files, is_export=exported is not None)
        document["landfill"] |= {"waste_t": waste.history or None, "waste_reading": waste.reading.as_json()}
        if waste.correction and all(attached.file != name for attached in evidence):
            evidence.append(
                Evidence(file=name, parameter="landfill.waste_t", description=waste.reading.doubts[0])
            )
        document["landfill"].pop("waste_file", None)
    if exported is None:
        require_within_limit(Farm, len(parsed.farms), "farms")
        require_within_limit(StoredEvidence, len(evidence), "evidence")
    draft, _ = design.draft_project(actor, document, scenarios.main)
    project = draft.project
    submitted_design(parsed)  # Refuses a copy that is no design.
    project.submitted_forecast = document.get("submitted_forecast")
    project.submitted_periods = document.get("submitted_periods", [])
    for attached in evidence:
        note = attached.model_dump(exclude={"file"})
        with files.open(attached.file) as file:
            stored = new_evidence(project, attached.file, file, note)
        draft.rows.append(stored.file)
        draft.add_record(stored, note)
    for extension in EXTENSIONS:
        extension.import_from(draft, parsed, files)
    for other in scenarios.others:
        design.draft_scenario(draft, other.name, _with_units(other.data, files))
    write = draft.prepare()
    with transaction.atomic():
        write()
    return project
