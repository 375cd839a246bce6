"""LibreOffice recalculates workbooks whose cached values are spoilt, and arrives at the engine's figures."""

from functools import cache

import pytest
from pytest import approx

from calculations.result import COLUMNS
from core.documents.figures import is_loss
from core.documents.workbook import hours, write_workbook
from tests.builders import ACM0001_VERSIONS, V09, V19, changed, run
from tests.core.documents.workbook.cells import (
    FINGERPRINT,
    SPOILT,
    Figures,
    blocks_under,
    cells,
    formulas,
    input_cell,
    is_input,
    row_of,
    spoilt,
    values,
)
from tests.core.documents.workbook.projects import (
    PROJECTS,
    invested,
    long_lived,
    monitored,
    on_credit,
    own_decay_rate,
)
from tests.farm_builders import V12, V21
from tests.support.office import converted

SPLIT = "hours on several sheets"


def close_to(value):
    return approx(value, rel=1e-10, abs=1e-7)


def at(path):
    return lambda book: input_cell(book, path)


def first_flare_hour(book):
    rows = book["Hours"].iter_rows(min_row=4)
    return next(row[8] for row in rows if row[0].value == "flare" and row[2].value)


def with_tonnage(name):
    project = PROJECTS[name][0]
    return changed(project, **{"landfill__waste_t__2002-02": 123456})


def with_unit_efficiency(efficiency):
    project = changed(PROJECTS["grid"][0])
    project["energy"]["grid"]["units"][5]["efficiency"] = efficiency
    return project


def with_head(name):
    project = changed(PROJECTS[name][0])
    project["farms"][0]["herds"][0]["head"] = 2500
    return project


# The project whose workbook is edited, the cell, its new number, and the same change in the project file.
EDITS = {
    **{
        f"tonnage, {name}": (name, at("landfill.waste_t.2002-02"), 123456, (with_tonnage(name),))
        for name in [*(f"{version} ex ante" for version in ACM0001_VERSIONS), "monthly"]
    },
    "k": ("own decay rate", at("landfill.waste_types.0.k"), 0.3, (own_decay_rate(0.3),)),
    "k, monthly": (
        "monthly",
        at("landfill.waste_types.0.k"),
        0.3,
        (own_decay_rate(0.3, landfill__decay_model="monthly"),),
    ),
    **{
        f"head, {name}": (name, at("farms.0.herds.0.head"), 2500, (with_head(name),))
        for name in (f"{V12} ex ante", f"{V21} ex ante", "200 farms")
    },
    **{
        f"efficiency, {version}": (
            f"{version} ex post",
            first_flare_hour,
            0,
            monitored(version, cold_minutes=60),
        )
        for version in (*ACM0001_VERSIONS, V12, V21)
    },
    "a power unit's efficiency": (
        "grid",
        at("energy.grid.units.5.efficiency"),
        0.45,
        (with_unit_efficiency(0.45),),
    ),
    "loss limit": (
        "plant life",
        at("additionality.investment.loss_carry_forward_years"),
        1,
        (long_lived(loss_carry_forward_years=1),),
    ),
    "interest": (
        "WACC",
        at("additionality.investment.debt.interest_rate"),
        0.11,
        (on_credit("project", interest_rate=0.11),),
    ),
    "repayment": (
        "equity",
        at("additionality.investment.debt.repayment_years"),
        8,
        (on_credit("equity", repayment_years=8),),
    ),
    "tariff": (
        "investment",
        at("additionality.investment.electricity_tariff"),
        97,
        (invested(electricity_tariff=97),),
    ),
}


@cache
def written(name):
    calculation = run(*PROJECTS[name])
    return calculation, write_workbook(calculation, FINGERPRINT)


@cache
def cached_values(name):
    return values(written(name)[1])


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    books = {name: spoilt(written(name)[1]) for name in PROJECTS}
    for name, (project, find, number, _) in EDITS.items():
        books[name] = spoilt(written(project)[1], [(find(cached_values(project)), number)])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(hours, "SHEET_ROWS", 60)
        books[SPLIT] = spoilt(write_workbook(written(f"{V09} ex post")[0], FINGERPRINT))
    files = [folder / f"{n}.xlsx" for n in range(len(books))]
    for file, data in zip(files, books.values(), strict=True):
        file.write_bytes(data)
    results = dict(zip(books, converted(files, "xlsx", folder), strict=True))
    yield cache(lambda name: values(results[name].read_bytes()))
    cached_values.cache_clear()


def assert_agrees(book, calculation, losses=True):
    found = Figures(book)
    for figure in calculation.trace.figures.values():
        if losses or not is_loss(figure):
            assert found[figure].value == close_to(figure.value), figure.id
    result = calculation.result
    tables = [*([result.ex_ante] if result.ex_ante else []), *result.monitoring_periods]
    totals = [row[1:] for row in book["Summary"].iter_rows(values_only=True) if row[0] == "Total"]
    assert totals == [tuple(getattr(table.total, column) for column in COLUMNS) for table in tables]


def test_spoiling_reaches_every_formula():
    data = written("investment")[1]
    spoilt_values = values(spoilt(data))
    computed = [cell for cell in cells(formulas(data)) if cell.data_type == "f"]
    assert {spoilt_values[cell.parent.title][cell.coordinate].value for cell in computed} == {SPOILT}


@pytest.mark.parametrize("name", PROJECTS)
def test_every_figure_and_every_cached_value_is_recomputed(name, recalculated):
    book = recalculated(name)
    assert_agrees(book, written(name)[0])
    sheets = {sheet.title: sheet for sheet in book}
    for cell in cells(cached_values(name)):
        found = sheets[cell.parent.title].cell(cell.row, cell.column).value
        if found != cell.value:
            assert isinstance(cell.value, int | float) and found == close_to(cell.value), cell


@pytest.mark.parametrize("name", PROJECTS)
def test_all_but_the_inputs_are_formulas_within_excels_limits(name):
    calculation, data = written(name)
    book = formulas(data)
    found = Figures(book)
    for figure in calculation.trace.figures.values():
        assert found[figure].data_type == ("n" if is_input(figure) else "f"), figure.id
    for cell in cells(book):
        if cell.data_type == "f":
            assert len(cell.value) <= 8192
            assert cell.value.count(",") < 255


@pytest.mark.parametrize("name", EDITS)
def test_a_changed_cell_gives_what_the_changed_project_gives(name, recalculated):
    before, after = written(EDITS[name][0])[0], run(*EDITS[name][3])
    is_financial = name in ("tariff", "loss limit", "interest", "repayment")
    key = "npv_without_credits" if is_financial else "reductions_tco2e"
    assert any(
        figure.value != close_to(before.trace.figures[figure.id].value)
        for figure in after.trace.figures.values()
        if figure.key == key
    )
    # An hour's efficiency says what was destroyed, but not which step lost the rest.
    assert_agrees(recalculated(name), after, losses=not name.startswith("efficiency"))


def test_rounding_forgives_a_hair_and_no_more(recalculated):
    assert row_of(recalculated("a hair under")["Summary"], "2009")[0] == 820
    assert row_of(recalculated("more than a hair under")["Summary"], "2009")[0] == 819
    assert row_of(recalculated("negative")["Summary"], "Total")[0] < 0


def test_hours_that_outgrow_a_sheet_go_on_in_the_next(recalculated):
    book = recalculated(SPLIT)
    assert [sheet.max_row for sheet in book if sheet.title.startswith("Hours")] == [3 + 48] * 3
    assert_agrees(book, written(f"{V09} ex post")[0])


@pytest.mark.parametrize("version", [V09, V19, V12, V21])
def test_the_losses_deductions_and_account_are_those_of_the_result(version, recalculated):
    rows = list(recalculated(f"{version}, several faults")["Summary"].iter_rows(values_only=True))
    periods = written(f"{version}, several faults")[0].result.monitoring_periods
    for period, shown in zip(periods, blocks_under(rows, "Where the credits went"), strict=True):
        assert shown == [
            close_to((loss.methane_t, loss.tco2e)) for loss in period.methane.losses if loss.tco2e
        ]
    for period, shown in zip(periods, blocks_under(rows, "Deductions outside"), strict=True):
        assert shown == [close_to((deduction.amount, deduction.tco2e)) for deduction in period.deductions]
    issuable = {row[0]: row[4] for row in rows}
    assert [issuable[f"{period.start} to {period.end}"] for period in periods] == [
        period.issuance.issuable for period in periods
    ]
    assert "2010-06-04 to 2010-06-30: not monitored" in issuable


def assert_returns(shown, returns):
    assert shown[0] == close_to(returns.npv)
    assert shown[1] == (returns.irr_text if returns.irr is None else close_to(returns.irr))


@pytest.mark.parametrize("name", ["investment", "plant life", "no IRR", "several IRRs", "tariff"])
def test_returns_and_sensitivities(name, recalculated):
    analysis = (run(*EDITS[name][3]) if name in EDITS else written(name)[0]).result.investment
    book = recalculated(name)
    assert (analysis.without_credits.irr is None) == ("IRR" in name)
    for sheet in (book["Summary"], book["Returns"]):
        assert_returns(row_of(sheet, "Without credits"), analysis.without_credits)
        assert_returns(row_of(sheet, "With credits"), analysis.with_credits)
    assert analysis.sensitivities
    for item in analysis.sensitivities:
        row = row_of(book["Returns"], item.item)
        assert_returns(row[1:3], item.lower)
        assert_returns(row[3:5], item.higher)


def test_the_npv_beside_a_break_even_change_is_zero(recalculated):
    sheet = recalculated("investment")["Returns"]
    for item in written("investment")[0].result.investment.sensitivities:
        assert row_of(sheet, item.item)[5:] == [close_to(item.break_even), approx(0, abs=0.01)]
