"""What a heading, a title or a neighbouring column says that a reader has not understood.

No word list holds every language, so the test is turned round: whatever is left when the known words are
taken out is a doubt.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.folding import any_of, fold
from calculations.readers.grid.numbers import is_missing, readings
from calculations.words import listed, quoted

_STATUS_HEADING = any_of(
    "status|quality|qual|qc|qa|flags?|valid(?:ity|ated)?|estado|estatus|situacao|situacion|calidad|qualidade"
    "|qualite|statut|etat|qualitat|stato|qualita|durum|kalite|状 态|质 量"
)
_SOUND = any_of(
    "good|ok|okay|valid|validated|verified|approved|final|actual|measured|weighed|normal|active|operating"
    "|operational|buen[oa]|bom|boa|valid[oa]|activ[oa]|ativ[oa]|real|medid[oa]|bon|valide|gut|gultig"
)
_UNSOUND = any_of(
    "bad|invalid[oa]?|uncertain|questionable|suspect|doubtful|fault|faulty|error|fail|failed|failure|stale"
    "|void|voided|cancell?ed|rejected|duplicate|estimated?|estimad[oa]|projected|projection|forecast|planned"
    "|proposed|provisional|substituted|closed|inactiv[eoa]|inativ[oa]|mal[oa]|ruim|falla|falha|anulad[oa]"
    "|cerrad[oa]|fechad[oa]|previst[oa]|proyectad[oa]|projetad[oa]|mauvais|schlecht|ungultig"
)
SCALE = any_of(
    "thousands?|millions?|hundreds?|dozens?|lakhs?|crores?|x? ?1? ?000s?|x ?10+|10 ?[36]|mil|miles|milhar(?:es)?"
    "|millon(?:es)?|milh(?:ao|oes)|milliers?|tausend|tsd|ribu|juta|千|万"
)
_PIECE = re.compile(r"[^\s()\[\]{},;:]+")
_MOST_KINDS = 12


def unread_words(text: str, understood: Iterable[re.Pattern[str]]) -> str:
    """What is left of a heading or title, as it is written, without the folded words that the patterns match."""
    words = fold(text)
    for pattern in understood:
        words = pattern.sub(lambda found: " " * len(found[0]), words)
    left = set(words.split())
    return " ".join(piece for piece in _PIECE.findall(text) if left.intersection(fold(piece).split()))


def names_scale(text: str) -> bool:
    """Whether it speaks of thousands or the like."""
    return bool(SCALE.search(fold(text)))


def names_status(heading: str) -> bool:
    return bool(_STATUS_HEADING.search(fold(heading)))


def is_sound(status: str) -> bool:
    """Whether a status says, and only says, that its row is good."""
    return bool(_SOUND.fullmatch(fold(status)))


def is_unsound(status: str) -> bool:
    return bool(_UNSOUND.search(fold(status)))


def qualifier_in(heading: str, texts: Iterable[str], *, sorting_counts: bool = True) -> str | None:
    """The text by which a column that is not read may set some rows apart, or None if it seems not to.

    That is a status other than good, or in any language a few texts that sort the rows into kinds.
    """
    counts = Counter(texts)
    kinds = [text for text, _ in reversed(counts.most_common()) if not is_missing(text)]
    if unsound := next((text for text in kinds if is_unsound(text)), None):
        return unsound
    unknown = [text for text in kinds if not is_sound(text)]
    if not unknown:
        return None
    if names_status(heading):
        return unknown[0]
    if any(
        (any(map(str.isdigit, text)) and not any(map(str.isalpha, text))) or readings(text) for text in kinds
    ):
        return None
    sorts_rows = 1 < len(counts) <= _MOST_KINDS and max(counts.values()) > 1
    return unknown[0] if sorts_rows and sorting_counts else None


def column_doubt(
    grid: Grid, heading: GridCell, cells: Sequence[GridCell], *, sorting_counts: bool = True
) -> str | None:
    """About a column that is not read, given its cells in the rows that are."""
    if heading.column in grid.filtered_columns:
        return None
    text = qualifier_in(heading.text, (cell.text for cell in cells), sorting_counts=sorting_counts)
    if text is None:
        return None
    first = next(cell for cell in cells if cell.text == text)
    others = [
        quoted(other) for other in dict.fromkeys(cell.text for cell in cells) if other not in ("", text)
    ]
    name = quoted(heading.text) if heading.text else "a column with no heading"
    elsewhere = f", and elsewhere {listed(others, 4)}" if others else ""
    return (
        f"{grid.place(first)}: {name} says {quoted(text)}{elsewhere}. That was not understood, and every row was "
        "counted. If some should not be, set the row filter."
    )


def neighbour_doubts(
    grid: Grid, header: Sequence[GridCell], body: Sequence[Sequence[GridCell]], read: Collection[int]
) -> list[str]:
    """About every column but those at the positions `read`."""
    doubts = (
        column_doubt(grid, heading, [cells[position] for cells in body])
        for position, heading in enumerate(header)
        if position not in read
    )
    return [doubt for doubt in doubts if doubt]
