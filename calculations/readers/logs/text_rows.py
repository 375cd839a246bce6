"""The rows of a log that have no time stamp: headers, units, titles, totals and faults."""

import re
from collections.abc import Sequence

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.folding import fold
from calculations.readers.grid.numbers import is_missing, readings
from calculations.readers.logs.header_band import HeaderBand
from calculations.readers.logs.headers import Headers, LogLayout, header_names
from calculations.readers.logs.review import Review
from calculations.readers.logs.stamp_texts import unreadable_part
from calculations.readers.logs.vocabulary import SUMMARY, state_in, unit_in
from calculations.schema.logs import Log
from calculations.words import listed, quoted

_STAMP_LIKE = re.compile(r"\W*\d+(?:[-/.:]\w|\W*$)")
_ROWS_NAMED = 3


class TextRows:
    """Decides, row by row, what can be skipped without losing a reading or misreading the next ones."""

    def __init__(self, log: Log, headers: Headers, review: Review) -> None:
        self._review = review
        self._log = log
        self._headers = headers
        self._skipped: list[str] = []
        self._units: dict[str, str] = {}
        self._source = ""
        self._under_header = False
        self._heading_rows: set[tuple[str, ...]] = set()
        self._doubt: InputError | None = None
        self._band_layout: LogLayout | None = None
        self._band_rows: set[tuple[str, ...]] = set()
        self._band_met: set[tuple[str, ...]] = set()
        self._band_row = 0

    def start_file(self, source: str) -> None:
        self._source = source
        self._doubt = None

    def band(self, first_row: int, band: HeaderBand) -> LogLayout:
        """The headings at the top of a file."""
        row = first_row + max(band.rows)
        layout = self._header(row, band.cells, band.parts)
        self._band_layout, self._band_met = layout, set()
        self._band_rows = {_trimmed(cells) for cells in band.rows.values()} if len(band.rows) > 1 else set()
        for position, cells in list(band.rows.items())[1:]:
            padded = cells + [""] * layout.width
            self._check_units(first_row + position, {name: padded[n] for name, n in layout.columns.items()})
        return layout

    def _header(self, row: int, cells: list[str], parts: Sequence[Sequence[str]] = ()) -> LogLayout:
        self._doubt = None
        self._under_header = True
        layout = self._headers.layout(f"{self._source}, row {row}", cells, parts)
        self._review.headings(
            {header: header if self._log.tag else layout.names[n] for header, n in layout.columns.items()}
        )
        return layout

    def readings_follow(self) -> None:
        """A doubtful row passes as a title or a footer, but not among readings."""
        if self._doubt:
            raise self._doubt
        if self._band_met and self._band_met != self._band_rows:
            raise InputError(
                f"{self._source}, row {self._band_row}: the header rows come again, but not as they were. "
                "Import the two parts separately."
            )
        self._under_header, self._band_met = False, set()

    def judge(self, row: int, cells: list[str], layout: LogLayout, *, selected: bool) -> LogLayout:
        """The layout of the rows after this one. Unless `selected`, a row matters only as a header."""
        cells = cells[: limits.COLUMNS + 1]
        if self._band_layout and _trimmed(cells) in self._band_rows:
            self._band_met.add(_trimmed(cells))
            self._band_row, self._under_header = row, True
            return self._band_layout
        if self._headers.matches(cells) >= 2:
            return self._header(row, cells)
        padded = cells + [""] * layout.width
        stamp = [padded[position] for position in layout.time]
        values = {header: padded[position] for header, position in layout.columns.items()}
        numbers = sum(bool(readings(cell)) for cell in cells)
        has_reading = any(readings(value) for value in values.values())
        # To skip a change of state as a footer would keep the state before it.
        is_change = self._log.events and (
            has_reading or any(state_in(text) is not None for text in values.values())
        )
        if (has_reading or is_change) and not selected:
            return layout
        label = next((cell for cell in cells if cell), "")
        if SUMMARY.search(fold(label)) and not _STAMP_LIKE.match(label) and numbers:
            pass
        elif (
            is_change
            or any(map(_STAMP_LIKE.match, stamp))
            or (has_reading and (numbers > 1 or not any(stamp)))
        ):
            raise self._unreadable(row, stamp, layout)
        elif has_reading:
            self._doubt = self._doubt or self._unreadable(row, stamp, layout)
        elif self._under_header or tuple(cells) in self._heading_rows:
            self._heading_rows.add(tuple(cells))
            self._check_units(row, values)
            self._review.headings({} if self._log.tag else values)
            self._review.titles(stamp, [layout.names[position] for position in layout.time])
        elif not any(map(is_missing, values.values())) and not label.startswith("#"):
            names = header_names(cells)
            absent = next((header for header in values if header not in names), self._headers.time[0])
            self._doubt = self._doubt or self._headers.missing(f"{self._source}, row {row}", absent, names)
        if not numbers and not self._under_header:
            self._review.titles([" ".join(filter(None, cells))], [layout.names[n] for n in layout.time])
        self._skip(row, cells)
        return layout

    def notes(self) -> list[str]:
        if not self._skipped:
            return []
        return [f"Skipped rows that hold no readings: {listed(self._skipped, _ROWS_NAMED)}."]

    def _skip(self, row: int, cells: list[str]) -> None:
        self._skipped.append(f"{self._source}, row {row} ({quoted(' '.join(filter(None, cells)))})")
        if len(self._skipped) > limits.LOG_TEXT_ROWS:
            raise InputError(f"{self._source}: more than {limits.LOG_TEXT_ROWS:,} rows have no time stamp.")

    def _check_units(self, row: int, values: dict[str, str]) -> None:
        for header, text in values.items():
            unit = unit_in(text, self._log.columns[header].quantity)
            if unit and self._units.setdefault(header, unit) != unit:
                raise InputError(
                    f"{self._source}, row {row}: the unit of {quoted(header)} changes from {self._units[header]} "
                    f"to {unit}. Import the two parts separately."
                )

    def _unreadable(self, row: int, stamp: list[str], layout: LogLayout) -> InputError:
        part, wanted = unreadable_part(stamp)
        found = quoted(stamp[part]) if stamp[part] else "a blank cell"
        return InputError(
            f"{self._source}, row {row}, column {layout.time[part] + 1}: {found} is not a {wanted}."
        )


def _trimmed(cells: Sequence[str]) -> tuple[str, ...]:
    return tuple(cells[: max((n + 1 for n, cell in enumerate(cells) if cell), default=0)])
