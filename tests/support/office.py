"""LibreOffice, as a second opinion on the files that we write."""

import subprocess
from collections.abc import Sequence
from pathlib import Path

from tests.support.machine import program

# Without this, LibreOffice trusts the values that a workbook has cached.
_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
  <item oor:path="/org.openoffice.Office.Calc/Formula/Load">
    <prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop>
  </item>
</oor:items>
"""


def converted(files: Sequence[Path], extension: str, folder: Path) -> list[Path]:
    """The files in another format, or saved again, in one start of the program and with a profile of its own."""
    office, profile, output = program("soffice", "libreoffice"), folder / "profile", folder / "converted"
    (profile / "user").mkdir(parents=True, exist_ok=True)
    (profile / "user" / "registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE)
    command = [office, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", extension]
    done = subprocess.run([*command, "--outdir", output, *files], capture_output=True, text=True, timeout=900)
    results = [output / f"{file.stem}.{extension}" for file in files]
    missing = [result.name for result in results if not result.exists()]
    assert not missing, f"LibreOffice did not write {missing}: {done.stdout}{done.stderr}"
    return results
