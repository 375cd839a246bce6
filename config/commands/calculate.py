"""`calculate`: a project file in, a table, JSON or documents out."""

import argparse
import json
import sys
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from calculations import limits
from calculations.account.frozen_periods import days_of
from calculations.engine import Calculation, calculate
from calculations.errors import InputError
from calculations.files import Files, FolderFiles
from calculations.project_file import fingerprint, parse_json
from calculations.result import COLUMNS, Reductions
from calculations.schema.project import ProjectFile
from core.documents.model import Document

BAD_INPUT = 2
_DOCUMENTS = {
    "--pdf": "write the PDD's tables to this PDF",
    "--docx": "write the PDD's tables to this Word file; for a project without a plan, the monitoring report",
    "--monitoring-pdf": "write the monitoring report of all periods to this PDF",
    "--monitoring-docx": "write the monitoring report of all periods to this Word file",
    "--outlook-pdf": "write the outlook, two pages for a lender, to this PDF",
    "--xlsx": "write the calculation to this workbook, with live formulas",
}


def run(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="calculate", description="Compute a project file.")
    parser.add_argument("project", type=Path, help="the project file (JSON)")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    for option, purpose in _DOCUMENTS.items():
        parser.add_argument(option, dest=option, type=Path, metavar="F", help=purpose)
    arguments = parser.parse_args(argv)
    files = FolderFiles(arguments.project.parent)
    wanted = {option: path for option in _DOCUMENTS if (path := getattr(arguments, option))}
    try:
        _check_distinct(wanted, arguments.project)
        with files.open(arguments.project.name) as file:
            project = ProjectFile.parse(parse_json(file.read(limits.JSON_BYTES + 1), arguments.project.name))
        calculation = calculate(project, files)
        if wanted:
            _write_documents(replace(calculation, run_date=datetime.now(UTC).date()), files, wanted)
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    print(json.dumps(calculation.result.as_json(), indent=2) if arguments.json else _as_text(calculation))
    return 0


def _check_distinct(wanted: dict[str, Path], source: Path) -> None:
    named = {source.resolve(): "the project file"}
    for option, path in wanted.items():
        if (other := named.setdefault(path.resolve(), option)) != option:
            raise InputError(f"{option} and {other} name the same file.")


def _write_documents(calculation: Calculation, files: Files, wanted: dict[str, Path]) -> None:
    # Imported here so that a run without documents starts quickly.
    from core.documents.pdf import PdfUnavailableError
    from projects.documents.catalogue import Written, as_docx, as_pdf, as_workbook, outlook_pdf
    from projects.documents.pdd import build_pdd

    project = calculation.project
    writers: dict[str, Callable[[Calculation, str], Written]] = {
        "--pdf": partial(as_pdf, build_pdd),
        "--docx": partial(as_docx, build_pdd if project.plan else _build_report),
        "--monitoring-pdf": partial(as_pdf, _build_report),
        "--monitoring-docx": partial(as_docx, _build_report),
        "--outlook-pdf": outlook_pdf().write,
        "--xlsx": as_workbook,
    }
    run_id = fingerprint(project.as_json(), {name: files.sha256(name) for name in project.file_names})
    # All are made first, so that a refusal leaves no file behind.
    try:
        made = {path: writers[option](calculation, run_id) for option, path in wanted.items()}
    except PdfUnavailableError as error:
        raise SystemExit(str(error)) from None
    for path, written in made.items():
        _save(path, written.content)
        if written.warning:
            print(written.warning, file=sys.stderr)


def _build_report(calculation: Calculation, run_id: str) -> Document:
    from monitoring.documents.report import build_report  # It loads polars, which a PDD does without.

    return build_report(calculation, run_id)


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
    frozen = {days_of(period) for period in calculation.project.submitted_periods}
    for number, period in enumerate(result.monitoring_periods, 1):
        lines += _table(f"Monitoring period {number}, {period.start} to {period.end}", period)
        if issuance := period.issuance:
            state = " as frozen" if days_of(period) in frozen else ""
            lines.append(
                f"Issuable {issuance.issuable:,}{state}, after a deficit of {issuance.carried_in:,} carried in "
                f"and an adjustment of {issuance.adjustment:,}."
            )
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
