"""Tables with a row for each period and waste type."""

import math
from collections import defaultdict

from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.folding import fold
from calculations.readers.waste import vocabulary
from calculations.readers.waste.columns import TypeNames, note_type_names
from calculations.readers.waste.deposits import Deposit
from calculations.readers.waste.remarks import Remarks
from calculations.readers.waste.spans import Span
from calculations.readers.waste.sums import agree, shown
from calculations.words import listed, quoted

_ROUNDING = 0.005
"""Of a stated total, within which its parts count as adding up."""


def with_types(named: list[tuple[Deposit, GridCell]], types: TypeNames, remarks: Remarks) -> list[Deposit]:
    """Each deposit comes with the cell that names its type. Rows of totals are checked and left out."""
    deposits, totals = [], []
    for deposit, cell in named:
        if waste_type := types.of(cell.text):
            deposits.append(deposit._replace(waste_type=waste_type, series=fold(cell.text)))
        elif vocabulary.labels_a_total(cell.text):
            totals.append(deposit)
        else:
            raise remarks.grid.refusal(
                cell,
                f"{quoted(cell.text) if cell.text else 'a blank'} is not a waste type ({types}). Set types to say "
                "which it is, or add_up to read all rows as one total.",
            )
    tonnes: dict[Span, list[float]] = defaultdict(list)
    for deposit in deposits:
        tonnes[deposit.span].append(deposit.tonnes)
    for total in totals:
        summed = math.fsum(tonnes.get(total.span, []))
        if not agree(total.tonnes, summed, _ROUNDING * total.tonnes) or not deposits:
            raise remarks.grid.refusal(
                total.figure,
                f"the total for {total.span} is {shown(total.tonnes)}, but its parts add up to {shown(summed)}. "
                "Add the missing part, or set the row filter to the totals.",
            )
    if totals:
        rows = listed([f"row {total.figure.row}" for total in totals])
        remarks.note(f"Left out the total in {rows}: it matches the sum.")
    note_type_names(
        [(text, types.of(text)) for text in dict.fromkeys(cell.text for _, cell in named)], remarks
    )
    _doubt_missing_types(deposits, remarks)
    return deposits


def _doubt_missing_types(deposits: list[Deposit], remarks: Remarks) -> None:
    by_span: dict[Span, dict[str, Deposit]] = defaultdict(dict)
    for deposit in deposits:
        by_span[deposit.span][deposit.waste_type] = deposit
    everywhere = {deposit.waste_type for deposit in deposits}
    lacking = {span: sorted(everywhere - set(own)) for span, own in by_span.items() if set(own) != everywhere}
    if lacking:
        cell = next(iter(by_span[next(iter(lacking))].values())).cell
        gaps = listed([f"{' or '.join(names)} in {span}" for span, names in lacking.items()], 4)
        remarks.doubt(cell, f"there is no row for {gaps}, so none was counted.")
