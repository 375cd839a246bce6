"""A methodology version's data file, laid over those that it extends.

The schema needs to know the versions, and they are written in its terms. So it reads their data, not their code.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, Self

from calculations.parameters import Default, read_toml
from calculations.parameters.features import Feature

_SHARED = Path(__file__).parent / "shared"
_METHODOLOGIES = Path(__file__).parent.parent / "methodologies"
_TABLES = ("texts", "terms", "symbols", "equations", "defaults", "monitored", "like", "measured_as")


class Term(NamedTuple):
    symbol: str
    unit: str
    label: str
    subject: str = ""
    """An id in subjects.toml."""


@dataclass(frozen=True)
class VersionData:
    name: str
    features: frozenset[Feature]
    terms: dict[str, Term]
    equations: dict[str, str]
    """By figure, where the text has its equation."""
    defaults: dict[str, Default]
    texts: dict[str, str]
    """References and wording that differ between versions."""
    monitored: dict[str, dict[str, Any]]
    """By id, in the order printed."""

    @classmethod
    def of(cls, own: Mapping[str, Any], folder: Path) -> Self:
        """`extends` names files in `folder`, or in `parameters/shared/`."""
        if missing := [key for key in ("name", "features", "monitors") if not own.get(key)]:
            raise ValueError(f"The data of {own.get('name', folder)} lacks {' and '.join(missing)}.")
        tables = _tables(own, folder)
        if unknown := [name for name in own["monitors"] if name not in tables["monitored"]]:
            raise ValueError(f"{own['name']} monitors {unknown[0]}, but no [monitored] table describes it.")
        if len(set(own["monitors"])) < len(own["monitors"]):
            raise ValueError(f"{own['name']} lists a monitored parameter twice.")
        terms = {key: Term(*term) for key, term in tables["terms"].items()}
        described = {name: tables["monitored"][name] for name in own["monitors"]}
        return cls(
            name=own["name"],
            features=frozenset(map(Feature, own["features"])),
            terms=terms
            | {key: terms[key]._replace(symbol=symbol) for key, symbol in tables["symbols"].items()},
            equations=tables["equations"],
            defaults={key: Default(**default) for key, default in tables["defaults"].items()},
            texts=tables["texts"],
            monitored={
                name: (tables["like"][entry["like"]] if "like" in entry else {})
                | tables["measured_as"].get(name, {})
                | entry
                for name, entry in described.items()
            },
        )

    def has(self, feature: Feature) -> bool:
        return feature in self.features


def _tables(own: Mapping[str, Any], folder: Path) -> dict[str, dict[str, Any]]:
    layers = []
    for name in own.get("extends", []):
        path = folder / f"{name}.toml"
        path = path if path.exists() else _SHARED / f"{name}.toml"
        layers.append(_tables(read_toml(path), path.parent))
    return {
        table: {key: entry for layer in (*layers, own) for key, entry in layer.get(table, {}).items()}
        for table in _TABLES
    }


@cache
def data_beside(module_file: str | Path) -> VersionData:
    path = Path(module_file).resolve().with_suffix(".toml")
    return VersionData.of(read_toml(path), path.parent)


def version_files() -> list[Path]:
    """A data file with a name is a version's."""
    files = sorted(path.resolve() for path in _METHODOLOGIES.glob("*/*.toml"))
    return [path for path in files if "name" in read_toml(path)]


@cache
def known_versions() -> dict[str, VersionData]:
    return {data.name: data for data in map(data_beside, version_files())}
