"""Text from a user's table, made comparable."""

import re
import unicodedata

from calculations import limits

_UNDECOMPOSED_LETTERS = str.maketrans("ıđ", "id")
# Chinese has no spaces, so each character stands as a word.
_WORD = re.compile(r"[\u4e00-\u9fff%]|[^\W_\u4e00-\u9fff]+")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff\u00ad"))
# Exports write ="2001" or '2001 to make a spreadsheet keep a value as text.
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(\d[\d.,/-]*)""")


def tidy(text: str) -> str:
    text = text.strip()[: limits.CELL_CHARACTERS].translate(_INVISIBLE).strip()
    wrapped = _KEPT_AS_TEXT.fullmatch(text)
    return (wrapped[1] or wrapped[2] or "").strip() if wrapped else text


def fold(text: str) -> str:
    """Lower-case words without accents or punctuation: "Atık_miktarı (m³)" gives "atik miktari m3"."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_UNDECOMPOSED_LETTERS)
    return " ".join(_WORD.findall("".join(char for char in letters if not unicodedata.combining(char))))


def any_of(alternatives: str) -> re.Pattern[str]:
    """A pattern for whole words of folded text."""
    return re.compile(rf"(?<!\S)(?:{alternatives})(?!\S)")
