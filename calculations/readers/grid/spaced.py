"""Text whose columns are set apart by spaces, which may also stand inside a heading, a time stamp or a number."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.numbers import readings
from calculations.words import quoted

_MONTH = r"(?i:jan|ene|fe[bv]|m[aä]r|a[pbv]r|ma[yi]|ju[nli]|a[uog][gûo]|se[pt]|o[cuk]t|nov|d[eéi][czs])[^\W\d]{0,7}\.?"
_DATE = rf"\d{{1,4}}[-/.]\w{{1,9}}[-/.]\d{{1,4}}|(?:\d\d? )?{_MONTH} (?:\d\d?,? )?(?:19|20)\d\d"
_TIME = r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp]\.?[Mm]\.?)?(?:Z| ?[+-]\d\d:?\d\d| UTC| GMT)?"
# A number with a no-break space in it stays whole, so only the plain space parts words.
_WORDS = re.compile(rf'"[^"]*"(?![^ ])|(?:{_DATE}|{_TIME})(?![^ ])|[^ ]+')
_WORDS_AND_STAMPS = re.compile(rf"(?:{_DATE}),? +(?:{_TIME})(?![^ ])|{_WORDS.pattern}")
_STAMP = re.compile(rf"(?:{_DATE}),? +(?:{_TIME})(?![^ ])")
_HEADING_WORDS = re.compile(r'"[^"]*"|[^ ]+?(?: ?[(\[][^()\[\]]*[)\]]| %)*(?![^ ])')
_GAPPED = re.compile(r"[^ ]+(?: [^ ]+)*")
_VALUE = re.compile(rf"[-+−]?[.,]?\d[\d.,:/'’eET+\u00a0\u202f -]*%?|(?:{_DATE})(?:,? +(?:{_TIME}))?|{_TIME}")
_THOUSANDS = re.compile(r"(?<![^ ])-?[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?(?![^ ])")
_QUARTER = re.compile(r"(?:19|20)\d\d [QT][1-4]|[QT][1-4] (?:19|20)\d\d")
_QUOTED = re.compile(r'"[^"]*"')
_WITH_COMMA = re.compile(rf'{_DATE}|"[^"]*"')
_INNER_COMMA = re.compile(r"\d,\d+(?:\.\d+)?$")
_UNIT = re.compile(r"(?<![^ ])(?:[-%]|[(\[°][^ ]*|[^ /]+/[^ ]+)(?![^ ])")
_RULE = re.compile(r"[-=_+ ]*")
_REMARK = re.compile(r"#|\*|[^\d:]{1,30}: ")
_LONGEST_LINE = 20_000
_ROWS_TRIED = 40
_ADVICE = "Put two spaces or more between the columns and fill every cell, or save the table as CSV."


class _Piece(NamedTuple):
    start: int
    end: int
    text: str


def is_spaced(lines: Sequence[str], delimiter: str) -> bool:
    """Whether spaces part the columns, rather than the likeliest `delimiter`."""
    lines = [line for line in lines[: limits.LOG_TITLE_ROWS + _ROWS_TRIED] if len(line) < _LONGEST_LINE]
    with_digits = [line for line in lines if re.search(r"(?<!\w)\d", line) and not _REMARK.match(line)]
    rows = [line for line in with_digits if _is_spaced_row(line, delimiter)]
    if not rows or len(rows) * 2 < len(with_digits):
        return False
    # "Jan 2001,500" could be either, so the line above decides: headings with as many delimiters, or none at all.
    for above, line in pairwise(filter(str.strip, lines)):
        is_delimited = 0 < _QUOTED.sub("", line).count(delimiter) == _QUOTED.sub("", above).count(delimiter)
        is_plainly_spaced = line in rows and (above in rows or "  " in line.strip())
        if is_delimited and not is_plainly_spaced and any(map(readings, line.split(delimiter))):
            return False
    has_headings = any(map(str.strip, lines[: lines.index(rows[0])]))
    return has_headings or not all(delimiter in line and "  " not in line.strip() for line in rows)


def _is_spaced_row(line: str, delimiter: str) -> bool:
    """It has a value, and no delimiter but a comma inside a number, a date or quotation marks."""
    marked = [word for word in _WORDS.findall(line) if delimiter in word]
    return (
        len(_WORDS_AND_STAMPS.findall(line)) > 1
        and bool(_values(line))
        and all(
            _WITH_COMMA.fullmatch(word) or (_INNER_COMMA.search(word) and readings(word)) for word in marked
        )
    )


def _is_value(word: str) -> bool:
    return bool(_VALUE.fullmatch(word.strip('"')))


def _values(line: str) -> int:
    """Between gaps, the year of a heading such as "MWh 2024" is no value."""
    parts = _GAPPED if "  " in line.strip() else _WORDS_AND_STAMPS
    return sum(map(_is_value, parts.findall(line[:_LONGEST_LINE])))


def _pieces(pattern: re.Pattern[str], line: str) -> list[_Piece]:
    return [_Piece(*found.span(), found[0].strip('"')) for found in pattern.finditer(line)]


def _joined(pieces: Sequence[_Piece], belongs: Callable[[_Piece, _Piece], object]) -> list[_Piece]:
    joined: list[_Piece] = []
    for piece in pieces:
        if joined and piece.start == joined[-1].end + 1 and belongs(joined[-1], piece):
            joined[-1] = _Piece(joined[-1].start, piece.end, f"{joined[-1].text} {piece.text}")
        else:
            joined.append(piece)
    return joined


def _heading_splits(line: str) -> Iterator[list[_Piece]]:
    """The ways to part a row of headings, the likeliest first."""
    words = _pieces(_HEADING_WORDS, line)
    yield _pieces(_GAPPED, line) if '"' not in line else words
    yield _joined(words, lambda _, word: word.text[:1].islower())
    yield words
    yield _joined(words, lambda left, word: f"{left.text} {word.text}".lower() in ("date time", "time stamp"))
    yield _joined(words, lambda left, _: left is not words[0])


class _Columns(NamedTuple):
    width: int
    words: re.Pattern[str]
    headings: Sequence[_Piece] = ()

    def cells(self, line: str) -> list[str] | None:
        """None unless the line fills the columns in one plain way."""
        has_gaps = "  " in line.strip()
        if has_gaps and len(cells := _GAPPED.findall(line)) == self.width and '"' not in line:
            return cells
        if not has_gaps and len(cells := self.words.findall(line)) == self.width:
            return [cell.strip('"') for cell in cells] if '"' in line else cells
        words = _pieces(self.words, line)
        numbers = _joined(words, lambda left, word: _THOUSANDS.fullmatch(f"{left.text} {word.text}"))
        if len(numbers) > self.width:
            numbers = _joined(numbers, lambda left, word: _QUARTER.fullmatch(f"{left.text} {word.text}"))
        names = _joined(numbers, lambda left, word: not _is_value(left.text) and not _is_value(word.text))
        if has_gaps and len(words) == len(numbers) == self.width == len(names):
            return [word.text for word in words]
        if has_gaps and (placed := self.placed(words)):
            return placed
        # "1 200 300" is one number or two, so it is joined only where nothing else would fill the columns.
        return next(([p.text for p in split] for split in (numbers, names) if len(split) == self.width), None)

    def placed(self, words: Sequence[_Piece]) -> list[str] | None:
        """By the heading that each word stands under, where the columns are lined up."""
        if all(
            left.end + 1 == right.start for left, right in zip(self.headings, self.headings[1:], strict=False)
        ):
            return None

        def under(piece: _Piece) -> list[int]:
            return [
                n for n, top in enumerate(self.headings) if top.start < piece.end and piece.start < top.end
            ]

        cells = [""] * self.width
        for piece in _joined(words, lambda left, word: len({*under(left), *under(word)}) < 2):
            columns = under(piece)
            if len(columns) != 1 or cells[columns[0]]:
                return None
            cells[columns[0]] = piece.text
        return cells


class SpacedText:
    """Learns the columns from the first lines, and then splits any line by them."""

    def __init__(self, name: str, lines: Sequence[str]) -> None:
        self._name = name
        lines = [line[:_LONGEST_LINE] for line in lines[: limits.LOG_TITLE_ROWS + _ROWS_TRIED]]
        counts = [0 if _REMARK.match(line.lstrip()) else _values(line) for line in lines]
        self._usual_values = Counter(filter(None, counts)).most_common(1)[0][0] if any(counts) else 0
        start = _first_row_of_values(lines, counts, self._usual_values)
        rows = {n: lines[n] for n in range(start, len(lines))[:_ROWS_TRIED] if counts[n]}
        self._heading_index, self._columns = _columns(lines, start, list(rows.values()))
        self._first_values = start + 1
        self._heading_line = lines[self._heading_index].rstrip() if self._columns.headings else None
        self._has_spaced_numbers = any(
            _THOUSANDS.fullmatch(cell) for line in rows.values() for cell in self._columns.cells(line) or ()
        )
        self.doubt = self._thousands_doubt(rows)
        """Set where two columns of small numbers could be one with a space for the thousands."""

    def cells(self, row: int, line: str) -> list[str]:
        line = line.rstrip()
        if len(line) > _LONGEST_LINE:
            raise InputError(f"{self._name}, row {row}: longer than {_LONGEST_LINE:,} characters.")
        if _RULE.fullmatch(line):
            return []
        if line == self._heading_line:
            return [heading.text for heading in self._columns.headings]
        if row <= self._heading_index:
            return ("  " in line.strip() and self._columns.cells(line)) or [line.strip()]
        # A footnote's words may number as many as the columns.
        if row > self._first_values and "  " not in line.strip() and not any(map(str.isdigit, line)):
            return [line.strip()]
        is_remark = _REMARK.match(line.lstrip())
        if not is_remark and (cells := self._columns.cells(line)) and not self._parts_a_number(line, cells):
            return cells
        words = self._columns.words.findall(line)
        if (stamp := _STAMP.match(line.lstrip())) and not re.search(
            r"\d", rest := line.lstrip()[stamp.end() :]
        ):
            # With no reading in the row, none can go to the wrong column.
            return [*self._columns.words.findall(stamp[0]), rest.strip()]
        if not any(map(_is_value, words)):
            return self._columns.placed(_pieces(_WORDS, line)) or [line.strip()]
        if (
            is_remark
            or len(words) == 1
            or (_values(line) < self._usual_values - 1 and not _is_value(words[0]))
        ):
            return [line.strip()]
        raise InputError(
            f"{self._name}, row {row}: the spaces in {quoted(line.strip())} do not show which of the "
            f"{self._columns.width} columns each value belongs to. {_ADVICE}"
        )

    def _parts_a_number(self, line: str, cells: list[str]) -> bool:
        """Where other rows write 48 805, a row that fits only as 48 and 805 lacks a value."""
        if not self._has_spaced_numbers or "  " in line.strip():
            return False
        return any(_THOUSANDS.fullmatch(f"{left} {right}") for left, right in pairwise(cells))

    def _thousands_doubt(self, rows: dict[int, str]) -> str | None:
        if any("  " in line.strip() for line in rows.values()):
            return None
        # The headings may name more columns than were settled on, if some rows are short.
        named = len([*_heading_splits(self._heading_line or "")][1])
        count = max(named, self._columns.width)
        words = {index: self._columns.words.findall(line) for index, line in rows.items()}
        split = {index: cells for index, cells in words.items() if len(cells) == count}
        if self._has_spaced_numbers and count == self._columns.width:
            return None
        for column in range(1, count if split else 0):
            pairs = {index: " ".join(cells[column - 1 : column + 1]) for index, cells in split.items()}
            if all(map(_THOUSANDS.fullmatch, pairs.values())):
                index, pair = next(iter(pairs.items()))
                return (
                    f"{self._name}, row {index + 1}, column {column}: {quoted(pair)} could be two numbers, or one "
                    f"with a space for the thousands. {_ADVICE}"
                )
        return None


def _first_row_of_values(lines: Sequence[str], counts: Sequence[int], usual: int) -> int:
    """A title may hold a year too, but headings come between it and the figures."""
    filled = [index for index, line in enumerate(lines) if not _RULE.fullmatch(line)]
    for at, index in enumerate(filled):
        run = [counts[n] for n in filled[at : at + 3]]
        if all(run[:2]) and usual in run:
            return index
    return next((index for index in filled if counts[index]), 0)


def _columns(lines: Sequence[str], start: int, rows: Sequence[str]) -> tuple[int, _Columns]:
    """The headings that most rows fit, and how many lines stand above them."""
    above = [index for index in range(start) if not _RULE.fullmatch(lines[index])][-3:]
    choices = [
        (index, _Columns(len(headings), words, headings))
        for index in above
        for headings in _heading_splits(lines[index])
        for words in (_WORDS_AND_STAMPS, _WORDS)
        if len(headings) > 1
    ]

    def fit(choice: tuple[int, _Columns]) -> tuple[int, bool, int, bool]:
        index, columns = choice
        split = [cells for row in rows if (cells := columns.cells(row))]
        whole = [cells for cells in split if all(map(_is_one_value, cells))]
        is_units = 2 * len(_UNIT.findall(lines[index])) > len(lines[index].split())
        return len(whole), not is_units, index, not any("" in cells for cells in whole)

    best = max(choices, key=fit, default=None)
    if best and fit(best)[0] * 2 >= len(rows):
        return best
    gapped = all("  " in row.strip() for row in rows)
    sizes = Counter(len((_GAPPED if gapped else _WORDS_AND_STAMPS).findall(row)) for row in rows)
    return start, _Columns(sizes.most_common(1)[0][0] if sizes else 1, _WORDS_AND_STAMPS)


def _is_one_value(cell: str) -> bool:
    words = _WORDS_AND_STAMPS.findall(cell)
    return len(words) < 2 or not all(map(_is_value, words)) or bool(_THOUSANDS.fullmatch(cell))
