"""The side bar of a landfill or of farms, as the user reads it."""

SECTIONS = {
    "Design": [
        "Site",
        "Waste",
        "Baseline",
        "Gas use and energy",
        "Project",
        "Farms and herds",
        "Biogas and energy",
    ],
    "Forecast": ["Results", "Outlook"],
    "Monitoring": ["Logs", "Reductions", "Equipment", "Periods", "Credit account"],
    "Documents": [
        "Additionality",
        "Monitoring plan",
        "Document texts",
        "Confirmations",
        "Evidence",
        "Review and submit",
    ],
    "More": ["Scenarios", "Runs", "History", "Renew", "Export and access"],
}
SECTION_OF = {page: section for section, pages in SECTIONS.items() for page in pages}
