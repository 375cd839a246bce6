import pytest

from core.documents.spreadsheets import kept_as_text


@pytest.mark.parametrize("text", ["=1+1", "+1", "-flare", "@main", "\tflare", "\rflare"])
def test_what_a_spreadsheet_would_compute_gets_an_apostrophe(text):
    assert kept_as_text(text) == f"'{text}"


@pytest.mark.parametrize("text", ["flare-1", "a=b", "火炬", ""])
def test_other_text_is_unchanged(text):
    assert kept_as_text(text) == text
