"""Findings that belong to the design document alone."""

from calculations.result import Severity
from calculations.trace.figures import EX_ANTE
from calculations.trace.ledger import Ledger


def flag_design(
    ledger: Ledger, code: str, message: str, path: str, *, about: str = "", severity: Severity | None = None
) -> None:
    """The forecast's scope keeps the finding out of monitoring reports."""
    about = f"{EX_ANTE}.{about}" if about else EX_ANTE
    ledger.flag(code, message, path, about=about, severity=severity, scope=EX_ANTE)
