"""Every address of monitoring, tried by someone from another organisation and by a reader."""

import re

import pytest

from core.models import Change
from monitoring import urls
from monitoring.api import urls as api_urls
from tests.log_builders import GOOD_FLARE, log
from tests.projects.test_access import routes


@pytest.fixture
def addresses(site):
    log_id = site.import_log(log(GOOD_FLARE))["result"]["import_id"]
    site.api.post(
        site.endpoint("instruments"), {"data": {"id": "AT", "quantity": "methane", "accuracy": 0.01}}
    )
    records = {name: getattr(site.project, name).first().pk for name in ("devices", "instruments", "periods")}
    ids = {"project_id": site.project.pk, "run_id": site.calculate().pk, "log_id": log_id, "index": 0}

    def filled(route):
        own = next((pk for name, pk in records.items() if f"/{name}/" in route), log_id)
        return re.sub(
            r"\(\?P<(\w+)>[^)]*\)|<\w+:(\w+)>", lambda part: str(ids.get(part[1] or part[2], own)), route
        )

    return [
        list(map(filled, routes(module.urlpatterns, at)))
        for module, at in ((urls, "/"), (api_urls, "/api/v1/"))
    ]


def test_another_organisation_finds_nothing(outsider, addresses):
    for client, listed in zip((outsider.client, outsider.api), addresses, strict=True):
        for address in listed:
            statuses = {
                client.generic(method, address).status_code for method in ("GET", "POST", "PUT", "DELETE")
            }
            assert statuses - {405} == {404}, address


def test_a_reader_changes_nothing(reader, addresses):
    pages, endpoints = addresses
    api = reader.api
    changes = Change.objects.count()
    for address in pages:
        if "/number/" not in address:
            assert reader.client.post(address, {"_delete": ""}).status_code in (403, 405), address
    for address in endpoints:
        assert api.get(address).status_code in (200, 405), address
        for method in ("POST", "PUT", "DELETE"):
            assert api.generic(method, address).status_code in (403, 405), (method, address)
    assert Change.objects.count() == changes
