"""What a document rests on that was not read in an official text: one list, for its appendix and for Review."""

from collections.abc import Iterator, Sequence

from calculations import parameters
from calculations.engine import Calculation
from calculations.methodologies.monitoring_plan import monitored_parameters
from calculations.result import Finding
from core.documents.concerns import unverified_item
from core.documents.figures import MARK, NO_VALUE, grouped, some_of
from core.documents.model import Block, Header, Heading, Paragraph, Table

TITLE = "Appendix: unverified items"


def _of_the_text(calculation: Calculation) -> Iterator[str]:
    """The items that a document's wording rests on, whatever its figures are."""
    yield calculation.outline.unverified
    if not calculation.result.monitoring_periods:
        yield calculation.methodology.parameters.texts.get("baseline_selection_unverified", "")
    yield from (parameter.unverified for parameter in monitored_parameters(calculation))


def open_items(calculation: Calculation, found: Sequence[Finding]) -> list[Finding]:
    """Those among a document's findings, then those of its text that the user has not confirmed."""
    raised = [finding for finding in found if unverified_item(finding)]
    settled = {"", *map(unverified_item, raised), *(done.item for done in calculation.project.confirmations)}
    return raised + [
        Finding(
            id=f"unverified:confirmations:{item}",
            code="unverified",
            severity="info",
            message=f"Unverified: {parameters.load('unverified')[item]}",
            rule=parameters.load("findings")["unverified"]["rule"],
            path="confirmations",
            unverified=item,
        )
        for item in dict.fromkeys(_of_the_text(calculation))
        if item not in settled
    ]


def appendix(calculation: Calculation, found: Sequence[Finding]) -> list[Block]:
    """`found` are the document's findings. The items that the user confirmed follow the open ones."""
    texts = parameters.load("unverified")
    marked = grouped(calculation.trace.figures.values(), lambda figure: figure.unverified)
    rows = []
    for finding in open_items(calculation, found):
        item = unverified_item(finding) or ""
        answer = f"\nJustification: {finding.justification}" if finding.justification else ""
        bears_on = some_of((figure.label for figure in marked.get(item, [])), "; ")
        rows.append((texts.get(item, finding.message) + answer, bears_on or NO_VALUE))
    blocks: list[Block] = []
    if rows:
        blocks += [
            Paragraph(
                f"These values and rules were not read in their official text. {MARK} marks their use."
            ),
            Table([Header("Item", width=2), Header("Figures marked")], rows),
        ]
    if confirmed := [(texts[done.item], done.source) for done in calculation.project.confirmations]:
        columns = [Header("Item", width=2), Header("Checked in")]
        blocks.append(Table(columns, confirmed, caption="Confirmed by the project participants"))
    return [Heading(TITLE), *blocks] if blocks else []
