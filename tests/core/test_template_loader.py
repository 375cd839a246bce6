from django.template import Context, Engine


def rendered(folder, name, source, **values):
    (folder / name).write_text(source)
    engine = Engine(dirs=[folder], loaders=["core.template_loader.Loader"])
    return engine.get_template(name).render(Context(values))


def test_a_page_loses_its_indentation_but_typed_text_keeps_its_own(tmp_path):
    page = rendered(tmp_path, "page.html", "<p>\n  <textarea>{{ text }}</textarea>\n</p>", text="a\n  b")
    assert page == "<p>\n<textarea>a\n  b</textarea>\n</p>"


def test_a_mail_keeps_its_indentation(tmp_path):
    assert rendered(tmp_path, "mail.txt", "Open:\n  the link") == "Open:\n  the link"
