"""Farms and their planned herds, from a table with a row for each farm, animal, year and baseline system."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from calculations import limits
from calculations.errors import InputError
from calculations.readers.doubts import Doubt
from calculations.readers.grid.cells import GridCell
from calculations.readers.herds.columns import COLUMNS
from calculations.readers.herds.names import (
    country_code,
    gist,
    ipcc_name,
    known_names,
    spelling,
    split_herd_number,
)
from calculations.readers.herds.table import HerdTable, Row
from calculations.schema.farms import Farm, Herd
from calculations.schema.herd_file import HerdReading, marks_of
from calculations.schema.tables import TableOptions
from calculations.words import counted, in_words, listed, quoted

K = TypeVar("K", bound=Hashable)

_HEADER = "Farm|Region|Temperature (°C)|Animal|Year|Head|Animals produced|Days alive|Weight (kg)|Default weight (kg)"
TEMPLATE_ROWS = [
    line.split("|")
    for line in (
        f"{_HEADER}|VS (kg/head/day)|B0 (m³/kg VS)|System|Share|MCF|Source",
        "Example farm A|Asia|22|Market swine||12000|||45||||Uncovered anaerobic lagoon|0.8||",
        "Example farm A|Asia|22|Market swine||12000|||45||||Solid storage|0.2||",
        "Example farm A|Asia|22|Breeding swine||900|||||||Uncovered anaerobic lagoon|1||",
        "Example farm B|Asia|18|Market swine|||20000|146|||||Pit over 1 month|1||",
        "Example farm B|Asia|18|Dairy cattle||400|||||3.1|0.15|Slurry, no crust|1|0.3|Invented figures",
    )
]
_AMOUNTS = ("head", "animals_produced", "manure_t")
_YEARLY = (*_AMOUNTS, "weight_kg", "specific_vs")
_FIXED = ("days_alive", "default_weight_kg", "vs_kg_day", "b0")


@dataclass(frozen=True)
class FarmTable:
    farms: list[dict[str, Any]]
    """Each as the project file has it."""
    notes: list[str]
    """What was skipped or assumed, for the preview."""
    sentence: str
    doubts: list[Doubt]

    def reading(self) -> HerdReading:
        """What is kept of it once the farms are taken in."""
        return HerdReading.of(self.sentence, self.notes, self.doubts, marks_of(map(Farm.parse, self.farms)))


def read_farm_table(name: str, data: bytes, options: TableOptions) -> FarmTable:
    """`options` may be a `FarmsFile`. Raises InputError, naming the row and column."""
    table = HerdTable(name, data, options, COLUMNS, [["farm"], ["animal"], _AMOUNTS, ["system"]])
    farms = [
        _farm(table, rows) for rows in _grouped(table.rows, lambda row: spelling(row["farm"].text)).values()
    ]
    if len(farms) > limits.FARMS:
        raise InputError(f"{table.grid.source}: more than {limits.FARMS:,} farms.")
    if "share" not in table.headings:
        table.notes.append("There is no share column, so each herd's one system takes all of its manure.")
    if partial := [
        f"{farm['name']}: {herd['animal']}"
        for farm in farms
        for herd in farm["herds"]
        if round(sum(system["share"] for system in herd["systems"]), 9) < 1
    ]:
        table.notes.append(
            f"The shares add up to less than 100% for {listed(partial)}. The rest earns nothing."
        )
    herds = [herd for farm in farms for herd in farm["herds"]]
    figures = (
        (key, year and int(year), value)
        for herd in herds
        for key in _AMOUNTS
        if key in herd
        for year, value in (herd[key] if isinstance(herd[key], dict) else {None: herd[key]}).items()
    )
    sentence = table.sentence(f"{counted(len(farms), 'farm')} with {counted(len(herds), 'herd')}", figures)
    return FarmTable(farms, list(dict.fromkeys(table.notes)), sentence, table.doubts)


def _grouped(rows: Iterable[Row], key: Callable[[Row], K]) -> dict[K, list[Row]]:
    groups: dict[K, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


class _Entry:
    """The values of one farm or herd, and the cell that each came from."""

    def __init__(self, table: HerdTable) -> None:
        self.table = table
        self.cells: Row = {}

    def agreed(self, rows: list[Row], key: str, path: str = "") -> Any:
        """The one value that these rows give, however many of them repeat it."""
        found = None
        for row in rows:
            value = self._value(row, key)
            if value is None:
                continue
            first = self.cells.setdefault(path or key, row[key])
            if found is not None and value != found:
                raise self.table.grid.refusal(
                    row[key],
                    f"the {COLUMNS[key].title} is {quoted(row[key].text)} here, "
                    f"but {quoted(first.text)} in row {first.row}.",
                )
            found = value
        return found

    def _value(self, row: Row, key: str) -> str | float | None:
        if key == "country":
            return self._country(row)
        return self._region(row) if key == "region" else self.table.number(row, key)

    def _country(self, row: Row) -> str | None:
        """NA is Namibia, so a code is looked up before a cell counts as missing."""
        cell = row.get("country")
        code = cell and country_code(cell.text)
        if cell and not code and not cell.is_missing:
            raise self.table.grid.refusal(
                cell, f"{quoted(cell.text)} is no country that we know. Use its two-letter code, such as BR."
            )
        return code or None

    def _region(self, row: Row) -> str | None:
        if "region" not in row or row["region"].is_missing:
            return None
        if region := ipcc_name("regions", row["region"].text):
            return region
        raise self.unknown(row["region"], "regions", "")

    def unknown(self, cell: GridCell, kind: str, otherwise: str) -> InputError:
        names = ", ".join(known_names(kind))
        return self.table.grid.refusal(
            cell,
            f"{quoted(cell.text)} is none of the IPCC's {kind}. Use one of {names}{otherwise}. "
            "Under Names you can state which it is.",
        )

    def yearly(self, years: dict[int | None, list[Row]], key: str) -> float | dict[str, float] | None:
        values = {
            year: self.agreed(rows, key, f"{key}.{year}" if year else key) for year, rows in years.items()
        }
        constant, title = values.pop(None, None), COLUMNS[key].title
        if all(value is None for value in values.values()):
            return constant
        if constant is not None:
            raise self.table.grid.refusal(
                self.cells[key], f"the {title} is given both by year and without one."
            )
        for year, value in values.items():
            if value is None:
                raise self.table.grid.refusal(
                    years[year][0][key], f"the {title} is missing for {year}, while other years have one."
                )
        return {str(year): values[year] for year in sorted(filter(None, values))}


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value not in (None, "")}


def _herd_identity(row: Row) -> tuple[frozenset[str], int]:
    """Sows and boars stay two herds, though both are breeding swine."""
    animal, number = split_herd_number(row["animal"].text)
    return gist(animal), number


def _farm(table: HerdTable, rows: list[Row]) -> dict[str, Any]:
    entry, name = _Entry(table), rows[0]["farm"]
    farm = {"name": name.text} | _given(
        {key: entry.agreed(rows, key) for key in ("country", "region", "temperature_c")}
    )
    herds = _grouped(rows, _herd_identity)
    farm["herds"] = [
        _herd(table, herds[identity]) for identity in sorted(herds, key=lambda identity: identity[1])
    ]
    table.check(Farm, farm, entry.cells, name)
    return farm


def _herd(table: HerdTable, rows: list[Row]) -> dict[str, Any]:
    entry, named, years = _Entry(table), rows[0]["animal"], _grouped(rows, table.year)
    typed = split_herd_number(named.text)[0]
    animal = ipcc_name("animals", typed)
    herd: dict[str, Any] = {"animal": animal or typed}
    herd |= _given({key: entry.yearly(years, key) for key in _YEARLY})
    herd |= _given({key: entry.agreed(rows, key) for key in _FIXED})
    if herd.keys().isdisjoint(_AMOUNTS):
        key = next(key for key in _AMOUNTS if key in table.headings)
        raise table.grid.refusal(
            rows[0][key], f"the {COLUMNS[key].title} is missing. Enter a number, or 0 if there was none."
        )
    if not animal and ("b0" not in herd or herd.keys().isdisjoint(("vs_kg_day", "manure_t"))):
        raise entry.unknown(named, "animals", ", or give its VS and B0")
    if animal and gist(animal) != gist(typed):
        table.notes.append(f"{quoted(typed)} was read as {in_words(animal)}.")
    _check_system_rows(table, years)
    with_system = [row for row in rows if row["system"].text]
    herd["systems"] = [
        _system(entry, same, f"systems.{n}")
        for n, same in enumerate(_grouped(with_system, _system_name).values())
    ]
    sources = (row["source"].text for row in rows if "source" in row and row["source"].text)
    herd |= _given({"source": "; ".join(dict.fromkeys(sources))})
    blamed = {key: cell for key, cell in rows[-1].items() if key in (*_FIXED, "specific_vs", "source")}
    blamed["systems"] = rows[-1].get("share", rows[-1]["system"]) if with_system else rows[0]["system"]
    table.check(Herd, herd, blamed | entry.cells, named)
    return herd


def _system_name(row: Row) -> str:
    return ipcc_name("systems", row["system"].text) or spelling(row["system"].text)


def _check_system_rows(table: HerdTable, years: dict[int | None, list[Row]]) -> None:
    """A year lists each system once, and every year that lists any lists the same."""
    first: dict[str, list[Row]] = {}
    for rows in years.values():
        systems = _grouped(rows, _system_name)
        for same in systems.values():
            if len(same) > 1:
                raise table.grid.refusal(
                    same[1]["system"],
                    f"this herd, year and system are in row {same[0]['system'].row} too. "
                    f"Name a second herd {quoted(split_herd_number(same[0]['animal'].text)[0] + ' #2')}.",
                )
        for row in systems.pop("", []):
            if len(rows) > 1 or any(table.number(row, key) is not None for key in ("share", "mcf")):
                raise table.grid.refusal(row["system"], f"the system is {table.grid.blank}.")
        first = first or systems
        if systems and systems.keys() != first.keys():
            earlier = next(iter(first.values()))[0]["system"].row
            raise table.grid.refusal(
                rows[0]["system"], f"the systems differ from those of row {earlier}. They hold for all years."
            )
        if len(systems) > 1 and "share" not in table.headings:
            raise table.grid.refusal(rows[1]["system"], 'a herd with several systems needs a "share" column.')


def _system(entry: _Entry, rows: list[Row], path: str) -> dict[str, Any]:
    named = entry.cells[f"{path}.system"] = rows[0]["system"]
    system = ipcc_name("systems", named.text)
    share = entry.agreed(rows, "share", f"{path}.share") if "share" in rows[0] else 1.0
    mcf = entry.agreed(rows, "mcf", f"{path}.mcf")
    if share is None:
        raise entry.table.grid.refusal(
            rows[0]["share"], "the share is missing. Enter 1 for all of the manure."
        )
    if not system and mcf is None:
        raise entry.unknown(named, "systems", ", or give its MCF")
    return _given({"system": system or named.text, "share": share, "mcf": mcf})
