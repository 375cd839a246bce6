"""Every route that the URL resolver knows, by every method, as each kind of person who must be kept out."""

from pathlib import Path

import pytest
from django.apps import apps
from django.core.files.storage import default_storage
from django.db import transaction
from django.test import Client
from django.urls import reverse
from rest_framework.test import APIClient

from core.accounts import services
from core.models import Organisation
from tests.builders import landfill_project
from tests.support.holdings import Holdings, Route, all_routes, validator_of
from tests.support.pages import html, submit
from tests.support.people import api_client
from tests.support.phones import Phone, give_password

pytestmark = pytest.mark.usefixtures("short_pdfs")

READS, WRITES = ("GET", "HEAD", "OPTIONS"), ("POST", "PUT", "PATCH", "DELETE")
PUBLIC = {
    "sign-in",
    "sign-in-code",
    "welcome",
    "password_reset",
    "password_reset_done",
    "health",
    "ready",
    "api:schema",
    "api:docs",
}
OPENED_BY_A_SECRET = {"invitation", "password_reset_confirm"}
OPEN_TO_ONLOOKERS = {
    # Their own account.
    "sign-out",
    "password_change",
    "account",
    "two-factor",
    "switch-organisation",
    "api:apitoken-list",
    # These add nothing to a project.
    "request-document",
    "api:run-documents",
    "api:calculate",
}


@pytest.fixture
def ours(owner):
    return Holdings(owner, "confidential")


@pytest.fixture
def private():
    """Signing out comes last, or the rest of a walk would be a stranger's."""
    routes = [route for route in all_routes() if route.name not in PUBLIC | OPENED_BY_A_SECRET]
    return sorted(routes, key=lambda route: route.name == "sign-out")


def stored() -> dict:
    ours = [model for model in apps.get_models() if model._meta.app_label not in ("sessions", "axes")]
    files = sorted(Path(default_storage.location).rglob("*"))
    return {model: list(model.objects.order_by("pk").values()) for model in ours} | {"files": files}


def walk(pages, api, addresses: dict[Route, str], secrets=()):
    """Yields the route, method and answer of every request, and fails if any leaks or changes anything."""
    before = stored()
    for route, address in addresses.items():
        for method in READS + WRITES:
            response = (api if route.is_api else pages).generic(method, address)
            said = (response.getvalue().decode(errors="replace") + str(response.headers)).lower()
            assert response.status_code < 500, (method, address)
            assert not [word for word in secrets if word in said and word not in address], (method, address)
            yield route, method, response
    assert stored() == before


def test_the_exceptions_are_routes():
    assert {route.name for route in all_routes()} >= PUBLIC | OPENED_BY_A_SECRET | OPEN_TO_ONLOOKERS


def test_an_argument_that_cannot_be_filled_fails_the_walk(ours):
    with pytest.raises(AssertionError, match="nothing to fill"):
        ours.arguments(Route("well", "/projects/{project_id}/wells/{well_id}/"))


def test_every_address_is_real_for_its_owner(owner, ours, private):
    """Without this, a 404 for everyone else would prove nothing."""
    queries = {"figure": "?id=ex_ante.total_reductions", "lost-hours": "?step=flare_efficiency"}
    needs_a_body = {"add-example", "switch-organisation"}
    pages, api = owner.client, owner.api
    for route in [route for route in private if route.name not in needs_a_body]:
        for method in ("GET", "POST", "DELETE"):
            with transaction.atomic():
                address = ours.address(route) + queries.get(route.name, "")
                status = (api if route.is_api else pages).generic(method, address).status_code
                transaction.set_rollback(True)
            if status != 405:
                break
        assert status in (200, 204, 302, 400, 409), (method, address)


def test_a_stranger_is_asked_to_sign_in(ours, private):
    addresses = {route: ours.address(route) for route in private}
    for route, method, response in walk(Client(), APIClient(), addresses, ours.secrets):
        if route.is_api:
            assert response.status_code == 401, (method, route)
        else:
            assert response.get("Location", "").startswith("/sign-in/"), (method, route)


def test_a_password_without_its_code_opens_nothing(owner, ours, private):
    Phone(owner)
    halfway, addresses = give_password(owner), {route: ours.address(route) for route in private}
    for route, method, response in walk(halfway, halfway, addresses, ours.secrets):
        assert response.status_code == 401 or response["Location"].startswith("/sign-in/?"), (method, route)
    assert halfway.get(reverse("sign-in-code")).status_code == 200


def test_a_member_without_the_required_second_factor_can_only_set_it_up(owner, ours, private):
    Organisation.objects.update(requires_two_factor=True)
    still_open = ("two-factor", "switch-organisation", "sign-out")
    addresses = {route: ours.address(route) for route in private if route.name not in still_open}
    for route, method, response in walk(owner.client, owner.client, addresses, ours.secrets):
        if method == "GET" and not route.is_api:
            assert response["Location"] == reverse("two-factor"), route
        else:
            assert response.status_code == (401 if route.is_api else 403), (method, route)


def test_public_routes_tell_a_stranger_nothing(ours):
    addresses = {route: ours.address(route) for route in all_routes() if route.name in PUBLIC}
    for route in all_routes():
        if route.name in OPENED_BY_A_SECRET:
            addresses[route] = ours.address(route, **{[*route.arguments][-1]: "mistyped"})
    for route, method, response in walk(Client(), APIClient(), addresses, ours.secrets):
        assert not response.wsgi_request.user.is_authenticated, (method, route)


def test_a_revoked_token_opens_nothing(owner, ours, private):
    token, secret = services.create_token(owner.actor, "Revoked")
    revoked = api_client(secret)
    assert revoked.get("/api/v1/projects/").status_code == 200
    services.revoke_token(owner.actor, token)
    addresses = {route: ours.address(route) for route in private}
    for route, method, response in walk(revoked, revoked, addresses, ours.secrets):
        assert response.status_code == (401 if route.is_api else 302), (method, route)


def test_a_token_opens_no_page_and_a_session_no_api(owner, ours, private):
    addresses = {route: ours.address(route) for route in private}
    for route, method, response in walk(owner.api, owner.client, addresses, ours.secrets):
        assert response.status_code == (401 if route.is_api else 302), (method, route)


def test_another_organisation_finds_nothing(outsider, ours, private):
    addresses = {route: ours.address(route) for route in private}
    for route, method, response in walk(outsider.client, outsider.api, addresses, ours.secrets):
        assert not route.arguments or response.status_code in (404, 405), (method, route)


def own_project_with_our_rows(own: Holdings, ours: Holdings, routes: list[Route]):
    """Of each route's ids, the first are `own` and the rest ours, in every way."""
    for kept in (1, 2):
        addresses = {}
        for route in routes:
            ids = [name for name in route.arguments if name == "pk" or name.endswith("_id")]
            if len(ids) > kept:
                addresses[route] = ours.address(
                    route, **{name: own.arguments(route)[name] for name in ids[:kept]}
                )
        yield addresses


def test_our_rows_are_not_reached_through_another_organisations_project(outsider, ours, private):
    theirs = Holdings(outsider, "theirs")
    for addresses in own_project_with_our_rows(theirs, ours, private):
        assert addresses
        for route, method, response in walk(outsider.client, outsider.api, addresses, ours.secrets):
            assert response.status_code in (404, 405), (method, route)


def test_our_rows_are_not_reached_by_a_body_or_a_query(outsider, ours):
    theirs, pages, api = Holdings(outsider, "theirs"), outsider.client, outsider.api
    project, before = f"/api/v1/projects/{theirs.landfill.pk}", stored()
    compare = reverse("compare", args=[theirs.landfill.pk])
    assert api.post(f"{project}/runs/", {"scenario": ours.ids["scenarios"]}).status_code == 404
    assert api.post(f"{project}/submissions/", {"run": ours.ids["runs"]}).status_code == 404
    assert pages.get(compare, {"run": [theirs.ids["runs"], ours.ids["runs"]]}).status_code == 404
    switch = {"organisation": ours.landfill.organisation_id}
    assert pages.post(reverse("switch-organisation"), switch).status_code == 404
    invitation = {"email": "a@example.com", "role": "validator", "project_id": ours.landfill.pk}
    assert api.post("/api/v1/invitations/", invitation).status_code == 400
    for listed in ("jobs", "changes"):
        assert api.get(f"/api/v1/{listed}/", {"project_id": ours.landfill.pk}).json()["count"] == 0
    assert stored() == before


def test_the_validator_of_another_project_finds_nothing(owner, ours, private):
    granted = Holdings(owner, "granted")
    validator = validator_of(owner, granted.landfill, granted.farm)
    everything = {route: ours.address(route) for route in private}
    for addresses in [*own_project_with_our_rows(granted, ours, private), everything]:
        for route, method, response in walk(validator.client, validator.api, addresses, ours.secrets):
            assert not route.arguments or response.status_code in (403, 404, 405), (method, route)


@pytest.mark.parametrize("role", ["reader", "validator"])
def test_an_onlooker_reads_the_project_and_changes_nothing(role, owner, reader, ours, private):
    onlooker = reader if role == "reader" else validator_of(owner, ours.landfill, ours.farm)
    page = onlooker.client.get(reverse("step", args=[ours.landfill.pk, ours.ids["scenarios"], "gas"]))
    assert not html(page).select("main fieldset:not([disabled])")
    assert submit(onlooker.client, page, {"plan.capture_efficiency": "0.9"}).status_code == 403
    addresses = {route: ours.address(route) for route in private}
    for route, method, response in walk(onlooker.client, onlooker.api, addresses):
        # A page takes any method but POST for a GET. A record's number only leads to its page.
        writes = method in WRITES if route.is_api else method == "POST" and "index" not in route.arguments
        if writes and route.name not in OPEN_TO_ONLOOKERS:
            refusals = (403, 404, 405) if "/tokens/" in route.template else (403, 405)
            assert response.status_code in refusals, (method, route)
        if method == "GET" and route.is_api and "project_id" in route.arguments:
            # An hour's readings are too few to fit to.
            assert response.status_code in ((400,) if route.name == "api:run-fit" else (200, 405)), route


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
    assert validator.client.get(reverse("history", args=[project.pk])).status_code == 404
    assert [project["id"] for project in validator.api.get("/api/v1/projects/").json()["results"]] == [
        str(second.pk)
    ]
    owner.client.post(reverse("end-validation", args=[second.pk, validator.membership.pk]))
    assert validator.api.get("/api/v1/projects/").status_code == 401
    assert validator.client.get(reverse("history", args=[second.pk])).status_code == 403


def test_only_an_owner_deletes_a_project(editor, owner, scenario):
    address = f"/api/v1/projects/{scenario.project_id}/"
    assert editor.client.post(reverse("delete-project", args=[scenario.project_id])).status_code == 403
    assert editor.api.delete(address).status_code == 403
    assert owner.api.delete(address).status_code == 204
    assert owner.api.get(address).status_code == 404
