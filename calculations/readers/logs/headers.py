"""Finding the mapped columns under a row of headers."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.folding import fold
from calculations.readers.grid.stated_layout import position_headed
from calculations.readers.logs.blocks import Block
from calculations.readers.logs.header_band import HeaderBand, band_around, stated_band
from calculations.readers.logs.vocabulary import CLOCK, DATE, names_time, words_of
from calculations.schema.logs import LogMapping
from calculations.words import listed, quoted

_LONGEST_HEADER = 180
_RENAMED = " If it was renamed, give both headers the same meaning. Another logger's files need a mapping of their own."


class LogLayout(NamedTuple):
    time: tuple[int, ...]
    columns: dict[str, int]
    """The position of each mapped column."""
    width: int
    names: tuple[str, ...]
    tag: int | None
    """Of a long table, where the mapped columns all have the position of the values."""
    filters: dict[str, int]

    @property
    def selecting(self) -> list[int]:
        """The columns that say which rows are read."""
        return [*self.filters.values(), *([] if self.tag is None else [self.tag])]

    @property
    def taken(self) -> set[int]:
        return {*self.time, *self.selecting, *self.columns.values()}


def header_names(cells: Sequence[str]) -> list[str]:
    """A name for every column. One with no header, or with another's, is told apart by its number."""
    names = [_plain(cell) for cell in cells]
    while names and not names[-1]:
        names.pop()
    counts = Counter(names)
    return [
        name if name and counts[name] == 1 else f"{name} (column {number})".strip()
        for number, name in enumerate(names, start=1)
    ]


def positions_of(wanted: str, names: Sequence[str]) -> list[int]:
    """The columns of this very name, or else those that differ from it only in case, accents and punctuation."""
    exact = [position for position, name in enumerate(names) if name == _plain(wanted)]
    words = fold(wanted)
    return exact or [position for position, name in enumerate(names) if words and fold(name) == words]


def _plain(text: str) -> str:
    printable = "".join(char if char.isprintable() else " " for char in unicodedata.normalize("NFC", text))
    return " ".join(printable.split())[:_LONGEST_HEADER].strip()


class Headers:
    """The headers that one log's mapping asks for."""

    def __init__(self, mapping: LogMapping) -> None:
        self.time = mapping.time_headers
        self.names = {header: [header, *column.also_named] for header, column in mapping.columns.items()}
        if mapping.tag and mapping.value:
            self.names = {mapping.tag: [mapping.tag], mapping.value: [mapping.value]}
        self._mapping = mapping
        self.notes: list[str] = []
        self._wanted = [*self.time, *(name for names in self.names.values() for name in names)]
        self._folded = {fold(name) or name for name in self._wanted}
        self._time_found = False
        self._time_missed: InputError | None = None
        self._time_positions: tuple[int, ...] = ()

    def matches(self, cells: Sequence[str]) -> int:
        """How many of the mapped headers a row has."""
        names = [*cells, *header_names(cells)]
        return len(self._folded & {fold(name) or name for name in names if name})

    def best_row(self, block: Block) -> int | None:
        best, most = None, 0
        for row in range(min(block.height, limits.LOG_TITLE_ROWS)):
            if (matches := self.matches(block.cells(row)[: limits.COLUMNS])) > most:
                best, most = row, matches
                if matches >= len(self.time) + len(self.names):
                    break
        return best

    def are_in(self, block: Block) -> bool:
        row = self.best_row(block)
        if row is None:
            return False
        return self.matches(block.cells(row)) > len(self.names) or self._are_all_in(band_around(block, row))

    def band(self, source: str, block: Block | None) -> HeaderBand:
        """The rows that hold the headings: as stated, or else one, or else as many as it takes."""
        if block and self._mapping.header_rows:
            return stated_band(source, block, self._mapping.header_rows)
        row = self.best_row(block) if block else None
        if block is None or row is None:
            cells = block.cells(0) if block and block.height else []
            raise self.missing(source, self.time[0], header_names(cells))
        alone = HeaderBand({row: block.cells(row)})
        if self._are_all_in(alone):
            return alone
        return band if self._are_all_in(band := band_around(block, row)) else alone

    def _are_all_in(self, band: HeaderBand) -> bool:
        cells = band.cells[: limits.COLUMNS + 1]
        found = {fold(name) or name for row in (cells, header_names(cells), *band.parts) for name in row}
        wanted = [*self.names.values(), *([name] for name in (*self.time, *(self._mapping.rows or ())))]
        return all(any((fold(name) or name) in found for name in spellings) for spellings in wanted)

    def layout(self, place: str, cells: Sequence[str], parts: Sequence[Sequence[str]] = ()) -> LogLayout:
        """`parts` are other rows of names for the same columns."""
        names = header_names(cells)
        if len(names) > limits.COLUMNS:
            raise InputError(f"{place}: has more than {limits.COLUMNS} columns.")
        columns = {}
        for header, spellings in self.names.items():
            found = sorted({index for name in spellings for index in self._positions(name, names, parts)})
            if not found:
                raise self.missing(place, header, names)
            columns[header] = self._only(place, header, found, names)
        filters = {}
        for heading in self._mapping.rows or ():
            found = self._positions(heading, names, parts)
            filters[heading] = (
                found[0] if len(found) == 1 else position_headed(place, heading, names, "the row filter")
            )
        time = self._time(place, names, parts, {*columns.values(), *filters.values()})
        for position, uses in Counter([*time, *columns.values()]).items():
            if uses > 1:
                raise InputError(f"{place}: the column {quoted(names[position])} is mapped twice.")
        tag = None
        if self._mapping.tag and self._mapping.value:
            tag = columns[self._mapping.tag]
            columns = dict.fromkeys(self._mapping.columns, columns[self._mapping.value])
        return LogLayout(time, columns, len(names), tuple(names), tag, filters)

    def missing(self, place: str, header: str, names: Sequence[str]) -> InputError:
        present = f" The columns are {listed([quoted(name) for name in names], 20)}." if names else ""
        advice = _RENAMED if header in self.names else ""
        return InputError(f"{place}: no column is headed {quoted(header)}.{present}{advice}")

    def require_time_header(self) -> None:
        """A renamed time column is only taken where the mapped name is in the log too."""
        if self._time_missed and not self._time_found:
            raise self._time_missed

    def _positions(self, wanted: str, names: list[str], parts: Sequence[Sequence[str]]) -> list[int]:
        others = {_plain(name) for name in self._wanted if name != wanted}

        def among(row: Sequence[str]) -> list[int]:
            return [position for position in positions_of(wanted, row) if row[position] not in others]

        return among(names) or sorted({position for row in parts for position in among(row[: len(names)])})

    def _only(self, place: str, header: str, found: list[int], names: list[str]) -> int:
        if len(found) > 1:
            candidates = listed([quoted(names[position]) for position in found])
            raise InputError(f"{place}: several columns could be {quoted(header)}: {candidates}.")
        return found[0]

    def _time(
        self, place: str, names: list[str], parts: Sequence[Sequence[str]], taken: set[int]
    ) -> tuple[int, ...]:
        found = {header: self._positions(header, names, parts) for header in self.time}
        absent = [header for header, positions in found.items() if not positions]
        if not absent:
            self._time_found = True
            self._time_positions = tuple(self._only(place, *positions, names) for positions in found.items())
            return self._time_positions
        error = self.missing(place, absent[0], names)
        self._time_missed = self._time_missed or error
        renamed = self._renamed_time(names, taken)
        if not renamed:
            raise error
        self.notes.append(
            f"The time was also read from {' and '.join(quoted(names[position]) for position in renamed)}."
        )
        return renamed

    def _renamed_time(self, names: list[str], taken: set[int]) -> tuple[int, ...]:
        """Safe only if no other column could be the time, and the new name speaks of no other clock."""
        free = [position for position in range(len(names)) if position not in taken]
        found = tuple(position for position in free if names_time(names[position]))
        if not found and set(free) == set(self._time_positions or range(len(self.time))):
            found = self._time_positions or tuple(free)
        elif len(found) == 2:
            dates = [position for position in found if DATE.search(words_of(names[position]))]
            found = (
                (dates[0], *(position for position in found if position != dates[0]))
                if len(dates) == 1
                else ()
            )
        new_clock = set(CLOCK.findall(words_of(" ".join(names[position] for position in found))))
        same_clock = new_clock == set(CLOCK.findall(words_of(" ".join(self.time))))
        return found if len(found) <= 2 and same_clock else ()
