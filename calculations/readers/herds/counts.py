"""Herds as monitored, from a table with a row for each farm, animal and year."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from calculations.readers.doubts import Doubt
from calculations.readers.herds.columns import COLUMNS
from calculations.readers.herds.names import gist, ipcc_name, spelling, split_herd_number
from calculations.readers.herds.table import HerdTable, Row
from calculations.schema.digester import HerdCount
from calculations.schema.farms import Farm
from calculations.schema.herd_file import HerdReading, marks_of_counts
from calculations.schema.tables import TableOptions
from calculations.words import counted, listed, quoted

TEMPLATE_ROWS = [
    ["Farm", "Animal", "Year", "Head", "Weight (kg)"],
    ["Example farm A", "Market swine", "2024", "11640", "46.5"],
    ["Example farm A", "Breeding swine", "2024", "885", ""],
    ["Example farm B", "Market swine", "2024", "7820", ""],
    ["Example farm B", "Dairy cattle", "2024", "392", ""],
]
_AMOUNTS = ("head", "manure_t")
_FIGURES = (*_AMOUNTS, "weight_kg", "specific_vs")


@dataclass(frozen=True)
class CountTable:
    herds: list[dict[str, Any]]
    """Each as a monitoring period of the project file has it."""
    notes: list[str]
    sentence: str
    doubts: list[Doubt]

    def reading(self) -> HerdReading:
        """What is kept of it once the counts are taken in."""
        marks = marks_of_counts(map(HerdCount.parse, self.herds))
        return HerdReading.of(self.sentence, self.notes, self.doubts, marks)


def read_count_table(name: str, data: bytes, options: TableOptions, farms: Sequence[Farm] = ()) -> CountTable:
    """`options` may be a `HerdFile`. Raises InputError, naming the row and column.

    Given the project's `farms`, names take their spelling from them, and one that they lack is refused.
    """
    table = HerdTable(name, data, options, HerdCount.model_fields, [["farm"], ["animal"], ["year"], _AMOUNTS])
    planned = {spelling(farm.name): farm for farm in farms} | {farm.name: farm for farm in farms}
    spelt: dict[str, str] = {}
    first_rows: dict[tuple[str, str, int], int] = {}
    herds: list[dict[str, Any]] = []
    for row in table.rows:
        farm, animal = _planned_names(table, row, planned) if planned else _own_names(row, spelt)
        year = table.year(row)
        if year is None:
            raise table.grid.refusal(row["year"], f"the year is {table.grid.blank}.")
        if (first := first_rows.setdefault((farm, animal, year), row["year"].row)) != row["year"].row:
            raise table.grid.refusal(
                row["animal"], f"{quoted(animal)} at {quoted(farm)} in {year} is counted in row {first} too."
            )
        figures = {key: value for key in _FIGURES if (value := table.number(row, key)) is not None}
        if figures.keys().isdisjoint(_AMOUNTS):
            key = next(key for key in _AMOUNTS if key in row)
            raise table.grid.refusal(
                row[key], f"the {COLUMNS[key].title} is missing. Enter a number, or 0 if there was none."
            )
        herds.append({"farm": farm, "animal": animal, "year": year} | figures)
        table.check(HerdCount, herds[-1], row, row["animal"])
    amounts = ((key, herd["year"], herd[key]) for herd in herds for key in _AMOUNTS if key in herd)
    read = f"{counted(len(herds), 'count')} at {counted(len({herd['farm'] for herd in herds}), 'farm')}"
    return CountTable(herds, list(dict.fromkeys(table.notes)), table.sentence(read, amounts), table.doubts)


def _herd_name(text: str) -> str:
    typed, number = split_herd_number(text)
    return (ipcc_name("animals", typed) or typed) + (f" #{number}" if number > 1 else "")


def _own_names(row: Row, spelt: dict[str, str]) -> tuple[str, str]:
    """Each name as the table first spells it."""
    farm, animal = row["farm"].text, _herd_name(row["animal"].text)
    return spelt.setdefault(spelling(farm), farm), spelt.setdefault(spelling(animal), animal)


def _planned_names(table: HerdTable, row: Row, planned: dict[str, Farm]) -> tuple[str, str]:
    farm = planned.get(row["farm"].text) or planned.get(spelling(row["farm"].text))
    if farm is None:
        raise table.grid.refusal(row["farm"], f"the project has no farm {quoted(row['farm'].text)}.")
    typed, names = row["animal"].text, farm.herd_names
    for form in (str, gist, lambda name: gist(_herd_name(name))):
        if len(alike := [name for name in names if form(name) == form(typed)]) == 1:
            return farm.name, alike[0]
    raise table.grid.refusal(
        row["animal"], f"{quoted(farm.name)} has no herd {quoted(typed)}. Use one of {listed(names)}."
    )
