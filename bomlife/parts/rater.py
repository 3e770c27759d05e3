"""Gives BOM lines their ratings. Lines that describe a part in the same words are worked out once, across boards."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from bomlife.bom.lines import Line
from bomlife.fields import RATINGS
from bomlife.parts.appraisal import Appraiser, Words
from bomlife.parts.claims import Stated
from bomlife.parts.gathered import TEXTS
from bomlife.parts.ratings import Ratings
from bomlife.parts.selection import select
from bomlife.parts.sources import lists_alternatives
from bomlife.tables.table import Column
from bomlife.workers import Workers

_DESCRIBING = (*TEXTS, "mpn", "sku", "manufacturer", "series", *RATINGS)
_PARTS_AT_ONCE = 50


class _Batch(NamedTuple):
    words: list[Words]
    ratings: Callable[[], list[Ratings]]  # waits for them


class Rater:
    def __init__(self, appraiser: Appraiser) -> None:
        self.appraiser, self.rules = appraiser, appraiser.rules
        self._rated: dict[Words, Ratings] = {}
        self._started: set[Words] = set()
        self._underway: list[_Batch] = []

    def rate(self, line: Line, overrides: tuple[Stated, ...] = ()) -> Ratings:
        """`overrides` are ratings from conditions rows."""
        words = self._words(line, overrides)
        if words not in self._rated:
            [self._rated[words]] = self.appraiser.rate_each([words])
        return self._rated[words]

    def start_rating(self, lines: Sequence[Line], workers: Workers) -> Callable[[], list[Ratings]]:
        """Returns a function that waits for the lines' ratings. None is started twice."""
        worded = list(map(self._words, lines))
        new = [words for words in dict.fromkeys(worded) if words not in self._started]
        self._started.update(new)
        for at in range(0, len(new), _PARTS_AT_ONCE):
            batch = new[at : at + _PARTS_AT_ONCE]
            self._underway.append(_Batch(batch, workers.start(partial(self.appraiser.rate_each, batch))))

        def wait() -> list[Ratings]:
            while self._underway:  # from the last, which the workers are the least likely to have begun
                batch = self._underway.pop()
                self._rated.update(zip(batch.words, batch.ratings(), strict=True))
            return [self._rated[words] for words in worded]

        return wait

    def _words(self, line: Line, overrides: tuple[Stated, ...] = ()) -> Words:
        columns, cells = select(line.table, _DESCRIBING), line.cells
        strays = self._stray_numbers(line, columns.unused) if columns.unused else ()
        below = tuple(map(self._words, line.further_sources)) if line.further_sources else ()
        return Words(columns, columns.pick(cells), strays, line.section, overrides, below)

    def _stray_numbers(self, line: Line, unused: list[int]) -> tuple[tuple[int, str], ...]:
        columns, cells = line.table.columns, line.cells
        return tuple([(i, cells[i]) for i in unused if cells[i] and self._may_name_a_part(columns[i], cells[i])])

    def _may_name_a_part(self, column: Column, text: str) -> bool:
        return lists_alternatives(column) or self.appraiser.is_known(text)
