"""Every input, once, with its unit and source."""

from collections.abc import Sequence

from calculations.trace.figures import Figure
from core.documents.figures import UNVERIFIED, grouped
from core.documents.model import Symbol
from core.documents.workbook.pages import Cell, Column, Page, Row
from core.documents.workbook.styles import MUTED, TEXT, Style, input_style
from core.documents.workbook.workings import Workings

_HISTORY_KEYS = ("waste_t", "waste_type_t")
_COLUMNS = [
    Column("Input", 42),
    Column("For", 26),
    Column("Year", 8),
    Column("Symbol", 14),
    Column("Value", 15, numeric=True),
    Column("Unit", 14),
    Column("Status", 19),
    Column("Source", 66),
    Column("Key in the project file", 36),
]
_NOTE = (
    "Change a value here and every total follows. A choice, such as the climate or which default applies, "
    "was made when the workbook was written and does not follow."
)


def inputs_page(workings: Workings, others: Sequence[Page]) -> Page:
    """The figures that no other page holds."""
    elsewhere = {name for page in others for name, _ in page.held()}
    inputs = [figure for figure in workings.trace.figures.values() if figure.id not in elsewhere]
    inputs.sort(key=lambda figure: (figure.key in _HISTORY_KEYS, bool(figure.scope)))
    page = Page("Inputs", "Inputs and their sources", _NOTE, _COLUMNS, frozen_columns=2)
    for scope, section in grouped(
        inputs, lambda one: None if one.key in _HISTORY_KEYS else one.scope
    ).items():
        page.add_section("Waste history" if scope is None else workings.scope_names(scope)[1])
        for same in grouped(section, lambda figure: figure.key).values():
            for own in grouped(same, lambda figure: figure.qualifier).values():
                page.rows += [_row(workings, one) for one in sorted(own, key=lambda one: one.year or 0)]
    return page


def _row(workings: Workings, figure: Figure) -> Row:
    status = ["default"] * figure.is_default + [UNVERIFIED] * bool(figure.unverified)
    return [
        figure.label,
        figure.qualifier,
        Cell(figure.year or ""),
        Cell(Symbol.of(figure.symbol)),
        Cell(figure.value, input_style(figure.value), holds=figure.id),
        workings.unit(figure),
        Cell(", ".join(status), Style("unverified") if figure.unverified else TEXT),
        figure.source,
        Cell(figure.path, MUTED),
    ]
