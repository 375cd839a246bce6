"""A project as one ZIP: `project.json` and the files that it names."""

import json
import posixpath
import shutil
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any, BinaryIO, cast

from calculations import limits
from calculations.errors import InputError
from calculations.files import Files
from calculations.project_file import parse_json
from calculations.readers.grid.archives import member_chunks, open_zip

PROJECT_FILE = "project.json"


class ZipFiles(Files):
    """Names resolve among the ZIP's members alone. Nothing is ever unpacked under a name that the ZIP chose."""

    def __init__(self, name: str, file: IO[bytes]) -> None:
        self.name = name
        self.archive = open_zip(name, cast(BinaryIO, file))
        self.members = {member for member in self.archive.namelist() if not member.endswith("/")}
        found = [member for member in self.members if posixpath.basename(member) == PROJECT_FILE]
        if not found:
            raise InputError(f"{name} holds no {PROJECT_FILE}.")
        self.folder = posixpath.dirname(min(found, key=len))

    @property
    def names(self) -> list[str]:
        prefix = f"{self.folder}/" if self.folder else ""
        return sorted(member.removeprefix(prefix) for member in self.members if member.startswith(prefix))

    @contextmanager
    def open(self, name: str) -> Iterator[IO[bytes]]:
        member = posixpath.normpath(posixpath.join(self.folder, name))
        if member not in self.members:
            raise InputError(f"{self.name} holds no file {name!r}.")
        with tempfile.TemporaryFile() as copy:
            copy.writelines(member_chunks(self.name, self.archive, member))
            copy.seek(0)
            yield copy

    def read_json(self, name: str) -> Any:
        with self.open(name) as file:
            return parse_json(file.read(limits.JSON_BYTES + 1), name)


def as_json_bytes(document: Any) -> bytes:
    return json.dumps(document, indent=2, ensure_ascii=False).encode()


def write_zip(target: IO[bytes], contents: Mapping[str, bytes], files: Files, names: list[str]) -> None:
    """Write `contents`, then the named files, which are streamed."""
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
        for name in names:
            with files.open(name) as source, archive.open(name, "w", force_zip64=True) as member:
                shutil.copyfileobj(source, member)
