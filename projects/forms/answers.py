"""The boxes in which warnings are answered. All of them belong to one form."""

import hashlib
from dataclasses import dataclass

from django.http import QueryDict

from calculations.result import Finding


@dataclass(frozen=True)
class AnswerBox:
    key: str
    """The kind of run and the finding's id, since forecast and monitoring may raise the same one."""
    text: str
    is_open: bool

    @property
    def element_id(self) -> str:
        return f"answer-{hashlib.sha256(self.key.encode()).hexdigest()[:12]}"


def box_for(kind: str, finding: Finding, posted: QueryDict, *, folded: bool) -> AnswerBox | None:
    if finding.severity != "warning":
        return None
    key = f"{kind}:{finding.id}"
    if _was_typed_in(posted, key):
        return AnswerBox(key, posted.get(f"answer:{key}", ""), is_open=True)
    return AnswerBox(key, finding.justification or "", is_open=not (folded or finding.justification))


def changed_answers(posted: QueryDict) -> dict[str, str]:
    """By finding. Only the boxes that were typed in, so that an answer saved meanwhile in another tab stays."""
    keys = [name.removeprefix("answer:") for name in posted if name.startswith("answer:")]
    return {
        key.partition(":")[2]: _text(posted, f"answer:{key}") for key in keys if _was_typed_in(posted, key)
    }


def _was_typed_in(posted: QueryDict, key: str) -> bool:
    answer, was = f"answer:{key}", f"was:{key}"
    return answer in posted and (was not in posted or _text(posted, answer) != _text(posted, was))


def _text(posted: QueryDict, name: str) -> str:
    return posted.get(name, "").replace("\r\n", "\n").strip()
