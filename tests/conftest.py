import os

import pytest

pytest.register_assert_rewrite("tests.support")
pytest_plugins = [
    "tests.support.broker",
    "tests.support.browser",
    "tests.support.pace",
    "tests.support.people",
    "tests.support.server",
    "tests.support.services",
]


def _fail_if_skipped_in_ci(report):
    if os.environ.get("CI") and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"CI allows no skips. {report.longrepr[2]}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _fail_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _fail_if_skipped_in_ci((yield))
