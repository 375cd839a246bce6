"""The parts of a document that differ between kinds of site."""

from typing import Protocol

from calculations.engine import Calculation
from calculations.result import Reductions
from core.documents.model import Block, Fact
from projects.documents import farm, landfill


class Site(Protocol):
    """A module provides these."""

    TABULATED: frozenset[str]
    """The keys of the figures that `activity_data` and `breakdown` print, so that no other table repeats them."""

    def sources_and_gases(self, calculation: Calculation) -> list[Block]: ...

    def baseline(self, calculation: Calculation) -> list[Block]: ...

    def choices(self, calculation: Calculation) -> list[Fact]: ...

    def own_parameters(self, calculation: Calculation, purpose: str) -> list[Block]:
        """Tables of fixed parameters that no equation of the forecast names."""

    def activity_data(self, calculation: Calculation, reductions: Reductions) -> list[Block]:
        """The waste or herds behind a forecast or a monitoring period."""

    def breakdown(self, calculation: Calculation, reductions: Reductions) -> list[Block]:
        """What follows the summary table."""


_SITES: dict[str, Site] = {"landfill": landfill, "farm": farm}


def site_of(calculation: Calculation) -> Site:
    return _SITES[calculation.methodology.site]
