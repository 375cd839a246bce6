"""Every address of a project, tried by strangers, those who may only read, and a visitor."""

import io
import re

import pytest
from django.urls import reverse
from rest_framework.test import APIClient

from core import accounts
from core.models import Change, Job, Membership, Role
from projects import urls
from projects.api import urls as api_urls
from projects.models import Farm, Project, Submission
from projects.services.examples import add_example
from projects.services.submissions import attach_evidence
from tests.builders import landfill_project
from tests.support.pages import html, page_of, submit
from tests.support.people import Member


def routes(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern).strip("^$")
        yield from routes(pattern.url_patterns, route) if hasattr(pattern, "url_patterns") else [route]


@pytest.fixture
def addresses(editor, scenario, finished_run):
    project = scenario.project
    evidence = attach_evidence(
        editor.actor, project, "note.txt", io.BytesIO(b"Invented"), {"parameter": "plan"}
    )
    submission = Submission.objects.create(project=project, run=finished_run, archive=evidence.file)
    farm_id = add_example(editor.actor, "farm").farms.first().pk

    def filled(route):
        rows = {"/runs/": finished_run, "/evidence/": evidence, "/submissions/": submission}
        ids = {
            "project_id": Farm.objects.get(pk=farm_id).project_id if "/farms/" in route else project.pk,
            "scenario_id": scenario.pk,
            "run_id": finished_run.pk,
            "other_id": finished_run.pk,
            "evidence_id": evidence.pk,
            "submission_id": submission.pk,
            "member_id": editor.membership.pk,
            "record_id": farm_id,
            "index": 0,
            "pk": next(
                (row.pk for part, row in rows.items() if part in route),
                farm_id if "/farms/" in route else scenario.pk,
            ),
            "name": "trace.json" if "/runs/" in route else "gas",
        }
        return re.sub(r"\(\?P<(\w+)>[^)]*\)|<\w+:(\w+)>", lambda part: str(ids[part[1] or part[2]]), route)

    return lambda module, prefix: [
        filled(route) for route in routes(module.urlpatterns, prefix) if "project_id" in route
    ]


@pytest.fixture(params=["another organisation", "the validator of another project"])
def stranger(request, owner, outsider):
    if request.param == "another organisation":
        return outsider
    return validator_of(owner, owner.add_project(landfill_project(name="Granted")).project)


@pytest.fixture(params=["reader", "validator"])
def onlooker(request, owner, reader, addresses):
    return reader if request.param == "reader" else validator_of(owner, *Project.objects.all())


def validator_of(owner, *projects):
    validator = Member(owner.actor.organisation, Role.VALIDATOR)
    for project in projects:
        invitation = accounts.create_invitation(
            project.organisation, validator.user.email, Role.VALIDATOR, project.pk
        )
        accounts.accept_invitation(invitation[0], validator.user)
    return validator


def test_a_stranger_finds_no_page(stranger, addresses, finished_run):
    for address in [*addresses(urls, "/"), reverse("job", args=[finished_run.job_id])]:
        statuses = {stranger.client.get(address).status_code, stranger.client.post(address).status_code}
        assert statuses - {405} == {404}, address
    assert "Test landfill" not in stranger.client.get("/").text


def test_a_stranger_finds_nothing_in_the_api(stranger, addresses, scenario):
    for address in addresses(api_urls, "/api/v1/"):
        statuses = {
            stranger.api.generic(method, address).status_code for method in ("GET", "POST", "PUT", "DELETE")
        }
        assert statuses - {405} == {404}, address
    granted = set(Membership.objects.get(user=stranger.user).project_ids)
    assert {one["id"] for one in stranger.api.get("/api/v1/projects/").json()["results"]} == granted
    assert stranger.api.get("/api/v1/jobs/").json()["count"] == 0
    changes = stranger.api.get("/api/v1/changes/").json()["results"]
    assert changes
    assert all(
        one["project_id"] in granted if granted else one["user"] == stranger.user.email for one in changes
    )


def test_a_validator_learns_nothing_of_the_organisation_and_can_be_removed(owner, editor, scenario):
    project, second = scenario.project, owner.add_project(landfill_project(name="Second")).project
    validator = validator_of(owner, project, second)
    for client, address in [
        (validator.client, "/members/"),
        (validator.client, reverse("manage", args=[project.pk])),
        (validator.api, "/api/v1/members/"),
        (validator.api, "/api/v1/invitations/"),
    ]:
        assert editor.user.email not in client.get(address).text, address
    ending = reverse("end-validation", args=[project.pk, validator.membership.pk])
    assert editor.client.post(ending).status_code == 403
    assert ending in owner.client.get(reverse("manage", args=[project.pk])).text
    owner.client.post(ending)
    assert validator.client.get(page_of("review", scenario)).status_code == 404
    assert [one["id"] for one in validator.api.get("/api/v1/projects/").json()["results"]] == [str(second.pk)]
    owner.client.post(reverse("end-validation", args=[second.pk, validator.membership.pk]))
    assert validator.api.get("/api/v1/projects/").status_code == 401
    assert validator.client.get(reverse("history", args=[second.pk])).status_code == 403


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


def test_an_onlooker_sees_everything_and_changes_nothing(onlooker, scenario, addresses):
    api = onlooker.api
    before = Change.objects.count(), Job.objects.count()
    page = onlooker.client.get(page_of("step", scenario, "gas"))
    assert not html(page).select("main fieldset:not([disabled])")
    assert submit(onlooker.client, page, {"plan.capture_efficiency": "0.9"}).status_code == 403
    for address in [*addresses(urls, "/"), "/projects/new/", "/projects/import/", "/projects/example/"]:
        # Making a document adds nothing to a run, and a record's number only leads to its page.
        if not address.endswith(("/documents/", "/number/0/")):
            assert onlooker.client.post(address).status_code in (403, 405), address
    for address in [*addresses(api_urls, "/api/v1/"), "/api/v1/projects/", "/api/v1/projects/import/"]:
        # A forecast has no meters to fit to.
        assert api.get(address).status_code in ((400,) if address.endswith("/fit/") else (200, 405)), address
        for method in () if address.endswith("/documents/") else ("POST", "PUT", "DELETE"):
            assert api.generic(method, address).status_code in (403, 405), (method, address)
    assert (Change.objects.count(), Job.objects.count()) == before


def test_only_an_owner_deletes_a_project(editor, owner, scenario):
    address = f"/api/v1/projects/{scenario.project_id}/"
    assert editor.client.post(reverse("delete-project", args=[scenario.project_id])).status_code == 403
    assert editor.api.delete(address).status_code == 403
    assert owner.api.delete(address).status_code == 204
    assert not Project.objects.exists()
