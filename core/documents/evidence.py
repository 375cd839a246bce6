"""The files that bear out a project's inputs."""

from collections.abc import Sequence

from calculations.schema.project import ProjectFile
from calculations.schema.review import Evidence
from calculations.trace.figures import Figure
from core.documents.figures import NO_VALUE
from core.documents.model import Block, Header, Heading, Table


def files_for(project: ProjectFile, figures: Sequence[Figure]) -> str:
    """Those attached to the figures' own keys. One attached to a whole section is in the list alone."""
    paths = {f"{figure.path}." for figure in figures}
    return ", ".join(
        attached.file
        for attached in project.evidence
        if "." in attached.parameter and any(path.startswith(f"{attached.parameter}.") for path in paths)
    )


def evidence_list(attached: Sequence[Evidence]) -> list[Block]:
    rows = [
        (ProjectFile.title_of(evidence.parameter), evidence.file, evidence.description or NO_VALUE)
        for evidence in attached
    ]
    columns = [Header("Parameter", width=3), Header("File", width=3), Header("What it shows", width=4)]
    return [Heading("Evidence"), Table(columns, rows)] if rows else []
