"""Every address of a project, tried by someone from another organisation, a reader and a visitor."""

import re

import pytest
from django.urls import reverse
from rest_framework.test import APIClient

from core.models import Change, Job
from projects import urls
from projects.api import urls as api_urls
from projects.models import Project
from tests.builders import landfill_project
from tests.support.pages import html, page_of, submit


def routes(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern).strip("^$")
        yield from routes(pattern.url_patterns, route) if hasattr(pattern, "url_patterns") else [route]


@pytest.fixture
def addresses(scenario, finished_run):
    def filled(route):
        ids = {
            "project_id": scenario.project_id,
            "scenario_id": scenario.pk,
            "run_id": finished_run.pk,
            "pk": finished_run.pk if "/runs/" in route else scenario.pk,
            "name": "trace.json" if "/runs/" in route else "gas",
        }
        return re.sub(r"\(\?P<(\w+)>[^)]*\)|<\w+:(\w+)>", lambda part: str(ids[part[1] or part[2]]), route)

    return lambda module, prefix: [
        filled(route) for route in routes(module.urlpatterns, prefix) if "project_id" in route
    ]


def test_another_organisation_finds_no_page(outsider, addresses, finished_run):
    for address in [*addresses(urls, "/"), reverse("job", args=[finished_run.job_id])]:
        statuses = {outsider.client.get(address).status_code, outsider.client.post(address).status_code}
        assert statuses - {405} == {404}, address
    assert "Test landfill" not in outsider.client.get("/").text


def test_another_organisation_finds_nothing_in_the_api(outsider, addresses):
    for address in addresses(api_urls, "/api/v1/"):
        statuses = {
            outsider.api.generic(method, address).status_code for method in ("GET", "POST", "PUT", "DELETE")
        }
        assert statuses - {405} == {404}, address
    assert outsider.api.get("/api/v1/projects/").json()["count"] == 0
    assert outsider.api.get("/api/v1/jobs/").json()["count"] == 0
    assert {change["user"] for change in outsider.api.get("/api/v1/changes/").json()["results"]} == {
        outsider.user.email
    }


def test_a_run_is_not_reached_through_ones_own_project(outsider, finished_run):
    own = outsider.add_project(landfill_project()).project_id
    assert outsider.client.get(reverse("run", args=[own, finished_run.pk])).status_code == 404
    assert outsider.api.get(reverse("api:run-detail", args=[own, finished_run.pk])).status_code == 404
    started = outsider.api.post(reverse("api:run-list", args=[own]), {"scenario": finished_run.scenario_id})
    assert started.status_code == 404


def test_a_visitor_is_asked_to_sign_in(client, addresses):
    for address in addresses(urls, "/"):
        assert client.get(address).url.startswith("/sign-in/")
    for address in addresses(api_urls, "/api/v1/"):
        assert APIClient().get(address).status_code == 401


def test_a_reader_sees_everything_and_changes_nothing(reader, scenario, addresses):
    api = reader.api
    before = Change.objects.count(), Job.objects.count()
    page = reader.client.get(page_of("step", scenario, "gas"))
    assert not html(page).select("main fieldset:not([disabled])")
    assert submit(reader.client, page, {"plan.capture_efficiency": "0.9"}).status_code == 403
    for address in [*addresses(urls, "/"), "/projects/new/", "/projects/import/", "/projects/example/"]:
        if not address.endswith("/documents/"):
            assert reader.client.post(address).status_code in (403, 405), address
    for address in [*addresses(api_urls, "/api/v1/"), "/api/v1/projects/", "/api/v1/projects/import/"]:
        assert api.get(address).status_code in (200, 405), address
        for method in () if address.endswith("/documents/") else ("POST", "PUT", "DELETE"):
            assert api.generic(method, address).status_code in (403, 405), (method, address)
    assert (Change.objects.count(), Job.objects.count()) == before


def test_only_an_owner_deletes_a_project(editor, owner, scenario):
    address = f"/api/v1/projects/{scenario.project_id}/"
    assert editor.client.post(reverse("delete-project", args=[scenario.project_id])).status_code == 403
    assert editor.api.delete(address).status_code == 403
    assert owner.api.delete(address).status_code == 204
    assert not Project.objects.exists()
