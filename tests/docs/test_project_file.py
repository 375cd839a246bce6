"""The examples of docs/project-file.md, through the command line."""

import json
import re
from importlib import import_module

import pytest

from calculations.schema.project import ProjectFile
from config.commands import calculate
from tests.docs.markdown import DOCS, code_blocks, code_spans

PAGE = DOCS / "project-file.md"
BLOCKS = code_blocks(PAGE)


def example(heading):
    return json.loads(BLOCKS[heading, "json"])


@pytest.fixture
def run(tmp_path, capsys):
    def run(project):
        (tmp_path / "flare.csv").write_text(BLOCKS["Logs", "csv"])
        (tmp_path / "project.json").write_text(json.dumps(project))
        return calculate.run([str(tmp_path / "project.json"), "--json"]), capsys.readouterr()

    return run


@pytest.fixture
def result_of(run):
    def result_of(project):
        code, printed = run(project)
        assert (code, printed.err) == (0, "")
        result = json.loads(printed.out)
        assert not [finding for finding in result["findings"] if finding["severity"] == "error"]
        assert "input_unused" not in [finding["code"] for finding in result["findings"]]
        return result

    return result_of


def cut_down(whole, like):
    if isinstance(like, dict):
        return {key: cut_down(whole[key], like[key]) for key in like}
    if isinstance(like, list):
        return [cut_down(whole[n], item) for n, item in enumerate(like)]
    return pytest.approx(whole) if isinstance(whole, float) else whole


def test_the_landfill_gives_the_result_shown(result_of):
    shown = example("The result")
    assert cut_down(result_of(example("A landfill")), shown) == shown


def test_the_farm_earns_credits(result_of):
    assert result_of(example("A farm"))["ex_ante"]["total"]["reductions"] > 0


def test_the_overrides_take_effect(result_of):
    before, after = (result_of(example("A landfill") | added) for added in ({}, example("Overrides")))
    plain, changed = (result["ex_ante"]["years"][0] for result in (before, after))
    assert changed["baseline_tco2e"] == pytest.approx(plain["baseline_tco2e"] * 0.45 / 0.5)
    assert changed["project_tco2e"] == pytest.approx(120 * 0.62 * 1.2)
    assert len(after["findings"]) == len(before["findings"]) - 1


def test_the_investment_runs_as_long_as_is_said(result_of):
    investment = result_of(example("A landfill") | example("An investment analysis"))["investment"]
    assert (investment["years"][0], investment["operation_end"]) == (2007, "2022-06-30")


def test_the_log_earns_two_hours(result_of):
    (period,) = result_of(example("A landfill") | example("Logs"))["monitoring_periods"]
    methane_nm3 = 610 * 0.495 + 595 * 0.502
    assert period["years"][0]["methane_destroyed_t"] == pytest.approx(methane_nm3 * 0.9 * 0.0007168)
    assert [gap["minutes"] for gap in period["gaps"]] == [22 * 60]


def test_the_error_shown_is_the_one_printed(run):
    project = example("A landfill")
    del project["plan"]["capture_efficiency"]
    code, printed = run(project)
    assert (code, printed.out, printed.err) == (2, "", BLOCKS["Exit codes", "text"])


def test_every_section_is_named():
    assert {key for key, field in ProjectFile.model_fields.items() if not field.exclude} <= code_spans(PAGE)


@pytest.mark.parametrize("command", ["calculate", "verify"])
def test_every_flag_is_named(command, capsys):
    with pytest.raises(SystemExit):
        import_module(f"config.commands.{command}").run(["--help"])
    flags = set(re.findall(r"--\w[\w-]*", capsys.readouterr().out)) - {"--help"}
    assert flags
    assert flags <= {span.split()[0] for span in code_spans(PAGE)}
