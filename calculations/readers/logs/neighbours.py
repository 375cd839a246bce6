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
_ZONE = re.compile(r"(?:UTC|GMT) ?(?:[+−-]\d\d?(?::?\d\d)?)?")
Kind = Literal["quality", "status", "unit", "label", "tick", "scaling"]


class Neighbour(NamedTuple):
    position: int
    heading: str
    kind: Kind
    about: int | None
    """The position of the column that it speaks of; None for the whole row."""
    is_headed_so: bool = False


def neighbours_of(
    names: Sequence[str], first_row: Sequence[str], taken: set[int], mapping: LogMapping
) -> list[Neighbour]:
    """Told by heading, or in any language by a first cell such as Good. A row filter's column is settled."""
    filtered = {fold(heading) for heading in mapping.rows or ()}
    words = [says.words_of(name.partition(" (column ")[0]) for name in names]
    found, first = [], [*first_row, *[""] * len(names)]
    for position, name in enumerate(names):
        if position in taken or fold(name) in filtered:
            continue
        if kind := _kind_by_heading(words[position], first[position]):
            found.append(Neighbour(position, name, kind, None, is_headed_so=True))
        elif says.BAD.fullmatch(cell := fold(first[position])) or cell == "good":
            found.append(Neighbour(position, name, "status", None))
        elif _may_be_label(first[position]) and not says.names_time(name):
            found.append(Neighbour(position, name, "label", None))
    # A column that starts blank may as well be a channel.
    speaking = {n.position for n in found if n.is_headed_so or first[n.position].strip()}
    others = {position: words[position] for position in range(len(names)) if position not in speaking}
    return [
        neighbour._replace(about=_subject(neighbour, found, words[neighbour.position], others))
        for neighbour in found
    ]


def _kind_by_heading(words: str, first_cell: str) -> Kind | None:
    is_of_units = says.UNIT.search(words) and (says.unit_in(first_cell) or says.names_other_unit(first_cell))
    if is_of_units or says.UNIT.fullmatch(words.removeprefix("eng ")):
        return "unit"
    if says.SCALING.fullmatch(words):
        return "scaling"
    if says.MARKS_BAD.fullmatch(words):
        return "tick"
    if says.QUALITY.search(words) and not says.GAS.search(words):
        return "quality"
    return "status" if says.STATUS.search(words) or says.MARKS_ODD.fullmatch(words) else None


def _may_be_label(cell: str) -> bool:
    """A column of remarks is blank until something happens."""
    return not cell.strip() or bool(re.search(r"[^\W\d]", cell) and not readings(split_unit(cell)[0]))


def _subject(
    neighbour: Neighbour, found: list[Neighbour], words: str, others: Mapping[int, str]
) -> int | None:
    """The column that its heading names. Else, if each column has its own such neighbour, the one before it."""
    if neighbour.kind == "label":
        return None
    own = set(says.STATUS.sub("", says.QUALITY.sub("", says.UNIT.sub("", words))).split()) - {"q", "code"}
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
        self._channels: set[str] = set()
        self._bad: dict[str, Counter[str]] = {}
        self._unknown: dict[tuple[Neighbour, str], Counter[str]] = {}
        """A label of a long table may only describe its tag, so each tag's are judged apart."""
        self._rows: Counter[tuple[Neighbour, str]] = Counter()

    def marked_bad(self, neighbour: Neighbour, headers: Sequence[str], cells: pl.Series) -> Mask:
        """Which of these rows hold no sound reading of the mapped columns `headers`."""
        once, rows = distinct(cells)
        # Historians write Bad in place of a value, which speaks for that channel alone.
        if not neighbour.is_headed_so and _is_a_channel(once[:_TEXTS_JUDGED]):
            self._channels.add(neighbour.heading)
        if not neighbour.is_headed_so and (len(once) > _TEXTS_JUDGED or neighbour.heading in self._channels):
            return np.zeros(len(rows), bool)
        is_bad = np.zeros(len(once), bool)
        key = neighbour, headers[0] if self._mapping.tag and neighbour.kind == "label" else ""
        unknown = self._unknown.setdefault(key, Counter())
        self._rows[key] += len(rows)
        sound_state = (
            0 if neighbour.kind == "tick" or says.MARKS_ODD.fullmatch(fold(neighbour.heading)) else 1
        )
        for index, (text, count) in enumerate(zip(map(tidy, once), np.bincount(rows).tolist(), strict=True)):
            words = fold(text)
            if neighbour.kind == "unit":
                self._check_unit(neighbour, headers, text)
            elif neighbour.kind == "scaling":
                self._check_scaling(neighbour, text)
            elif neighbour.kind == "label" and not says.BAD.fullmatch(words):
                if not (is_missing(text) or readings(split_unit(text)[0])) and says.state_in(text) is None:
                    _count(unknown, text, count)
            elif _marks_bad(neighbour, text):
                is_bad[index] = True
                _count(self._bad.setdefault(neighbour.heading, Counter()), text, count)
            elif not (is_missing(text) or says.GOOD.fullmatch(words) or _is_state(text, sound_state)):
                _count(unknown, text, count)
        return is_bad[rows]

    def finish(self) -> None:
        for heading, texts in self._bad.items():
            self._remarks.rulings.add("marked bad")
            self._remarks.doubt(
                f"{heading}.bad",
                f"{quoted(heading)} marks rows as unsound: {_counted(texts)}. Those readings count as missing.",
            )
        for (neighbour, tag), texts in self._unknown.items():
            if clock := self._clock_in(neighbour, texts):
                self._remarks.doubt(
                    "clock",
                    f"{quoted(neighbour.heading)} says {quoted(clock)}, but the stamps were read without it. "
                    "Write it in the stamps, or say which clock the logger keeps.",
                )
            elif texts and _sets_rows_apart(neighbour, texts, self._rows[neighbour, tag]):
                self._remarks.doubt(
                    f"{neighbour.heading}.status",
                    f"{quoted(neighbour.heading)} says {_counted(texts)}, which is not understood, so those rows "
                    "count. If some should not, set the row filter.",
                )

    def _clock_in(self, neighbour: Neighbour, texts: Counter[str]) -> str | None:
        if neighbour.kind != "label":
            return None
        zones = (text for text in texts if not self._mapping.clock and _ZONE.fullmatch(text))
        return next(zones, "PM" if "PM" in texts and set(texts) <= {"AM", "PM"} else None)

    def _check_scaling(self, neighbour: Neighbour, text: str) -> None:
        neutral = "0" if fold(neighbour.heading) == "offset" else "1"
        if not (is_missing(text) or re.fullmatch(rf"{neutral}(?:[.,]0*)?", text)):
            self._remarks.doubt(
                f"{neighbour.heading}.scaling",
                f"{quoted(neighbour.heading)} says {quoted(text)}, which was not applied to any reading.",
            )

    def _check_unit(self, neighbour: Neighbour, headers: Sequence[str], text: str) -> None:
        for header in headers:
            column = self._mapping.columns[header]
            if not column.unit or is_missing(text):
                continue
            is_known = text == column.unit or says.unit_in(text)
            unknown = (
                "" if is_known else f"is in a unit that is not understood. It was read as {column.unit}."
            )
            if doubt := unit_doubt(text, column) or unknown:
                self._remarks.doubt(
                    f"{header}.unit",
                    f"By {quoted(text)} under {quoted(neighbour.heading)}, {quoted(header)} {doubt}",
                )


def _is_a_channel(texts: Sequence[str]) -> bool:
    filled = [text for text in map(str.strip, texts) if text]
    return 2 * sum(bool(readings(text)) for text in filled) >= max(len(filled), 1)


def _marks_bad(neighbour: Neighbour, text: str) -> bool:
    if neighbour.kind == "tick" and (says.state_in(text) or text == "1"):
        return True
    words = fold(text)
    return bool(says.BAD.fullmatch(words) or (neighbour.kind == "quality" and says.UNSOUND.fullmatch(words)))


def _is_state(text: str, state: int) -> bool:
    """A 1 may be any code, but a 0 under "Error" is none."""
    return says.state_in(text) == state or (text, state) == ("0", 0)


def _sets_rows_apart(neighbour: Neighbour, texts: Counter[str], rows: int) -> bool:
    if neighbour.kind == "label":
        is_several = len(texts) > 1 or 2 * texts.total() < rows
        return is_several and len(texts) <= _MOST_KINDS and texts.total() > len(texts)
    is_of_readings = neighbour.kind != "status" or says.MARKS_ODD.fullmatch(fold(neighbour.heading))
    return bool(is_of_readings or len(texts) > 1 or not readings(next(iter(texts))))


def _count(texts: Counter[str], text: str, count: int) -> None:
    texts[text if text in texts or len(texts) < _TEXTS_JUDGED else "…"] += count


def _counted(texts: Counter[str]) -> str:
    return listed([f"{quoted(text)} × {count:,}" for text, count in texts.most_common()], _TEXTS_NAMED)
