"""The parts that the user words, in any document; and the laying out of an outline."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from calculations.methodologies.calculation import forms_of
from calculations.programmes.outline import Outline, OutlineSection
from calculations.schema.base import Section
from calculations.schema.periods import PeriodRecords
from calculations.schema.project import ProjectFile
from core.documents.figures import NO_VALUE
from core.documents.model import Block, Fact, FactTable, Header, Heading, Paragraph, Table

Writers = Mapping[str, Callable[[], list[Block]]]


@dataclass(frozen=True)
class Gap:
    """Something that a form asks for and the user has not given."""

    section: OutlineSection
    label: str
    guidance: str
    path: str
    """Its key in the project file, or in the period."""
    in_period: bool = False


def unanswered(project: ProjectFile, period: PeriodRecords | None = None) -> list[Gap]:
    """Of the design document, or of a period's report."""
    forms = forms_of(project)
    narrative = Narrative(forms.report if period else forms.design, project, period)
    return [gap for section in narrative.outline.sections for gap in narrative.gaps(section)]


@dataclass(frozen=True)
class Narrative:
    outline: Outline
    project: ProjectFile
    period: PeriodRecords | None = None

    def sections(self, writers: Writers) -> list[Block]:
        """The whole outline. `writers` fill the parts that rest on a calculation."""
        writers = {**self._writers(), **writers}
        blocks: list[Block] = []
        for section in self.outline.sections:
            blocks.append(Heading(section.title, section.depth, section.number))
            for part in section.holds:
                if gap := self._gap(section, part):
                    blocks.append(Paragraph(f"[To be completed. {gap.label}: {gap.guidance}]", "warning"))
                elif "." in part:
                    blocks += self._prose(section, part)
                else:
                    blocks += writers[part]()
        return blocks

    def gaps(self, section: OutlineSection) -> Iterator[Gap]:
        return filter(None, (self._gap(section, part) for part in section.holds))

    def cover(self) -> list[Fact]:
        stated = self.project.registration
        proponents = [party.organisation for party in self.project.participants if party.proponent]
        empty = len({gap.section for gap in unanswered(self.project, self.period)})
        return [
            Fact("Project ID", stated.project_id),
            Fact("Project proponent", "; ".join(proponents)),
            Fact("Prepared by", stated.prepared_by),
            Fact("Document version", self.period.report_version if self.period else stated.document_version),
            Fact("Version of the standard", stated.standard_version),
            Fact("Follows the outline of", self.outline.form),
            Fact("Sections to be completed", str(empty) if empty else ""),
        ]

    def _text(self, part: str) -> tuple[Section, str]:
        owner, _, key = part.partition(".")
        return (self.period.texts if owner == "period" and self.period else self.project.texts), key

    def _gap(self, section: OutlineSection, part: str) -> Gap | None:
        if "." in part:
            texts, key = self._text(part)
            field = type(texts).model_fields[key]
            if getattr(texts, key):
                return None
            in_period = texts is not self.project.texts
            return Gap(section, field.title or key, field.description or "", f"texts.{key}", in_period)
        project = self.project
        match part:
            case "proponents" if not any(party.proponent for party in project.participants):
                return Gap(section, "Proponent", "Mark at least one participant as such.", "participants")
            case "place" if not (project.place.as_json() or project.location):
                return Gap(section, "Place", "The country, region, town and coordinates.", "place")
            case "roles" if not project.roles:
                return Gap(section, "Monitoring roles", "Who does what.", "roles")
            case "project_start" if not project.registration.project_start:
                return Gap(section, "Project start date", "Give the day.", "registration.project_start")
            case "first_crediting_start" if not project.first_crediting_start:
                path = "registration.first_crediting_start"
                return Gap(section, "Start of the first crediting period", "Give the day.", path)
        return None

    def _prose(self, section: OutlineSection, part: str) -> list[Block]:
        texts, key = self._text(part)
        shares_section = sum("." in other for other in section.holds) > 1
        lead = [Paragraph(type(texts).model_fields[key].title or key, "lead")] if shares_section else []
        return [*lead, *(Paragraph(text) for text in getattr(texts, key).split("\n\n") if text.strip())]

    def _writers(self) -> Writers:
        project = self.project
        no_stock = "Not applicable: the methodology credits avoided emissions, and no carbon stock."
        return {
            "identity": lambda: [Paragraph(project.name)],
            "proponents": lambda: self._participants(proponent=True),
            "other_entities": lambda: (
                self._participants(proponent=False) or [Paragraph("No other entity is on record.")]
            ),
            "place": self._place,
            "roles": self._roles,
            "project_start": lambda: self._day("Project start date", project.registration.project_start),
            "first_crediting_start": lambda: self._day(
                "Initial crediting period start date", project.first_crediting_start
            ),
            "crediting_period": self._crediting_period,
            "methodology_deviations": lambda: self._deviations("methodology"),
            "design_deviations": lambda: self._deviations("design"),
            "no_carbon_stock": lambda: [Paragraph(no_stock)],
        }

    def _day(self, label: str, day: date | None) -> list[Block]:
        return [Paragraph(f"{label}: {self.outline.day(day)}")] if day else []

    def _participants(self, *, proponent: bool) -> list[Block]:
        return [
            _stated(party, "organisation role contact title address telephone email")
            for party in self.project.participants
            if party.proponent == proponent
        ]

    def _place(self) -> list[Block]:
        place = self.project.place
        facts = [
            Fact("Location", self.project.location),
            *_stated(place, "country region district community").facts,
            *(
                Fact(label, NO_VALUE if degrees is None else f"{degrees:.5f}°".replace("-", "−"))
                for label, degrees in (("Latitude", place.latitude), ("Longitude", place.longitude))
            ),
        ]
        return [FactTable([fact for fact in facts if fact.value])]

    def _roles(self) -> list[Block]:
        rows = [(role.title, role.holder or NO_VALUE, role.duties or NO_VALUE) for role in self.project.roles]
        return [Table([Header("Role"), Header("Held by"), Header("Duties", width=2.5)], rows)]

    def _crediting_period(self) -> list[Block]:
        period = self.project.crediting_period
        years = ((period.end - period.start).days + 1) / 365.25
        facts = [
            Fact("Length", f"{round(years, 2):g} years"),
            Fact("Start date", self.outline.day(period.start)),
            Fact("End date", self.outline.day(period.end)),
            Fact("Crediting period number", str(period.number)),
        ]
        return [FactTable(facts)]

    def _deviations(self, departs_from: str) -> list[Block]:
        """A report lists the project's, then its period's. A design document lists the project's of either kind."""
        listed = [*self.project.deviations, *(self.period.deviations if self.period else [])]
        return [
            FactTable(
                [
                    Fact("Deviation", str(number)),
                    *_stated(deviation, "title reference description justification").facts,
                ]
            )
            for number, deviation in enumerate(listed, 1)
            if deviation.departs_from == departs_from or not self.period
        ]


def _stated(record: Section, keys: str) -> FactTable:
    fields = type(record).model_fields
    return FactTable(
        [Fact(fields[key].title or key, getattr(record, key) or NO_VALUE) for key in keys.split()]
    )
