"""`calculate`: a project file in, a table, JSON or documents out."""

import argparse
import json
import sys
from pathlib import Path

from calculations import limits
from calculations.engine import Calculation, calculate
from calculations.errors import InputError
from calculations.files import FolderFiles
from calculations.project_file import parse_json
from calculations.result import COLUMNS, Reductions
from calculations.schema.project import ProjectFile

BAD_INPUT = 2


def run(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="calculate", description="Compute a project file.")
    parser.add_argument("project", type=Path, help="the project file (JSON)")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    arguments = parser.parse_args(argv)
    files = FolderFiles(arguments.project.parent)
    try:
        with files.open(arguments.project.name) as file:
            project = ProjectFile.parse(parse_json(file.read(limits.JSON_BYTES + 1), arguments.project.name))
        calculation = calculate(project, files)
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    print(json.dumps(calculation.result.as_json(), indent=2) if arguments.json else _as_text(calculation))
    return 0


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
