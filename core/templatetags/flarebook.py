from collections.abc import Mapping

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from calculations.errors import Problem
from calculations.trace.notation import format_number, in_full, split_symbol
from calculations.words import in_words
from core.documents.charts import Chart, RangeChart
from core.forms.wording import ENCODINGS, message_in_words, problem_in_words, unit_in_print

register = template.Library()
register.filter("unit", unit_in_print)
register.filter("words", in_words)
register.filter("without_keys", message_in_words)


@register.filter
def worded(problem: Problem | Mapping[str, str]) -> str:
    """A job keeps its problems as JSON."""
    if not isinstance(problem, Problem):
        problem = Problem(problem["path"], problem["message"])
    return problem_in_words(problem)


@register.filter
def fixed(value: float | None, decimals: int = 0) -> str:
    """With thousands marks; a dash where there is no value."""
    if value is None or value == "":
        return "–"
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".replace("-", "−")


@register.filter
def signed(value: float | None) -> str:
    return ("+" if value and value > 0 else "") + fixed(value)


@register.filter
def precise(value: float) -> str:
    return in_full(value)


@register.filter
def rounded(value: float) -> str:
    """Enough digits to read in a table; the figure's own panel has them all."""
    return fixed(value, 1) if abs(value) >= 100 else format_number(value, 4)


@register.filter
def percent(fraction: float | None, decimals: int = 0) -> str:
    return "–" if fraction is None else f"{fraction:.{decimals}%}"


@register.simple_tag
def text_encodings() -> dict[str, str]:
    return ENCODINGS


@register.filter
def symbol(text: str) -> SafeString:
    return format_html("<var>{}<sub>{}</sub></var>", *split_symbol(text))


@register.filter
def svg(chart: Chart | RangeChart) -> SafeString:
    # The chart escapes every label itself.
    return mark_safe(chart.svg())
