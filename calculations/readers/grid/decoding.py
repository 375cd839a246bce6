"""Bytes to text, whatever encoding the file was saved in."""

import codecs
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from calculations.errors import InputError
from calculations.readers.grid.folding import fold
from calculations.readers.grid.web_pages import is_html
from calculations.words import quoted

_SAMPLE_BYTES = 64 * 1024
# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "cp1254", "cp1258", "gb18030", "cp950", "cp1250", "cp1251", "mac_roman", "cp850")
_NOT_CHARACTER_SETS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7", "undefined"}
_WESTERN_SIGNS = bytes(range(128)) + "\u00a0°³²µ’–—".encode("cp1252")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f]")
_DECLARED = re.compile(
    rb"""\s*<.*?(?:charset|encoding)\s*=\s*["']?([\w-]{1,30})""", re.IGNORECASE | re.DOTALL
)


class DecodedText(NamedTuple):
    text: str
    encoding: str
    guessed: bool


def decode_text(
    name: str, data: bytes, encoding: str | None = None, expected: Sequence[re.Pattern[str]] = ()
) -> DecodedText:
    """Decode by the byte-order mark, else by `encoding`, else by detection.

    `expected` holds patterns of folded words that such a file tends to have. A table has too few letters
    for statistics alone to tell code pages apart.
    """
    known = _marked_encoding(data) or encoding or _unmarked_unicode(data) or _declared_code_page(data)
    if data[:64].lstrip().lower().startswith((b"%pdf", b"{\\rtf")):
        raise _not_a_table(name)
    chosen = known or _guess_code_page(data, expected)
    try:
        if codecs.lookup(chosen).name in _NOT_CHARACTER_SETS:
            raise LookupError(chosen)
        text = data.decode(chosen)
    except UnicodeDecodeError as error:
        if not known:
            raise _not_a_table(name) from None
        line = len((data[: error.start] + b".").splitlines())
        raise InputError(f"{name}, line {line}: not valid {chosen} text. Save it as CSV UTF-8.") from None
    except (LookupError, ValueError):
        raise InputError(f"{name}: {quoted(chosen)} is not a known text encoding, as cp1254 is.") from None
    # DOS programs end a file with Ctrl-Z, and loggers pad it with NULs.
    text = text.rstrip("\x1a\x00").replace("\ufeff", "")
    # A stray control character is marked, not removed: "12<NUL>5" must not become a number.
    sample = text[:_SAMPLE_BYTES]
    if len(_CONTROL_CHARACTER.findall(sample)) > 2 + len(sample) / 50:
        raise _not_a_table(name)
    if sample.lstrip().lower().startswith(("<?xml", "<!doctype")) and not is_html(sample):
        raise _not_a_table(name)
    text = _CONTROL_CHARACTER.sub("\ufffd", text)
    return DecodedText(unicodedata.normalize("NFC", text), chosen, guessed=not known)


def detect_encoding(
    name: str, start: bytes, encoding: str | None, expected: Sequence[re.Pattern[str]]
) -> DecodedText:
    """Like `decode_text`, for the first bytes of a long file: they may stop in the middle of a character."""
    known = _marked_encoding(start) or encoding or _unmarked_unicode(start) or ""
    if re.match(r"utf[-_]?(16|32)", known, re.IGNORECASE):
        with suppress(LookupError, ValueError):
            cut = codecs.getincrementaldecoder(known)()
            cut.decode(start)
            start = start[: len(start) - len(cut.getstate()[0])]
    else:
        start = start[: max(start.rfind(b"\n"), start.rfind(b"\r")) + 1] or start
        first_accented = next((line for line in start.splitlines() if not line.isascii()), b"")
        if known in ("", "utf-8") and first_accented and _decodes(first_accented, "utf-8"):
            # A stray byte further down spoils its own cell, not the headers.
            start = start.decode(errors="replace").encode()
    return decode_text(name, start, encoding, expected)


def _not_a_table(name: str) -> InputError:
    return InputError(f"{name}: not a table in a format that can be read. Save it as CSV, XLSX, XLS or ODS.")


def _declared_code_page(data: bytes) -> str | None:
    """What a web page says of itself, if its bytes bear that out."""
    declared = _DECLARED.match(data[:4096])
    with suppress(LookupError, ValueError):
        page = codecs.lookup(declared[1].decode()).name if declared else ""
        if page and not page.startswith("utf") and page not in _NOT_CHARACTER_SETS and _decodes(data, page):
            # Browsers read Latin-1 as cp1252, so pages rely on that.
            return "cp1252" if page == "iso8859-1" and _decodes(data, "cp1252") else page
    return None


def _marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)


def _unmarked_unicode(data: bytes) -> str | None:
    sample = data[:_SAMPLE_BYTES].rstrip(b"\0")
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if data.isascii() or _decodes(data, "utf-8") else None


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def likely_code_pages(data: bytes, expected: Sequence[re.Pattern[str]]) -> list[str]:
    """The code pages that bring out most of the expected words, the commonest first."""
    if not data.translate(None, _WESTERN_SIGNS):
        return ["cp1252"]
    scores = {}
    for page in _CODE_PAGES:
        if _decodes(data, page):
            words = fold(data[:_SAMPLE_BYTES].decode(page, errors="ignore"))
            scores[page] = sum(len(found) for pattern in expected for found in set(pattern.findall(words)))
    return [page for page, score in scores.items() if score == max(scores.values())]


def _guess_code_page(data: bytes, expected: Sequence[re.Pattern[str]]) -> str:
    best = likely_code_pages(data, expected)
    if len(best) == 1 or len(best) < sum(_decodes(data, page) for page in _CODE_PAGES):
        return best[0]

    import charset_normalizer  # Slow to import, and seldom needed.

    match = charset_normalizer.from_bytes(data[:_SAMPLE_BYTES], cp_isolation=best).best()
    return match.encoding if match else best[0]
