"""Every input, once, with its unit and source."""

from collections.abc import Sequence

from calculations.trace.figures import Figure
from core.documents.figures import UNVERIFIED, grouped
from core.documents.model import Symbol
from core.documents.workbook.pages import Cell, Page, PageColumn, Row
from core.documents.workbook.styles import MUTED, TEXT, Style, input_style
from core.documents.workbook.workings import Workings

_HISTORY_KEYS = ("waste_t", "waste_type_t")
_COLUMNS = [
    PageColumn("Input", 42),
    PageColumn("For", 26),
    PageColumn("Year", 8),
    PageColumn("Symbol", 14),
    PageColumn("Value", 15, numeric=True),
    PageColumn("Unit", 14),
    PageColumn("Status", 19),
    PageColumn("Source", 66),
    PageColumn("Key in the project file", 36),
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
        inputs, lambda figure: None if figure.key in _HISTORY_KEYS else figure.scope
    ).items():
        page.add_section("Waste history" if scope is None else workings.scope_names(scope)[1])
        for same in grouped(section, lambda figure: figure.key).values():
            for own in grouped(same, lambda figure: figure.qualifier).values():
                page.rows += [
                    _row(workings, figure) for figure in sorted(own, key=lambda figure: figure.year or 0)
                ]
    return page


def _row(workings: Workings, figure: Figure) -> Row:
    status = (["default"] if figure.is_default else []) + ([UNVERIFIED] if figure.unverified else [])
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
