"""Outside methodologies/ and programmes/, code asks a version for a feature and never for its name."""

import ast
import re
from pathlib import Path

from calculations.methodologies.versions import METHODOLOGIES

ROOT = Path(__file__).parents[3]
OWNERS = (ROOT / "calculations/methodologies", ROOT / "calculations/programmes")
NUMBERS = "|".join(re.escape(name.split()[-1]) for name in METHODOLOGIES if "." not in name.split()[-1])
VERSION = re.compile(
    rf"{'|'.join(map(re.escape, METHODOLOGIES))}|(?<![a-z0-9])(?:{NUMBERS})(?![0-9])", re.IGNORECASE
)


def words_of(source: str):
    """Its names and strings. A docstring may cite the text that an equation comes from."""
    tree = ast.parse(source)
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if node not in docstrings:
            yield from (word for _, word in ast.iter_fields(node) if isinstance(word, str))


def test_the_search_finds_a_name_however_it_is_written():
    for source in (
        'name == "ACM0001 v19"',
        "is_v21 = True",
        "from calculations.methodologies.acm0001.v09 import x",
    ):
        assert any(map(VERSION.search, words_of(source))), source
    assert not any(map(VERSION.search, words_of('"""ACM0001 v09 eq. 14."""')))


def test_no_source_file_names_a_version():
    folders = ("benchmarks", "calculations", "config", "core", "monitoring", "projects")
    files = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    files = [path for path in files if not any(path.is_relative_to(owner) for owner in OWNERS)]
    assert len(files) > 200
    named = [
        (path.name, word) for path in files for word in words_of(path.read_text()) if VERSION.search(word)
    ]
    assert named == []


def test_no_template_or_script_names_a_version():
    files = [*(ROOT / "templates").rglob("*.html"), *(ROOT / "static").rglob("*.js")]
    assert files
    assert [path.name for path in files if VERSION.search(path.read_text())] == []
