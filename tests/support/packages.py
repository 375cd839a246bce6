"""Flarebook as pip installs it, away from the checkout."""

import fnmatch
import shutil
import subprocess
import sys
import sysconfig
import venv
from importlib.metadata import entry_points
from pathlib import Path

from tests.support.server import ROOT

# Nothing is fetched: the build tools and the dependencies are those of the tests.
PIP_INSTALL = ["install", "--quiet", "--no-index", "--no-deps", "--no-build-isolation"]


def copy_source(folder: Path, checkout: Path = ROOT) -> Path:
    """What Docker would be given to build from. A build writes beside its source, so it gets a copy."""
    lines = (checkout / ".dockerignore").read_text().splitlines()
    patterns = [line for line in lines if line and not line.startswith("#")]

    def ignored(parent, names):
        left_out = set()
        for pattern in patterns:
            if Path(parent) == checkout or pattern.startswith("**/"):
                matching = set(fnmatch.filter(names, pattern.removeprefix("!").removeprefix("**/")))
                left_out = left_out - matching if pattern.startswith("!") else left_out | matching
        return left_out

    return shutil.copytree(checkout, folder / "source", ignore=ignored)


def build_wheel(folder: Path) -> Path:
    """From the source distribution, as `python -m build` does."""
    command = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, copy_source(folder)]
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    (wheel,) = folder.glob("*.whl")
    return wheel


def install(requirement: str, folder: Path) -> Path:
    """Into a new virtual environment that borrows the tests' packages. Returns its folder of commands."""
    venv.create(folder, symlinks=True)
    (packages,) = folder.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = folder / "bin" / "python"
    subprocess.run([python, "-m", "pip", *PIP_INSTALL, requirement], cwd=folder, check=True)
    for name in ("celery", "gunicorn"):
        (entry,) = entry_points(group="console_scripts", name=name)
        script = python.with_name(name)
        script.write_text(
            f"#!{python}\nfrom {entry.module} import {entry.attr}\nraise SystemExit({entry.attr}())\n"
        )
        script.chmod(0o755)
    return python.parent
