"""The start of a table whose columns are not yet known: its headers, units and first rows."""

from dataclasses import dataclass

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.numbers import readings
from calculations.readers.logs.blocks import Block
from calculations.readers.logs.headers import header_names
from calculations.readers.logs.number_cells import split_unit
from calculations.readers.logs.time_guess import has_time, time_positions
from calculations.readers.logs.vocabulary import EXPECTED_WORDS, names_time, state_in, unit_in, words_of

_ROWS_KEPT = 50
_HEADING_ROWS = 4


@dataclass(frozen=True)
class Sample:
    header_cells: list[str]
    headers: list[str]
    units: list[str]
    """What stands between each header and the first reading."""
    rows: list[list[str]]
    time: list[int]
    """The position of the time stamps, or of the dates and the times."""

    def column(self, position: int) -> list[str]:
        return [row[position] for row in self.rows]


def sample_of(source: str, block: Block, rows_kept: int = _ROWS_KEPT) -> Sample | None:
    """None unless a row of headers is followed by rows with time stamps."""
    above: list[list[str]] = []
    for first in range(min(block.height, limits.LOG_TITLE_ROWS)):
        cells = block.cells(first)
        if len(cells) > limits.COLUMNS and any(cells[limits.COLUMNS :]):
            raise InputError(
                f"{source}, row {block.first_row + first}: has more than {limits.COLUMNS} columns."
            )
        time = time_positions(cells, above[-_HEADING_ROWS:])
        if time and above and _has_readings(cells, time):
            break
        if sum(map(bool, cells)) > 1 and not time:
            above.append(cells)
    else:
        return None
    above = above[-_HEADING_ROWS:]
    top = max(reversed(range(len(above))), key=lambda row: _likeness_to_headers(above[row], time[0]))
    headers = header_names(above[top])
    if len(headers) <= max(time):
        return None

    def fitted(cells: list[str]) -> list[str]:
        return (cells + [""] * len(headers))[: len(headers)]

    units = [
        " ".join(fitted(cells)[position] for cells in above[top + 1 :]).strip()
        for position in range(len(headers))
    ]
    rows = [fitted(block.cells(row)) for row in range(first, min(block.height, first + rows_kept))]
    return Sample(
        above[top],
        headers,
        units,
        [row for row in rows if has_time([row[position] for position in time])],
        time,
    )


def _has_readings(cells: list[str], time: list[int]) -> bool:
    return any(
        readings(split_unit(cell)[0]) or state_in(cell) is not None
        for position, cell in enumerate(cells)
        if position not in time
    )


def _likeness_to_headers(cells: list[str], time: int) -> int:
    known = sum(any(pattern.search(words_of(cell)) for pattern in EXPECTED_WORDS) for cell in cells)
    names = {cell for cell in cells if cell and not readings(cell) and not (len(cell) < 9 and unit_in(cell))}
    return 2 * known + len(names) + 2 * (time < len(cells) and names_time(cells[time]))
