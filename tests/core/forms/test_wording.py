import pytest

from calculations.schema.project import ProjectFile
from core.forms.wording import change_in_words, message_in_words


@pytest.mark.parametrize(
    ("path", "value", "title", "words"),
    [
        ("landfill.site_type", "anaerobic_managed", "Landfill, Type of site", "Managed, anaerobic"),
        ("landfill.oxidising_cover", False, "Landfill, Covered with soil or compost", "No"),
        ("farms.2.herds.0.animal", "market_swine", "Farms 3, Herds 1, Animal", "Market swine"),
        ("devices.0.id", "flare_1", "Devices 1, Name", "flare_1"),
        ("devices.0.flow_nm3_h.1", 900.0, "Devices 1, The maker's flow limits, highest", "900"),
        ("plan.capture_efficiency.2010", 0, "Plan, Capture efficiency, 2010", "0"),
        ("no.such.key", "kept", "no, such, key", "kept"),
    ],
)
def test_a_change_is_told_in_the_words_of_the_forms(path, value, title, words):
    assert change_in_words(ProjectFile, path, None, value) == (path, title, "–", words)


def test_a_message_names_fields_and_leaves_the_users_words_alone():
    theirs = 'time_zone.csv: no column is headed "time_zone" in my_sheet.'
    assert message_in_words(f"{theirs} Set time_zone.") == f"{theirs} Set “Time zone”."
