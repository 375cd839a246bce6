"""The compose file's own commands, from an installed wheel, on PostgreSQL, Redis and S3. The image is not built."""

import secrets
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psycopg
import pytest

from tests.support.compose import HOST, Compose
from tests.support.machine import is_listening, wait_for
from tests.support.pages import form_values
from tests.support.remote_site import LOG, RemoteSite
from tests.support.s3 import S3Server
from tests.support.server import OWNER, Session
from tests.support.services import RedisServer, database_closed, empty_database

SERVICES = ("web", "worker", "worker-long")
ALL_WELL = {"database": True, "broker": True, "storage": True}


@pytest.fixture(scope="module")
def compose(tmp_path_factory, wheel_commands, postgresql):
    with ExitStack() as stack:
        database = stack.enter_context(empty_database(postgresql))
        redis = stack.enter_context(RedisServer(tmp_path_factory.mktemp("redis")))
        s3 = stack.enter_context(S3Server())
        dot_env = {
            name: secrets.token_hex(32) for name in ("SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD")
        }
        dot_env |= {"ALLOWED_HOSTS": HOST, **s3.environment}
        folder = tmp_path_factory.mktemp("compose")
        compose = stack.enter_context(
            Compose(folder, wheel_commands, dot_env, DATABASE_URL=database, REDIS_URL=redis.url)
        )
        compose.database, compose.redis, compose.s3 = database, redis, s3
        assert compose.start("migrate").wait() == 0
        started = [compose.start(service) for service in SERVICES]
        wait_for(lambda: is_listening(compose.port) or started[0].poll() is not None, "the web server")
        compose.readiness_without_bucket = readiness(compose)
        s3.make_bucket()
        yield compose


@pytest.fixture(scope="module")
def api(compose):
    """The way in: the first visit is closed, and `add_organisation` prints an invitation."""
    with compose.browser() as visitor:
        assert visitor.get("/welcome/").url == f"https://{HOST}/sign-in/"
        visitor.post(
            "/welcome/", data=form_values(visitor.get("/sign-in/"), "form") | OWNER
        ).raise_for_status()
        with psycopg.connect(compose.database) as database:
            assert database.execute("SELECT count(*) FROM core_user").fetchone() == (0,)
        added = compose.run("web", "flarebook", "add_organisation", "Test organisation", OWNER["email"])
        invitation = added.stdout.split()[-1]
        visitor.join(invitation)
        assert {cookie.name: cookie.secure for cookie in visitor.cookies}["sessionid"]
        assert visitor.get(invitation).status_code == 404
        return visitor.with_token()


def readiness(compose) -> tuple[int, dict]:
    """As a load balancer asks: not through the proxy."""
    with Session(compose.url) as direct:
        assert direct.get("/health/").json() == {"status": "ok"}
        answer = direct.get("/ready/")
        return answer.status_code, answer.json()


def test_every_service_passes_its_health_check(compose):
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda service: wait_for(lambda: compose.is_healthy(service), service), SERVICES))
    assert readiness(compose) == (200, ALL_WELL)


def test_a_bucket_that_is_not_there_shows(compose):
    assert compose.readiness_without_bucket == (503, ALL_WELL | {"storage": False})


def test_djangos_deployment_check_has_no_warning(compose):
    checked = compose.run("web", "flarebook", "check", "--deploy", "--fail-level=DEBUG")
    assert (checked.stdout, checked.stderr) == ("System check identified no issues (0 silenced).\n", "")


def test_production_needs_a_secret_key(compose):
    refused = compose.run("web", "env", "SECRET_KEY=", "flarebook", "migrate")
    assert (refused.returncode, refused.stderr.startswith("Production needs SECRET_KEY")) == (1, True)


def test_pages_are_served_over_https_alone(compose):
    with Session(compose.url) as direct:
        plain = direct.get("/sign-in/", headers={"Host": HOST}, allow_redirects=False)
        assert (plain.status_code, plain.headers["Location"]) == (301, f"https://{HOST}/sign-in/")
    with compose.browser() as browser:
        assert "max-age=31536000" in browser.get("/sign-in/").headers["Strict-Transport-Security"]
        assert browser.get("/static/css/base.css").status_code == 200


def test_the_invited_user_owns_the_organisation(api):
    (member,) = api.get("/api/v1/members/").json()["results"]
    assert (member["email"], member["role"]) == (OWNER["email"], "owner")


def test_upload_runs_and_pdf_go_through_s3(compose, api):
    site, before = RemoteSite(api), compose.s3.count_objects()
    run_path = site.check_forecast(site.start_run())
    pdf, uploaded = site.start_pdf(run_path), site.upload()
    api.result(site.start_import(uploaded))
    site.check_log_counts_once()
    site.check_pdf(pdf, run_path)
    assert api.get(f"{site.path}logs/{uploaded.json()['id']}/original/").content == LOG.content
    # The log and its readings, two traces, the hours and the PDF.
    assert compose.s3.count_objects() == before + 6
    assert not list(compose.folder.glob("*/files"))


def test_logs_lead_from_a_request_to_its_job(compose, api):
    site = RemoteSite(api)
    accepted = site.start_run()
    request, job = accepted.headers["X-Request-ID"], accepted.json()["id"]
    wait_for(
        lambda: f"request={request} job={job} Finished calculate_ex_ante" in compose.log("worker"), "the log"
    )
    assert f"INFO request={request} job=- POST {site.path}runs/ 202" in compose.log("web")


@pytest.mark.parametrize("link", ["/invitations/{}/", "/password/reset/MQ/{}/"])
def test_logs_hold_no_secret_link(compose, link):
    with compose.browser() as browser:
        assert browser.post(link.format("the-secret")).status_code == 403
    assert link.format("***") in compose.log("web")
    assert "the-secret" not in compose.log("web")


def test_a_busy_long_queue_holds_up_no_short_job(compose, api):
    site = RemoteSite(api)
    uploaded = site.upload()
    with psycopg.connect(compose.database) as database:
        # The import cannot end while its row is locked; the worker is paused only until it is.
        compose.signal("worker-long", signal.SIGSTOP)
        try:
            imported = site.start_import(uploaded)
            database.execute("SELECT FROM monitoring_logimport FOR UPDATE")
        finally:
            compose.signal("worker-long", signal.SIGCONT)
        wait_for(lambda: site.job(imported)["state"] == "running", "the import to start")
        other = RemoteSite(api)
        other.check_forecast(other.start_run())
        assert site.job(imported)["state"] == "running"
    api.result(imported)


def test_with_s3_down_an_upload_is_refused(compose, api):
    site = RemoteSite(api)
    compose.s3.stop()
    try:
        refused = site.upload()
        assert readiness(compose) == (503, ALL_WELL | {"storage": False})
    finally:
        compose.s3.start()
    assert (refused.status_code, site.listed("logs")) == (503, [])
    assert "could not be stored" in refused.json()["error"]["message"]
    assert site.upload().status_code == 201


def test_with_the_broker_down_the_web_server_lives_but_is_not_ready(compose):
    compose.redis.stop()
    try:
        assert readiness(compose) == (503, ALL_WELL | {"broker": False})
        assert not compose.is_healthy("web")
    finally:
        compose.redis.start()
    assert readiness(compose) == (200, ALL_WELL)


def test_all_carry_on_after_the_database_was_down(compose, api, postgresql):
    site = RemoteSite(api)
    with database_closed(postgresql, compose.database):
        assert readiness(compose) == (503, ALL_WELL | {"database": False})
        failed = site.start_run()
        assert failed.status_code == 500
        assert failed.headers["X-Request-ID"] in failed.json()["error"]["message"]
    assert readiness(compose) == (200, ALL_WELL)
    site.check_forecast(site.start_run())
    assert len(site.listed("runs")) == 1
