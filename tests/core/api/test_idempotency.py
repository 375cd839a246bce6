"""A POST that is repeated with its key does nothing twice."""

import errno
import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from django.db.models import F
from django.urls import resolve

from core.accounts import services
from core.accounts.access import Actor
from core.api.idempotency import LONGEST_REQUEST
from core.errors import StorageError
from core.idempotency_keys import LIFETIME, IdempotencyKey
from core.jobs import lifecycle
from core.models import Membership
from projects.models import Project
from projects.services import transfer
from projects.services.runs import start_run
from tests import farm_builders
from tests.builders import landfill_project
from tests.log_builders import FLARE, GOOD_FLARE, log
from tests.support.holdings import Holdings, all_routes
from tests.support.people import api_client

PROJECTS = "/api/v1/projects/"
HERDS = "Farm,Animal,Year,Head\nours,Market swine,2021,950\n"
FARMS = "Farm,Animal,Head,System,MCF\nHill,Ducks,500,Dry lot,0.01\n"


def post(api, address=PROJECTS, body=None, key="one"):
    """A tuple in the body is a file's name and text."""
    body = landfill_project() if body is None else body
    files = {
        name: SimpleUploadedFile(value[0], value[1].encode())
        for name, value in body.items()
        if isinstance(value, tuple)
    }
    return api.post(address, body | files, "multipart" if files else "json", headers={"Idempotency-Key": key})


def refusal(response):
    return response.status_code, response.json()["error"]["code"]


def row_counts():
    return {model: model.objects.count() for model in apps.get_models()}


def takes_post(address):
    view = resolve(address).func
    return "post" in view.actions if hasattr(view, "actions") else hasattr(view.cls, "post")


def test_every_post_route_gives_its_first_answer_again(owner, short_pdfs):
    ours, api = Holdings(owner, "ours"), owner.api
    routes = {route.name.removeprefix("api:"): route for route in all_routes() if route.is_api}
    addresses = {name: ours.address(route) for name, route in routes.items()}
    walked = {"calculate"}  # It stores nothing.

    def twice(name, body, address=None, **withheld):
        first = post(api, address or addresses[name], body, name)
        assert first.status_code < 300, first.text
        before = row_counts()
        again = post(api, address or addresses[name], body, name)
        assert (again.status_code, again.get("Location")) == (first.status_code, first.get("Location"))
        assert again.json() == (first.json() | withheld if withheld else first.json())
        assert (first.get("Idempotent-Replayed"), again["Idempotent-Replayed"]) == (None, "true")
        assert refusal(post(api, address or addresses[name], body | {"more": 1}, name)) == (422, "key_reused")
        assert row_counts() == before
        walked.add(name)
        return first.json()

    secret = twice("apitoken-list", {"name": "A"}, secret=None)["secret"]
    link = twice("invitation-list", {"email": "a@example.com", "role": "reader"}, link=None)["link"]
    kept = str(list(IdempotencyKey.objects.values()))
    assert secret not in kept and link.split("/")[-2] not in kept

    twice("submission-list", {"run": ours.ids["monitoring"]})
    period = api.get(addresses["period-detail"]).json()
    period["data"]["electricity_consumed_mwh"] = 1
    api.put(addresses["period-detail"], period)
    changed = start_run(owner.actor, ours.monitored.scenario, "ex_post")
    twice("periodcorrection-list", {"run": str(changed.pk), "reason": "A late bill."})

    renewable = twice("project-list", landfill_project())["id"]
    twice("project-renew", {"request_date": "2014-03-01"}, f"{PROJECTS}{renewable}/renew/")
    twice("project-import", {"file": ("project.json", json.dumps(landfill_project()))})
    twice("read-waste-table", {"file": ("waste.csv", "Year,Tonnes\n2001,5\n2002,6\n")})
    twice("run-list", {})
    twice("run-documents", {"name": "workbook.xlsx"})
    twice("evidence-list", {"file": ("a.txt", "A"), "parameter": "plan"})
    twice("scenario-list", {"name": "Copy", "data": api.get(addresses["scenario-detail"]).json()["data"]})
    twice("scenario-make-main", {})
    twice("device-list", {"data": FLARE | {"id": "second"}})
    twice("instrument-list", {"data": {"id": "meter", "quantity": "flow", "accuracy": 0.01}})
    twice("period-list", {"data": {"start": "2012-01-01", "end": "2012-01-31"}})
    simulated = log(GOOD_FLARE, rows=5)
    upload = twice("logimport-list", {"file": ("a.csv", "\n".join([simulated.header, *simulated.rows]))})
    twice(
        "logimport-import",
        {"mapping": simulated.mapping},
        f"{addresses['logimport-list']}{upload['id']}/import/",
    )
    row = dict(zip(simulated.header.split(","), simulated.rows[0].split(","), strict=True))
    twice("logimport-batches", {"batch_id": "a", "mapping": simulated.mapping, "rows": [row]})
    twice("farm-list", {"data": farm_builders.farm(name="Second")})
    twice("period-import-herds", {"file": ("herds.csv", HERDS)})
    twice("farm-import", {"file": ("farms.csv", FARMS)})

    assert walked == {name for name, address in addresses.items() if takes_post(address)}


def test_a_key_is_one_users_in_one_organisation(owner, editor, outsider):
    elsewhere = Membership.objects.create(
        user=owner.user, organisation=outsider.actor.organisation, role="editor"
    )
    abroad = api_client(services.create_token(Actor(elsewhere, "api"), "Abroad")[1])
    made = [post(api).json()["id"] for api in (owner.api, editor.api, outsider.api, abroad)]
    assert len(set(made)) == 4
    assert post(api_client(services.create_token(owner.actor, "Second")[1])).json()["id"] == made[0]


def test_another_address_or_file_is_another_request(editor, scenario):
    evidence = f"{PROJECTS}{scenario.project_id}/evidence/"
    assert post(editor.api, evidence, {"file": ("a.txt", "A"), "parameter": "plan"}).status_code == 201
    assert post(editor.api, evidence, {"file": ("a.txt", "B"), "parameter": "plan"}).status_code == 422
    assert post(editor.api, f"{PROJECTS}{scenario.project_id}/runs/", {}, "two").status_code == 202
    assert post(editor.api, PROJECTS, {}, "two").status_code == 422


@pytest.mark.parametrize("key", ["", "x" * 256, "çöp"])
def test_an_unfit_key_is_refused_by_name(editor, key):
    assert post(editor.api, key=key).json()["error"]["problems"][0]["path"] == "Idempotency-Key"
    assert not Project.objects.exists()


def test_a_refusal_leaves_the_key_free(editor):
    assert post(editor.api, body={"format": 1}).status_code == 400
    assert post(editor.api).status_code == 201


@pytest.mark.parametrize(
    ("error", "statuses"),
    [
        (StorageError("Failed."), (503, 201)),
        (OSError(errno.ENOSPC, "Full."), (503, 201)),
        (RuntimeError(), (500, 409)),
    ],
)
def test_only_a_failure_that_changed_nothing_is_tried_again(editor, monkeypatch, error, statuses):
    def fail(*_):
        raise error

    editor.api.raise_request_exception = False
    with monkeypatch.context() as patch:
        patch.setattr(transfer, "import_project", fail)
        first = post(editor.api)
    assert (first.status_code, post(editor.api).status_code) == statuses


def test_a_repeat_is_held_off_while_the_first_is_answered_or_if_it_never_is(editor, monkeypatch):
    import_project, meanwhile = transfer.import_project, []

    def slowly(*arguments):
        meanwhile.append(post(editor.api))
        IdempotencyKey.objects.update(created_at=F("created_at") - LONGEST_REQUEST)
        meanwhile.append(post(editor.api))
        return import_project(*arguments)

    monkeypatch.setattr(transfer, "import_project", slowly)
    assert post(editor.api).status_code == 201
    assert [refusal(answer) for answer in meanwhile] == [(409, "in_progress"), (409, "conflict")]
    assert meanwhile[0]["Retry-After"] == "1"
    assert Project.objects.count() == 1


def test_keys_expire_and_the_watch_sweeps_them(editor, monkeypatch):
    first = post(editor.api).json()["id"]
    IdempotencyKey.objects.update(created_at=F("created_at") - LIFETIME)
    assert post(editor.api).json()["id"] != first

    IdempotencyKey.objects.create(membership=editor.membership, key="fresh")
    IdempotencyKey.objects.filter(key="one").update(created_at=F("created_at") - LIFETIME)

    monkeypatch.setattr(lifecycle, "_repeat", lambda check, *_: check())
    with monkeypatch.context() as patch:
        patch.setattr(threading.Thread, "start", threading.Thread.run)
        lifecycle.keep_watch()
    assert IdempotencyKey.objects.get().key == "fresh"


def test_an_answer_that_cannot_be_kept_is_still_given(editor):
    def refusing(execute, sql, *more):
        if sql.startswith('UPDATE "core_idempotencykey"'):
            raise OperationalError("database or disk is full")
        return execute(sql, *more)

    with connection.execute_wrapper(refusing):
        assert post(editor.api).status_code == 201
    assert post(editor.api).status_code == 409


def test_requests_that_arrive_together_make_one_project(server):
    api, together = server.owner_api(), threading.Barrier(6)

    def send(_):
        together.wait()
        return api.post(PROJECTS, json=landfill_project(name="Once"), headers={"Idempotency-Key": "one"})

    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(send, range(6)))
    (project,) = api.get(f"{PROJECTS}?name=Once").json()["results"]
    assert {answer.json()["id"] for answer in answers if answer.ok} == {project["id"]}
    assert all(refusal(answer) == (409, "in_progress") for answer in answers if not answer.ok)
