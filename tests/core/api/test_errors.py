import pytest

from tests.builders import landfill_project
from tests.support.people import api_client

CALCULATE = "/api/v1/calculate/"


def error_of(response, status):
    assert response.status_code == status
    error = response.json()["error"]
    assert error.keys() == {"code", "message", "problems"}
    assert error["message"]
    return error


@pytest.mark.parametrize(
    ("method", "address", "body", "kind", "status", "code"),
    [
        ("POST", CALCULATE, "{", "application/json", 400, "invalid"),
        ("POST", CALCULATE, "[]", "application/json", 400, "invalid"),
        ("POST", CALCULATE, '{"format": NaN}', "application/json", 400, "invalid"),
        ("POST", "/api/v1/tokens/", "null", "application/json", 400, "invalid"),
        ("GET", "/api/v1/jobs/?state=asleep", "", "", 400, "invalid"),
        ("GET", "/api/v1/members/", "", "", 403, "forbidden"),
        ("GET", "/api/v1/nothing/", "", "", 404, "not_found"),
        ("GET", "/api/v1/projects/?page=9", "", "", 404, "not_found"),
        ("GET", CALCULATE, "", "", 405, "method_not_allowed"),
        ("POST", CALCULATE, "a,b", "text/csv", 415, "unsupported_media_type"),
    ],
)
def test_every_refusal_has_one_shape(editor, method, address, body, kind, status, code):
    assert error_of(editor.api.generic(method, address, body, kind), status)["code"] == code


def test_an_unknown_token_is_refused(organisation):
    assert error_of(api_client("unknown").get("/api/v1/projects/"), 401)["code"] == "not_authenticated"


def test_a_missing_last_slash_is_answered_in_the_same_shape(editor):
    assert "/api/v1/calculate/" in error_of(editor.api.post("/api/v1/calculate", {}), 404)["message"]


def test_each_fault_names_its_key(editor):
    document = landfill_project(plan__flared_share=2, landfill__colour="green")
    problems = error_of(editor.api.post(CALCULATE, document), 400)["problems"]
    assert {problem["path"] for problem in problems} == {"plan.flared_share", "landfill.colour"}
