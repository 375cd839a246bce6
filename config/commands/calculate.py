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
    parser.add_argument(
        "--monitoring-pdf",
        type=Path,
        metavar="F",
        help="write the monitoring report of all periods to this PDF",
    )
    arguments = parser.parse_args(argv)
    files = FolderFiles(arguments.project.parent)
    try:
        with files.open(arguments.project.name) as file:
            project = ProjectFile.parse(parse_json(file.read(limits.JSON_BYTES + 1), arguments.project.name))
        calculation = calculate(project, files)
        if arguments.pdf or arguments.monitoring_pdf:
            _write_documents(calculation, files, arguments)
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    print(json.dumps(calculation.result.as_json(), indent=2) if arguments.json else _as_text(calculation))
    return 0


def _write_documents(calculation: Calculation, files: Files, arguments: argparse.Namespace) -> None:
    # Imported here so that a run without documents starts quickly.
    from core.documents.pdf import PdfUnavailableError
    from monitoring.documents.report import build_report
    from projects.documents.catalogue import Builder, as_pdf
    from projects.documents.pdd import build_pdd

    if arguments.pdf == arguments.monitoring_pdf:
        raise InputError("--pdf and --monitoring-pdf name the same file.")
    project = calculation.project
    run_id = fingerprint(project.as_json(), {name: files.sha256(name) for name in project.file_names})
    builders: dict[Path | None, Builder] = {arguments.pdf: build_pdd, arguments.monitoring_pdf: build_report}
    # All are built first, so that a refusal leaves no file behind.
    documents = {path: build(calculation, run_id) for path, build in builders.items() if path}
    for path, document in documents.items():
        try:
            written = as_pdf(document)
        except PdfUnavailableError as error:
            raise SystemExit(str(error)) from None
        _save(path, written.content)
        if written.warning:
            print(written.warning, file=sys.stderr)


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
    for number, period in enumerate(result.monitoring_periods, 1):
        lines += _table(f"Monitoring period {number}, {period.start} to {period.end}", period)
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
