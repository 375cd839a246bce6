"""`verify`: whether a frozen submission is unchanged, and its figures still hold."""

import argparse
import sys
from pathlib import Path

from calculations.errors import InputError
from calculations.files import FolderFiles
from calculations.submission import verify_submission

FAILED, BAD_INPUT = 1, 2
_MOST_FAULTS = 50


def run(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="verify", description="Check a submission's hashes and compute it again."
    )
    parser.add_argument("zip", type=Path, help="the submission")
    path = parser.parse_args(argv).zip
    folder = FolderFiles(path.parent)
    try:
        with folder.open(path.name) as file:
            outcome = verify_submission(path.name, file)
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    # Whoever can change a file can rewrite the manifest too; this hash is the one to compare with the sender's.
    print(f"{path.name} has SHA-256 {folder.sha256(path.name)}", *outcome.passed, sep="\n", flush=True)
    if outcome.faults:
        print(
            *outcome.faults[:_MOST_FAULTS],
            f"FAILED: {len(outcome.faults):,} fault(s).",
            sep="\n",
            file=sys.stderr,
        )
        return FAILED
    print("The submission holds.")
    return 0
