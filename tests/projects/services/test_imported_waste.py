"""Waste files that engine 1.1.0 took for plain tonnes a year. Its result is that of the figures as they stand."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculations.engine import calculate
from calculations.files import FolderFiles
from calculations.project_file import fingerprint
from calculations.schema.project import ProjectFile
from calculations.submission.verification import figures_of, recompute
from projects.models import Evidence
from tests.builders import findings, landfill_project, run
from tests.support.sites import zipped

PROJECTS = "/api/v1/projects/"
TONNES = {"2001": 90_000, "2002": 170_000}
NAMING_A_FILE = landfill_project(landfill__waste_t="waste.csv")
MISREAD = {
    "Tonnage cumulé": "A waste table is read as it says",
    "Toneladas diarias": "A waste table in doubt is refused",
}


def table(heading):
    return f"Year,{heading}\n2001,90000\n2002,170000\n"


def stored_by_the_release():
    calculation = run(landfill_project(landfill__waste_t=TONNES))
    return calculation.result.as_json() | {"engine_version": "1.1.0"}, figures_of(calculation)


def verified(folder, heading, more_tonnes=0):
    (folder / "waste.csv").write_text(table(heading), encoding="utf-8")
    files, snapshot = FolderFiles(folder), ProjectFile.parse(NAMING_A_FILE).as_json()
    result, figures = stored_by_the_release()
    result["ex_ante"]["total"]["reductions"] += more_tonnes
    return recompute(
        snapshot, files, fingerprint(snapshot, {"waste.csv": files.sha256("waste.csv")}), result, figures
    )


def imported(editor, heading, **members):
    members |= {"project.json": json.dumps(NAMING_A_FILE), "waste.csv": table(heading)}
    archive = SimpleUploadedFile("tip.zip", zipped({name: text.encode() for name, text in members.items()}))
    return editor.api.post(f"{PROJECTS}import/", {"file": archive}, "multipart")


@pytest.mark.parametrize(("heading", "title"), MISREAD.items())
def test_verify_names_the_correction(tmp_path, heading, title):
    outcome = verified(tmp_path, heading)
    assert [found.title for found in outcome.corrections] == [title] and not outcome.unexplained


def test_a_file_that_was_read_rightly_still_verifies_and_excuses_nothing(tmp_path):
    assert verified(tmp_path, "Tons").faults == []
    assert verified(tmp_path, "Tons", more_tonnes=1).unexplained


def test_calculate_keeps_the_sentence_the_notes_and_the_doubts(tmp_path):
    (tmp_path / "waste.csv").write_text(table("Tons") + "Total,260000\n")
    calculation = calculate(ProjectFile.parse(NAMING_A_FILE), FolderFiles(tmp_path))
    sentence, note = findings(calculation, "table_read")
    assert "260,000 t in all" in sentence.message and "Left out the total" in note.message
    assert [found.severity for found in findings(calculation, "table_doubt")] == ["warning"]


@pytest.mark.parametrize(("heading", "title"), MISREAD.items())
def test_an_old_submission_is_imported_with_its_tonnes(editor, heading, title):
    stored = dict(zip(("result.json", "figures.json"), map(json.dumps, stored_by_the_release()), strict=True))
    landfill = editor.api.get(
        f"{PROJECTS}{imported(editor, heading, **stored).json()['id']}/landfill/"
    ).json()
    assert landfill["data"]["waste_t"] == TONNES
    assert title in landfill["data"]["waste_reading"]["doubts"][0]


def test_an_old_export_opens_with_its_refused_file_as_evidence(editor):
    refused = imported(editor, "Toneladas diarias")
    assert refused.status_code == 400 and "days_per_year" in refused.content.decode()
    project = imported(editor, "Toneladas diarias", **{"scenarios.json": "{}"}).json()
    landfill = editor.api.get(f"{PROJECTS}{project['id']}/landfill/").json()["data"]
    assert "waste_t" not in landfill and "days_per_year" in landfill["waste_reading"]["doubts"][0]
    assert Evidence.objects.get().file.name == "waste.csv"
