"""ACM0001 v07."""

from calculations.metering.rules import MeteringRules
from calculations.methodologies.acm0001 import baseline_selection
from calculations.methodologies.acm0001.early import EarlyAcm0001
from calculations.methodologies.declaration import Methodology
from calculations.parameters.version_data import data_beside

VERSION = Methodology(
    parameters=data_beside(__file__),
    equations=EarlyAcm0001(credits_pipeline=True),
    metering=MeteringRules("hourly", "refused", flare_ruling="forty minutes", wants_wet_basis=True),
    conditions=baseline_selection.conditions,
    select_baseline=baseline_selection.check_selection,
    pdd_form="v03",
)
