"""A flare's year of minutes: `calculate` on its CSV file, against LibreOffice on the equivalent workbook."""

import json
import math
import shutil
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import NamedTuple

import polars as pl
import xlsxwriter

from benchmarks import simulated_site
from benchmarks.measuring import Measurement, MissingProgramError, best_seconds, calculate_command

# Columns B to G of the workbook.
HEADERS = (
    "flare.flow",
    "methane",
    "flare.gas_temperature",
    "flare.gas_pressure",
    "flare.flare_temperature",
    "flare.flame",
)
(_COLDEST, _HOTTEST), (_LEAST, _MOST) = (
    simulated_site.FLARE_LIMITS[key] for key in ("temperature_c", "flow_nm3_h")
)
# Columns H to J, with # for the row. A blank or impossible reading earns nothing, as in the engine.
_FORMULAS = {
    "Flow, Nm³/h": "=IF(COUNT(B#,D#,E#)=3,B#*E#/101.325*273.15/(D#+273.15),0)",
    "Efficiency": f"=IF(AND(G#=1,F#>={_COLDEST},F#<={_HOTTEST},H#>={_LEAST},H#<={_MOST}),0.9,0)",
    "Methane destroyed, Nm³": "=IF(C#>100,0,H#/60*C#/100*I#)",
}
_MACRO = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" script:language="StarBasic">
Sub Measure
  Dim hidden(0) As New com.sun.star.beans.PropertyValue
  hidden(0).Name = "Hidden" : hidden(0).Value = True
  book = StarDesktop.loadComponentFromURL("{folder}/minutes.xlsx", "_blank", 0, hidden())
  started = GetSystemTicks()
  book.calculateAll()
  tonnes = book.Sheets(0).getCellRangeByName("B1").Value
  Open "{folder}/answer.txt" For Output As #1
  Print #1, Str(tonnes), Str(GetSystemTicks() - started)
  Close #1
  book.close(True)
  StarDesktop.terminate()
End Sub
</script:module>"""


class Recalculation(NamedTuple):
    methane_t: float
    whole_seconds: float
    """From the start of the process to the answer; closing the workbook is left out."""
    recalculating_seconds: float


def write_workbook(log: Path) -> None:
    """`minutes.xlsx` beside the log: its readings, three formulas for each minute, and their sum."""
    readings = pl.read_csv(log).with_columns(pl.col("time").str.to_datetime(simulated_site.TIME_FORMAT))
    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd hh:mm"}
    with xlsxwriter.Workbook(log.with_name("minutes.xlsx"), options) as book:
        density = "101325*16.04/(8314*273.15)/1000"
        total = f"=SUM(Minutes!J2:J{len(readings) + 1})*{density}"
        book.add_worksheet("Result").write_row(0, 0, ["Methane destroyed, t", total])
        sheet = book.add_worksheet("Minutes")
        sheet.write_row(0, 0, [*readings.columns, *_FORMULAS])
        for n, row in enumerate(readings.iter_rows(), 1):
            sheet.write_row(
                n, 0, [*row, *(formula.replace("#", str(n + 1)) for formula in _FORMULAS.values())]
            )


def recalculate(folder: Path) -> Recalculation:
    """In a profile of its own, which is set up before the clock starts."""
    office = [
        "soffice",
        f"-env:UserInstallation={(folder / 'profile').as_uri()}",
        "--headless",
        "--norestore",
    ]
    subprocess.run([*office, "--terminate_after_init"], check=True, capture_output=True, timeout=120)
    (folder / "profile/user/basic/Standard/Module1.xba").write_text(_MACRO.format(folder=folder.as_uri()))
    started = time.time()
    subprocess.run(
        [*office, "macro:///Standard.Module1.Measure"], check=True, capture_output=True, timeout=900
    )
    answer = folder / "answer.txt"
    tonnes, milliseconds = map(float, answer.read_text().split())
    return Recalculation(tonnes, answer.stat().st_mtime - started, milliseconds / 1000)


def engine_methane_t(log: Path) -> float:
    file = log.with_name("project.json")
    file.write_text(json.dumps(simulated_site.project(log, 1, HEADERS)))
    return json.loads(calculate_command(file, "--json"))["monitoring_periods"][0]["years"][0][
        "methane_destroyed_t"
    ]


def spreadsheet(repeats: int) -> list[Measurement]:
    if not shutil.which("soffice"):
        raise MissingProgramError("This row needs LibreOffice Calc, with soffice on the PATH.")
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "minutes.csv"
        simulated_site.write_log(log, 1, HEADERS)
        write_workbook(log)
        runs = [recalculate(log.parent) for _ in range(min(repeats, 2))]
        tonnes = engine_methane_t(log)
        (ours,) = best_seconds(partial(engine_methane_t, log), repeats=repeats)
    if not math.isclose(runs[0].methane_t, tonnes, rel_tol=1e-9):
        raise AssertionError(
            f"The workbook gives {runs[0].methane_t} t of methane and the engine {tonnes} t."
        )
    theirs = min(run.whole_seconds for run in runs)
    return [
        Measurement("Methane destroyed in the simulated year: Flarebook", tonnes, "t"),
        Measurement("Methane destroyed in the simulated year: LibreOffice", runs[0].methane_t, "t"),
        Measurement("Flarebook, CSV file to reductions, whole process", ours, "s"),
        Measurement("LibreOffice, opening and recalculating", theirs, "s"),
        Measurement("LibreOffice, recalculating alone", min(run.recalculating_seconds for run in runs), "s"),
        Measurement("Faster than opening and recalculating", theirs / ours, "×", 10, is_floor=True),
    ]
