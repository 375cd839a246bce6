import json

import pytest

from calculations import limits
from calculations.errors import InputError
from calculations.project_file import fingerprint, parse_json
from calculations.schema.project import ProjectFile
from tests.builders import landfill_project, refusal, run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_reads_json_as_editors_save_it(encoding):
    assert parse_json('{"name": "Sóc Sơn", "t": [1.5]}'.encode(encoding), "p.json") == {
        "name": "Sóc Sơn",
        "t": [1.5],
    }


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "line 1, column 1"),
        (b'{\n"a": }', "line 2, column 6"),
        (b'{"w": {"2001": 1, "2001": 2}}', "'2001' is given twice"),
        (b"[NaN]", "NaN is not a usable number"),
        (b"[-Infinity]", "not a usable number"),
        (b"[1e999]", "not a usable number"),
        ('["Çöp"]'.encode("cp1254"), "not UTF-8"),
        pytest.param(b"[" * 17 + b"]" * 17, "nested", id="deep"),
        pytest.param(b"[" * 100_000, "nested", id="very deep"),
    ],
)
def test_bad_json_is_refused_by_name(data, words):
    with pytest.raises(InputError, match=rf"p\.json.*{words}"):
        parse_json(data, "p.json")


def test_an_oversized_file_is_refused():
    with pytest.raises(InputError, match="larger than"):
        parse_json(b" " * (limits.JSON_BYTES + 1), "p.json")


@pytest.mark.parametrize("number", ["0.6", True, 60, 10**400], ids=["text", "flag", "percent", "huge"])
def test_a_fraction_must_be_one(number):
    assert refusal(landfill_project(plan__capture_efficiency=number)).path == "plan.capture_efficiency"


def test_an_unknown_key_is_an_error():
    assert refusal(landfill_project(plan__capture=0.5)) == ("plan.capture", "Unknown key.")


def test_a_snapshot_gives_the_same_result_again():
    project = landfill_project(plan__electricity_consumed_mwh={str(year): year for year in range(2008, 2015)})
    saved = json.dumps(ProjectFile.parse(project).as_json()).encode()
    assert run(parse_json(saved, "p.json")).result == run(project).result


def test_fingerprint_follows_content_and_not_order():
    project = landfill_project()
    original = fingerprint(project, {"w.csv": "aa"})
    assert fingerprint(dict(reversed(project.items())), {"w.csv": "aa"}) == original
    assert fingerprint(project, {"w.csv": "ab"}) != original
    assert fingerprint(landfill_project(landfill__waste_t__2001=1), {"w.csv": "aa"}) != original
