"""From a CSV file of minutes to reductions, for four devices with 16 channels."""

import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from benchmarks import simulated_site
from benchmarks.measuring import Measurement, best_seconds, in_fresh_process, peak_megabytes
from calculations.engine import calculate
from calculations.files import FolderFiles
from calculations.schema.project import ProjectFile

_LONG = {"tag": "tag", "value": "value"}
_FAST = {"interval_minutes": None, "interval_seconds": 10}


def bare_read(file: Path) -> pl.DataFrame:
    """With the stamps' format given, which is quicker than `try_parse_dates` and so the stricter yardstick."""
    return pl.read_csv(file).with_columns(pl.col("time").str.to_datetime(simulated_site.TIME_FORMAT))


def reductions(file: Path, years: int, mapping: dict[str, Any] | None = None) -> int:
    project = ProjectFile.parse(simulated_site.project(file, years, **mapping or {}))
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


def _long_year(year_file: Path, order: str, repeats: int) -> list[Measurement]:
    file, name = year_file.with_name("long.csv"), f"One year in long format, by {order}"
    in_fresh_process(simulated_site.write_long_log, file, order)
    works = partial(reductions, year_file, 1), partial(reductions, file, 1, _LONG)
    wide, long = best_seconds(*works, repeats=repeats)
    return [
        Measurement(f"{name}: simulated file", file.stat().st_size / 1e6, "MB"),
        Measurement(f"{name}: off the wide year by", abs(works[1]() - works[0]()), "t", 0),
        Measurement(f"{name}: against the wide year", long / wide, "×", 3),
    ]


def _fast_month(folder: Path) -> list[Measurement]:
    file, name = folder / "seconds.csv", "A month of 10-second readings"
    in_fresh_process(simulated_site.write_fast_log, file)
    return [
        Measurement(f"{name}: simulated file", file.stat().st_size / 1e6, "MB"),
        Measurement(f"{name}: peak memory", peak_megabytes(reductions, file, 1, _FAST), "MB", 400),
    ]


def logs(repeats: int) -> list[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        year_file = _simulate(Path(folder), 1)
        return [
            *_one_year(year_file, repeats),
            *_long_year(year_file, "time", repeats),
            *_long_year(year_file, "tag", repeats),
            *_fast_month(Path(folder)),
            *_ten_years(_simulate(Path(folder), 10), year_file, repeats),
        ]
