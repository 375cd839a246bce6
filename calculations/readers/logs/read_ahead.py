"""Reading a file's next block on another core while the rows of this one are sorted by tag."""

from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor

from calculations.readers.logs.blocks import Block


def read_ahead(blocks: Iterator[Block], prepare: Callable[[Block], object]) -> Generator[Block]:
    """A fault in a block is raised only when that block's turn comes."""

    def fetch() -> Block | None:
        if block := next(blocks, None):
            prepare(block)
        return block

    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(fetch)
        while block := coming.result():
            coming = pool.submit(fetch)
            yield block
