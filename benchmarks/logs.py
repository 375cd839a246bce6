"""From a CSV file of minutes to reductions, for four devices with 16 channels."""

import tempfile
from functools import partial
from pathlib import Path

import polars as pl

from benchmarks import simulated_site
from benchmarks.measuring import Measurement, best_seconds, in_fresh_process, peak_megabytes
from calculations.engine import calculate
from calculations.files import FolderFiles
from calculations.schema.project import ProjectFile


def bare_read(file: Path) -> pl.DataFrame:
    """With the stamps' format given, which is quicker than `try_parse_dates` and so the stricter yardstick."""
    return pl.read_csv(file).with_columns(pl.col("time").str.to_datetime(simulated_site.TIME_FORMAT))


def reductions(file: Path, years: int) -> int:
    project = ProjectFile.parse(simulated_site.project(file, years))
    return calculate(project, FolderFiles(file.parent)).result.monitoring_periods[0].total.reductions


def _simulate(folder: Path, years: int) -> Path:
    file = folder / f"{years}-years.csv"
    in_fresh_process(simulated_site.write_log, file, years)
    return file


def _one_year(file: Path, repeats: int) -> list[Measurement]:
    tonnes = reductions(file, 1)  # Start-up, such as imports, stays out of the times.
    bare, whole = best_seconds(partial(bare_read, file), partial(reductions, file, 1), repeats=repeats)
    return [
        Measurement("One year: simulated file", file.stat().st_size / 1e6, "MB"),
        Measurement("One year: reductions", tonnes, "t"),
        Measurement("One year: bare polars.read_csv", bare, "s"),
        Measurement("One year: CSV to reductions", whole, "s"),
        Measurement("One year: against the bare read", whole / bare, "×", 4),
        Measurement("One year: peak memory", peak_megabytes(reductions, file, 1), "MB", 700),
    ]


def _ten_years(file: Path, year_file: Path, repeats: int) -> list[Measurement]:
    one, ten = best_seconds(partial(reductions, year_file, 1), partial(reductions, file, 10), repeats=repeats)
    return [
        Measurement("Ten years: simulated file", file.stat().st_size / 1e6, "MB"),
        Measurement("Ten years: CSV to reductions", ten, "s"),
        Measurement("Ten years: against one year", ten / one, "×", 11),
        Measurement("Ten years: peak memory", peak_megabytes(reductions, file, 10), "MB", 1500),
    ]


def logs(repeats: int) -> list[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        year_file = _simulate(Path(folder), 1)
        return _one_year(year_file, repeats) + _ten_years(_simulate(Path(folder), 10), year_file, repeats)
