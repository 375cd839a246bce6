"""What a herd table says beyond what was read from it."""

from collections.abc import Collection, Iterator, Sequence

from calculations.readers.doubts import Doubt
from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.doubts import SCALE, column_doubt, unread_words
from calculations.readers.grid.folding import any_of, fold
from calculations.readers.herds.columns import (
    CELSIUS,
    COLUMNS,
    FILLERS,
    KILOGRAMS,
    UNITS,
    HerdColumns,
    unread_in,
)
from calculations.readers.herds.units import HEAD_SCALES
from calculations.words import listed, quoted

_LABEL = any_of(
    "id|code|codigo|permit|licen[cs]e|zip|post ?code|cep|phone|tel\\w*|lat\\w*|lon\\w*|totals?|county|state|city"
    "|town|district|province|provincia|municip\\w+|ciudad|cidade|address|owner|operator|pr?opi?r?ietario|contact"
)
_ROW_NUMBER = any_of("no|n|nr|item")
_TITLE_WORDS = any_of(
    "(?:19|20)\\d\\d|table|tabla|tabela|cuadro|\\d|page|list|survey|census|register|report|summary|data|herds|farms"
    "|and|by|for|the|at|to|y|e|censo|registro|relatorio|informe|datos|dados|lista|rebanhos|project|proyecto|projeto"
)
_UNIT = any_of("units?|uom|unidad(?:es)?|unidades?")
_METRIC = any_of(f"{KILOGRAMS} {CELSIUS}".replace(" ", "|"))
_PRODUCED = COLUMNS["animals_produced"].names


def unit_cells(
    grid: Grid, header: Sequence[GridCell], body: Sequence[Sequence[GridCell]], columns: HerdColumns
) -> Iterator[GridCell]:
    """What a column that is not read, or only filtered by, says of how the figures are counted."""
    settled = {*columns.by_key.values(), *columns.animals, *columns.stated}
    for position in (position for position in range(len(header)) if position not in settled):
        kinds = {fold(cells[position].text): cells[position] for cells in reversed(body)}
        kinds = {words: cell for words, cell in reversed(kinds.items()) if words and not cell.is_number}
        said = [words for words in kinds if unread_words(words, [_METRIC, FILLERS])]
        units = [
            words
            for words in said
            if words[1:] and not unread_words(words, [SCALE, UNITS, _PRODUCED, FILLERS])
        ]
        if _UNIT.search(fold(header[position].text)):
            if units and len(kinds) > 1:
                message = (
                    f"the rows differ in unit: {listed([quoted(cell.text) for cell in kinds.values()], 4)}."
                )
                raise grid.refusal(kinds[units[0]], f"{message} Give them one, or set the row filter.")
            yield from (kinds[words] for words in said[:1])
        elif len(units) == len(kinds):
            yield from kinds.values()


def heading_doubts(grid: Grid, header: Sequence[GridCell], columns: HerdColumns) -> Iterator[Doubt]:
    read = [(n, key, "") for key, n in columns.by_key.items()]
    for position, key, animal in sorted(
        read + [(n, "head", animal) for n, animal in columns.animals.items()]
    ):
        heading = header[position]
        if position not in columns.stated and (unread := unread_in(heading.text, key, animal)):
            yield Doubt(
                f"{grid.place(heading)}: {quoted(unread)} in {quoted(heading.text)} was not understood. The column "
                f"was read as the plain {COLUMNS[key].title}. If that is right, state it under Columns."
            )


def neighbour_doubts(
    grid: Grid, header: Sequence[GridCell], body: Sequence[Sequence[GridCell]], columns: HerdColumns
) -> Iterator[Doubt]:
    settled = {*columns.by_key.values(), *columns.animals, *columns.stated}
    for position, heading in enumerate(header):
        cells, words = [cells[position] for cells in body], fold(heading.text)
        if position in settled or heading.column in grid.filtered_columns:
            continue
        is_label = _LABEL.search(words) and not COLUMNS["weight_kg"].names.search(words)
        if is_label or _ROW_NUMBER.fullmatch(words) or heading.text == "#":
            # Counties and owners sort the rows too, but say nothing of whether they count.
            doubt = column_doubt(grid, heading, cells, sorting_counts=False)
        elif not (doubt := column_doubt(grid, heading, cells)) and any(cell.is_number for cell in cells):
            doubt = (
                f"{grid.place(heading)}: the numbers under {quoted(heading.text)} were not used. State under "
                "Columns what they are, or that they are of no account."
            )
        if doubt:
            yield Doubt(doubt)


def caption_doubts(
    grid: Grid, captions: Sequence[GridCell], farms: Sequence[str], keys: Collection[str]
) -> Iterator[Doubt]:
    """A title in any language may say that the animals are counted in thousands."""
    named = {word for farm in set(farms) for word in fold(farm).split()}
    # A year's production is more than the average herd, so a title may speak of it only over such a column.
    known = [
        pattern
        for key, column in COLUMNS.items()
        for pattern in (column.names, column.looser_names)
        if pattern and (key in keys or pattern is not _PRODUCED)
    ]
    for cell in captions:
        unread = unread_words(cell.text, [*known, SCALE, _TITLE_WORDS, FILLERS])
        if not named.issuperset(fold(unread).split()):
            yield Doubt(
                f"{grid.place(cell)}: {quoted(cell.text)} was not understood. The herds were read as the average "
                "number of single animals. Does it say otherwise?",
                "head_scale",
                HEAD_SCALES,
            )
