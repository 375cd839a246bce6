"""The prose of a document, asked for in the order and with the numbers of its form."""

from collections.abc import Mapping

from pydantic.fields import FieldInfo

from calculations.programmes.outline import OutlineSection
from core.forms.containers import GroupWidget
from core.forms.widgets import FormState


class TextsWidget(GroupWidget):
    """Texts that this form lacks ride along unseen, so that a change of programme loses none."""

    def __init__(
        self, sections: Mapping[str, OutlineSection], form: FormState, name: str, field: FieldInfo
    ) -> None:
        super().__init__(form, name, field)
        self.children = {key: self.children[key] for key in sections}
        for key, child in self.children.items():
            child.label = f"{sections[key].number} · {child.label}"
