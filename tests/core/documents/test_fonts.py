from core.documents import fonts
from core.documents.model import Document, Group, Header, Table


def document(text):
    return Document("Title", "Report", [], "abc", [Group([Table([Header("Name")], [[text]])])])


def test_latin_text_needs_no_more_fonts():
    assert fonts.missing_fonts(document("Café\n\u200d")) == ""


def test_missing_characters_are_named_with_their_package(monkeypatch):
    monkeypatch.setattr(fonts, "_installed_ranges", lambda: [range(0x250)])
    chinese, vietnamese = (fonts.missing_fonts(document(text)) for text in ("Site 深圳", "Hiệp"))
    assert "圳 深" in chinese
    assert "apt install fonts-wqy-microhei)" in chinese
    assert "ệ" in vietnamese
    assert "apt install fonts-noto-core)" in vietnamese


def test_a_machine_without_fontconfig_is_told_so(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "Install the package fontconfig" in fonts.missing_fonts(document("Site"))
