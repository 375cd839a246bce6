"""Names and lists as messages print them."""


def in_words(key: str) -> str:
    """A key such as `market_swine`, for labels and messages."""
    return key.replace("_", " ")


def quoted(text: str) -> str:
    shown = "".join(char if char.isprintable() else " " for char in text[:60])
    return f'"{shown}…"' if len(text) > 60 else f'"{shown}"'


def listed(items: list[str], most: int = 8) -> str:
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"
