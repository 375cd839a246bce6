from django.test import RequestFactory

from calculations.schema.base import REQUIRED, Amount, Name, Section, entry
from core.forms.schema_form import FormContext, Panel, SchemaForm


class Box(Section):
    tonnes: Amount = entry("Tonnes", default=REQUIRED)


class Shelf(Section):
    name: Name = entry("Name", default=REQUIRED)
    boxes: list[Box] = entry("Boxes", default=list)


class Store(Section):
    shelves: list[Shelf] = entry("Shelves", default=list)


STORED = {"shelves": [{"name": "A", "boxes": [{"tonnes": 1}]}, {"name": "B", "boxes": [{"tonnes": 2}]}]}


def form_after(*steps: dict) -> SchemaForm:
    def form_for(request):
        return SchemaForm(request, Store, [Panel("Store", ["shelves"])], STORED, FormContext())

    form = form_for(RequestFactory().get("/"))
    for typed in steps:
        kept = {name: text for name, text in form.typed.items() if name not in ("_add", "_remove")}
        form = form_for(RequestFactory().post("/", kept | typed))
    return form


def test_rows_inside_rows_are_added_and_removed():
    form = form_after(
        {"_add": "shelves.1.boxes"},
        {"shelves.1.boxes.1.tonnes": "3", "_remove": "shelves.1.boxes.0"},
        {"_remove": "shelves.0"},
        {},
    )
    assert form.applied_to(STORED) == {"shelves": [{"name": "B", "boxes": [{"tonnes": 3}]}]}


def test_a_fault_in_a_nested_row_is_shown_at_its_control():
    form = form_after({"shelves.1.boxes.0.tonnes": "-2"})
    assert not form.save(lambda edit: Store.parse(edit(STORED)))
    assert [(widget.name, widget.full_label) for widget in form.faulty] == [
        ("shelves.1.boxes.0.tonnes", "Boxes 1, Tonnes")
    ]
