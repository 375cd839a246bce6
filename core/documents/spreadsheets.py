"""Users' text in a CSV file, where a spreadsheet would take some of it for a formula."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def kept_as_text(text: str) -> str:
    """With an apostrophe in front, if a spreadsheet would otherwise compute it."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text
