"""Review's list of the sections that would print as placeholders."""

from dataclasses import dataclass

from django.urls import reverse

from calculations.methodologies.calculation import forms_of
from calculations.schema.periods import PeriodRecords
from calculations.schema.project import ProjectFile
from projects.documents.narrative import Gap, unanswered
from projects.models import Scenario
from projects.selectors.projects import design_document, snapshot_of
from projects.views.navigation import Link, step_url


@dataclass(frozen=True)
class Unfinished:
    document: str
    sections: list[Link]


def unfinished_documents(scenario: Scenario) -> list[Unfinished]:
    project, texts = ProjectFile.parse(design_document(scenario)), step_url(scenario, "texts")

    def links(gaps: list[Gap], period_page: str = "") -> list[Link]:
        return [
            Link(f"{gap.section.number} {gap.label}", f"{period_page if gap.in_period else texts}#{gap.path}")
            for gap in gaps
        ]

    documents = [Unfinished(forms_of(project).design.title, links(unanswered(project)))]
    monitored = snapshot_of(scenario, monitored=True).document if scenario.is_main else {}
    for index, stored in enumerate(monitored.get("monitoring_periods", [])):
        period = PeriodRecords.parse({key: value for key, value in stored.items() if key != "logs"})
        page = reverse("nth-period", args=[scenario.project_id, index])
        documents.append(
            Unfinished(f"Monitoring report {index + 1}", links(unanswered(project, period), page))
        )
    return [document for document in documents if document.sections]
