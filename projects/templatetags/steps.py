from collections.abc import Sequence

from django import template

from calculations.result import Finding
from projects.forms.step import Step

register = template.Library()


@register.filter
def pointed_out_on(findings: Sequence[Finding], step: Step) -> list[Finding]:
    return list(filter(step.points_out, findings))
