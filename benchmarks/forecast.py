"""The forecast: its decay model, the whole result, the simulation and the outlook, the PDD and the command."""

import json
import math
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measuring import ROOT, Measurement, best_seconds, calculate_command, peak_megabytes
from calculations import parameters
from calculations.engine import Calculation, calculate
from calculations.files import FolderFiles
from calculations.risk.outlook.outlook import outlook_of
from calculations.schema.project import ProjectFile
from calculations.tools.decay import decomposed_carbon_t

EXAMPLE = ROOT / "projects" / "examples" / "landfill.json"
_WASTE_T = {str(1990 + n): 100_000 * 1.03**n for n in range(40)}
_COMPOSITION = {"food": 0.45, "paper": 0.12, "textiles": 0.04, "wood": 0.03, "garden": 0.08, "sludge": 0.03}
_YEARS = 100


def _example() -> dict[str, Any]:
    return json.loads(EXAMPLE.read_bytes())


def large_landfill() -> dict[str, Any]:
    """The example's plan and baseline on 40 simulated years of six waste types, credited for 21 years."""
    project = _example()
    del project["additionality"]  # Its costs are dated for the example's own years.
    project["landfill"] |= {"waste_t": _WASTE_T, "composition": _COMPOSITION, "closure_year": 2029}
    return project | {"crediting_period": {"start": "2015-01-01", "end": "2035-12-31"}}


def _result(document: dict[str, Any]) -> Calculation:
    return calculate(ProjectFile.parse(document))


def _double_loop(carbon_t: list[list[float]], rates: list[float]) -> list[float]:
    """The sum of TOOL04 eq. 1 as it is printed."""
    return [
        sum(
            carbon * math.exp(-k * (year - dumped)) * (1 - math.exp(-k))
            for dumped, by_type in enumerate(carbon_t[: year + 1])
            for carbon, k in zip(by_type, rates, strict=True)
        )
        for year in range(_YEARS)
    ]


def decay(repeats: int) -> list[Measurement]:
    types = parameters.load("waste")["types"]
    rates = np.array([types[name]["k"]["tropical_wet"] for name in _COMPOSITION])
    carbon = np.outer(
        [*_WASTE_T.values()], [share * types[name]["doc"] for name, share in _COMPOSITION.items()]
    )

    def model() -> Any:
        return decomposed_carbon_t(carbon, rates, _YEARS).sum(axis=1)

    loop = partial(_double_loop, carbon.tolist(), rates.tolist())
    np.testing.assert_allclose(model(), loop(), rtol=1e-12)
    (ours,), (plain,) = (best_seconds(work, repeats=20 * repeats) for work in (model, loop))
    return [
        Measurement("Decay of 40 years × 6 waste types over 100 years", ours * 1000, "ms", 0.3),
        Measurement("The same by a plain Python double loop", plain * 1000, "ms"),
        Measurement("Faster than the loop", plain / ours, "×"),
    ]


def ex_ante(repeats: int) -> list[Measurement]:
    documents = {"the example": _example(), "40 years × 6 types, credited for 21": large_landfill()}
    return [
        Measurement(
            f"Result and trace: {name} ({len(_result(document).trace.figures)} figures)",
            best_seconds(partial(_result, document), repeats=20 * repeats)[0] * 1000,
            "ms",
            10,
        )
        for name, document in documents.items()
    ]


def draws(repeats: int) -> list[Measurement]:
    document = large_landfill() | {"uncertainty": {"draws": 10_000}}
    (seconds,) = best_seconds(partial(_result, document), repeats=repeats + 1)
    return [
        Measurement("10,000 draws of that landfill, with percentiles and tornado", seconds, "s", 0.5),
        Measurement("Peak memory of the process", peak_megabytes(_result, document), "MB", 300),
        *_outlook(repeats),
    ]


def _outlook(repeats: int) -> list[Measurement]:
    # Imported here, so that it does not count in the memory of the draws.
    from benchmarks import simulated_site

    with tempfile.TemporaryDirectory() as folder:
        simulated_site.write_log(file := Path(folder) / "minutes.csv", 1)
        logged = calculate(ProjectFile.parse(simulated_site.project(file, 1)), FolderFiles(file.parent))
    example = _result(_example())
    assert outlook_of(example, logged).basis == "own_meters"
    works = {
        "that landfill": partial(outlook_of, _result(large_landfill())),
        "the example, with its NPV": partial(outlook_of, example),
        "the example, with a year of logs": partial(outlook_of, example, logged),
    }
    return [
        Measurement(f"The outlook adds: {name}", seconds * 1000, "ms", 20)
        for name, seconds in zip(works, best_seconds(*works.values(), repeats=4 * repeats), strict=True)
    ]


def pdf(repeats: int) -> list[Measurement]:
    # Imported here, so that they do not count in the memory of the draws.
    from projects.documents.catalogue import as_pdf
    from projects.documents.pdd import build_pdd

    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "pdd.pdf"
        (seconds,) = best_seconds(partial(calculate_command, EXAMPLE, "--pdf", file), repeats=repeats)
    (warm,) = best_seconds(lambda: as_pdf(build_pdd, _result(_example()), "0" * 64), repeats=repeats + 1)
    return [
        Measurement("The example's PDD as PDF, in a running worker", warm, "s", 4),
        Measurement("The example's PDD as PDF, whole process", seconds, "s", 4),
    ]


def command(repeats: int) -> list[Measurement]:
    (seconds,) = best_seconds(partial(calculate_command, EXAMPLE, "--json"), repeats=repeats)
    return [Measurement("calculate --json on the example, whole process", seconds, "s", 1)]
