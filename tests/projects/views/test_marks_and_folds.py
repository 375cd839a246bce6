from tests.builders import V19, landfill_project, stated
from tests.support.pages import form_values, html, page_of, submit, text


def marked(response) -> set[str]:
    return {field["id"] for field in html(response).select("fieldset > .fields > .needed")}


def is_folded(response, key: str) -> bool:
    return not html(response).find(id=key).find_parent("details").has_attr("open")


def test_required_fields_are_marked_whether_given_or_not(editor):
    always = {"plan.electricity_consumed_mwh"}
    early = always | {"plan.capture_efficiency", "plan.flared_share", "plan.flare_efficiency"}
    for project, needed in [
        (landfill_project(), early),
        (landfill_project(plan=None), early),
        (
            landfill_project(plan__flared_share=0, plan__flare_efficiency=None),
            early - {"plan.flare_efficiency"},
        ),
        (landfill_project(V19, plan__flare_efficiency=None), always),
    ]:
        assert marked(editor.client.get(page_of("step", editor.add_project(project), "gas"))) == needed


def test_the_estimate_lists_everything_even_while_a_field_is_half_typed(editor):
    scenario = editor.add_project(landfill_project(landfill=None, baseline=None, plan=None))
    page = editor.client.get(page_of("step", scenario, "gas"))
    assert len(html(page).select("#estimate li a")) == 10
    assert "10 inputs needed" in text(page, ".side")
    typed = form_values(page, "#step") | {"plan.flared_share": "1", "plan.capture_efficiency": "half"}
    live = editor.client.post(page_of("estimate", scenario, "gas"), typed)
    assert len(html(live).select("li a")) == 9
    assert "Gas to flares" not in text(live, "li")


def test_a_fold_opens_for_a_value_an_error_or_a_missing_input(editor, scenario):
    gas = page_of("step", scenario, "gas")
    rare = ["plan.boiler_share", "energy.displaced_power", "parameters.heat_baseline_factor"]
    assert all(is_folded(editor.client.get(gas), key) for key in rare)
    assert not is_folded(submit(editor.client, gas, {"plan.boiler_share": "x"}, "#step"), rare[0])
    submit(editor.client, gas, {"plan.heat_generated_tj": "3"}, "#step")
    assert [is_folded(editor.client.get(gas), key) for key in rare] == [True, True, False]
    own = editor.add_project(landfill_project(parameters__mcf=stated(0.8)))
    assert not is_folded(editor.client.get(page_of("step", own, "site")), "parameters.mcf")
