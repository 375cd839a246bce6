import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from projects.models import Landfill, WasteDisposal
from projects.selectors.projects import design_document
from tests.builders import findings, run
from tests.support.pages import form_values, html, page_of, text


def preview(editor, scenario, **sent):
    return editor.client.post(page_of("preview-waste", scenario), sent)


def history_after_saving(editor, scenario, previewed):
    """Put the preview's rows in place of the grid, as “Use these rows” does, and save."""
    address = page_of("step", scenario, "waste")
    rest = {
        name: value
        for name, value in form_values(editor.client.get(address)).items()
        if ".waste_t." not in name
    }
    assert editor.client.post(address, rest | form_values(previewed, "template")).status_code == 302
    return list(WasteDisposal.objects.values_list("period", "waste_type", "tonnes"))


def workbook(*rows) -> bytes:
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("clean.csv", b"Year,Tonnes\n2000,1741945\n2001,37450.5\n"),
        (
            "atık.csv",
            "Kömürcüoda\n\nYear;Tonnes\n2001;37.450,5\n2000;1.741.945\nTotal;1.779.395,5\n".encode("utf-16"),
        ),
        ("book.xlsx", workbook(["Year", "Tonnes"], [2000, 1741945], [2001, 37450.5])),
    ],
    ids=["clean", "as saved", "workbook"],
)
def test_an_upload_is_previewed_and_then_saved(editor, scenario, name, content):
    previewed = preview(editor, scenario, table=SimpleUploadedFile(name, content))
    assert "for 2000 to 2001: 1,779,396 t in all." in text(previewed, "#table-sentence")
    assert WasteDisposal.objects.count() == 12
    assert history_after_saving(editor, scenario, previewed) == [("2000", "", 1741945), ("2001", "", 37450.5)]


def test_pasted_cells_may_hold_months_and_waste_types(editor, scenario):
    previewed = preview(editor, scenario, pasted="Month\tFood\tPaper\n2001-01\t10\t0\n2001-02\t12\t3")
    assert history_after_saving(editor, scenario, previewed) == [
        ("2001-01", "food", 10),
        ("2001-01", "paper", 0),
        ("2001-02", "food", 12),
        ("2001-02", "paper", 3),
    ]


@pytest.mark.parametrize(("answer", "tonnes"), [("comma", 37451), ("point", 37.451)])
def test_an_ambiguous_number_is_asked_about(editor, scenario, answer, tonnes):
    pasted = "2001\t37.451"
    choices = html(preview(editor, scenario, pasted=pasted)).select("input[name=decimal]")
    assert {choice["value"] for choice in choices} == {"comma", "point"}
    previewed = preview(editor, scenario, pasted=pasted, decimal=answer)
    assert history_after_saving(editor, scenario, previewed) == [("2001", "", tonnes)]


def test_a_bad_cell_is_named_by_file_row_and_column(editor, scenario):
    upload = SimpleUploadedFile("waste.csv", b"Year,t\n2001,120\n2002,about 5")
    said = text(preview(editor, scenario, table=upload), "[role=alert]")
    assert all(part in said for part in ("waste.csv", "row 3", "column", "about 5"))


def test_an_empty_preview_says_so(editor, scenario):
    assert "empty" in text(preview(editor, scenario, pasted=""), "[role=alert]")


def test_the_encoding_is_detected_unless_one_is_chosen(editor, scenario):
    def title_read(encoding):
        upload = SimpleUploadedFile("waste.csv", "Déchets\n\nYear;Tonnes\n2001;120".encode("cp1252"))
        return text(preview(editor, scenario, table=upload, encoding=encoding), ".notice")

    page = editor.client.get(page_of("step", scenario, "waste"))
    assert "Déchets" in title_read(form_values(page, "#table-import form")["encoding"])
    assert html(page).select("#encoding option[value=cp1251]")
    assert "Dйchets" in title_read("cp1251")
    # As when the file's own question was answered, and the control left alone.
    assert "Dйchets" in title_read(["", "cp1251"])


def test_a_refusal_shows_the_first_rows_and_the_controls_that_resolve_it(editor, scenario):
    pasted = "Site\tYear\tVolume (m3)\nA\t2001\t10\nB\t2001\t50000"
    refused = preview(editor, scenario, pasted=pasted)
    assert "Set “Density”" in text(refused, ".error") and "50000" in text(refused, "details[open] table")
    stated = {"density_t_m3": "0,8", "rows.0.left": "Site", "rows.0.right": "B"}
    assert set(stated) <= set(form_values(refused, "details"))
    previewed = preview(editor, scenario, pasted=pasted, **stated)
    assert stated.items() <= form_values(previewed, "details").items()
    assert history_after_saving(editor, scenario, previewed) == [("2001", "", 40_000)]


def test_the_reading_is_a_finding_until_the_tonnes_are_edited(editor, scenario):
    def found(code):
        scenario.refresh_from_db()
        return [finding.message for finding in findings(run(design_document(scenario)), code)]

    previewed = preview(editor, scenario, pasted="Year\tTons\n2001\t50000.1234567")
    assert html(previewed).select("[data-doubt] input[name='unit.answer'][value=short_ton]")
    answered = preview(editor, scenario, pasted="Year\tTons\n2001\t50000", **{"unit.answer": "short_ton"})
    assert "45,359 t" in text(answered, "#table-sentence") and not html(answered).select("[data-doubt]")
    assert form_values(answered, "details")["unit"] == "short_ton"
    history_after_saving(editor, scenario, previewed)
    address = page_of("step", scenario, "waste")
    typed = form_values(editor.client.get(address)) | {"landfill.waste_source": "The weighbridge"}
    assert editor.client.post(address, typed).status_code == 302
    assert found("table_read") == [text(previewed, "#table-sentence")]
    assert "a ton is 0.907 t" in found("table_doubt")[0]
    typed = form_values(editor.client.get(address)) | {"landfill.waste_t.0.total": "45000"}
    assert editor.client.post(address, typed).status_code == 302
    assert not found("table_read") and "waste_reading" not in Landfill.objects.get().data
