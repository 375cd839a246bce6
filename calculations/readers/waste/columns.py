"""Deciding what each column of a waste table holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.folding import fold
from calculations.readers.grid.periods import named_month
from calculations.readers.waste import vocabulary
from calculations.readers.waste.layout import Line, WasteLayout
from calculations.readers.waste.mass_units import bare_unit, unit_in_heading
from calculations.words import listed, quoted


class WasteColumn(NamedTuple):
    position: int
    heading: GridCell
    waste_type: str | None = None
    month: int | None = None

    @property
    def words(self) -> str:
        return fold(self.heading.text)


@dataclass(frozen=True)
class WasteColumns:
    tonnages: list[WasteColumn]
    """One column of totals, or one for each waste type, or one for each month."""
    stated_total: WasteColumn | None
    """The sum of the others, to check them against."""
    unit_position: int | None
    """A column that gives each line's unit."""
    numeric: list[WasteColumn]
    """All columns of numbers, used or not: together they show the decimal mark."""

    @property
    def used(self) -> list[WasteColumn]:
        return [*self.tonnages, *filter(None, [self.stated_total])]


def choose_columns(
    layout: WasteLayout, lines: list[Line], waste_types: Sequence[str], notes: list[str]
) -> WasteColumns:
    numeric, textual = [], []
    unit_position = None
    for index, heading in enumerate(layout.headings):
        cells = [line[index] for line in lines if line[index].text]
        if index in (layout.period_index, layout.month_index) or not (cells or heading.text):
            continue
        column = WasteColumn(
            index, heading, vocabulary.waste_type_of(heading.text, waste_types), named_month(heading.text)
        )
        if column.waste_type or column.month:
            numeric.append(column)
        elif cells and all(not cell.is_number and bare_unit(cell.text) for cell in cells):
            unit_position = index
        elif _counts_lines(layout, column, cells):
            notes.append(f"Ignored {_name(layout, column)}: it only numbers the lines.")
        elif _holds_numbers(column, cells):
            numeric.append(column)
        else:
            textual.append(column)
    if not numeric:
        if not textual:
            cell = lines[0][layout.period_index]
            raise layout.grid.refusal(cell, f"no tonnage was found beside {quoted(cell.text)}.")
        numeric.append(textual.pop(0))  # Reading it names the first cell that is no number.
    notes.extend(f"Ignored {_name(layout, column)}: it holds no tonnages." for column in textual)
    if parts := [column for column in numeric if column.waste_type or column.month]:
        total = _total_beside_parts(
            layout, parts, [column for column in numeric if column not in parts], waste_types
        )
        _note_merged_types(parts, notes)
        return WasteColumns(parts, total, unit_position, numeric)
    return WasteColumns([_only_tonnage(layout, numeric, notes)], None, unit_position, numeric)


def _name(layout: WasteLayout, column: WasteColumn) -> str:
    heading = f" ({quoted(column.heading.text)})" if column.heading.text else ""
    return layout.column_name(column.position) + heading


def _counts_lines(layout: WasteLayout, column: WasteColumn, cells: list[GridCell]) -> bool:
    is_first = column.position < layout.period_index and bool(vocabulary.SERIAL.fullmatch(column.words))
    texts = [cell.text.removesuffix(".") for cell in cells]
    in_order = any(texts == [str(start + step) for step in range(len(cells))] for start in (0, 1))
    return is_first and (in_order or bool(column.heading.text))


def _holds_numbers(column: WasteColumn, cells: list[GridCell]) -> bool:
    unit = unit_in_heading(column.heading.text)
    if unit and unit.tonnes and cells:
        return True
    is_comment = vocabulary.COMMENT.search(column.words) and not all(cell.is_number for cell in cells)
    return not is_comment and any(cell.is_number for cell in cells)


def _is_other_quantity(column: WasteColumn) -> bool:
    unit = unit_in_heading(column.heading.text)
    return bool(vocabulary.NOT_TONNAGE.search(column.words) or (unit and unit.tonnes is None))


def _total_beside_parts(
    layout: WasteLayout, parts: list[WasteColumn], others: list[WasteColumn], waste_types: Sequence[str]
) -> WasteColumn | None:
    seen = set()
    for column in parts:
        if bool(column.month) != bool(parts[0].month):
            raise layout.grid.refusal(
                column.heading, "the headings mix months and waste types. Use one kind."
            )
        if column.words in seen:
            raise layout.grid.refusal(column.heading, f"{quoted(column.heading.text)} appears twice.")
        seen.add(column.words)
    total = next((column for column in others if vocabulary.names_the_total(column.heading.text)), None)
    for column in others:
        if column is not total:
            wanted = "a month" if parts[0].month else f"a waste type ({listed(list(waste_types), 20)})"
            name = quoted(column.heading.text) if column.heading.text else "a blank heading"
            raise layout.grid.refusal(
                column.heading, f"{name} has numbers but is not {wanted}. Rename or remove it."
            )
    return total


def _note_merged_types(parts: list[WasteColumn], notes: list[str]) -> None:
    for waste_type in dict.fromkeys(column.waste_type for column in parts if column.waste_type):
        members = [column for column in parts if column.waste_type == waste_type]
        headings = listed([quoted(column.heading.text) for column in members])
        if len(members) > 1:
            notes.append(f"{headings} were added up as {waste_type}.")
        elif fold(waste_type).removesuffix("s") not in members[0].words:
            notes.append(f"{headings} was read as {waste_type}.")


def _only_tonnage(layout: WasteLayout, numeric: list[WasteColumn], notes: list[str]) -> WasteColumn:
    likely = [column for column in numeric if not _is_other_quantity(column)] or numeric
    if len(likely) > 1:
        names = listed([_name(layout, column) for column in likely])
        raise layout.grid.refusal(
            likely[1].heading,
            f"it is unclear which holds the tonnage: {names}. Keep one, or head each with a waste type.",
        )
    (tonnage,) = likely
    if vocabulary.NOT_TONNAGE.search(tonnage.words):
        raise layout.grid.refusal(
            tonnage.heading,
            f"{quoted(tonnage.heading.text)} is not the waste deposited in each year or month.",
        )
    notes.extend(
        f"Ignored {_name(layout, column)}: it holds no tonnages."
        for column in numeric
        if column is not tonnage
    )
    return tonnage
