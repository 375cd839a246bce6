"""Data that no one version owns: findings, rulings, IPCC tables, and in `shared/` the terms that versions build on."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple


class Default(NamedTuple):
    value: float
    source: str
    unverified: str = ""
    """An id in unverified.toml."""


@cache
def load(name: str) -> dict[str, Any]:
    """A data file of this folder."""
    return read_toml(Path(__file__).parent / f"{name}.toml")


@cache
def read_toml(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8"))
