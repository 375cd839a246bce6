"""`calculate`: a project file in, a table, JSON or documents out."""

import argparse
import json
import sys
from pathlib import Path

from calculations import limits
from calculations.engine import Calculation, calculate
from calculations.errors import InputError
from calculations.files import Files, FolderFiles
from calculations.project_file import fingerprint, parse_json
from calculations.result import COLUMNS, Reductions
from calculations.schema.project import ProjectFile

BAD_INPUT = 2


def run(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="calculate", description="Compute a project file.")
    parser.add_argument("project", type=Path, help="the project file (JSON)")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--pdf", type=Path, metavar="F", help="write the PDD's tables to this PDF")
    arguments = parser.parse_args(argv)
    files = FolderFiles(arguments.project.parent)
    try:
        with files.open(arguments.project.name) as file:
            project = ProjectFile.parse(parse_json(file.read(limits.JSON_BYTES + 1), arguments.project.name))
        calculation = calculate(project, files)
        if arguments.pdf:
            _write_pdd(calculation, files, arguments.pdf)
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    print(json.dumps(calculation.result.as_json(), indent=2) if arguments.json else _as_text(calculation))
    return 0


def _write_pdd(calculation: Calculation, files: Files, path: Path) -> None:
    # Imported here so that a run without documents starts quickly.
    from core.documents.fonts import missing_fonts
    from core.documents.pdf import PdfUnavailableError, write_pdf
    from projects.documents.pdd import build_pdd

    project = calculation.project
    hashes = {name: files.sha256(name) for name in project.file_names}
    document = build_pdd(calculation, fingerprint(project.as_json(), hashes))
    try:
        _save(path, write_pdf(document))
    except PdfUnavailableError as error:
        raise SystemExit(str(error)) from None
    if warning := missing_fonts(document):
        print(warning, file=sys.stderr)


def _save(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write the file {str(path)!r}: {error.strerror}.") from None


def _as_text(calculation: Calculation) -> str:
    result = calculation.result
    lines = [f"{calculation.project.name} ({calculation.project.methodology})"]
    if result.ex_ante:
        lines += _table("Ex ante", result.ex_ante)
    if result.findings:
        lines += [
            "",
            *(f"{finding.severity} {finding.code}: {finding.message}" for finding in result.findings),
        ]
    return "\n".join(lines)


def _table(title: str, reductions: Reductions) -> list[str]:
    rows = [(str(year.year), year.reported) for year in reductions.years] + [("Total", reductions.total)]
    lines = ["", f"{title}, t CO2e", "Year " + "".join(f"{column.capitalize():>13}" for column in COLUMNS)]
    return lines + [
        f"{name:5}" + "".join(f"{getattr(row, column):>13,}" for column in COLUMNS) for name, row in rows
    ]
