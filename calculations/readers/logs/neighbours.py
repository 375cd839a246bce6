"""The columns that are not mapped, but speak of those that are: a quality, a status or a unit."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np
import polars as pl

from calculations.readers.grid.folding import fold, tidy
from calculations.readers.grid.numbers import is_missing, readings
from calculations.readers.logs import vocabulary as says
from calculations.readers.logs.blocks import distinct
from calculations.readers.logs.heading_doubts import unit_doubt
from calculations.readers.logs.number_cells import split_unit
from calculations.readers.logs.readings import Mask
from calculations.readers.logs.remarks import Remarks
from calculations.schema.logs import LogMapping
from calculations.words import listed, quoted

_TEXTS_JUDGED = 1000
_TEXTS_NAMED = 3
_MOST_KINDS = 12


class Neighbour(NamedTuple):
    position: int
    heading: str
    kind: Literal["quality", "status", "unit", "label"]
    about: int | None
    """The position of the column that it speaks of; None for the whole row."""


def neighbours_of(
    names: Sequence[str], first_row: Sequence[str], taken: set[int], mapping: LogMapping
) -> list[Neighbour]:
    """Told by heading, or in any language by a first cell such as Good. A row filter's column is settled."""
    filtered = {fold(heading) for heading in mapping.rows or ()}
    words = [says.words_of(name.partition(" (column ")[0]) for name in names]
    found = []
    for position, name in enumerate(names):
        if position in taken or fold(name) in filtered:
            continue
        cell = fold(first_row[position]) if position < len(first_row) else ""
        if says.UNIT.fullmatch(words[position].removeprefix("eng ")):
            found.append(Neighbour(position, name, "unit", None))
        elif says.QUALITY.search(words[position]) and not says.GAS.search(words[position]):
            found.append(Neighbour(position, name, "quality", None))
        elif says.STATUS.search(words[position]) or says.BAD.fullmatch(cell) or cell == "good":
            found.append(Neighbour(position, name, "status", None))
        elif (
            re.search(r"[^\W\d]", cell)
            and not readings(split_unit(first_row[position])[0])
            and not says.names_time(name)
        ):
            found.append(Neighbour(position, name, "label", None))
    others = {
        position: words[position]
        for position in range(len(names))
        if all(position != n.position for n in found)
    }
    return [
        neighbour._replace(about=_subject(neighbour, found, words[neighbour.position], others))
        for neighbour in found
    ]


def _subject(
    neighbour: Neighbour, found: list[Neighbour], words: str, others: Mapping[int, str]
) -> int | None:
    """The column that its heading names. Else, if each column has its own such neighbour, the one before it."""
    if neighbour.kind == "label":
        return None
    own = set(says.STATUS.sub("", says.QUALITY.sub("", words)).split()) - {"q", "code"}
    named = [position for position, other in others.items() if own and own <= set(other.split())]
    before = max((position for position in others if position < neighbour.position), default=None)
    if named:
        return before if before in named else named[0]
    alike = sum(
        other.heading.partition(" (column ")[0] == neighbour.heading.partition(" (column ")[0]
        for other in found
    )
    return before if neighbour.kind == "unit" or alike > 1 else None


class NeighbourReader:
    def __init__(self, mapping: LogMapping, remarks: Remarks) -> None:
        self._mapping, self._remarks = mapping, remarks
        self._bad: dict[str, Counter[str]] = {}
        self._unknown: dict[Neighbour, Counter[str]] = {}

    def marked_bad(self, neighbour: Neighbour, headers: Sequence[str], cells: pl.Series) -> Mask:
        """Which of these rows hold no sound reading of the mapped columns `headers`."""
        once, rows = distinct(cells)
        if neighbour.kind == "label" and len(once) > _TEXTS_JUDGED:
            return np.zeros(len(rows), bool)
        is_bad = np.zeros(len(once), bool)
        for index, (text, count) in enumerate(zip(map(tidy, once), np.bincount(rows).tolist(), strict=True)):
            words = fold(text)
            if neighbour.kind == "unit":
                self._check_unit(neighbour, headers, text)
            elif neighbour.kind == "label" and not says.BAD.fullmatch(words):
                if not is_missing(text) and says.state_in(text) is None:
                    _count(self._unknown.setdefault(neighbour, Counter()), text, count)
            elif says.BAD.fullmatch(words) or (neighbour.kind == "quality" and says.UNSOUND.fullmatch(words)):
                is_bad[index] = True
                _count(self._bad.setdefault(neighbour.heading, Counter()), text, count)
            elif not (is_missing(text) or says.GOOD.fullmatch(words) or says.state_in(text)):
                _count(self._unknown.setdefault(neighbour, Counter()), text, count)
        return is_bad[rows]

    def finish(self) -> None:
        for heading, texts in self._bad.items():
            self._remarks.rulings.add("marked bad")
            self._remarks.doubt(
                f"{heading}.bad",
                f"{quoted(heading)} marks rows as unsound: {_counted(texts)}. Those readings count as missing.",
            )
        for neighbour, texts in self._unknown.items():
            if _sets_rows_apart(neighbour, texts):
                self._remarks.doubt(
                    f"{neighbour.heading}.status",
                    f"{quoted(neighbour.heading)} says {_counted(texts)}, which is not understood, so those rows "
                    "count. If some should not, set the row filter.",
                )

    def _check_unit(self, neighbour: Neighbour, headers: Sequence[str], text: str) -> None:
        for header in headers:
            column = self._mapping.columns[header]
            if column.unit and (doubt := unit_doubt(text, column)):
                self._remarks.doubt(
                    f"{header}.unit",
                    f"By {quoted(text)} under {quoted(neighbour.heading)}, {quoted(header)} {doubt}",
                )


def _sets_rows_apart(neighbour: Neighbour, texts: Counter[str]) -> bool:
    if neighbour.kind == "label":
        return 1 < len(texts) <= _MOST_KINDS and texts.total() > len(texts)
    return neighbour.kind == "quality" or len(texts) > 1 or not readings(next(iter(texts)))


def _count(texts: Counter[str], text: str, count: int) -> None:
    texts[text if text in texts or len(texts) < _TEXTS_JUDGED else "…"] += count


def _counted(texts: Counter[str]) -> str:
    return listed([f"{quoted(text)} × {count:,}" for text, count in texts.most_common()], _TEXTS_NAMED)
