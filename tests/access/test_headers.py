"""What browsers are told about our answers."""

import io
from email.message import Message

import pytest
from django.test import Client
from django.urls import reverse

from projects.services.submissions import attach_evidence
from tests.builders import landfill_project
from tests.support.holdings import Holdings, all_routes
from tests.support.pages import html

STRICT = {"default-src 'self'", "object-src 'none'", "base-uri 'none'", "frame-ancestors 'none'"}


def test_every_answer_has_the_policy_and_no_page_needs_inline_code(owner):
    ours = Holdings(owner, "ours")
    for route in all_routes():
        response = (owner.api if route.is_api else owner.client).get(ours.address(route))
        policy = set(response["Content-Security-Policy"].split("; "))
        assert policy >= STRICT, route
        loosened = {directive for directive in policy if "unsafe" in directive}
        assert loosened == ({"style-src 'self' 'unsafe-inline'"} if route.name == "api:docs" else set())
        assert response["X-Content-Type-Options"] == "nosniff"
        if response.get("Content-Type", "").startswith("text/html") and not loosened:
            page = html(response)
            assert not page.select("script:not([src], [type='application/json']), style, [style]"), route
            assert not [name for tag in page() for name in tag.attrs if name.startswith(("on", "hx-on"))]


def test_a_form_from_another_site_is_refused(editor):
    browser = Client(enforce_csrf_checks=True)
    browser.cookies = editor.client.cookies
    assert browser.post(reverse("account"), {"name": "Forged"}).status_code == 403


@pytest.mark.parametrize(
    ("given", "offered"),
    [
        ("a\r\nSet-Cookie: b=c.txt", "aSet-Cookie: b=c.txt"),
        ('a"; filename="b.exe', 'a"; filename="b.exe'),
        ("../../up\\and.txt", "and.txt"),
        ("Phiếu cân 垃圾.pdf", "Phiếu cân 垃圾.pdf"),
        ("page.html", "page.html"),
        ("..", "file"),
    ],
)
def test_a_file_name_stays_a_name_and_the_file_a_download(editor, scenario, given, offered):
    content = io.BytesIO(b"<script>alert(1)</script>")
    evidence = attach_evidence(editor.actor, scenario.project, given, content, {"parameter": "plan"})
    for client, route in ((editor.client, "evidence-file"), (editor.api, "api:evidence-download")):
        response = client.get(reverse(route, args=[scenario.project_id, evidence.pk]))
        header = Message()
        header["Content-Disposition"] = response["Content-Disposition"]
        assert (header.get_content_disposition(), header.get_filename()) == ("attachment", offered)
        assert response["Content-Disposition"].isascii()
        response.close()


def test_a_projects_name_adds_no_header(editor):
    project_id = editor.add_project(landfill_project(name='Đông"\nX-Added: 1')).project_id
    response = editor.client.get(reverse("export", args=[project_id]))
    assert response["Content-Disposition"] == 'attachment; filename="ong-x-added-1.zip"'
