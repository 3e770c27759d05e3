"""Works out the ratings that some words give a part. It keeps nothing, so that any process can do it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from bomlife.catalogue.series import catalogue
from bomlife.enums import Source, Technology
from bomlife.parts.claims import Claim, Origin, Stated
from bomlife.parts.gathered import Description
from bomlife.parts.identity import Approved, gather
from bomlife.parts.library import Library
from bomlife.parts.part_numbers import technology_of
from bomlife.parts.ratings import Ratings
from bomlife.parts.selection import Selection
from bomlife.parts.settling import settle
from bomlife.parts.sources import approved_sources
from bomlife.rule_types import Rules
from bomlife.tables.table import Cells, Column, Table


class Words(NamedTuple):
    """All that a line's ratings depend on."""

    columns: Selection
    cells: Cells
    stray_numbers: tuple[tuple[int, str], ...]  # the cells of unused columns in which a part number stands
    section: str
    overrides: tuple[Stated, ...]
    rows_below: "tuple[Words, ...]"  # that give further sources for it

    def description(self) -> Description:
        cells = self.columns.row(self.cells, self.stray_numbers)
        return Description(self.columns.table, cells, self.section, tuple(dict(self.stray_numbers)))


class Appraiser(NamedTuple):
    rules: Rules
    library: Library
    model: str | None = None  # that of --model

    def rate_number(self, mpn: str) -> Ratings:
        """What is known of a part from its number alone."""
        description = Description(Table("", "", -1, (Column("MPN", "mpn"),)), (mpn,))
        [found] = gather([Approved(description)], self.library)
        return settle(found, lambda origin: str(origin.where), self.rules, self.model)

    def is_known(self, text: str) -> bool:
        return bool(technology_of(text) or self.library.key_in(text))

    def rate_each(self, batch: Sequence[Words]) -> list[Ratings]:
        """Each line's first approved part, with the others as its alternatives."""
        lines = list(map(self._approved, batch))
        rated = iter(self._rated([part for parts in lines for part in parts]))
        return [self._as_one(parts, list(islice(rated, len(parts)))) for parts in lines]

    def _approved(self, words: Words) -> list[Approved]:
        return [
            Approved(source, row.overrides)
            for row in (words, *words.rows_below)
            for source in approved_sources(row.description(), self.is_known)
        ]

    def _rated(self, parts: list[Approved]) -> list[Ratings]:
        return [
            settle(found, partial(_label, part.description.table), self.rules, self.model)
            for part, found in zip(parts, gather(parts, self.library), strict=True)
        ]

    def _as_one(self, parts: list[Approved], rated: list[Ratings]) -> Ratings:
        if len(rated) == 1:
            return rated[0]
        told = next((ratings for ratings in rated if ratings.technology is not Technology.UNKNOWN), None)
        if told and all(ratings.capacitance_f in (None, told.capacitance_f) for ratings in rated):
            # Parts approved for one place are of one kind, so a number that tells nothing takes that of the others.
            kind = Stated([Claim("technology", told.technology, Origin(Source.TEXT, f"its other source, {told.mpn}"))])
            for index, part in enumerate(parts):
                if rated[index].technology is Technology.UNKNOWN:
                    [rated[index]] = self._rated([Approved(part.description, (*part.overrides, kind))])
        return replace(rated[0], alternatives=tuple(rated[1:]))


def warm_up() -> None:
    """Loads the vocabulary and the catalogue, which the first parts would otherwise wait for."""
    sample = Description(Table("", "", -1, (Column("Value", "value"),)), ("470uF 35V 105C ACME1000",))
    gather([Approved(sample)], Library(()))
    catalogue().load()


def _label(table: Table, origin: Origin) -> str:
    """An origin as a conflict's message names it."""
    if isinstance(origin.where, int):
        return f"the BOM's {table.columns[origin.where].label or 'unnamed column'}"
    if origin.source is Source.LISTING:
        return f"the listing ({origin.where})"
    return {Source.DATASHEET: "the datasheet", Source.ESTIMATE: "the series estimate"}.get(origin.source, origin.where)
