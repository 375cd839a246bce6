"""A user at a browser, who counts pages, clicks, fields and dead ends."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Self
from urllib.parse import urlsplit

from playwright.sync_api import Dialog, Frame, Locator, Page, Response

Name = str | re.Pattern[str]


class Effort(NamedTuple):
    pages: int
    clicks: int
    fields: int
    dead_ends: int


class Consultant:
    """A journey acts only through these methods, and only on what is visible, so nothing goes uncounted.

    A page is each arrival at another address, the first included. A click is a button, link, fold, tick or OK. A
    field is a value typed, pasted or picked, or a choice of files. A dead end is an answer that holds an error.
    """

    def __init__(self, page: Page) -> None:
        self._page = page
        self._addresses = [urlsplit(page.url).path]
        self._clicks = self._fields = self._dead_ends = 0

    def __enter__(self) -> Self:
        self._page.on("framenavigated", self._note_address)
        self._page.on("response", self._note_answer)
        self._page.on("dialog", self._agree)
        return self

    def __exit__(self, *_: object) -> None:
        self._page.remove_listener("framenavigated", self._note_address)
        self._page.remove_listener("response", self._note_answer)
        self._page.remove_listener("dialog", self._agree)

    def _note_address(self, frame: Frame) -> None:
        if (address := urlsplit(frame.url).path) != self._addresses[-1]:
            self._addresses.append(address)

    def _note_answer(self, response: Response) -> None:
        self._dead_ends += response.status >= 400

    def _agree(self, question: Dialog) -> None:
        self._clicks += 1
        question.accept()

    @property
    def effort(self) -> Effort:
        return Effort(len(self._addresses), self._clicks, self._fields, self._dead_ends)

    def _field(self, label: Name) -> Locator:
        self._fields += 1
        return self._page.get_by_label(label).filter(visible=True).first

    def _control(self, name: Name) -> Locator:
        self._clicks += 1
        named = self._page.get_by_role("button", name=name).or_(self._page.get_by_role("link", name=name))
        return named.or_(self._page.locator("summary", has_text=name)).filter(visible=True).first

    def enter(self, label: Name, text: str) -> None:
        self._field(label).fill(text)

    def pick(self, label: Name, option: str) -> None:
        self._field(label).select_option(label=option)

    def drop(self, label: Name, files: Sequence[Path]) -> None:
        self._field(label).set_input_files(files)

    def tick(self, label: Name) -> None:
        self._clicks += 1
        self._page.get_by_label(label).filter(visible=True).first.check()

    def press(self, name: Name) -> None:
        self._control(name).click()
        self._page.wait_for_load_state()
        self._dead_ends += self._page.locator("main [role=alert]").filter(visible=True).count() > 0

    def download(self, name: Name) -> Path:
        with self._page.expect_download() as delivery:
            self._control(name).click()
        return delivery.value.path()

    def total(self) -> str:
        """The reductions that the page shows."""
        return self._page.inner_text("#total").strip()
