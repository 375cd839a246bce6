"""What documents say about a project beyond its calculation. No figure rests on any of it."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, create_model

from calculations.parameters import read_toml
from calculations.programmes import outline
from calculations.schema.base import REQUIRED, Day, Flag, Line, Name, Number, Prose, Section, entry

_GUIDANCE = read_toml(outline.FOLDER / "texts.toml")


def _texts(name: str, owner: str) -> type[Section]:
    fields: dict[str, Any] = {
        key: (Prose, entry(label, note=guidance, default=""))
        for key, (label, guidance) in _GUIDANCE[owner].items()
    }
    return create_model(name, __base__=Section, __module__=__name__, **fields)


if TYPE_CHECKING:
    ProjectTexts = Section
    PeriodTexts = Section
else:
    ProjectTexts = _texts("ProjectTexts", "project")
    PeriodTexts = _texts("PeriodTexts", "period")


class Participant(Section):
    organisation: Name = entry("Organisation", default=REQUIRED)
    proponent: Flag = entry("It is a project proponent", default=False)
    role: Line = entry("Role in the project", default="")
    contact: Line = entry("Contact person", default="")
    title: Line = entry("Their title", default="")
    address: Line = entry("Address", default="")
    telephone: Line = entry("Telephone", default="")
    email: Line = entry("Email", default="")


class Place(Section):
    country: Line = entry("Country", default="")
    region: Line = entry("Region, state or province", default="")
    district: Line = entry("District", default="")
    community: Line = entry("Town or community", default="")
    latitude: Annotated[Number, Field(ge=-90, le=90)] | None = entry("Latitude", "°", "South is negative.")
    longitude: Annotated[Number, Field(ge=-180, le=180)] | None = entry("Longitude", "°", "West is negative.")


class Registration(Section):
    project_id: Line = entry("Project ID", note="The registry's number.", default="")
    project_start: Day | None = entry("Project start date", note="Under the VCS it picks the template.")
    first_crediting_start: Day | None = entry(
        "The first crediting period began on", note="Needed only after a renewal."
    )
    standard_version: Line = entry("Version of the programme's standard", default="")
    document_version: Line = entry("Version of the design document", default="")
    prepared_by: Line = entry("Prepared by", default="")


class Role(Section):
    title: Name = entry("Role", default=REQUIRED)
    holder: Line = entry("Held by", default="")
    duties: Line = entry("Duties", default="")


class Deviation(Section):
    title: Name = entry("Title", default=REQUIRED)
    departs_from: Literal["methodology", "design"] = entry(
        "Departs from",
        default="methodology",
        labels={"methodology": "The methodology or a tool", "design": "The registered design or plan"},
    )
    reference: Line = entry("Paragraph or section", default="")
    description: Prose = entry("What is done instead", default="")
    justification: Prose = entry("Why, and its effect on the reductions", default="")
