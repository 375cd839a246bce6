"""Why the project would not happen without credits (B.5)."""

from calculations.engine import Calculation
from calculations.parameters.features import Feature
from calculations.schema.additionality import BARRIERS, Additionality, CommonPractice, NoRegulation
from calculations.trace.notation import format_number
from core.documents.model import Block, Fact, FactTable, Header, Heading, Paragraph, Table
from core.documents.results import NOT_ANSWERED
from projects.documents.investment import investment_blocks

_LAW = {
    True: "The project is the only alternative that complies with the law, so it is not additional.",
    False: "The project is not the only alternative that complies with the law.",
}


def additionality(calculation: Calculation) -> list[Block]:
    stated = calculation.project.additionality
    exemption = (
        stated.no_regulation if calculation.methodology.parameters.has(Feature.NO_REGULATION_TEST) else None
    )
    # TOOL01 asks for one of the investment analysis and the barriers.
    unanswered = f"{NOT_ANSWERED}."
    no_analysis = "None is made: the case rests on the barriers." if stated.barriers else unanswered
    no_barriers = (
        "None is claimed: the case rests on the investment analysis." if stated.investment else unanswered
    )
    is_first = any(barrier.kind == "first_of_its_kind" for barrier in stated.barriers)
    no_practice = (
        "Not examined: the project is claimed to be the first of its kind." if is_first else unanswered
    )
    law: list[Block] = [] if stated.required_by_law is None else [Paragraph(_LAW[stated.required_by_law])]
    steps = [
        ("The law (step 1)", law, unanswered),
        ("Investment analysis (step 2)", investment_blocks(calculation), no_analysis),
        ("Barriers (step 3)", _barriers(stated), no_barriers),
        ("Common practice (step 4)", _common_practice(stated.common_practice), no_practice),
    ]
    blocks: list[Block] = [
        _no_regulation_test(calculation, exemption)
        if exemption
        else Paragraph("The steps are those of TOOL01 v5.2."),
        *_open_points(calculation),
    ]
    for title, step, in_its_place in steps:
        if step or not exemption:
            blocks += [Heading(title, 2), *(step or [Paragraph(in_its_place)])]
    return blocks


def _open_points(calculation: Calculation) -> list[Block]:
    return [
        Paragraph(finding.message, "warning")
        for finding in calculation.result.findings
        if finding.code in ("additionality_incomplete", "not_additional", "additionality_sensitive")
    ]


def _no_regulation_test(calculation: Calculation, exemption: NoRegulation) -> FactTable:
    facts = [
        Fact("Test", calculation.methodology.parameters.texts["no_regulation_test"]),
        Fact(
            "Statement",
            "No regulation that applies to the site requires manure methane to be collected and destroyed.",
        ),
        Fact("Evidence", exemption.source),
    ]
    if (capacity := exemption.energy_capacity_mw) is not None:
        facts.append(
            Fact("Type I component", f"{format_number(capacity)} MW. Paragraph 16 covers one under 5 MW.")
        )
    return FactTable(facts)


def _barriers(stated: Additionality) -> list[Block]:
    return [
        FactTable(
            [
                Fact(f"Barrier {number}", BARRIERS[barrier.kind]),
                Fact("How it prevents the project", barrier.description),
                Fact("Evidence", barrier.evidence),
                Fact("The alternative that it does not prevent", barrier.spared_alternative),
            ]
        )
        for number, barrier in enumerate(stated.barriers, 1)
    ]


def _common_practice(practice: CommonPractice | None) -> list[Block]:
    if practice is None:
        return []
    rows = [(activity.name, activity.distinction or NOT_ANSWERED) for activity in practice.similar_activities]
    facts = [
        Fact("Region examined", practice.region),
        Fact("Source", practice.source),
        Fact(
            "Similar activities without credits", f"{len(rows)}, listed below" if rows else "None is listed."
        ),
        Fact("Conclusion", practice.conclusion or NOT_ANSWERED),
    ]
    columns = [Header("Similar activity"), Header("Essential distinction from this project", width=2)]
    return [FactTable(facts), *([Table(columns, rows)] if rows else [])]
