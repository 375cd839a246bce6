from core.accounts import services
from tests.support.people import api_client

PROJECTS = "/api/v1/projects/"


def test_the_limit_is_per_user_and_says_when_to_come_back(editor, reader, settings):
    settings.API_RATE = "3/hour"
    assert [editor.api.get(PROJECTS).status_code for _ in range(3)] == [200] * 3
    refused = api_client(services.create_token(editor.actor, "Second")[1]).get(PROJECTS)
    assert refused.status_code == 429
    assert 0 < int(refused["Retry-After"]) <= 3600
    error = refused.json()["error"]
    assert (error.keys(), error["code"]) == ({"code", "message", "problems"}, "rate_limited")
    assert reader.api.get(PROJECTS).status_code == 200
