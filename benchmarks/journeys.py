"""Three journeys of a new user in Chromium, counted against their goals. All data is simulated."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from datetime import date, datetime, timedelta
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from pypdf import PdfReader

from benchmarks.consultant import Consultant, Effort
from benchmarks.measuring import ROOT, Measurement, MissingProgramError
from benchmarks.server import serving

Journey = Callable[[Consultant, Path], None]
_CHROMIUMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
_PATIENCE_MS = 120_000
_THIS_YEAR = date.today().year
_FIRST_DAY = datetime(_THIS_YEAR + 1, 1, 1)


def landfill(user: Consultant, folder: Path) -> None:
    """15 years of tonnage, a 2 MW engine and a flare, to a frozen ZIP."""
    user.press("New project")
    user.enter("Project name", "Simulated landfill")
    user.pick("Country", "Colombia")
    user.enter("First day", f"{_FIRST_DAY:%Y-%m-%d}")
    user.pick("Type of site", "Managed, anaerobic")
    user.pick("Climate zone", "Tropical, wet")
    user.pick("The gas today", "Vented, with no duty")
    user.enter("Tonnage", "\n".join(f"{_THIS_YEAR - n}\t{300_000 - 6000 * n}" for n in reversed(range(15))))
    user.enter("Closure year", str(_THIS_YEAR))
    user.pick("Type of flare", "Enclosed")
    user.enter("Engine capacity", "2")
    user.enter("Electricity drawn from the grid", "0")
    user.enter("Engine efficiency", "38%")
    user.enter("Operating hours", "8000")
    user.enter("Own use", "5%")
    user.enter("Grid factor of power sold", "0.4")
    user.enter("Source of the grid factor", "Simulated")
    user.press("Create project")

    user.press("Show baseline and additionality")
    user.tick("Without the project: I confirm")
    user.enter("Regulation or contract", "Simulated waste regulation")
    user.enter("Last reviewed", date.today().isoformat())
    user.tick("Regulations: I confirm")
    user.enter("Evidence on the law", "Simulated legal review")
    user.tick("The law: I confirm")
    user.enter("Evidence on the gas", "Simulated site survey")
    user.enter("Where you checked the list", "Simulated reading")
    user.tick("The shorter way: I confirm")
    user.press("Save and continue")

    user.press("Review and submit")
    archive = shutil.copy(user.download("Freeze for submission"), folder / "submission.zip")
    subprocess.run(
        [sys.executable, ROOT / "manage.py", "verify", archive], check=True, stdout=subprocess.PIPE
    )


def first_month(user: Consultant, folder: Path) -> None:
    """That landfill's first month of logs, in two files, to a report."""
    flare = _log(folder / "flare.csv", "Flow (Nm3/h),CH4 (%),Flare temperature (C),Flame", "420,50,950,1")
    engine = _log(folder / "engine.csv", "Flow (Nm3/h),CH4 (%),Generated (kW)", "900,50,1700")
    user.press("Monitoring")
    user.drop("Drop or choose", [flare, engine])
    user.press("Upload")
    user.enter("temperature limits", "850 to 1200")
    user.enter("flow limits", "100 to 1500")
    user.enter(str(_FIRST_DAY.year), "0")
    user.press("Confirm and import")
    _check_printed(user.download("Download Monitoring report"), user.total())


def farms(user: Consultant, folder: Path) -> None:
    """Three pig farms to a PDD."""
    herds = [
        f"Farm {name}\tMarket swine\t{head}\tAnaerobic lagoon"
        for name, head in zip("ABC", (6000, 9000, 4000), strict=True)
    ]
    user.press("New project")
    user.tick("Manure from farms")
    user.enter("Project name", "Simulated farms")
    user.pick("Country", "Vietnam")
    user.enter("Farms and herds", "\n".join(["Farm\tAnimal\tHead\tSystem", *herds]))
    user.enter("Mean annual temperature", "26")
    user.pick("Type of flare", "Enclosed")
    user.enter("Electricity drawn from the grid", "0")
    user.press("Create project")
    _check_printed(user.download(re.compile(r"Download Project .*\(PDF\)")), user.total())


def _log(file: Path, headings: str, cells: str) -> Path:
    minutes = (_FIRST_DAY + timedelta(minutes=n) for n in range(31 * 24 * 60))
    file.write_text(
        "\n".join([f"Time,{headings}", *(f"{minute:%Y-%m-%d %H:%M},{cells}" for minute in minutes)])
    )
    return file


def _check_printed(pdf: Path, total: str) -> None:
    if total == "0" or not any(total in page.extract_text() for page in PdfReader(pdf).pages):
        raise RuntimeError(f"The page shows {total} t, which is nothing or is not in the PDF.")


# Each journey, its goal, and whether it starts from the list of projects rather than where the last one ended.
JOURNEYS: dict[str, tuple[Journey, Effort, bool]] = {
    "Landfill to a frozen ZIP": (landfill, Effort(pages=7, clicks=15, fields=30, dead_ends=0), True),
    "Its first month to a report": (first_month, Effort(pages=4, clicks=10, fields=6, dead_ends=0), False),
    "Three pig farms to a PDD": (farms, Effort(pages=4, clicks=8, fields=15, dead_ends=0), True),
}


def journeys(repeats: int) -> list[Measurement]:
    if not (chromium := next(filter(None, map(shutil.which, _CHROMIUMS)), None)):
        raise MissingProgramError("Chromium is not installed.")
    measurements = []
    with serving() as (port, _), sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        page = playwright.chromium.launch(executable_path=chromium).new_page(
            base_url=f"http://127.0.0.1:{port}"
        )
        page.set_default_timeout(_PATIENCE_MS)
        _create_account(page)
        for name, (journey, goal, from_the_list) in JOURNEYS.items():
            if from_the_list:
                page.goto("/")
            with Consultant(page) as user:
                journey(user, Path(folder))
            for measure, count, limit in zip(Effort._fields, user.effort, goal, strict=True):
                measurements.append(Measurement(f"{name}: {measure.replace('_', ' ')}", count, "", limit))
    return measurements


def _create_account(page: Page) -> None:
    page.goto("/")
    owner = {
        "organisation": "Benchmark",
        "name": "Owner",
        "email": "owner@example.com",
        "password": "a long walk 4 tonnes",
    }
    for name, value in owner.items():
        page.fill(f"[name={name}]", value)
    page.get_by_role("button", name="Create account").click()
    page.wait_for_url("/")
