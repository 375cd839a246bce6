"""The record of a calculation: every figure with its equation, inputs and source."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from calculations.trace.expressions import Node, figure_ids

EX_ANTE = "ex_ante"
ACCOUNT = "account"
GRID = "grid"
PLANT_LIFE = "plant_life"


def period_scope(index: int) -> str:
    return f"period_{index + 1}"


def to_date_scope(scope: str) -> str:
    """A period together with the earlier ones of the same year."""
    return f"{scope}-to_date"


def table_of(scope: str) -> str:
    """The forecast or period whose table a scope serves: `period_2` for `period_2-to_date`."""
    return scope.partition("-")[0]


def account_line(first: date, last: date) -> str:
    """The qualifier of a period's figures in the account."""
    return f"{first} to {last}"


def figure_id(scope: str, year: int | None, key: str, qualifier: str = "") -> str:
    """Such as `ex_ante.2009.baseline_tco2e` or `doc:food`."""
    name = f"{key}:{qualifier}" if qualifier else key
    if year is not None:
        name = f"{year}.{name}"
    return f"{scope}.{name}" if scope else name


@dataclass(slots=True)
class Figure:
    id: str
    key: str
    """Its entry in the glossary of terms."""
    symbol: str
    """What follows the first underscore is the subscript."""
    unit: str
    label: str
    value: float
    scope: str = ""
    """`ex_ante` or `period_1` and so on; empty for what all of them share."""
    year: int | None = None
    qualifier: str = ""
    """The waste type, fuel, device or herd that it belongs to."""
    formula: Node | None = None
    """None for an input."""
    source: str = ""
    """An input's source, or a derived figure's equation reference."""
    is_default: bool = False
    path: str = ""
    """The key of the project file that states it, or that would replace it."""
    unverified: str = ""
    """The id of the unverified item that it rests on, until the user confirms that."""
    ruling: str = ""
    """The id of the ruling that its formula follows. Engine 1.0 left this empty."""

    @property
    def title(self) -> str:
        return f"{self.label} ({self.qualifier})" if self.qualifier else self.label


@dataclass(slots=True)
class Deposits:
    """The waste of one type, as the decay model takes it."""

    steps: list[int]
    """Years; in the monthly model, year × 12 + month − 1."""
    tonnes: list[float]
    formulas: list[Node]


@dataclass(slots=True)
class Trace:
    """Figures in the order computed, so that each comes after those it uses.

    One operator reads more than its operands: `["decay", DOC, k, year]` is the carbon that decomposes in that year
    from the `deposits` of the waste type that qualifies the figure. In a part year of the monthly model twelve
    numbers follow: the days that count of January to December.
    """

    figures: dict[str, Figure] = field(default_factory=dict)
    steps_per_year: int = 1
    deposits: dict[str, Deposits] = field(default_factory=dict)
    rulings: list[str] = field(default_factory=list)
    """The ids of the rulings that touched this result."""
    rulings_by_scope: dict[str, list[str]] = field(default_factory=dict)
    """The same by table; under "" are those that touched what all tables share. Engine 1.0 left this empty."""

    def find(self, scope: str, year: int | None, key: str, qualifier: str = "") -> Figure | None:
        return self.figures.get(figure_id(scope, year, key, qualifier))

    def yearly_tonnes(self, deposits: Deposits) -> dict[int, float]:
        by_year: dict[int, float] = {}
        for step, tonnes in zip(deposits.steps, deposits.tonnes, strict=True):
            by_year[step // self.steps_per_year] = by_year.get(step // self.steps_per_year, 0) + tonnes
        return by_year

    def inputs_of(self, figure: Figure) -> list[Figure]:
        if figure.formula is None:
            return []
        return [self.figures[name] for name in dict.fromkeys(figure_ids(figure.formula))]

    def behind(self, figures: Iterable[Figure]) -> list[Figure]:
        """These figures and all that they rest on, the waste history aside, in the order computed."""
        waiting = list(figures)
        found = {figure.id for figure in waiting}
        while waiting:
            fresh = [used for used in self.inputs_of(waiting.pop()) if used.id not in found]
            found.update(used.id for used in fresh)
            waiting += fresh
        return [figure for name, figure in self.figures.items() if name in found]
