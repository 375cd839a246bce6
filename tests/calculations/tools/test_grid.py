"""TOOL07 v7 and VT0011, against sums worked by hand and two published PDDs."""

import pytest
from pytest import approx

from calculations.files import FolderFiles
from tests.builders import V19, changed, findings, refusal, run, stated, value
from tests.grid_builders import COAL, UNITS, UNITS_CSV, VMR0016, clean, gas, grid_project, unit

GAS = 0.0543 * 3.6 / 0.5
TOOL09 = {"default_efficiency_source": "Invented"}


def factor(*args, **grid):
    return run(grid_project(*args, **grid)).result.grid_factor


def sample(*args, **grid):
    chosen = run(grid_project(*args, **grid)).grid_study.sample
    return chosen.step, [member.data.name for member in chosen.units]


@pytest.mark.parametrize(
    ("methodology", "build", "supplied", "consumed"),
    [(V19, 0.3895655, 0.5627312, 0.5627312), (VMR0016, 0.27165, 0.4573488, 0.7358969)],
)
def test_the_example(methodology, build, supplied, consumed):
    calculation = run(changed(grid_project(UNITS, methodology), parameters__grid_losses_baseline=stated(0)))
    expected = {"operating_margin": 0.7358969, "build_margin": build, "combined_margin": supplied}
    assert calculation.result.as_json()["grid_factor"] == approx(expected)
    assert value(calculation, "must_run_pooled_share", scope="grid") == approx(0.36)
    assert value(calculation, "displaced_electricity", 2026) == approx(1000 * supplied)
    losses = value(calculation, "grid_losses_project", 2026)
    assert value(calculation, "project_electricity", 2026) == approx(50 * consumed * (1 + losses))
    assert not [finding for finding in calculation.result.findings if "energy.grid" in finding.path]


def test_the_average_margin_takes_every_unit():
    assert factor(method="average").operating_margin == approx(0.470974)


def test_soc_sons_must_run_share():
    """Table 10 of the Soc Son project description, in GWh. The years are moved to fit our units."""
    must_run, whole = (49532, 53055, 73496, 73066, 63563), (146014, 159818, 169943, 188063, 210597)
    totals = [
        {"year": year, "must_run_mwh": 1000 * part, "total_mwh": 1000 * all_units}
        for year, part, all_units in zip(range(2021, 2026), must_run, whole, strict=True)
    ]
    test = run(grid_project(totals=totals)).grid_study.test
    assert (round(test.share_of_sums.value, 4), test.is_passed) == (0.3576, True)


def test_odemis_combined_margin():
    margins = {"operating_margin": 0.7424, "build_margin": 0.3680, "source": "The Ödemiş project description"}
    project = changed(grid_project(), energy={"grid_margins": margins})
    assert run(project).result.grid_factor.combined_margin == approx(0.5552)


def test_three_years_are_pooled_by_generation_and_a_short_test_is_an_error():
    coal = COAL | {"mwh": {2023: 1e6, 2024: 0, 2025: 4e6}, "fuel_t": {2023: 5e5, 2025: 1.6e6}}
    calculation = run(grid_project([coal, gas("Gas", 2024, {2024: 1000, 2025: 2000})]))
    assert calculation.result.grid_factor.operating_margin == approx((2.1e6 * 25 * 0.0895 + 3e6 * GAS) / 8e6)
    (finding,) = findings(calculation, "grid_data_missing")
    assert (finding.severity, "lacks 2021, 2022" in finding.message) == ("error", True)


def test_half_must_run_bars_the_simple_margin_unless_the_load_allows_it():
    units = [gas("Gas", 2020, 876), clean("Hydro", 2021, 876)]
    calculation = run(grid_project(units))
    assert calculation.result.grid_factor.operating_margin == approx(GAS / 2)
    assert findings(calculation, "grid_average_margin")
    assert refusal(grid_project(units, method="simple")).path == "energy.grid.method"
    assert factor(units, lowest_load_mw=100).operating_margin == approx(GAS / 2)
    assert factor(units, lowest_load_mw=101).operating_margin == approx(GAS)


def test_the_five_newest_count_where_they_generate_more_and_retrofits_never():
    units = [gas(str(year), year, 100, retrofit=year == 2025) for year in range(2015, 2026)]
    assert sample(units) == ("five_newest", ["2024", "2023", "2022", "2021", "2020"])


def test_ten_years_are_not_over_ten():
    assert sample([gas("A", 2015, 100)])[0] == "five_newest"
    assert sample([gas("A", 2014, 100)])[0] == "with_old"


def test_registered_units_replace_old_ones_newest_first():
    registered = [clean(f"Wind {year}", year, 400, registered=True) for year in (2019, 2023, 2021)]
    units = [COAL, gas("Gas", 2020, 100), *registered]
    assert sample(units) == ("with_registered", ["Gas", "Wind 2023", "Wind 2021"])
    assert factor(units).build_margin == approx(100 * GAS / 900)


def test_old_units_come_last_and_at_the_default_efficiency():
    young = [gas("Gas", 2020, 100, fuel_t=30_000, ncv_gj_per_t=48), clean("Wind", 2021, 100, registered=True)]
    units = [COAL | {"default_efficiency": 0.4}, gas("Older", 1990, 500), *young]
    assert sample(units, **TOOL09) == ("with_old", ["Gas", "Wind", "Coal"])
    assert factor(units, **TOOL09).build_margin == approx((100 * GAS + 4000 * 0.0895 * 3.6 / 0.4) / 4200)
    assert refusal(grid_project(units)).path == "energy.grid.default_efficiency_source"
    assert refusal(grid_project([COAL, *young])).path == "energy.grid.units.0.default_efficiency"
    assert findings(run(grid_project([COAL | {"efficiency": 0.3}, *young])), "grid_data_missing")


def test_vt0011_keeps_old_units_at_the_default_efficiency():
    units = [COAL | {"default_efficiency": 0.45}, gas("Gas", 2020, 1000)]
    assert factor(units, VMR0016, **TOOL09).build_margin == approx(0.8 * 0.0895 * 3.6 / 0.45 + 0.2 * GAS)


def test_vt0011_settles_doubts_down_for_supply_and_up_for_consumption():
    units = [
        gas("Dual", 2020, 100, highest_co2_t_per_tj=75.5),
        unit("Unknown", 2021, 100),
        unit("Import", None, 100, imported=True),
        unit("Known import", None, 100, imported=True, exporter_t_per_mwh=0.6),
    ]
    calculation = run(grid_project(units, VMR0016, method="average"))
    assert value(calculation, "operating_margin") == approx((GAS + 0.6) / 4)
    assert value(calculation, "consumption_margin") == approx((0.0755 * 3.6 / 0.5 + 1.3 + 1.3 + 0.6) / 4)
    assert '"Unknown"' in findings(calculation, "grid_data_doubtful")[0].message


def test_vt0011_is_unverified_until_confirmed():
    def doubts(project):
        return [finding.unverified for finding in findings(run(project), "unverified")]

    project = grid_project(UNITS, VMR0016)
    assert "vt0011_margins" in doubts(project)
    assert "vt0011_margins" not in doubts(grid_project())
    assert "vt0011_margins" not in doubts(
        project | {"confirmations": [{"item": "vt0011_margins", "source": "Read"}]}
    )


@pytest.mark.parametrize(
    ("facts", "build", "weight"),
    [
        ({"exempt_country": True}, None, 1),
        ({"renewable_share": 0.19, "gas_makes_power": True}, 0.326, 0.5),
        ({"renewable_share": 0.19, "gas_makes_power": False}, 0.568, 0.5),
        ({"renewable_share": 0.2}, 0, 0.5),
    ],
)
def test_without_data_for_a_build_margin(facts, build, weight):
    result = factor(
        [row | {"commissioned": None} for row in UNITS], simplified=facts | {"source": "Invented"}
    )
    assert result.build_margin == build
    assert result.combined_margin == approx(weight * 0.470974 + (1 - weight) * (build or 0))


def test_the_third_period_keeps_the_seconds_build_margin():
    third = changed(grid_project(), crediting_period__number=3)
    assert findings(run(third), "grid_data_doubtful")[0].path == "energy.grid.kept_build_margin"
    kept = run(changed(third, energy__grid__kept_build_margin=stated(0.3)))
    assert kept.result.grid_factor.combined_margin == approx(0.25 * 0.7358969 + 0.75 * 0.3)


def test_a_sample_that_ends_within_a_year_is_pointed_out():
    (finding,) = findings(
        run(grid_project([gas(name, 2020, 100) for name in "ABCDEF"])), "grid_data_doubtful"
    )
    assert 'takes "B" but not "A"' in finding.message


@pytest.mark.parametrize(
    ("row", "key"),
    [
        (gas("A", 2020, {2024: 1, 2025: 1}), "mwh"),
        (gas("A", None, 1), "commissioned"),
        (gas("A", 2026, 1), "commissioned"),
        (gas("A", 2020, 1, None), "efficiency"),
        (unit("A", 2020, 1, efficiency=0.4), "co2_t_per_tj"),
        (COAL | {"co2_t_per_tj": 0.0895}, "co2_t_per_tj"),
        (COAL | {"mwh": 4000}, "fuel_t"),
        (COAL | {"fuel_t": {2025: 1e6}}, "fuel_t"),
        (COAL | {"fuel_t": 0}, "fuel_t"),
    ],
)
def test_a_gap_or_a_slip_is_refused_at_its_key(row, key):
    assert refusal(grid_project([row])).path == f"energy.grid.units.0.{key}"


def test_an_outranked_table_is_reported_but_stays_out_of_the_trace():
    factors = {"electricity_baseline_factor": stated(0.5), "electricity_project_factor": stated(0.5)}
    calculation = run(grid_project() | {"parameters": factors})
    assert (calculation.grid_study, calculation.result.grid_factor.build_margin) == (None, approx(0.3895655))
    assert [finding.path for finding in findings(calculation, "input_unused")] == ["energy.grid"]


def test_a_table_file_gives_the_same_and_is_among_the_projects_files(tmp_path):
    (tmp_path / "units.csv").write_text(UNITS_CSV)
    calculation = run(grid_project("units.csv"), FolderFiles(tmp_path))
    assert (calculation.result.grid_factor, calculation.project.file_names) == (factor(), ["units.csv"])
