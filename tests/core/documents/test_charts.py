from xml.etree import ElementTree

import pytest

from core.documents.charts import Chart, Series

WIDEST_DIGIT = 6.9
"""Of Noto Sans at the charts' 12 px."""


def texts(chart):
    found = ElementTree.fromstring(chart.svg()).iter("{http://www.w3.org/2000/svg}text")
    return {text.text: (float(text.get("x")), float(text.get("y"))) for text in found}


@pytest.mark.parametrize("columns", [1, 12, 31, 41, 100, 101])
@pytest.mark.parametrize("label", ["{}", "{}-12-31 23:00"])
def test_no_label_runs_over_an_edge(columns, label):
    labels = [label.format(2000 + n) for n in range(columns)]
    chart = Chart("Title", "t", labels, [Series("Gas", [1] * columns, "line")], width=520)
    shown = {text: x for text, (x, _) in texts(chart).items() if text in labels}
    assert labels[0] in shown
    for text, x in shown.items():
        assert len(text) * WIDEST_DIGIT / 2 <= min(x, chart.width - x)


def test_the_unit_stands_clear_of_the_top_tick():
    placed = texts(Chart("Title", "t CO₂e", ["2020"], [Series("Gas", [50_000])]))
    assert placed["50,000"][1] - placed["t CO₂e"][1] >= 24
