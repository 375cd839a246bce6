"""The rows that a mapping asks for: those that pass its row filter and, in a long table, have a mapped tag."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
import polars as pl
from numpy.typing import NDArray

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.folding import tidy
from calculations.readers.grid.stated_layout import comparable, filter_in_words, no_row_matches
from calculations.readers.logs.blocks import Columns, Rows, distinct
from calculations.readers.logs.headers import LogLayout
from calculations.readers.logs.readings import Mask
from calculations.readers.logs.remarks import Remarks
from calculations.schema.logs import Log
from calculations.words import listed, quoted

LEFT_OUT = -1
_TEXTS_KEPT = 200


class RowSelection:
    def __init__(self, log: Log, remarks: Remarks) -> None:
        self._log, self._remarks = log, remarks
        self._filter = {heading: comparable(text) for heading, text in (log.rows or {}).items()}
        self._tags: dict[str, int] = {}
        for index, (tag, column) in enumerate(log.columns.items() if log.tag else ()):
            for name in (tag, *column.also_named):
                if self._tags.setdefault(comparable(name), index) != index:
                    raise InputError(f"{log.file}: the tag {quoted(name)} is mapped twice.")
        self._met: dict[str, Counter[str]] = {heading: Counter() for heading in self._filter}
        self._tags_met: Counter[str] = Counter()
        self._places: dict[str, str] = {}

    def select(self, source: str, columns: Columns, layout: LogLayout, stamped: Mask) -> NDArray[np.int16]:
        """For each row, which set of rows it joins: its tag's, the one set of a wide table, or LEFT_OUT."""
        passes = np.ones(len(stamped), bool)
        for heading, position in layout.filters.items():
            self._places.setdefault(heading, f"{source}, column {position + 1}")
            texts, indexes = _texts(columns[position], passes & stamped, self._met[heading])
            passes &= np.array([comparable(text) == self._filter[heading] for text in texts])[indexes]
        if layout.tag is None:
            return np.where(passes, np.int16(0), np.int16(LEFT_OUT))
        self._places.setdefault("", f"{source}, column {layout.tag + 1}")
        texts, indexes = _texts(columns[layout.tag], passes & stamped, self._tags_met)
        sets = np.array([self._tags.get(comparable(text), LEFT_OUT) for text in texts], np.int16)[indexes]
        sets[~passes] = LEFT_OUT
        return sets

    def check(self, counts: Mapping[str, int]) -> list[str]:
        """Notes on what was left out. `counts` has the rows read for each mapped column."""
        log, notes = self._log, []
        for heading, met in self._met.items():
            is_met = any(counts.values()) or self._filter[heading] in map(comparable, met)
            if met and not is_met:
                raise no_row_matches(self._places[heading], heading, (log.rows or {})[heading], met)
            if self._filter[heading] and met[""]:
                self._remarks.doubt(
                    f"rows.{heading}",
                    f"{quoted(heading)} is blank in {met['']:,} rows, so the row filter left them out.",
                )
        if log.rows:
            notes.append(f"Read only the rows where {filter_in_words(log.rows)}.")
        if self._tags_met and (absent := [tag for tag, count in counts.items() if not count]):
            present = listed([quoted(tag) for tag in self._tags_met if tag], 20) or "all blank"
            raise InputError(
                f"{self._places['']}: no row has the tag {quoted(absent[0])}. The tags are {present}. "
                "Map those; if a tag was renamed, give both names the same meaning."
            )
        if self._tags_met[""]:
            self._remarks.doubt("tag", f"{self._tags_met['']:,} rows have no tag, and were left out.")
        if others := [quoted(tag) for tag in self._tags_met if tag and comparable(tag) not in self._tags]:
            notes.append(f"Tags that are not mapped were left out: {listed(others)}.")
        return notes


def rows_by_set(sets: NDArray[np.int16]) -> dict[int, Rows]:
    """The positions of each set's rows."""
    if sets.min() == sets.max():
        return {int(sets[0]): np.arange(len(sets))}
    turn = int((sets[1 : limits.COLUMNS + 1] == sets[0]).argmax()) + 1
    if len(set(sets[:turn].tolist())) == turn and np.array_equal(sets[turn:], sets[:-turn]):
        return {int(sets[first]): np.arange(first, len(sets), turn) for first in range(turn)}
    order = np.argsort(sets, kind="stable")
    edges = np.flatnonzero(np.diff(sets[order])) + 1
    return {int(sets[rows[0]]): rows for rows in np.split(order, edges)}


def _texts(cells: pl.Series, counted: Mask, met: Counter[str]) -> tuple[list[str], NDArray[np.intp]]:
    """Each different text and every row's index among them. The `counted` rows are added to `met`."""
    once, indexes = _distinct_in_turns(cells.fill_null(""))
    texts = [tidy(text) for text in once]
    for text, count in zip(
        texts, np.bincount(indexes if counted.all() else indexes[counted]).tolist(), strict=False
    ):
        if count and (len(met) < _TEXTS_KEPT or text in met or not text):
            met[text] += count
    return texts, indexes


def _distinct_in_turns(cells: pl.Series) -> tuple[list[str], NDArray[np.intp]]:
    """Tags mostly repeat or take turns, and comparing texts is quicker than looking each one up."""
    turn = (cells.slice(1, limits.COLUMNS).index_of(cells[0]) or 0) + 1
    if (cells.slice(turn) != cells.head(-turn)).any():
        return distinct(cells)
    once, indexes = distinct(cells.head(turn))
    return once, np.tile(indexes, len(cells) // turn + 1)[: len(cells)]
