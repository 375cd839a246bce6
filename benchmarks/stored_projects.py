"""An organisation whose projects are stored and calculated by the product's own services, and its pages."""

import json
from datetime import date, timedelta
from functools import partial
from html.parser import HTMLParser
from urllib.parse import urlencode

from django.test import Client
from django.urls import reverse

from benchmarks.measuring import Request
from calculations.files import NoFiles
from core.accounts import services
from core.accounts.access import Actor
from core.jobs import lifecycle
from core.models import Job
from monitoring.services.examples import add_simulated_year
from projects.models import Project, Run, Scenario
from projects.selectors.projects import main_scenario
from projects.services import examples
from projects.services.design import add_scenario, edit_design
from projects.services.runs import start_run
from projects.services.transfer import import_project
from projects.views.navigation import side_bar, step_url


class _StepForm(HTMLParser):
    """What a browser sends for a page's controls, untouched."""

    def __init__(self, page: str) -> None:
        super().__init__()
        self.values: dict[str, str] = {}
        self._select = ""
        self.feed(page)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        stated = {key: value or "" for key, value in attrs}
        if tag == "select":
            self._select = stated.get("name", "")
        elif tag == "option" and "selected" in stated:
            self.values[self._select] = stated["value"]
        elif tag == "input" and "name" in stated:
            if "checked" in stated:
                self.values[stated["name"]] = stated.get("value", "on")
            elif stated.get("type") not in ("checkbox", "radio"):
                self.values[stated["name"]] = stated.get("value", "")


def _work_off_jobs() -> None:
    while job := Job.objects.filter(state=Job.State.QUEUED).order_by("created_at").first():
        lifecycle.run_job(str(job.pk))
    assert not (failed := Job.objects.filter(state=Job.State.FAILED).first()), failed.problems


class StoredProjects:
    """Both examples; the landfill has its simulated year of minutes, 10,000 draws and a second scenario."""

    def __init__(self) -> None:
        owner = services.create_user("owner@example.com", "Owner", "for the benchmark alone")
        self.actor = Actor(services.found_organisation(owner, "Benchmark"), "form")
        self.client = Client(SERVER_NAME="localhost")
        self.client.force_login(owner, "django.contrib.auth.backends.ModelBackend")
        self.landfill, self.farm = (
            main_scenario(examples.add_example(self.actor, site)) for site in ("landfill", "farm")
        )
        self.landfill.project.refresh_from_db()
        self.log = add_simulated_year(self.actor, self.landfill)
        _work_off_jobs()
        edit_design(self.actor, self.landfill, lambda document: document | {"uncertainty": {}})
        add_scenario(self.actor, self.landfill.project, "Copy", self.landfill.data)
        self.forecast, self.monitored = (start_run(self.actor, self.landfill, kind) for kind in Run.Kind)
        _work_off_jobs()

    def fill_to(self, count: int) -> None:
        """Copies of the example with a run each. Every tenth is under way, with a calibration due, and edited since."""
        example, today = json.loads((examples.FOLDER / "landfill.json").read_bytes()), date.today()
        calibration = {"date": str(today - timedelta(360)), "due": str(today + timedelta(5))}
        under_way = {
            "additionality": {},  # The example's costs are dated for its own years.
            "crediting_period": {"start": f"{today.year - 2}-01-01", "end": f"{today.year + 4}-12-31"},
            "instruments": [
                {"id": "AT", "quantity": "methane", "accuracy": 0.01, "calibrations": [calibration]}
            ],
        }
        for n in range(Project.objects.count(), count):
            document = example | {"name": f"Simulated landfill {n}"} | (under_way if n % 10 == 5 else {})
            scenario = main_scenario(import_project(self.actor, document, NoFiles()))
            lifecycle.run_job(str(start_run(self.actor, scenario).job_id))
            if n % 10 == 5:
                edit_design(self.actor, scenario, lambda stored: stored | {"programme": "vcs"})
        _work_off_jobs()

    def pages(self) -> dict[str, Request]:
        landfill, project = self.landfill, self.landfill.project

        def page(name: str, *ids: object, **query: object) -> str:
            return reverse(name, args=[project.pk, *ids]) + f"?{urlencode(query, doseq=True)}"

        earlier = project.runs.filter(kind=Run.Kind.EX_ANTE).earliest("created_at")
        addresses = {
            "Home": "/",
            "Home, last page": "/?page=40",
            "Home, search": "/?q=landfill+5",
            "New project": reverse("new-project"),
            "Import": reverse("import-project"),
            "Members": reverse("members"),
            "Account": reverse("account"),
            **_side_bar_pages("Landfill", landfill),
            "Landfill: Outlook of a second scenario": page(
                "outlook", project.scenarios.get(is_main=False).pk
            ),
            "Landfill: Ranges": step_url(landfill, "ranges"),
            "Landfill: a figure": page("figure", self.forecast.pk, id="ex_ante.2010.methane_generated_tco2e"),
            "Landfill: two runs compared": page("compare", run=[earlier.pk, self.forecast.pk]),
            "Landfill: a device": page("device", project.devices.earliest("created_at").pk),
            "Landfill: an instrument": page("instrument", project.instruments.earliest("created_at").pk),
            "Landfill: a period": page("period", project.periods.get().pk),
            "Landfill: a log": page("log", self.log.pk),
            "Landfill: the months of a year": page("explore", self.monitored.pk),
            "Landfill: the minutes of a day": page("explore", self.monitored.pk, at="2009-06-15"),
            "Landfill: lost hours": page("lost-hours", self.monitored.pk, step="flare_faults"),
            **_side_bar_pages("Farms", self.farm),
            "Farms: a farm": reverse(
                "farm", args=[self.farm.project_id, self.farm.project.farms.earliest("created_at").pk]
            ),
        }
        return {name: partial(self.client.get, address) for name, address in addresses.items()}

    def live_estimates(self) -> dict[str, Request]:
        requests: dict[str, Request] = {}
        for scenario, step in ((self.landfill, "waste"), (self.landfill, "gas"), (self.farm, "gas")):
            typed = _StepForm(self.client.get(step_url(scenario, step)).text).values
            request = partial(
                self.client.post,
                reverse("estimate", args=[scenario.project_id, scenario.pk, step]),
                urlencode(typed),
                "application/x-www-form-urlencoded",
            )
            total = scenario.runs.filter(kind=Run.Kind.EX_ANTE).latest("created_at").reductions
            assert f"{total:,}" in request().text, "The estimate should be the whole forecast."
            requests[f"Live estimate: {scenario.project.site}, {step}"] = request
        return requests


def _side_bar_pages(prefix: str, scenario: Scenario) -> dict[str, str]:
    return {f"{prefix}: {link.title}": link.url for links in side_bar(scenario).values() for link in links}
