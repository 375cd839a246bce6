"""A page that edits some keys of the project file."""

from dataclasses import dataclass

from calculations.result import Finding
from core.forms.schema_form import Panel


@dataclass(frozen=True)
class Step:
    title: str
    intro: str
    panels: tuple[Panel, ...]
    above: str = ""
    """A template to show above the form."""
    below: str = ""
    aside: str = ""
    """A template to show with the live estimate."""
    for_submission: bool = False
    """Its page points out only its own warnings, and not those of the forecast."""

    def edits(self, path: str) -> bool:
        """Whether this page holds the key, a section around it, or a key inside it."""
        own = [own for panel in self.panels for own in panel.paths]
        return any(f"{path}.".startswith(f"{key}.") or key.startswith(f"{path}.") for key in own)

    def points_out(self, finding: Finding) -> bool:
        """Beside the form: every error, and the warnings that belong to this stage of the work."""
        if finding.severity == "error":
            return True
        if self.for_submission:
            return self.edits(finding.path)
        return finding.path.partition(".")[0] not in ("baseline_selection", "additionality")


def keys(section: str, names: str) -> list[str]:
    return [f"{section}.{name}" for name in names.split()]
