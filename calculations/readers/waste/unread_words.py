"""Asking about whatever a waste table says that its reading did not take into account."""

import re
from collections import Counter

from calculations.readers.doubts import Doubt
from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.doubts import column_doubt, is_sound
from calculations.readers.grid.folding import any_of, fold
from calculations.readers.waste import vocabulary
from calculations.readers.waste.columns import WasteColumn, WasteColumns
from calculations.readers.waste.layout import Line, WasteLayout
from calculations.readers.waste.lines import SortedLines
from calculations.readers.waste.mass_units import measure_in
from calculations.readers.waste.remarks import Remarks, some_of
from calculations.readers.waste.titles import measures_in_title
from calculations.schema.waste_file import RATES, WasteFile
from calculations.words import listed, quoted

_OF_PERIODS = (
    vocabulary.FISCAL,
    vocabulary.ENDING,
    vocabulary.STARTING,
    any_of(r"\d\d?(?:st|th)?|b e|be|dd|yy"),
)
_PROVENANCE = any_of("sources?|fuente|fonte|quelle|kaynak|prepared|updated|printed|exported|generated")
_NAMING = any_of("names?|nombre|nome|id|no|number|operator|owner|country|state|county|city|region|address")
_REMARK = re.compile(r"\(([^()\d]+)\)$")
_DOCUMENT = any_of(r"(?:table|tabla|tabela|tableau|tabelle|cuadro)(?: \d\d?)+|export|page \d+(?: of \d+)?")
_MONTHS_IN = {"day": 0, "week": 0, "month": 1, "quarter": 3, "year": 12}
_MOST_TITLES = 5


def doubt_words(
    layout: WasteLayout,
    columns: WasteColumns,
    lines: SortedLines,
    titles: list[Line],
    options: WasteFile,
    remarks: Remarks,
) -> None:
    for column in columns.tonnages:
        if not (column.waste_type or column.part):
            _doubt_heading(column.heading, columns, options, remarks)
    body = [line.cells for line in lines.periods]
    units = [*map(columns.unit_of, body)]
    units += [body[0][column.position] for column in columns.ignored if _is_filtered_unit(layout, column)]
    for unit in {unit.text: unit for unit in reversed(units) if unit}.values():
        _doubt_heading(unit, columns, options, remarks)
    _doubt_periods(layout, lines, options, remarks)
    _doubt_titles(titles, options, remarks)
    for column in columns.ignored:
        _doubt_neighbour(layout, column, [line[column.position] for line in body], remarks)
    for column in [] if options.column else columns.numeric:
        if column not in columns.used and not column.measure.names_unit:
            _doubt_unread_figures(column, remarks)
    if lines.days and not options.add_up:
        _doubt_repeats(layout, lines, remarks)


def _as_written(text: str, words: list[str]) -> str:
    pieces = [
        piece for piece in re.findall(r"[^\s()\[\]{},;:/]+", text) if set(fold(piece).split()) & set(words)
    ]
    return quoted(" ".join(pieces or words))


def _is_filtered_unit(layout: WasteLayout, column: WasteColumn) -> bool:
    return column.heading.column in layout.grid.filtered_columns and bool(
        vocabulary.UNIT.search(column.words)
    )


def _doubt_heading(heading: GridCell, columns: WasteColumns, options: WasteFile, remarks: Remarks) -> None:
    known = [vocabulary.GROSS] if columns.tare else []
    kept = (text for name, text in (options.rows or {}).items() if not vocabulary.UNIT.search(fold(name)))
    known += [any_of(fold(text)) for text in kept if fold(text)]
    known += [vocabulary.STATISTIC] if measure_in(heading.text).rate or options.rate else []
    unknown = vocabulary.unknown_words(heading.text, *known)
    # Picking a column says nothing of its unit, so only a stated unit settles what its words mean.
    if unknown and not (options.unit or options.rate):
        remarks.doubt_words(
            heading,
            f"in {quoted(heading.text)}, {_as_written(heading.text, unknown)} was not understood. "
            "Is this all the waste that was landfilled in each period, as weighed? "
            "Set the unit to confirm it; or the scale, rate or running total if it says so.",
        )


def _doubt_periods(layout: WasteLayout, lines: SortedLines, options: WasteFile, remarks: Remarks) -> None:
    heading = layout.headings[layout.period_index]
    unknown = vocabulary.unknown_words(heading.text, *_OF_PERIODS)
    if len(months := vocabulary.months_in(heading.text)) == 1 or (
        months and months[-1] % 12 + 1 == months[0]
    ):
        unknown = [word for word in unknown if not vocabulary.months_in(word)]  # They have dated the years.
    # Over the labels of a table that runs across, it heads the periods only if it says so.
    is_of_periods = not layout.turned or vocabulary.heads_periods(heading.text)
    if unknown and is_of_periods and not (options.period or options.fiscal_year_start):
        remarks.doubt(
            heading,
            f"in {quoted(heading.text)}, {_as_written(heading.text, unknown)} was not understood. "
            "The periods were read by the calendar; set the period to confirm or change that.",
        )
    cells = (line.cells[layout.period_index] for line in lines.periods)
    if marked := [cell for cell in cells if (found := _REMARK.search(cell.text)) and not is_sound(found[1])]:
        texts = listed([quoted(cell.text) for cell in marked], 4)
        remarks.doubt(
            marked[0], f"the bracket in {texts} was not understood. Each was read as a whole period's waste."
        )


def doubt_rates(captions: list[GridCell], months: int, remarks: Remarks) -> None:
    for cell in captions:
        measure = measure_in(cell.text)
        rate = measure.rate
        if rate and (_MONTHS_IN[rate] < months or (_MONTHS_IN[rate] > months and measure.is_rate_firm)):
            message = (
                f"{quoted(cell.text)} speaks of a {rate}, yet each figure was read as its whole period's."
            )
            remarks.doubt(cell, message, "rate", some_of(RATES, "none", rate))


def _doubt_titles(titles: list[Line], options: WasteFile, remarks: Remarks) -> None:
    unread = []
    for line in titles:
        cells = [cell for cell in line if cell.text]
        text = " ".join(cell.text for cell in cells)
        measure = measure_in(text)
        is_used = any(measures_in_title(cell.text) for cell in cells)
        if _PROVENANCE.match(fold(text)) and not (measure.names_unit or vocabulary.FISCAL.search(fold(text))):
            continue
        known = [
            _DOCUMENT,
            vocabulary.COMMENT,
            *([vocabulary.FISCAL] if options.fiscal_year_start else []),
        ]
        unknown = vocabulary.unknown_words(text, *known) or (
            fold(text).split() if measure.names_unit and not is_used else []
        )
        if unknown:
            unread.append((cells[0], text, unknown))
    if options.unit:
        return
    for cell, text, unknown in unread[:_MOST_TITLES]:
        words = "" if len(unknown) == len(fold(text).split()) else f"{_as_written(text, unknown)} in "
        remarks.doubt_words(
            cell,
            f"{words}{quoted(text)} was not understood. If it bears on the figures, set their unit, scale or period.",
        )
    if unread[_MOST_TITLES:]:
        remarks.doubt(
            unread[_MOST_TITLES][0], f"{len(unread) - _MOST_TITLES} more lines of text were not understood."
        )


def _doubt_neighbour(
    layout: WasteLayout, column: WasteColumn, cells: list[GridCell], remarks: Remarks
) -> None:
    """A column of text may say that some rows are of another site, unit or status."""
    is_filtered = column.heading.column in layout.grid.filtered_columns and not layout.turned
    is_routine = vocabulary.TICKET.search(column.words) or vocabulary.heads_periods(column.heading.text)
    if is_filtered or (
        is_routine and not vocabulary.unknown_words(column.heading.text, vocabulary.TICKET, _NAMING)
    ):
        return
    kinds = list({cell.text: cell for cell in reversed(cells) if not cell.is_missing}.values())[::-1]
    if len(kinds) == 1 and all(cell.text for cell in cells):
        names_the_site = not vocabulary.unknown_words(column.heading.text, _NAMING)
        if column.heading.text and names_the_site and not vocabulary.UNIT.search(column.words):
            return
    unread = [
        cell
        for cell in kinds
        if not is_sound(cell.text)
        and (vocabulary.unknown_words(cell.text) or measure_in(cell.text).rest != fold(cell.text))
    ]
    if not unread:
        return
    if doubt := column_doubt(layout.grid, column.heading, cells):
        remarks.doubts.append(Doubt(doubt))
    else:
        name = quoted(column.heading.text) if column.heading.text else "a column with no heading"
        texts = listed([quoted(cell.text) for cell in unread], 4)
        remarks.doubt(
            unread[0],
            f"{name} says {texts}. That was not understood, and every row was counted as it stands. "
            "If some should not be, set the row filter.",
        )


def _doubt_unread_figures(column: WasteColumn, remarks: Remarks) -> None:
    known = (vocabulary.NOT_TONNAGE, vocabulary.GROSS, vocabulary.TARE, vocabulary.STATISTIC, _NAMING)
    # "Months reported" may mark a part year.
    is_unread = vocabulary.unknown_words(column.heading.text, *known) or "months" in column.words.split()
    if is_unread and not vocabulary.NOT_TONNAGE.search(column.words):
        remarks.doubt(
            column.heading,
            f"{quoted(column.heading.text)} has numbers, but was not understood and not read. "
            "If it sets rows apart, set the row filter; else state the column of tonnages.",
        )


def _doubt_repeats(layout: WasteLayout, lines: SortedLines, remarks: Remarks) -> None:
    """Exports that overlap list a ticket twice; a table of days should list no day twice."""
    keys: list[object] = list(lines.days)
    if layout.has_tickets or max(Counter(lines.days).values()) > 2:
        keys = [tuple(cell.text for cell in line.cells) for line in lines.periods]
    seen: dict[object, int] = {}
    repeats = [(n, seen[key]) for n, key in enumerate(keys) if seen.setdefault(key, n) != n]
    if repeats:
        again, first = (lines.periods[n].cells for n in repeats[0])
        more = f", and {len(repeats) - 1:,} more repeat others" if repeats[1:] else ""
        remarks.doubt(
            again[layout.period_index],
            f"this repeats {layout.line_name(first)}{more}. All were counted; remove any that is a copy.",
        )
