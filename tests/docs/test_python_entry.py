import json

from tests.builders import landfill_project, run
from tests.docs.markdown import DOCS, tokens


def test_the_example_prints_the_forecast(tmp_path, monkeypatch, capsys):
    (example,) = (token.content for token in tokens(DOCS / "architecture.md") if token.info == "python")
    (tmp_path / "project.json").write_text(json.dumps(landfill_project()))
    monkeypatch.chdir(tmp_path)
    exec(example, {})
    assert int(capsys.readouterr().out) == run(landfill_project()).result.ex_ante.total.reductions
