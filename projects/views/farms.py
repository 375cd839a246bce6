"""The form of a farm."""

from core.forms.schema_form import Panel
from projects.models import Farm
from projects.views.editing import RecordKind

FARMS = RecordKind(
    Farm,
    "farms",
    "farm",
    "farms",
    [
        Panel("Farm", ["name", "country", "region", "temperature_c"]),
        Panel("What is digested", ["herds", "other_waste"]),
    ],
    name_key="name",
)
