"""Deciding what each column of a waste table holds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from calculations import limits
from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.folding import fold
from calculations.readers.waste import vocabulary
from calculations.readers.waste.layout import Line, WasteLayout
from calculations.readers.waste.mass_units import Measure, measure_in, without_unit
from calculations.readers.waste.remarks import Remarks
from calculations.readers.waste.spans import Part, named_part
from calculations.schema.waste_file import WasteFile
from calculations.words import listed, quoted


class WasteColumn(NamedTuple):
    position: int
    heading: GridCell
    waste_type: str | None = None
    part: Part | None = None

    @property
    def words(self) -> str:
        return fold(self.heading.text)

    @property
    def measure(self) -> Measure:
        return measure_in(self.heading.text)


@dataclass
class WasteColumns:
    tonnages: list[WasteColumn] = field(default_factory=list)
    """One column of totals, or one for each waste type, or one for each month or quarter."""
    stated_total: WasteColumn | None = None
    """The sum of the others, to check them against."""
    tare: WasteColumn | None = None
    """To take off, where tickets give no net weight."""
    unit_positions: list[int] = field(default_factory=list)
    """The columns that give each line's unit, and its scale."""
    type_position: int | None = None
    """A column that gives each line's waste type."""
    numeric: list[WasteColumn] = field(default_factory=list)
    """All columns of numbers, used or not: together they show the decimal mark."""
    ignored: list[WasteColumn] = field(default_factory=list)

    @property
    def used(self) -> list[WasteColumn]:
        return [*self.tonnages, *filter(None, [self.stated_total, self.tare])]

    def unit_of(self, line: Line) -> GridCell | None:
        cells = [line[position] for position in self.unit_positions if line[position].text]
        return cells[0]._replace(text=" ".join(dict.fromkeys(cell.text for cell in cells))) if cells else None


class TypeNames:
    """The project's waste types, and the user's own names for them."""

    def __init__(self, waste_types: Sequence[str], options: WasteFile) -> None:
        self.waste_types, self._own = waste_types, options.types or {}
        self._found: dict[str, str | None] = {}

    def of(self, text: str) -> str | None:
        if text not in self._found:
            self._found[text] = vocabulary.waste_type_of(text, self.waste_types, self._own)
        return self._found[text]

    def __str__(self) -> str:
        return listed(list(self.waste_types), 20)


def choose_columns(
    layout: WasteLayout, lines: list[Line], types: TypeNames, options: WasteFile, remarks: Remarks
) -> WasteColumns:
    columns = _sorted_columns(layout, lines, types, options, remarks)
    if options.column:
        position = layout.position_of(options.column, "the column of tonnages")
        if position in (layout.period_index, layout.month_index, columns.type_position):
            heading = layout.headings[position]
            raise layout.grid.refusal(
                heading, f"{quoted(heading.text)} is read as something else. Set column to the tonnages."
            )
        chosen = _column(layout, position, types)
        columns.ignored = [column for column in columns.ignored if column != chosen]
        columns.tonnages = [chosen]
        columns.numeric += [chosen] if chosen not in columns.numeric else []
    else:
        if not columns.numeric:
            if not columns.ignored:
                cell = lines[0][layout.period_index]
                raise layout.grid.refusal(cell, f"no tonnage was found beside {quoted(cell.text)}.")
            columns.numeric.append(
                columns.ignored.pop(0)
            )  # Reading it names the first cell that is no number.
        if parts := [column for column in columns.numeric if column.waste_type or column.part]:
            others = [column for column in columns.numeric if column not in parts]
            columns.tonnages, columns.stated_total = parts, _total_beside_parts(layout, parts, others, types)
            note_type_names([(column.heading.text, column.waste_type) for column in parts], remarks)
        else:
            _choose_tonnage(layout, columns, remarks)
    for column in sorted(
        columns.ignored + [column for column in columns.numeric if column not in columns.used]
    ):
        why = (
            "another column was chosen"
            if column in columns.numeric and column.measure.names_unit
            else "it holds no tonnages"
        )
        if column.heading.column not in layout.grid.filtered_columns or layout.turned:
            remarks.note(f"Ignored {name_of(layout, column)}: {why}.")
    return columns


def _column(layout: WasteLayout, position: int, types: TypeNames) -> WasteColumn:
    heading = layout.headings[position]
    return WasteColumn(
        position, heading, types.of(heading.text), named_part(heading.text) or _part_with_unit(heading.text)
    )


def _part_with_unit(heading: str) -> Part | None:
    return named_part(without_unit(heading)) if measure_in(heading).names_unit else None


def _sorted_columns(
    layout: WasteLayout, lines: list[Line], types: TypeNames, options: WasteFile, remarks: Remarks
) -> WasteColumns:
    columns = WasteColumns()
    if options.type_column:
        columns.type_position = layout.position_of(options.type_column, "the column of waste types")
    for index, heading in enumerate(layout.headings):
        cells = [line[index] for line in lines if line[index].text]
        taken = (layout.period_index, layout.month_index, layout.day_index, columns.type_position)
        if index in taken or not (cells or heading.text):
            continue
        column = _column(layout, index, types)
        kinds = list({cell.text: cell for cell in cells}.values())
        if column.waste_type or column.part:
            columns.numeric.append(column)
        elif _holds_units(column, kinds):
            columns.unit_positions.append(index)
        elif _counts_lines(layout, column, cells):
            remarks.note(f"Ignored {name_of(layout, column)}: it only numbers the lines.")
        elif columns.type_position is None and _holds_types(layout, column, kinds, types, options):
            columns.type_position = index
        elif _holds_numbers(column, kinds):
            columns.numeric.append(column)
        else:
            columns.ignored.append(column)
    return columns


def name_of(layout: WasteLayout, column: WasteColumn) -> str:
    heading = f" ({quoted(column.heading.text)})" if column.heading.text else ""
    return layout.column_name(column.position) + heading


def _holds_units(column: WasteColumn, kinds: list[GridCell]) -> bool:
    if not 0 < len(kinds) <= limits.COLUMNS or any(cell.is_number for cell in kinds):
        return False
    bare = [measure_in(cell.text).is_bare for cell in kinds]
    is_headed_so = vocabulary.UNIT.search(column.words)
    return all(bare) or bool(
        is_headed_so and (any(bare) or all(measure_in(cell.text).unit for cell in kinds))
    )


def _holds_types(
    layout: WasteLayout, column: WasteColumn, kinds: list[GridCell], types: TypeNames, options: WasteFile
) -> bool:
    """Tickets also name soil, rubble and mixed waste: their types count only if all are known."""
    if not 0 < len(kinds) <= limits.COLUMNS or options.add_up or any(cell.is_number for cell in kinds):
        return False
    named = [types.of(cell.text) for cell in kinds if not vocabulary.names_the_total(cell.text)]
    if vocabulary.COMMENT.search(column.words) or not any(named):
        return False
    if len(set(named)) == 1 and not vocabulary.WASTE_TYPE.search(column.words):
        return False  # A site may be called Green Park.
    periods_repeat = len({line[layout.period_index].text for line in layout.lines}) < len(layout.lines)
    if vocabulary.unknown_words(column.heading.text, vocabulary.WASTE_TYPE) and not periods_repeat:
        return False
    return all(named) or (
        not layout.has_tickets and len(kinds) > 1 and 2 * sum(map(bool, named)) >= len(named)
    )


def _counts_lines(layout: WasteLayout, column: WasteColumn, cells: list[GridCell]) -> bool:
    is_first = column.position < layout.period_index and bool(vocabulary.SERIAL.fullmatch(column.words))
    texts = [cell.text.removesuffix(".") for cell in cells]
    in_order = any(texts == [str(start + step) for step in range(len(cells))] for start in (0, 1))
    return is_first and (in_order or bool(column.heading.text))


def _holds_numbers(column: WasteColumn, kinds: list[GridCell]) -> bool:
    if column.measure.names_unit and not column.measure.fault and kinds:
        return True
    if vocabulary.TICKET.search(column.words) and not vocabulary.WASTE.search(column.words):
        return False
    is_comment = vocabulary.COMMENT.search(column.words) and not all(cell.is_number for cell in kinds)
    return not is_comment and any(cell.is_number for cell in kinds)


def _distance(column: WasteColumn) -> int:
    """How far its heading is from a period's metric tonnes."""
    measure = column.measure
    if vocabulary.NOT_TONNAGE.search(column.words) or (
        vocabulary.heads_periods(column.heading.text) and not vocabulary.WASTE.search(column.words)
    ):
        return 4
    if measure.fault:
        return 3
    is_foreign = measure.unit and (measure.unit.is_volume or measure.unit.size not in (1, 1e-3))
    return 2 if measure.is_running or measure.rate in ("day", "week") else int(bool(is_foreign))


def _total_beside_parts(
    layout: WasteLayout, parts: list[WasteColumn], others: list[WasteColumn], types: TypeNames
) -> WasteColumn | None:
    seen = set()
    for column in parts:
        if bool(column.part) != bool(parts[0].part):
            raise layout.grid.refusal(
                column.heading, "the headings mix months and waste types. Use one kind."
            )
        if column.words in seen:
            raise layout.grid.refusal(column.heading, f"{quoted(column.heading.text)} appears twice.")
        seen.add(column.words)
    total = next((column for column in others if vocabulary.names_the_total(column.heading.text)), None)
    for column in others:
        if column is not total:
            wanted = "a month" if parts[0].part else f"a waste type ({types})"
            name = quoted(column.heading.text) if column.heading.text else "a blank heading"
            advice = "Remove it" if parts[0].part else "Set types to say which it is"
            raise layout.grid.refusal(
                column.heading,
                f"{name} has numbers but is not {wanted}. {advice}, or set column to the one tonnage to read.",
            )
    return total


def note_type_names(names: Sequence[tuple[str, str | None]], remarks: Remarks) -> None:
    for waste_type in dict.fromkeys(waste_type for _, waste_type in names if waste_type):
        members = [name for name, its_type in names if its_type == waste_type]
        shown = listed([quoted(name) for name in members])
        if len(members) > 1:
            remarks.note(f"{shown} were added up as {waste_type}.")
        elif fold(waste_type).removesuffix("s") not in fold(members[0]):
            remarks.note(f"{shown} was read as {waste_type}.")


def _choose_tonnage(layout: WasteLayout, columns: WasteColumns, remarks: Remarks) -> None:
    gross, tare, net = (
        [column for column in columns.numeric if pattern.search(column.words)]
        for pattern in (vocabulary.GROSS, vocabulary.TARE, vocabulary.NET)
    )
    if len(gross) == len(tare) == 1 and not net:
        columns.tonnages, columns.tare = gross, tare[0]
        return
    candidates = net if net and (gross or tare or layout.has_tickets) else columns.numeric
    nearest = min(map(_distance, candidates))
    likely = [column for column in candidates if _distance(column) == nearest]
    names = layout.names
    choices = {names[column.position]: name_of(layout, column) for column in likely}
    if len(likely) > 1:
        message = f"it is unclear which holds the tonnage: {listed(list(choices.values()))}."
        raise remarks.question(likely[1].heading, message, "column", choices)
    if vocabulary.NOT_TONNAGE.search(likely[0].words):
        raise layout.grid.refusal(
            likely[0].heading,
            f"{quoted(likely[0].heading.text)} is not the waste deposited in each year or month. "
            "If it is after all, set column to it.",
        )
    columns.tonnages = likely
    _doubt_choice(layout, likely[0], candidates, remarks)


def _doubt_choice(
    layout: WasteLayout, chosen: WasteColumn, candidates: list[WasteColumn], remarks: Remarks
) -> None:
    """Needing no conversion does not make a column the waste."""
    is_named = chosen.measure.unit or vocabulary.WASTE.search(chosen.words)
    if is_named and not vocabulary.unknown_words(chosen.heading.text):
        return
    rivals = [
        column
        for column in candidates
        if column != chosen
        and column.measure.unit
        and _distance(column) <= 2
        and not column.measure.is_running
    ]
    if rivals:
        choices = {layout.names[column.position]: name_of(layout, column) for column in (chosen, *rivals)}
        message = f"{name_of(layout, chosen)} was read as the tonnage, and not {name_of(layout, rivals[0])}."
        remarks.doubt(chosen.heading, message, "column", choices)
