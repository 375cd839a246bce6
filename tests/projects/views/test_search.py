import pytest

from tests.builders import landfill_project
from tests.support.pages import text

NAMES = ["Çöp Sahası", "İZMİR", "Bãi rác Đa Phước", "Свалка 100%"]


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("çöp", NAMES[:1]),
        ("C\u0327O\u0308P SAHASI", NAMES[:1]),
        ("izmir", NAMES[1:2]),
        ("đa PHƯỚC", NAMES[2:3]),
        ("свалка", NAMES[3:]),
        ("%", NAMES[3:]),
        ("cop", []),
    ],
)
def test_a_name_is_found_in_any_case_of_any_alphabet(editor, outsider, typed, found):
    for name in NAMES:
        editor.add_project(landfill_project(name=name))
    outsider.add_project(landfill_project(name=NAMES[0]))
    listed = editor.api.get("/api/v1/projects/", {"name": typed}).json()["results"]
    assert [project["data"]["name"] for project in listed] == found
    page = text(editor.client.get("/", {"q": typed}), "main table")
    assert [name for name in NAMES if name in page] == found
