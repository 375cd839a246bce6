"""Electricity and heat that the project's gas displaces."""

from calculations.tools import electricity
from calculations.tools.flows import Flows
from calculations.tools.heat import heat_factor_t_per_tj
from calculations.trace.expressions import Expr


def displaced_energy_terms(flows: Flows) -> list[Expr]:
    """Electricity and heat, each times its baseline factor. Displaced electricity takes no grid losses."""
    sheet, terms = flows.sheet, []
    if mwh := flows.generated_mwh():
        terms.append(
            sheet.derive("displaced_electricity", mwh * electricity.displacement_factor_t_per_mwh(sheet))
        )
    if (tj := flows.heat_tj()) and tj.value:
        terms.append(sheet.derive("displaced_heat", tj * heat_factor_t_per_tj(sheet)))
    return terms
