"""The outlook as a document: two pages for a lender, whose parts the PDD's annex prints too."""

from core.documents.model import Block, Bullets, ChartBlock, Document, Fact, Heading, Paragraph
from core.documents.results import in_tonnes
from projects.documents.outlook import OutlookReport

_NOTES_LENGTH = 240
"""What the first page has room for."""


def decision_blocks(report: OutlookReport) -> list[Block]:
    plant = report.plant_table
    return [
        ChartBlock(report.chart()),
        Paragraph(report.chart_note, "note"),
        Paragraph("Engine and net present value (NPV)", "lead"),
        *([plant] if plant else []),
        Paragraph(f"{report.engine_note} {report.npv_note}", "note"),
        Paragraph("Credits are not gas", "lead"),
        report.credits_table,
        Paragraph(report.credits_note, "note"),
        Paragraph(report.survivors_note, "warning"),
    ]


def basis_blocks(report: OutlookReport) -> list[Block]:
    return [
        Paragraph(f"{report.subject} by year", "lead"),
        report.years_table,
        Paragraph("How far it holds", "lead"),
        Bullets(report.limits),
        Paragraph(report.sources, "note"),
    ]


def build_outlook(report: OutlookReport, fingerprint: str) -> Document:
    calculation = report.calculation
    project, period = calculation.project, calculation.project.crediting_period
    official = f"{in_tonnes(report.forecast.total.reductions)} under {project.methodology}"
    facts = [Fact("Official forecast", f"{official}, {period.start} to {period.end}")]
    if calculation.run_date:
        dates = f"{calculation.run_date}"
        if report.monitored:
            dates += f"; the readings on {report.monitored.run_date}"
        facts.append(Fact("Calculated on", dates))
    blocks = [*decision_blocks(report), Heading("The figures and their basis", 0), *basis_blocks(report)]
    notes = " ".join(project.notes.split())
    if len(notes) > _NOTES_LENGTH:
        notes = f"{notes[:_NOTES_LENGTH]}…"
    return Document(project.name, "Outlook for a lender", facts, fingerprint, blocks, notes, is_brief=True)
