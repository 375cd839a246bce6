import json
import os
import subprocess
import sys
from pathlib import Path

import docx
import openpyxl
import pytest
from pypdf import PdfReader

from calculations.files import FolderFiles
from calculations.project_file import fingerprint
from calculations.schema.project import ProjectFile
from config.commands import calculate
from tests.builders import landfill_project
from tests.log_builders import FLARE, GOOD_FLARE, log, period, site

ROOT = Path(__file__).parents[2]


def saved(folder, **changes):
    path = folder / "project.json"
    path.write_text(json.dumps(landfill_project(**changes)))
    return str(path)


def python(*arguments):
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, check=True)


def test_a_pdf_is_written_without_django_settings(tmp_path):
    (tmp_path / "waste.csv").write_text("year,tonnes\n2001,50000\n2002,60000\n")
    changes = {"landfill__waste_t": "waste.csv"}
    done = python(
        "manage.py", "calculate", saved(tmp_path, **changes), "--json", "--pdf", tmp_path / "pdd.pdf"
    )
    snapshot = ProjectFile.parse(landfill_project(**changes)).as_json()
    first_page = PdfReader(tmp_path / "pdd.pdf").pages[0].extract_text()
    assert fingerprint(snapshot, {"waste.csv": FolderFiles(tmp_path).sha256("waste.csv")}) in first_page
    assert f"{json.loads(done.stdout)['ex_ante']['total']['reductions']:,}" in first_page


def test_a_font_warning_goes_to_standard_error(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("projects.documents.catalogue.write_pdf", lambda document: b"%PDF")
    # A noncharacter, which no font has.
    assert calculate.run([saved(tmp_path, location="\ufdd0"), "--pdf", str(tmp_path / "pdd.pdf")]) == 0
    assert "No installed font" in capsys.readouterr().err


def test_json_alone_loads_no_document_library(tmp_path):
    imports = python("-X", "importtime", "manage.py", "calculate", saved(tmp_path), "--json").stderr
    assert "pydantic" in imports
    assert not any(library in imports for library in ("weasyprint", "docx", "xlsxwriter", "django"))


def test_an_unwritable_path_exits_2(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("projects.documents.catalogue.write_pdf", lambda document: b"%PDF")
    assert calculate.run([saved(tmp_path), "--pdf", str(tmp_path / "absent" / "pdd.pdf")]) == 2
    assert "pdd.pdf': No such file" in capsys.readouterr().err


def test_the_monitoring_report_is_written_without_django_settings(tmp_path):
    days = ("2010-06-01", "2010-06-02")
    project, files = site([FLARE], *(period(log(GOOD_FLARE, day), start=day) for day in days))
    for name, content in (files.contents | {"project.json": json.dumps(project).encode()}).items():
        (tmp_path / name).write_bytes(content)
    done = python(
        "manage.py", "calculate", tmp_path / "project.json", "--monitoring-pdf", tmp_path / "report.pdf"
    )
    assert "Monitoring period 2, 2010-06-02 to 2010-06-02" in done.stdout
    titles = [
        entry.title for entry in PdfReader(tmp_path / "report.pdf").outline if not isinstance(entry, list)
    ]
    assert titles.count("E.4 Emission reductions achieved") == 2
    assert "Monitoring period 2: 2 June 2010 to 2 June 2010" in titles


@pytest.mark.usefixtures("short_pdfs")
def test_a_report_without_periods_is_refused_before_any_file_is_written(tmp_path, capsys):
    wanted = ["--pdf", str(tmp_path / "pdd.pdf"), "--monitoring-pdf", str(tmp_path / "report.pdf")]
    assert calculate.run([saved(tmp_path), *wanted]) == 2
    assert "monitoring_periods" in capsys.readouterr().err
    assert not list(tmp_path.glob("*.pdf"))


def test_one_file_cannot_hold_both_documents(tmp_path, capsys):
    both = str(tmp_path / "both.pdf")
    assert calculate.run([saved(tmp_path), "--pdf", both, "--monitoring-pdf", both]) == 2
    assert "the same file" in capsys.readouterr().err


def test_the_project_file_is_never_written_over(tmp_path, capsys):
    project = saved(tmp_path)
    assert calculate.run([project, "--xlsx", project]) == 2
    assert "the project file" in capsys.readouterr().err
    assert json.loads(Path(project).read_text()) == landfill_project()


def test_word_and_workbook_are_written_without_django_settings(tmp_path):
    word, book = tmp_path / "pdd.docx", tmp_path / "book.xlsx"
    done = python("manage.py", "calculate", saved(tmp_path), "--json", "--docx", word, "--xlsx", book)
    total = json.loads(done.stdout)["ex_ante"]["total"]["reductions"]
    assert f"{total:,} t CO₂e" in [row.cells[1].text for row in docx.Document(word).tables[0].rows]
    assert any(total in row for row in openpyxl.load_workbook(book, data_only=True).worksheets[0].values)


@pytest.mark.parametrize(
    ("option", "planned", "expected"),
    [
        ("--docx", True, "Project design document"),
        ("--docx", False, "Monitoring report"),
        ("--monitoring-docx", True, "Monitoring report"),
    ],
)
def test_which_document_a_word_file_holds(tmp_path, option, planned, expected):
    project, files = site(
        [FLARE], period(log(GOOD_FLARE)), plan=landfill_project()["plan"] if planned else None
    )
    for name, content in (files.contents | {"project.json": json.dumps(project).encode()}).items():
        (tmp_path / name).write_bytes(content)
    assert calculate.run([str(tmp_path / "project.json"), option, str(tmp_path / "made.docx")]) == 0
    assert docx.Document(tmp_path / "made.docx").core_properties.subject == expected
