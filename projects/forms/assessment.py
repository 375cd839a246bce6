"""The page on which the baseline scenario is selected and additionality is shown."""

from core.forms.schema_form import Panel
from projects.forms.step import Step, keys

SELECTION = Step(
    "Baseline selection",
    "Keep or rule out each alternative, and the one with the lowest emissions wins.",
    (
        Panel("Applicability", ["baseline_selection.applicability"]),
        Panel("Step 1: regulations", keys("baseline_selection", "combined_tool regulations")),
        Panel("Steps 1 and 3: landfill gas", keys("baseline_selection", "lfg1 lfg2")),
        Panel(
            "Steps 1 and 3: power",
            keys("baseline_selection", "p1 p2 p3 p4 p5 p6"),
            "Only if the project claims displaced electricity.",
        ),
        Panel(
            "Steps 1 and 3: heat",
            keys("baseline_selection", "h1 h2 h3 h4 h5 h6 h7"),
            "Only if the project claims displaced heat.",
        ),
        Panel("Step 2: the baseline fuel", keys("baseline_selection", "fuel fuel_justification")),
    ),
    aside="projects/selection_outcome.html",
    for_submission=True,
)
_ADDITIONALITY = Step(
    "Additionality",
    "Why the project would not happen without credits, by the steps of your version's tool.",
    (
        Panel(
            "In place of the steps",
            keys("additionality", "no_regulation positive_list first_of_its_kind"),
            "Where one of these holds, the analyses below are not needed.",
        ),
        Panel("Alternatives and the law", keys("additionality", "alternatives required_by_law legal_test")),
        Panel(
            "Investment",
            ["additionality.investment"],
            "Electricity, heat and credits come from the forecast.",
        ),
        Panel("Barriers", ["additionality.barriers"], "In place of the investment analysis, or beside it."),
        Panel("Common practice", ["additionality.common_practice"]),
    ),
    aside="projects/investment_outcome.html",
    for_submission=True,
)
ASSESSMENT_STEPS = {
    "landfill": {"selection": SELECTION, "additionality": _ADDITIONALITY},
    "farm": {"additionality": _ADDITIONALITY},
}
