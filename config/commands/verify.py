"""`verify`: whether a frozen submission is unchanged, and its figures still hold."""

import argparse
import sys
from pathlib import Path

from calculations.errors import InputError
from calculations.files import FolderFiles
from calculations.submission.manifest import verify_submission
from calculations.submission.verification import Verification

FAILED, BAD_INPUT = 1, 2
_MOST_FAULTS = 50


def run(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="verify", description="Check a submission's hashes and compute it again."
    )
    parser.add_argument("zip", type=Path, help="the submission")
    parser.add_argument("--sha256", help="the hash that the sender's review page shows for this ZIP")
    options = parser.parse_args(argv)
    path = options.zip
    folder = FolderFiles(path.parent)
    try:
        with folder.open(path.name) as file:
            outcome = verify_submission(path.name, file)
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    # Whoever can change a file can rewrite the manifest too; this hash is the one to compare with the sender's.
    found = folder.sha256(path.name)
    if options.sha256 is not None and options.sha256.strip().lower() != found:
        outcome.faults.insert(0, f"This is not the ZIP that was frozen, whose SHA-256 is {options.sha256}.")
    print(f"{path.name} has SHA-256 {found}", *outcome.passed, sep="\n", flush=True)
    if outcome.faults:
        corrections = [
            f"Correction “{correction.title}” (engine {correction.engine}): {correction.change}"
            for correction in outcome.corrections
        ]
        print(*outcome.faults[:_MOST_FAULTS], *corrections, _verdict(outcome), sep="\n", file=sys.stderr)
        return FAILED
    if options.sha256 is None:
        print(
            "To rule out a rewritten manifest, compare the first line with the sender's hash, or pass --sha256."
        )
    print("The submission holds.")
    return 0


def _verdict(outcome: Verification) -> str:
    if count := len(outcome.unexplained):
        return f"FAILED: {count:,} {'fault' if count == 1 else 'faults'}."
    return "FAILED: the files are intact, but a correction of the engine changes what they report."
