"""A herd table with a column for each animal."""

from collections.abc import Mapping, Sequence

from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.herds.columns import COLUMNS
from calculations.readers.herds.names import spelling

_OF_ONE_ANIMAL = ("weight_kg", "default_weight_kg", "vs_kg_day", "b0", "days_alive", "specific_vs")
_NONE = ("", "-", "–", "—")


def row_for_each_animal(
    grid: Grid,
    rows: Sequence[dict[str, GridCell]],
    body: Sequence[Sequence[GridCell]],
    animals: Mapping[int, str],
) -> list[dict[str, GridCell]]:
    """A blank is an animal that the farm does not keep, unless it does in another year: then it is missing."""

    def when(row: Mapping[str, GridCell]) -> tuple[str, str]:
        return spelling(row["farm"].text), row["year"].text if "year" in row else ""

    filled = [
        (when(row), position, cells[position])
        for row, cells in zip(rows, body, strict=True)
        for position in animals
        if cells[position].text not in _NONE
    ]
    counted = {(farm_year, position) for farm_year, position, _ in filled}
    kept = {(farm, position) for (farm, _), position, cell in filled if cell.number("point") != 0}
    long = []
    above: list[int] = []
    for row, cells in zip(rows, body, strict=True):
        of_farm = [position for position in sorted(animals) if (when(row)[0], position) in kept]
        here = [n for n in of_farm if cells[n].text not in _NONE or (when(row), n) not in counted]
        # A row with no count of its own names another system for the herds above it.
        above = here or [position for position in above if position in of_farm]
        if not of_farm and not any(cells[position].text for position in animals):
            raise grid.refusal(
                cells[min(animals)], "no animal is counted. Enter a number, or 0 if there was none."
            )
        for key in _OF_ONE_ANIMAL:
            if len(above) > 1 and key in row and not row[key].is_missing:
                raise grid.refusal(
                    row[key],
                    f"one {COLUMNS[key].title} is given for several animals. Give each a row of its own.",
                )
        for position in above:
            head = cells[position]
            long.append(row | {"animal": GridCell(head.row, head.column, animals[position]), "head": head})
    return long
