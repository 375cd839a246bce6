"""How the grid's margins follow from its power units."""

from collections.abc import Sequence

from calculations.engine import Calculation
from calculations.tools.grid.margins import GridStudy, Margin, pooled_years
from calculations.tools.grid.must_run import MustRunTest
from calculations.tools.grid.units import Output
from calculations.trace.figures import GRID, Figure, Trace
from calculations.trace.notation import format_number
from core.documents.calculation import equations
from core.documents.figures import NO_VALUE, aligned, grouped, marked, year_spans
from core.documents.model import Block, Fact, FactTable, Header, Paragraph, Table

_METHODS = {"simple": "Simple: all units but the must-run ones", "average": "Average: all units"}
_STEPS = {
    "five_newest": "The five newest units, which generate no less than the newest that reach 20% of {} MWh",
    "fifth": "The newest units that reach 20% of {} MWh, which generate more than the five newest",
    "with_registered": "The newest units up to 10 years old, with registered units as needed to reach 20% of {} MWh",
    "with_old": "The units up to 10 years old, the registered ones, and older ones to reach 20% of {} MWh",
}
_WORKED_KEYS = ("unit_factor", "must_run_mean_share", "must_run_pooled_share", "must_run_load_mw")


def grid_factor(calculation: Calculation) -> list[Block]:
    """Nothing unless a figure rests on a table of units. The margins' own equations print with the others."""
    if (study := calculation.grid_study) is None:
        return []
    trace = study.fleet.sheet.ledger.trace
    worked = [
        figure for figure in trace.figures.values() if figure.scope == GRID and figure.key in _WORKED_KEYS
    ]
    blocks: list[Block] = [FactTable(_choices(trace, study))]
    if study.test:
        blocks += _must_run(study.test)
    sides = {"": study.supplied}
    if study.consumed is not study.supplied:
        sides = {", for power supplied": study.supplied, ", for power consumed": study.consumed}
    built: tuple[object, ...] = ()
    for use, margins in sides.items():
        blocks += _operating_tables(trace, margins.operating, use)
        if margins.build and (contents := _contents(trace, margins.build.outputs)) != built:
            caption = f"Units of the build margin in {study.fleet.grid.year}{use if built else ''}"
            blocks.append(_unit_table(trace, margins.build.outputs, caption))
            built = contents
    return [*blocks, *equations(trace, _one_of_each_form(worked), study.fleet.grid.year)]


def _choices(trace: Trace, study: GridStudy) -> list[Fact]:
    grid, margins = study.fleet.grid, study.supplied

    def value(margin: Margin) -> str:
        return marked(f"{format_number(margin.t_per_mwh.value)} t CO₂/MWh", [_figure(trace, margin)])

    tool = "TOOL07 v7, as changed by VT0011 v1.0" if study.fleet.by_vt0011 else "TOOL07 v7"
    years = year_spans(pooled_years(study.fleet))
    facts = [
        Fact("Grid emission factor", f"By {tool}, from {len(study.fleet.units):,} power units"),
        Fact("Source of the data", grid.source),
        Fact("Operating margin", f"{value(margins.operating)}. {_METHODS[study.method]}, {years} pooled."),
    ]
    if margins.build is None:
        facts.append(
            Fact("Build margin", "None: the operating margin takes the whole weight (paragraph 90).")
        )
    elif study.sample:
        how = _STEPS[study.sample.step].format(format_number(study.sample.system_mwh))
        facts.append(Fact("Build margin", f"{value(margins.build)}. {how}."))
    else:
        facts.append(Fact("Build margin", f"{value(margins.build)}. {_figure(trace, margins.build).source}"))
    if grid.simplified:
        facts.append(Fact("Source for the simplified margin", grid.simplified.source))
    if grid.default_efficiency_source:
        facts.append(Fact("Source of the default efficiencies", grid.default_efficiency_source))
    if study.consumed is not margins:
        facts.append(Fact("Operating margin for power consumed", value(study.consumed.operating)))
    return facts


def _figure(trace: Trace, margin: Margin) -> Figure:
    return trace.figures[str(margin.t_per_mwh.node)]


def _must_run(test: MustRunTest) -> list[Block]:
    parts, wholes = (
        [mwh.value for mwh in column] for column in zip(*test.generation_mwh.values(), strict=True)
    )
    shares = [f"{part / whole:.2%}" for part, whole in zip(parts, wholes, strict=True)]
    columns = [
        Header("Year"),
        Header("Low-cost and must-run", "MWh", numeric=True),
        Header("Whole grid", "MWh", numeric=True),
        Header("Share", numeric=True),
    ]
    rows = zip(map(str, test.generation_mwh), aligned(parts), aligned(wholes), shares, strict=True)
    outcome = (
        f"The must-run share is {test.mean_of_shares.value:.2%} as the mean of the shares, "
        f"and {test.share_of_sums.value:.2%} as the share of the sums; the limit is 50%. "
    )
    if test.loads_mw:
        mean, lowest = (format_number(load.value) for load in test.loads_mw)
        outcome += f"The mean must-run load is {mean} MW, and the lowest load {lowest} MW. "
    outcome += (
        f"On these years, the simple operating margin {'may' if test.is_passed else 'may not'} be used."
    )
    return [Table(columns, list(rows), caption="The must-run test"), Paragraph(outcome)]


def _operating_tables(trace: Trace, margin: Margin, use: str) -> list[Table]:
    """Years with the same figures share a table."""
    by_year = grouped(margin.outputs, lambda output: output.year)
    alike = grouped(by_year, lambda year: _contents(trace, by_year[year]))
    return [
        _unit_table(
            trace,
            by_year[years[0]],
            f"Units of the operating margin in {'each of ' if years[1:] else ''}{year_spans(years)}{use}",
        )
        for years in alike.values()
    ]


def _contents(trace: Trace, outputs: Sequence[Output]) -> tuple[object, ...]:
    return tuple((output.unit.row, output.mwh.value, _data(trace, output)) for output in outputs)


def _unit_table(trace: Trace, outputs: Sequence[Output], caption: str) -> Table:
    columns = [
        Header("Unit", width=20),
        Header("Since", width=7),
        Header("Option and data", width=32),
        Header("Generation", "MWh", numeric=True, width=14),
        Header("Factor", "t CO₂/MWh", numeric=True, width=13),
        Header("Emissions", "t CO₂", numeric=True, width=14),
    ]
    mwh, tco2 = [output.mwh.value for output in outputs], [output.tco2.value for output in outputs]
    *rows, whole = zip(
        [*(output.unit.data.name for output in outputs), "Total"],
        [*(str(output.unit.data.commissioned or NO_VALUE) for output in outputs), ""],
        [*(_data(trace, output) for output in outputs), ""],
        aligned([*mwh, sum(mwh)]),
        aligned([*(output.t_per_mwh.value for output in outputs), sum(tco2) / sum(mwh)]),
        aligned([*tco2, sum(tco2)]),
        strict=True,
    )
    return Table(columns, rows, [whole], caption)


def _data(trace: Trace, output: Output) -> str:
    used = trace.inputs_of(trace.figures[str(output.t_per_mwh.node)])
    amounts = [
        f"{figure.symbol[0]}\u00a0{format_number(figure.value)}"
        if figure.unit == "fraction"
        else f"{format_number(figure.value)}\u00a0{figure.unit}"
        for figure in used
        if figure.key != "unit_mwh"
    ]
    return marked(f"{output.option[0].upper()}{output.option[1:]}: {'; '.join(amounts)}", used)


def _one_of_each_form(figures: Sequence[Figure]) -> list[Figure]:
    """The tables hold every unit, so one example of each equation will do."""
    computed = [figure for figure in figures if isinstance(figure.formula, list)]
    return [same[0] for same in grouped(computed, lambda figure: (figure.key, figure.source)).values()]
