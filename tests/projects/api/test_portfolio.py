from dataclasses import replace

from projects.services.design import edit_design
from tests.support.pages import count_queries


def test_the_portfolio_lists_the_organisations_figures(editor, outsider, scenario, finished_run):
    edit_design(
        replace(editor.actor, channel="api"), scenario, lambda project: project | {"programme": "vcs"}
    )
    (row,) = editor.api.get("/api/v1/portfolio/").json()["results"]
    assert row["total"] == {"forecast": finished_run.reductions, "achieved": None, "ratio": None}
    assert sum(year["forecast"] for year in row["years"].values()) == finished_run.reductions
    assert (row["project_id"], row["name"]) == (str(scenario.project_id), "Test landfill")
    assert (row["status"], row["issued"], row["next_due"]) == ("forecast", None, None)
    (item,) = editor.api.get("/api/v1/portfolio/attention/").json()["items"]
    assert item["message"] == "The forecast's run is out of date."
    assert outsider.api.get("/api/v1/portfolio/").json()["results"] == []
    assert outsider.api.get("/api/v1/portfolio/attention/").json() == {"items": [], "has_more": False}


def test_more_projects_take_no_more_queries(editor, finished_run):
    few = count_queries(editor.api, "/api/v1/portfolio/")
    editor.add_project(finished_run.snapshot)
    assert count_queries(editor.api, "/api/v1/portfolio/") <= few
