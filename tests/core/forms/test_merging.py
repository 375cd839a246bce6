import pytest

from core.forms.merging import merged


def rows(*items: str) -> list[dict]:
    """`a1x` is the fuel a, 1 t, from the source x."""
    return [dict(zip(("fuel", "tonnes", "source"), item, strict=True)) for item in items]


@pytest.mark.parametrize(
    ("base", "one", "other", "both"),
    [
        ({"2001": 1, "2002": 2}, {"2001": 5, "2002": 2}, {"2001": 1, "2003": 3}, {"2001": 5, "2003": 3}),
        (None, {"food": 0.5}, {"paper": 0.1}, {"food": 0.5, "paper": 0.1}),
        (rows("a1x"), rows("a2x"), rows("a1y"), rows("a2y")),
        (rows("a1x", "b2x"), rows("b2x"), rows("a1x", "b3x"), rows("b3x")),
        (rows("a1x", "b2x"), rows("b2x", "c3x"), rows("a1x", "b4x"), rows("b4x", "c3x")),
        (rows("a1x", "b1x"), rows("b1y"), rows("a1x", "b2x"), rows("b2y")),
        (rows("a1x"), rows("a2x", "b1z"), rows("a1y"), rows("a2y", "b1z")),
        (None, rows("b2x"), rows("a1x"), rows("a1x", "b2x")),
        (rows("a1x"), rows("a2x", "b2y"), rows("a1x", "b2y"), rows("a2x", "b2y")),
    ],
)
def test_changes_that_do_not_meet_are_both_kept(base, one, other, both):
    assert merged(base, one, other) == merged(base, other, one) == both


@pytest.mark.parametrize(
    ("base", "one", "other"),
    [
        (0.6, 0.4, 0.7),
        (0.6, 0.4, {"2010": 0.7}),
        ({"rate": 1}, None, {"rate": 2}),
        ([850, 1200], [800, 1200], [850, 1100]),
        (rows("a1x"), rows("a2x"), rows("a3x")),
        (rows("a1x", "b2x"), rows("b2x"), rows("a5x", "b2x")),
        (rows("a1x"), rows("a2y"), rows("a3z")),
    ],
)
def test_where_changes_clash_the_first_wins_whole(base, one, other):
    assert (merged(base, one, other), merged(base, other, one)) == (one, other)
