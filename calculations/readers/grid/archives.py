"""Opening ZIP files (XLSX is one) without trusting their sizes."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO

from calculations import limits
from calculations.errors import InputError
from calculations.words import quoted

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    KeyError,
    OverflowError,
)


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_zip(
    name: str, source: bytes | IO[bytes], unpacked_bytes: int = limits.UNPACKED_ZIP_BYTES
) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source)
    except _DAMAGE:
        raise InputError(f"{name}: the file is damaged or incomplete.") from None
    members = archive.infolist()
    if len(members) > limits.ZIP_MEMBERS:
        raise InputError(f"{name}: holds more than {limits.ZIP_MEMBERS:,} files.")
    # zipfile never returns more than a member's stated size, so the stated sizes are a true bound.
    if sum(member.file_size for member in members) > unpacked_bytes:
        raise InputError(f"{name}: unpacks to more than {unpacked_bytes // limits.MEGABYTE:,} MB.")
    if len({member.filename for member in members}) < len(members):
        raise InputError(f"{name}: holds two files of the same name.")
    # Other methods are unpacked without a bound on each step.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError(f"{name}: uses an unusual compression. Pack it again as a plain ZIP file.")
    return archive


def member_chunks(name: str, archive: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    try:
        with archive.open(member) as stream:
            while chunk := stream.read(4 * limits.MEGABYTE):
                yield chunk
    except _DAMAGE:
        raise InputError(
            f"{name}: {quoted(member)} inside it is missing, damaged or has a password."
        ) from None


def read_member(name: str, archive: zipfile.ZipFile, member: str) -> bytes:
    return b"".join(member_chunks(name, archive, member))
