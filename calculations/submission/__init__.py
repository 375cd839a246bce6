"""A frozen submission: a ZIP with a manifest of hashes, and the check that it still holds."""

from calculations.submission.manifest import (
    FIGURES_FILE,
    MANIFEST,
    RESULT_FILE,
    Manifest,
    changed_files,
    verify_submission,
    write_submission,
)
from calculations.submission.verification import Verification, recompute

__all__ = [
    "FIGURES_FILE",
    "MANIFEST",
    "RESULT_FILE",
    "Manifest",
    "Verification",
    "changed_files",
    "recompute",
    "verify_submission",
    "write_submission",
]
