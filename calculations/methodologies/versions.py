"""Every version, found by its data file. Nothing else lists them."""

from importlib import import_module

from calculations.methodologies.declaration import Methodology
from calculations.parameters.version_data import known_versions, version_files

METHODOLOGIES: dict[str, Methodology] = {}


def declare(version: Methodology) -> None:
    METHODOLOGIES[version.parameters.name] = version
    known_versions()[version.parameters.name] = version.parameters


for _path in version_files():
    declare(import_module(f"{__package__}.{_path.parent.name}.{_path.stem}").VERSION)
