"""Gathers every claim about what a BOM line's part is: from its columns, its text and its part number."""

from collections.abc import Sequence
from typing import NamedTuple

from bomlife.bom.lines import Problem
from bomlife.catalogue.coding import is_damaged
from bomlife.catalogue.extent import Extent
from bomlife.catalogue.series import maker_name
from bomlife.enums import Source
from bomlife.fields import RATINGS
from bomlife.findings import finding
from bomlife.grids.grid import is_broken
from bomlife.parts.claims import Claim, Origin, Stated, by_source
from bomlife.parts.freetext import mine
from bomlife.parts.from_catalogue import extent_of, named_series_claims
from bomlife.parts.gathered import TEXTS, Description, Gathered
from bomlife.parts.library import Library
from bomlife.parts.loose_names import (
    add_approved_series,
    add_number_in_value,
    add_series_in_order_code,
    note_unread_value,
)
from bomlife.parts.part_numbers import Written, add_from_number, numbers_on
from bomlife.parts.prose import (
    Relation,
    about,
    allows_an_electrolytic,
    column_relation,
    technologies_named,
    without_disowned,
)
from bomlife.parts.row_claims import Waveforms, read_row
from bomlife.parts.shapes import add_shape
from bomlife.parts.traits import add_traits
from bomlife.tables.capacitor_clues import clues, is_ratings
from bomlife.tables.table import Table
from bomlife.vocabulary import found_in, is_blank
from bomlife.words import quoted

# What any approved part must have in common with the first. Its other ratings are its own.
_OF_THE_POSITION = ("capacitance_f", "rated_voltage_v", "technology", "mounting", "model")
_WORSE_IF_LOWER = ("rated_voltage_v", "max_temp_c", "rated_life_h")


class Approved(NamedTuple):
    """One of the parts that a line allows."""

    description: Description
    overrides: tuple[Stated, ...] = ()  # ratings from conditions rows


def gather(parts: Sequence[Approved], library: Library) -> list[Gathered]:
    """Each step is taken for all parts before the next, which keeps its code in the processor's cache."""
    gathered = [(description, _from_cells(description, overrides)) for description, overrides in parts]
    for description, found in gathered:
        _from_numbers(description, found, library)
    for step in (_from_allowances, add_shape, note_unread_value, add_traits):
        for description, found in gathered:
            step(description, found)
    return [found for _, found in gathered]


def _from_cells(description: Description, overrides: tuple[Stated, ...]) -> Gathered:
    table, cells = description.table, description.cells
    own = read_row(table, cells, table.indexes(*RATINGS), lambda index: Origin(Source.BOM, index), Waveforms())
    found = Gathered()
    for stated in (*overrides, own):
        found.claims += stated.claims
        found.problems += stated.problems
    _from_text(description, found)
    if description.is_further_source:
        kept = (c for c in found.claims if c.key in _OF_THE_POSITION or c.origin.source is Source.DEFAULT)
        found.claims = [claim._replace(at_least=claim.key == "rated_voltage_v") for claim in kept]
    _from_names(description, found)
    return found


def _from_numbers(description: Description, found: Gathered, library: Library) -> None:
    numbers = numbers_on(description, found)
    if key := next(filter(None, (library.key_in(written.text) for written in numbers)), None):
        stated = library.stated(key)
        found.claims += stated.claims
        found.problems += stated.problems
        numbers += [Written(claim.text, claim.origin) for claim in stated.claims if claim.key == "mpn"]
    known = _known(description.table, found)
    if not add_from_number(description, numbers, known, found):
        add_number_in_value(description, found)
        add_series_in_order_code(description, found)
        add_approved_series(description, found)
        _from_series(known, found)


def _from_series(known: Extent, found: Gathered) -> None:
    if series := found.best("series"):
        maker, technology, mounting = (found.best(key) for key in ("manufacturer", "technology", "mounting"))
        claims = named_series_claims(
            series.text,
            manufacturer=maker_name(maker.text) if maker else None,
            technology=technology.text if technology else None,
            mounting=mounting.text if mounting else None,
            extent=known,
        )
        found.claims += claims
        found.numbered = next((claim for claim in claims if claim.key == "technology"), found.numbered)


def _from_names(description: Description, found: Gathered) -> None:
    table, cells = description.table, description.cells
    if description.number:
        found.claims.append(description.number)
    for key in ("mpn", "manufacturer", "series"):
        current = [i for i in table.indexes(key) if column_relation(table.columns[i].label) is not Relation.OTHER]
        filled = [index for index in current if not is_blank(cells[index].strip("?"))]
        for index in filled:
            text = cells[index]
            if is_broken(text):
                found.problems.append(Problem(key, index, text, "it holds no value; type it in"))
            elif key == "mpn" and is_damaged(text):
                message = (
                    f"the part number {quoted(text)} was rounded by a spreadsheet; format it as text and retype it"
                )
                found.findings.append(finding("damaged-mpn", message))
            else:
                found.claims.append(Claim(key, text, Origin(Source.BOM, index)))
                break


def _from_text(description: Description, found: Gathered) -> None:
    table, cells = description.table, description.cells
    words: dict[str, list[Claim]] = {"technology": [], "mounting": []}
    indexes = [*table.indexes(*TEXTS), *(index for index in table.indexes("mpn") if is_ratings(cells[index]))]
    texts = [(cells[index], Origin(Source.TEXT, index), table.columns[index]) for index in indexes]
    for text, origin, column in texts:
        if not text:
            continue
        if is_broken(text):
            if column.key == "value":
                found.problems.append(Problem("capacitance_f", origin.where, text, "it holds no value; type it in"))
            continue
        if column.key == "remarks":
            text = about(text, Relation.ITSELF)
        elif column.key in ("value", "description"):
            text = without_disowned(text)
        mined = mine(text, column.key or "", table.mark, column.unit)
        for mention in mined.mentions:
            claim = Claim(mention.key, mention.value, origin, mention.at, mention.at_least)
            (found.loose if mention.is_loose else found.claims).append(claim)
        found.problems += [Problem(key, origin.where, text, why) for key, why in mined.doubts]
        named = technologies_named(text, is_remark=column.key == "remarks")
        words["technology"] += [Claim("technology", name, origin) for name in named]
        words["mounting"] += [Claim("mounting", name, origin) for name in found_in("mounting", text)]
    if not words["technology"] and clues(description.section).said != "other":
        heading = Origin(Source.TEXT, f"the heading {quoted(description.section)}")
        named = technologies_named(description.section, is_remark=True)
        words["technology"] += [Claim("technology", name, heading) for name in named]
    found.claims += words["mounting"][:1]
    if words["technology"]:
        found.claims.append(_named_technology(words["technology"]))


def _from_allowances(description: Description, found: Gathered) -> None:
    """What words allow in the part's place, as in "16V also OK" or "or any 85C part", can only count against it."""
    table, cells = description.table, description.cells
    texts = (cells[index] for index in table.indexes("value", "description", "remarks"))
    found.allows_an_electrolytic = any(map(allows_an_electrolytic, texts))
    found.rivals += [claim for claim in found.loose if claim.number < found.figure(claim.key)]
    for index in table.indexes("remarks"):
        for mention in mine(about(cells[index], Relation.ALTERNATIVE), "remarks", table.mark).mentions:
            if mention.key in _WORSE_IF_LOWER and mention.value < found.figure(mention.key):
                found.rivals.append(Claim(mention.key, mention.value, Origin(Source.TEXT, index), mention.at))


def _named_technology(claims: list[Claim]) -> Claim:
    """The first cell that names one, made more exact by the others. In doubt it is electrolytic."""
    first, names = claims[0], {claim.text: claim for claim in reversed(claims)}
    alongside = {claim.value for claim in claims if claim.origin == first.origin}
    if first.value in ("aluminium", "polymer"):
        return next((names[name] for name in ("hybrid", "polymer") if name in names), first)
    if first.value == "tantalum" and alongside <= {"tantalum", "polymer", "aluminium"}:
        return first  # "tantalum electrolytic"
    return next((names[name] for name in ("supercap", "hybrid", "polymer", "aluminium") if name in names), first)


def _known(table: Table, found: Gathered) -> Extent:
    """What chooses among a series' lives. A footprint does not: a smaller, shorter-lived can fits it too."""
    footprints = table.indexes("footprint")
    ordered = sorted(found.claims, key=by_source)
    return extent_of(
        [
            claim
            for claim in ordered
            if claim.origin.where not in footprints and claim.origin.source is not Source.DEFAULT
        ]
    )
