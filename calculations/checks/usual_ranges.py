"""Inputs that raise the claim and lie far from what is usual. Every limit here is our own."""

from collections.abc import Iterator
from typing import Any

from calculations import parameters
from calculations.checks.slips import Slip, flag_slips, numbers_in
from calculations.methodologies.ams_iii_d.herds import vs_from_feed_kg_day
from calculations.methodologies.versions import METHODOLOGIES
from calculations.schema.farms import Herd
from calculations.schema.project import ProjectFile
from calculations.trace.expressions import number as constant
from calculations.trace.figures import Trace
from calculations.trace.ledger import Ledger
from calculations.trace.notation import format_number
from calculations.words import in_words

_MOST_WASTE_T = 10_000_000
_WASTE_JUMP = 5
_MOST_CARBON = 0.3
"""Degradable, of the wet weight. Mixed waste has about half of this."""
_IPCC_MARGIN = 2


def check_usual_ranges(ledger: Ledger) -> None:
    project = ledger.project
    flag_slips(
        ledger,
        [*_out_of_range(project), *_odd_waste(ledger), *_rich_compositions(ledger), *_odd_herds(ledger)],
    )


def _out_of_range(project: ProjectFile) -> Iterator[Slip]:
    ranges = parameters.load("usual_ranges")
    for pattern, limits in (ranges["any"] | ranges[METHODOLOGIES[project.methodology].site]).items():
        for path, value in _matches(project, pattern.split(".")):
            for when, number in numbers_in(value):
                if number > limits.get("above", number):
                    yield _unusual(path, number, when, f"above {format_number(limits['above'])}")
                elif number < limits.get("below", number):
                    yield _unusual(path, number, when, f"below {format_number(limits['below'])}")


def _matches(part: Any, keys: list[str], path: str = "") -> Iterator[tuple[str, Any]]:
    if not keys:
        yield path.removeprefix("."), part
    elif keys[0] == "*":
        for n, entry in enumerate(part):
            yield from _matches(entry, keys[1:], f"{path}.{n}")
    elif (inner := getattr(part, keys[0])) is not None:
        yield from _matches(inner, keys[1:], f"{path}.{keys[0]}")


def _unusual(path: str, number: float, when: str, limit: str) -> Slip:
    return Slip(path, f"is {format_number(number, 4)}{when}, and Flarebook questions anything {limit}")


def _odd_waste(ledger: Ledger) -> Iterator[Slip]:
    """Kilograms for tonnes, or a digit too many. The trace has the history even where a file holds it."""
    by_year: dict[str, float] = {}
    paths = {}
    for figure in ledger.trace.figures.values():
        if figure.key in ("waste_t", "waste_type_t") and figure.path:
            year = figure.qualifier[:4]
            by_year[year] = by_year.get(year, 0) + figure.value
            paths[year] = "landfill.waste_t" if figure.path.startswith("landfill.waste_t") else figure.path
    if not by_year:
        return
    year, *others = sorted(by_year, key=by_year.__getitem__, reverse=True)
    tonnes = f"has {by_year[year]:,.0f} t in {year}"
    if by_year[year] > _MOST_WASTE_T:
        yield Slip(
            paths[year], f"{tonnes}, and Flarebook questions anything above {_MOST_WASTE_T:,} t a year"
        )
    # The first and last years may be part years, so it takes more than those to compare with.
    elif len(others) > 2 and by_year[year] > _WASTE_JUMP * by_year[others[0]] > 0:
        yield Slip(paths[year], f"{tonnes}, more than {_WASTE_JUMP} times as much as in any other year")


def _rich_compositions(ledger: Ledger) -> Iterator[Slip]:
    landfill = ledger.project.landfill
    if landfill is None:
        return
    compositions = {"landfill.composition": landfill.composition or {}}
    for n, other in enumerate(landfill.composition_by_year):
        compositions[f"landfill.composition_by_year.{n}.composition"] = other.composition
    for path, shares in compositions.items():
        carbon = sum(share * _value(ledger.trace, "doc", name) for name, share in shares.items())
        if carbon > _MOST_CARBON:
            fault = (
                f"makes {carbon:.0%} of the wet weight degradable carbon, "
                f"and Flarebook questions anything above {_MOST_CARBON:.0%}"
            )
            yield Slip(path, fault)


def _value(trace: Trace, key: str, qualifier: str) -> float:
    """Of a figure that all tables share; 0 if the calculation had no use for it."""
    figure = trace.find("", None, key, qualifier)
    return figure.value if figure else 0


def _odd_herds(ledger: Ledger) -> Iterator[Slip]:
    for n, farm in enumerate(ledger.project.farms):
        for m, herd in enumerate(farm.herds):
            path = f"farms.{n}.herds.{m}"
            yield from _odd_animals(ledger, herd, path)
            yield from _odd_systems(herd, path)


def _odd_animals(ledger: Ledger, herd: Herd, path: str) -> Iterator[Slip]:
    """Against the IPCC's figures for the same animal in any region."""
    regions = parameters.load("manure")["animals"].get(herd.animal, {}).get("regions", {}).values()
    solids, weights = (
        [row[key] for row in regions if key in row] for key in ("vs_kg_day", "default_weight_kg")
    )
    animal = in_words(herd.animal)
    for key, known in (("vs_kg_day", solids), ("weight_kg", weights)):
        for when, number in numbers_in(getattr(herd, key)):
            if known and number > (most := _IPCC_MARGIN * max(known)):
                yield _unusual(f"{path}.{key}", number, when, f"above {most:g} for {animal}")
    if weights and herd.default_weight_kg and herd.default_weight_kg < (least := min(weights) / _IPCC_MARGIN):
        yield _unusual(
            f"{path}.default_weight_kg", herd.default_weight_kg, "", f"below {least:g} for {animal}"
        )
    if solids and (feed := herd.feed):
        density = feed.energy_density_mj_kg or ledger.version.defaults["energy_density"].value
        inputs = feed.gross_energy_mj, feed.digestibility, feed.urinary_energy, feed.ash, density
        daily_kg, most = vs_from_feed_kg_day(*map(constant, inputs)).value, _IPCC_MARGIN * max(solids)
        if daily_kg > most:
            fault = (
                f"gives {daily_kg:.3g} kg a day, and Flarebook questions anything above {most:g} for {animal}"
            )
            yield Slip(f"{path}.feed", fault)


def _odd_systems(herd: Herd, path: str) -> Iterator[Slip]:
    """Against the IPCC's MCF for the same system at any temperature."""
    for n, system in enumerate(herd.systems):
        known = parameters.load("manure")["mcf"].get(system.system)
        if known and system.mcf and system.mcf > (most := _IPCC_MARGIN * max(known)):
            yield _unusual(
                f"{path}.systems.{n}.mcf", system.mcf, "", f"above {most:g} for {in_words(system.system)}"
            )
