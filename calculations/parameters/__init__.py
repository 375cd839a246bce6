"""Parameters as data: defaults with their sources, the glossary, equation numbers, findings and rulings."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple


class Default(NamedTuple):
    value: float
    source: str
    unverified: str = ""
    """An id in unverified.toml."""


class Term(NamedTuple):
    symbol: str
    unit: str
    label: str


@dataclass(frozen=True)
class ParameterSet:
    """One methodology version's words and numbers."""

    terms: dict[str, Term]
    equations: dict[str, str]
    defaults: dict[str, Default]


@cache
def load(name: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / f"{name}.toml").read_text(encoding="utf-8"))


@cache
def parameter_set(name: str) -> ParameterSet:
    """A version's file, laid over the one that it `extends`."""
    own = load(f"versions/{name}")
    base = parameter_set(own["extends"]) if "extends" in own else ParameterSet({}, {}, {})
    terms = base.terms | {key: Term(*term) for key, term in own.get("terms", {}).items()}
    terms |= {key: terms[key]._replace(symbol=symbol) for key, symbol in own.get("symbols", {}).items()}
    defaults = base.defaults | {key: Default(**default) for key, default in own.get("defaults", {}).items()}
    return ParameterSet(terms, base.equations | own.get("equations", {}), defaults)
