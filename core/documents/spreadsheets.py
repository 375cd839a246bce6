"""Users' text in a CSV file, where a spreadsheet would take some of it for a formula."""

import re

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
# Some spreadsheets split cells at a semicolon or a tab, whatever the file's own delimiter.
_BEFORE_A_FORMULA = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[ "]*[=+\-@])')
_SIGNED_NUMBER = re.compile(r" *[+-][\d.,]+(?:[eE][+-]?\d+)? *")
_WORD_JOINER = "\u2060"


def kept_as_text(text: str) -> str:
    """With an apostrophe in front, if a spreadsheet would otherwise compute it."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def invisibly_kept_as_text(cell: object) -> object:
    """For a file that we read again: the readers drop this mark, where an apostrophe would change a reading."""
    if not isinstance(cell, str) or _SIGNED_NUMBER.fullmatch(cell):
        return cell
    return _BEFORE_A_FORMULA.sub(_WORD_JOINER, cell)
