"""The prose of a document, asked for in the order and with the numbers of its form."""

from collections.abc import Mapping

from pydantic.fields import FieldInfo

from calculations.programmes.outline import OutlineSection
from calculations.schema.base import section_of
from core.forms.containers import GroupWidget
from core.forms.schema_form import SchemaForm


class TextsWidget(GroupWidget):
    """Texts that this form lacks ride along unseen, so that a change of programme loses none."""

    def __init__(
        self, sections: Mapping[str, OutlineSection], form: SchemaForm, name: str, field: FieldInfo
    ) -> None:
        schema = section_of(field.annotation)
        assert schema
        super().__init__(form, name, field, schema, optional=False)
        self.children = {key: self.children[key] for key in sections}
        for key, child in self.children.items():
            child.label = f"{sections[key].number} · {child.label}"
