"""A stored project with monitoring, and the ways in which a user works on it."""

import io
import zipfile
from datetime import datetime

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import Workbook

from projects.models import Run
from tests.log_builders import EARLY_DENSITY
from tests.support.pages import submit


class Site:
    def __init__(self, member, document, files=None):
        self.client, self.api = member.client, member.api
        self.scenario = member.add_project(document, files)
        self.project = self.scenario.project

    def page(self, name: str, *more) -> str:
        return reverse(name, args=[self.project.pk, *more])

    def endpoint(self, path: str) -> str:
        return f"/api/v1/projects/{self.project.pk}/{path}/"

    def edit(self, name: str, record, typed: dict | None = None):
        return submit(self.client, self.page(name, record.pk), typed)

    def upload(self, files: dict[str, bytes]):
        """Returns the page that the upload leads to."""
        return self.client.post(self.page("logs"), {"files": uploads(files)}, follow=True)

    def import_log(self, simulated, name="log.csv") -> dict:
        """Through the API. Returns the job."""
        received = self.api.post(
            self.endpoint("logs"), {"file": uploads({name: simulated.content})}, "multipart"
        )
        address = self.endpoint(f"logs/{received.json()['id']}/import")
        return self.job(self.api.post(address, {"mapping": simulated.mapping}))

    def job(self, accepted) -> dict:
        assert accepted.status_code == 202, accepted.json()
        return self.api.get(accepted["Location"]).json()

    def calculate(self) -> Run:
        job = self.job(self.api.post(self.endpoint("runs"), {"kind": "ex_post"}))
        assert job["state"] == "done", job["problems"]
        return Run.objects.get(pk=job["result"]["run_id"])

    def destroyed_nm3(self) -> float:
        """By a new run, under ACM0001 v06 to v09."""
        periods = self.calculate().result["monitoring_periods"]
        return (
            sum(year["methane_destroyed_t"] for period in periods for year in period["years"]) / EARLY_DENSITY
        )


def uploads(files: dict[str, bytes]) -> list[SimpleUploadedFile]:
    return [SimpleUploadedFile(name, content) for name, content in files.items()]


def rows(name: str, *items: dict) -> dict:
    """What a form sends for a list with these rows."""
    return {
        f"{name}.{n}.{key}": value
        for n, item in enumerate(items)
        for key, value in (item | {"_on": "on"}).items()
    }


def zipped(files: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def workbook_of(csv: bytes) -> bytes:
    """The same log with real dates and numbers in its cells."""
    header, *lines = (line.split(",") for line in csv.decode().splitlines())
    book = Workbook()
    book.active.append(header)
    for time, *values in lines:
        book.active.append([datetime.fromisoformat(time), *map(float, values)])
    book.save(content := io.BytesIO())
    return content.getvalue()
