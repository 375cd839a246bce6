"""Whether this machine's fonts can print a document."""

import subprocess
import unicodedata
from collections.abc import Iterator
from dataclasses import fields, is_dataclass

from core.documents.model import Document

_CHINESE_SCRIPTS = ("CJK", "IDEOGRAPHIC", "FULLWIDTH", "HIRAGANA", "KATAKANA", "HANGUL")
_SHOWN = 12


def missing_fonts(document: Document) -> str:
    """Empty if every character can be printed; else which cannot, and what to install."""
    characters = {
        character
        for character in set("".join(_texts(document)))
        if not character.isspace() and unicodedata.category(character) != "Cf"
    }
    try:
        ranges = _installed_ranges()
    except (OSError, subprocess.SubprocessError):
        return "The fonts could not be checked, so some letters may print as boxes. Install the package fontconfig."
    missing = sorted(
        character for character in characters if not any(ord(character) in covered for covered in ranges)
    )
    if not missing:
        return ""
    shown = " ".join(missing[:_SHOWN]) + (
        f" and {len(missing) - _SHOWN} more" if len(missing) > _SHOWN else ""
    )
    packages = " ".join(sorted({_package(character) for character in missing}))
    return (
        f"No installed font has these characters, so they print as boxes: {shown}. "
        f"Install a font that has them (on Debian or Ubuntu: apt install {packages}), restart, and make the PDF again."
    )


def _texts(part: object) -> Iterator[str]:
    if isinstance(part, str):
        yield part
    elif is_dataclass(part):
        yield from _texts([getattr(part, field.name) for field in fields(part)])
    elif isinstance(part, list | tuple):
        for item in part:
            yield from _texts(item)


def _installed_ranges() -> list[range]:
    """The code points that fontconfig, and so Pango, has a font for."""
    command = ["fc-list", "--format", "%{charset}\n", ":scalable=true"]
    listing = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout
    spans = [span.split("-") for span in set(listing.split())]
    ranges = [range(int(span[0], 16), int(span[-1], 16) + 1) for span in spans]
    # The commonest letters come early, and so are found at once.
    return sorted(ranges, key=lambda covered: covered.start)


def _package(character: str) -> str:
    if unicodedata.name(character, "").startswith(_CHINESE_SCRIPTS):
        return "fonts-wqy-microhei"
    return "fonts-noto-color-emoji" if 0x1F300 <= ord(character) <= 0x1FAFF else "fonts-noto-core"
