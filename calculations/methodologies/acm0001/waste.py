"""From a landfill's waste history to the deposits of each waste type."""

from typing import TYPE_CHECKING

from calculations import limits
from calculations.errors import InputError, MissingInputError, Problem
from calculations.files import Files
from calculations.schema.differences import digest
from calculations.schema.landfill import Landfill
from calculations.schema.waste_file import WasteReading
from calculations.trace.expressions import Expr, total
from calculations.trace.figures import Deposits, Trace
from calculations.trace.ledger import Ledger, Sheet, required

if TYPE_CHECKING:
    from calculations.readers.waste.history import WasteTable

WASTE_FILE = "landfill.waste_file"
WASTE_TABLE_RULING = "waste table"
History = dict[str, float | dict[str, float]]


def waste_history(landfill: Landfill, files: Files) -> History:
    """Year or month to tonnes, in order, read from its file where it names one."""
    return _history_and_table(landfill, files)[0]


def read_waste_file(landfill: Landfill, name: str, files: Files) -> "WasteTable":
    # Imported here because the table readers double the start-up time.
    from calculations.readers.waste.history import read_waste_table

    with files.open(name) as file:
        data = file.read(limits.TABLE_BYTES + 1)
    try:
        table = read_waste_table(name, data, landfill.waste_file, landfill.type_names)
    except InputError as error:
        error.problems = [Problem(WASTE_FILE, problem.message) for problem in error.problems]
        raise
    Landfill.parse(landfill.as_json() | {"waste_t": table.waste_t}, "landfill")
    return table


def _history_and_table(landfill: Landfill, files: Files) -> tuple[History, "WasteTable | None"]:
    history = required(landfill.waste_t or None, "landfill.waste_t", "to estimate the methane")
    if not isinstance(history, str):
        return dict(sorted(history.items())), None
    table = read_waste_file(landfill, history, files)
    return table.waste_t, table


def _flag_reading(ledger: Ledger, reading: WasteReading) -> None:
    """Each goes by its words, so that the answer to one doubt is no answer to another."""
    ledger.flag("table_read", reading.sentence, "landfill.waste_t")
    for code, messages in (("table_read", reading.notes), ("table_doubt", reading.doubts)):
        for message in messages:
            ledger.flag(code, message, "landfill.waste_t", about=digest(message))


def record_deposits(ledger: Ledger, landfill: Landfill) -> None:
    """Fill the trace's deposits: W_j,x = W_x · p_j,x (as TOOL04 eq. 5 and 6), with future waste up to closure."""
    history, table = _history_and_table(landfill, ledger.files)
    if table:
        _flag_reading(ledger, table.reading)
        if not table.is_as_written:
            ledger.rule(WASTE_TABLE_RULING)
    elif landfill.waste_reading and landfill.waste_reading.is_of(history):
        _flag_reading(ledger, landfill.waste_reading)
    sheet, source = Sheet(ledger), landfill.waste_source
    amounts: dict[str, Expr | dict[str, Expr]] = {}
    for period, deposit in history.items():
        path = f"landfill.waste_t.{period}"
        if isinstance(deposit, dict):
            amounts[period] = {
                name: sheet.given("waste_type_t", tonnes, f"{path}.{name}", source, f"{period}, {name}")
                for name, tonnes in deposit.items()
            }
        else:
            amounts[period] = sheet.given("waste_t", deposit, path, source, period)
    amounts |= _future_waste(sheet, landfill, amounts)
    _check_history(ledger, landfill, set(amounts))

    ledger.trace.steps_per_year = 12 if landfill.decay_model == "monthly" else 1
    compositions: dict[int | None, dict[str, Expr]] = {}
    own_years = {other.year for other in landfill.composition_by_year}
    for period, amount in amounts.items():
        if not isinstance(amount, dict):
            year = int(period[:4]) if int(period[:4]) in own_years else None
            if year not in compositions:
                compositions[year] = _composition(sheet, landfill, year)
            amount = {name: amount * share for name, share in compositions[year].items()}
        for name, tonnes in amount.items():
            _deposit(ledger, name, period, tonnes)


def projected_years(trace: Trace) -> list[int]:
    """The years whose waste is grown from the history's last, in order."""
    return [
        int(figure.qualifier)
        for figure in trace.figures.values()
        if figure.key == "waste_t" and not figure.path.startswith("landfill.waste_t")
    ]


def has_whole_years(ledger: Ledger) -> bool:
    """Whether some year's waste is one total, which the monthly model spreads over its months."""
    return any(
        figure.key in ("waste_t", "waste_type_t") and figure.qualifier[4:5] != "-"
        for figure in ledger.trace.figures.values()
    )


def _deposit(ledger: Ledger, waste_type: str, period: str, tonnes: Expr) -> None:
    year = int(period[:4])
    if ledger.trace.steps_per_year == 1:
        steps = [year]
    elif len(period) > 4:
        steps = [year * 12 + int(period[5:]) - 1]
    else:
        steps, tonnes = [year * 12 + month for month in range(12)], tonnes / 12
    deposits = ledger.trace.deposits.setdefault(waste_type, Deposits([], [], []))
    deposits.steps += steps
    deposits.tonnes += [tonnes.value] * len(steps)
    deposits.formulas += [tonnes.node] * len(steps)


def _composition(sheet: Sheet, landfill: Landfill, year: int | None) -> dict[str, Expr]:
    path, shares = "landfill.composition", landfill.composition
    for n, other in enumerate(landfill.composition_by_year):
        if other.year == year:
            path, shares = f"landfill.composition_by_year.{n}.composition", other.composition
    shares = required(shares or None, path, "to split the waste by type")
    whole = round(sum(shares.values()), 9)
    if whole < 1:
        message = f"The composition adds up to {whole:.1%}; the other {1 - whole:.1%} counts as inert."
        sheet.ledger.flag("composition_incomplete", message, path)
    elif whole > 1:
        sheet.ledger.flag("composition_over_100", f"The composition adds up to {whole:.1%}.", path)
    prefix = f"{year}, " if year else ""
    return {
        name: sheet.given("waste_share", share, f"{path}.{name}", landfill.composition_source, prefix + name)
        for name, share in shares.items()
    }


def _future_waste(
    sheet: Sheet, landfill: Landfill, amounts: dict[str, Expr | dict[str, Expr]]
) -> dict[str, Expr]:
    future, path = landfill.future_waste, "landfill.future_waste"
    last_year = int(max(amounts)[:4])
    years = range(last_year + 1, (landfill.closure_year or 0) + 1)
    if future is None or not years:
        return {}
    growth = sheet.given("waste_growth", future.growth_rate, f"{path}.growth_rate")
    if future.first_year_t is not None:
        tonnes = sheet.given("waste_t", future.first_year_t, f"{path}.first_year_t", qualifier=str(years[0]))
    else:
        last = {period: amount for period, amount in amounts.items() if period.startswith(str(last_year))}
        if str(last_year) not in last and len(last) < 12:
            raise MissingInputError(
                f"Needed, as {last_year} is not a whole year to grow from.", f"{path}.first_year_t"
            )
        parts = [total(amount.values()) if isinstance(amount, dict) else amount for amount in last.values()]
        tonnes = sheet.derive("waste_t", total(parts) * (1 + growth), str(years[0]))
    projected = {str(years[0]): tonnes}
    for year in years[1:]:
        tonnes = projected[str(year)] = sheet.derive("waste_t", tonnes * (1 + growth), str(year))
    return projected


def _check_history(ledger: Ledger, landfill: Landfill, history: set[str]) -> None:
    first, last = min(history), max(history)
    listed_years = {int(period[:4]) for period in history}
    holes = [str(year) for year in range(int(first[:4]), int(last[:4])) if year not in listed_years]
    for year in sorted(listed_years - {int(period) for period in history if len(period) == 4}):
        months = (f"{year}-{month:02}" for month in range(1, 13))
        holes += [month for month in months if first < month < last and month not in history]
    if holes:
        listed = ", ".join(holes[:12]) + (f" and {len(holes) - 12} more" if len(holes) > 12 else "")
        ledger.flag(
            "waste_history_hole", f"No waste is listed for {listed}; none is counted.", "landfill.waste_t"
        )
    if landfill.closure_year is None:
        ledger.flag(
            "no_closure_year",
            f"No closure year is given; no waste after {last} is counted.",
            "landfill.closure_year",
        )
    elif int(last[:4]) < min(landfill.closure_year, ledger.project.crediting_period.end.year):
        message = (
            f"The site closes in {landfill.closure_year}, but no waste after {last} is listed or projected."
        )
        ledger.flag("waste_history_short", message, "landfill.future_waste")
