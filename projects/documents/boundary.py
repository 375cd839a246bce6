"""The table of sources and gases."""

from collections.abc import Collection, Sequence

from core.documents.model import Block, Header, Table

Row = tuple[str, str, str, str, str]
Source = tuple[str, str, str, str]
"""Its scenario, its name, the gases counted, and why."""

_MINOR_IN_BASELINE = "Left out for simplicity, which is conservative."
_MINOR_IN_PROJECT = "Left out for simplicity; taken to be very small."
_WIDTHS = {"Scenario": 10, "Source": 23, "Gas": 10, "Included": 10, "Justification": 47}
POWER_SOURCES: dict[str, Source] = {
    "project_electricity": (
        "Project",
        "Electricity consumed",
        "CO₂",
        "The project's equipment may draw power.",
    ),
    "project_fuel": ("Project", "Fossil fuel burnt on site", "CO₂", "The project burns fuel."),
}


def source_rows(sources: dict[str, Source], used: Collection[str]) -> list[Row]:
    """`sources` go by the key of the figure that counts each."""
    rows: list[Row] = []
    for key, (scenario, source, gases, reason) in sources.items():
        if key in used:
            others = ", ".join(gas for gas in ("CO₂", "CH₄", "N₂O") if gas not in gases)
            rows.append((scenario, source, gases, "Yes", reason))
            rows.append(
                ("", "", others, "No", _MINOR_IN_BASELINE if scenario == "Baseline" else _MINOR_IN_PROJECT)
            )
    return rows


def boundary_table(decaying: str, further: Sequence[Row]) -> Block:
    rows = [
        ("Baseline", f"Decomposition of {decaying}", "CH₄", "Yes", "The main source of the baseline."),
        ("", "", "CO₂", "No", "It comes from biomass and is not counted."),
        ("", "", "N₂O", "No", _MINOR_IN_BASELINE),
        *further,
    ]
    return Table([Header(title, width=width) for title, width in _WIDTHS.items()], rows)


def with_type(block: Block) -> Block:
    """For a form that tells sources from sinks. There is no sink."""
    if not isinstance(block, Table):
        return block
    columns = [*block.columns[:2], Header("Type", width=9), *block.columns[2:]]
    return Table(columns, [[*row[:2], "Source" if row[1] else "", *row[2:]] for row in block.rows])
