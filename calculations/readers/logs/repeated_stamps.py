"""A long table writes each stamp once for every tag. Reading a stamp costs far more than recognising it."""

from collections.abc import Callable, Sequence

import numpy as np
import polars as pl

from calculations.readers.logs.stamps import STAMP, Stamps

_ROWS_REMEMBERED = 1_100_000
# Each gap in a tag's rows takes a search, and many searches cost more than they save.
_SEARCHES = 6


class RepeatedStamps:
    """Finds them in the rows just above, or in the rows of an earlier tag."""

    def __init__(self, read: Callable[[Sequence[pl.Series]], Stamps]) -> None:
        self._read = read
        self._texts = pl.Series(dtype=pl.String)
        self._stamps = np.empty(0, STAMP)

    def read(self, texts: pl.Series) -> Stamps:
        texts = texts.fill_null("")
        firsts = np.append(0, (texts.slice(1) != texts.head(-1)).arg_true().to_numpy() + 1)
        if 2 * len(firsts) <= len(texts):
            return self._read([texts.gather(firsts)]).repeat(np.diff(firsts, append=len(texts)))
        parts: list[Stamps] = []
        while len(texts) and len(parts) < _SEARCHES and (start := self._texts.index_of(texts[0])) is not None:
            earlier = self._texts.slice(start, len(texts))
            differing = (earlier != texts.head(len(earlier))).arg_true()
            same = differing[0] if len(differing) else len(earlier)
            parts.append(self._stamps[start : start + same])
            texts = texts.slice(same)
        if len(texts):
            parts.append(self._read([texts]))
            if len(self._texts) < _ROWS_REMEMBERED:
                self._texts, self._stamps = (
                    pl.concat([self._texts, texts]),
                    _joined([self._stamps, parts[-1]]),
                )
        return _joined(parts)


def _joined(parts: Sequence[Stamps]) -> Stamps:
    """NumPy copies plain numbers much faster than records."""
    return np.concatenate([part.view(np.int32) for part in parts]).view(STAMP)
