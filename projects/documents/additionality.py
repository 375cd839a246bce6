"""Why the project would not happen without credits."""

from calculations.assessment.additionality import counted_barriers, is_first_of_its_kind
from calculations.assessment.common_practice import Count, count_practice
from calculations.assessment.eligibility import legal_verdict, positive_list_verdict
from calculations.engine import Calculation
from calculations.parameters.features import Feature
from calculations.programmes import PROGRAMMES
from calculations.programmes.outline import Outline
from calculations.schema.additionality import (
    BARRIERS,
    DIFFERENCES,
    Additionality,
    CommonPractice,
    NoRegulation,
)
from calculations.trace.notation import format_number
from core.documents.figures import NO_VALUE
from core.documents.model import Block, Fact, FactTable, Header, Heading, Paragraph, Table
from core.documents.results import NOT_ANSWERED
from projects.documents.investment import investment_blocks

_LAW = {
    True: "The project is the only alternative that complies with the law, so it is not additional.",
    False: "The project is not the only alternative that complies with the law.",
}
_OPEN_POINTS = (
    "additionality_incomplete",
    "not_additional",
    "additionality_sensitive",
    "cost_of_equity_dated",
    "sunk_cost",
    "credits_not_decisive",
    "barrier_not_counted",
)


def additionality(calculation: Calculation) -> list[Block]:
    stated, version = calculation.project.additionality, calculation.methodology.parameters
    shorter_ways, is_exempt = _shorter_ways(calculation)
    # The tools ask for one of the investment analysis and the barriers.
    unanswered = f"{NOT_ANSWERED}."
    no_analysis = (
        "None is made: the case rests on the barriers." if counted_barriers(stated, version) else unanswered
    )
    no_barriers = (
        "None is claimed: the case rests on the investment analysis." if stated.investment else unanswered
    )
    is_first = is_first_of_its_kind(stated, version)
    no_practice = (
        "Not examined: the project is claimed to be the first of its kind." if is_first else unanswered
    )
    analyses = [
        ("Investment analysis", investment_blocks(calculation), no_analysis),
        ("Barriers", _barriers(stated), no_barriers),
    ]
    if version.has(Feature.VERRA_ADDITIONALITY):
        analyses.reverse()
    steps = [
        ("The law", _law(calculation), unanswered),
        *analyses,
        ("Common practice", _common_practice(calculation), no_practice),
    ]
    has_own_section = calculation.outline.has("regulatory_surplus")
    blocks = [*([] if has_own_section else legal_test(calculation)), *shorter_ways]
    if not is_exempt:
        blocks.append(Paragraph(f"The steps are those of {version.texts['additionality_tool']}."))
    blocks += _open_points(calculation)
    for number, (title, step, in_its_place) in enumerate(steps, 1):
        if step or not is_exempt:
            blocks += [Heading(f"{title} (step {number})", 2), *(step or [Paragraph(in_its_place)])]
    return blocks


def _open_points(calculation: Calculation) -> list[Block]:
    findings = calculation.result.findings
    return [
        Paragraph(f"{finding.message} {finding.justification}")
        if finding.justification
        else Paragraph(finding.message, "warning")
        for finding in findings
        if finding.code in _OPEN_POINTS
    ]


def legal_test(calculation: Calculation) -> list[Block]:
    project = calculation.project
    stated, verdict = project.additionality.legal_test, legal_verdict(project)
    if stated is None or verdict is None:
        return []
    facts = [
        Fact("Legal test", PROGRAMMES[project.programme].legal_test),
        Fact("Evidence", stated.source),
        Fact("Conclusion", verdict.reason),
    ]
    return [FactTable(facts)]


def _shorter_ways(calculation: Calculation) -> tuple[list[Block], bool]:
    """Those claimed, and whether one of them takes the place of the steps."""
    project, version = calculation.project, calculation.methodology.parameters
    stated = project.additionality
    blocks: list[Block] = []
    if stated.no_regulation and version.has(Feature.NO_REGULATION_TEST):
        blocks.append(_no_regulation_test(calculation, stated.no_regulation))
    if version.has(Feature.FIRST_OF_ITS_KIND) and is_first_of_its_kind(stated, version):
        facts = [
            Fact(
                "First of its kind",
                f"Such a project is additional under {version.texts['additionality_tool']}.",
            )
        ]
        if first := stated.first_of_its_kind:
            facts += [Fact("Region examined", first.region), Fact("Evidence", first.source)]
        blocks.append(FactTable(facts))
    is_exempt = bool(blocks)
    if stated.positive_list and (verdict := positive_list_verdict(project, calculation.trace)):
        item = version.texts["positive_list_unverified"]
        mark = "" if any(confirmed.item == item for confirmed in project.confirmations) else " (unverified)"
        facts = [
            Fact("Simplified procedure", f"{version.texts['positive_list']}{mark}"),
            Fact(
                "The list",
                "Gas that was only vented or flared is flared, or makes heat, or power up to 10 MW.",
            ),
            Fact("Evidence", stated.positive_list.source),
            Fact("Conclusion", verdict.reason),
        ]
        blocks.append(FactTable(facts))
        is_exempt = is_exempt or verdict.passed
    return blocks, is_exempt


def _law(calculation: Calculation) -> list[Block]:
    stated = calculation.project.additionality
    blocks: list[Block] = [Paragraph(stated.alternatives)] if stated.alternatives else []
    return blocks if stated.required_by_law is None else [*blocks, Paragraph(_LAW[stated.required_by_law])]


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


def _common_practice(calculation: Calculation) -> list[Block]:
    practice = calculation.project.additionality.common_practice
    if practice is None:
        return []
    if calculation.methodology.parameters.has(Feature.COUNTED_PRACTICE):
        return _counted_practice(practice, count_practice(calculation.project, practice), calculation.outline)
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


def _counted_practice(practice: CommonPractice, count: Count, outline: Outline) -> list[Block]:
    facts = [Fact("Region examined", practice.region), Fact("Source", practice.source)]
    if count.capacity_range:
        low, high = map(format_number, count.capacity_range)
        facts.append(
            Fact("Range that counts", f"{low} to {high} {practice.capacity_unit}, ±50% of the project's")
        )
    if practice.running_before:
        facts.append(Fact("Running before", outline.day(practice.running_before)))
    facts.append(Fact("Count by TOOL24 v3.1", count.conclusion))
    if practice.conclusion:
        facts.append(Fact("Conclusion", practice.conclusion))
    rows = [
        (
            activity.name,
            format_number(activity.capacity) if activity.capacity else NO_VALUE,
            outline.day(activity.started_on) if activity.started_on else NO_VALUE,
            standing.value,
            f"{DIFFERENCES[activity.difference]}: {activity.distinction}"
            if activity.difference
            else activity.distinction or NO_VALUE,
        )
        for activity, standing in zip(practice.similar_activities, count.standings, strict=True)
    ]
    columns = [
        Header("Plant", width=2),
        Header("Capacity", practice.capacity_unit, numeric=True),
        Header("Running since", width=1.6),
        Header("In the count", width=2),
        Header("Difference from this project", width=3),
    ]
    return [FactTable(facts), *([Table(columns, rows, caption="Similar plants")] if rows else [])]
