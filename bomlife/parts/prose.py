"""Tells what a remark says of the part itself from what it says of some other: "replaces tantalum", "was UVR1V681"."""

import re
from enum import StrEnum, auto
from functools import lru_cache

from bomlife.headers import is_about_the_past
from bomlife.vocabulary import SEARCHED, folded, found_in, words

_SENTENCE_END = re.compile(r"[;()\[\]\n|]|\.(?: |$)")
_CLAUSE_END = re.compile(r"[;()\[\]\n|]|(?<!\d),|,(?!\d)|\.(?: |$)| - ")
_WIDE_MARKS = str.maketrans("，；（）。", ",;();")
_TANTALUM_OR_NOT = re.compile(r"\btant\w*\.? ?/ ?(?:al|el|e-?cap|lytic)|\b(?:al|el|e-?cap|lytic)\w*\.? ?/ ?tant")
_SERIES_NAME = re.compile(r"\b[A-Z]{3,4}\b")
_PLAIN_WORD = re.compile(r"(?<![\w.])[a-z]{3,}(?!\w)")


class Relation(StrEnum):
    """How a text stands to the part that it names."""

    ITSELF = auto()
    ALTERNATIVE = auto()  # that part may be fitted too
    OTHER = auto()  # that part was fitted once, is fitted nearby, or must not be


@lru_cache(maxsize=16384)
def relation(text: str) -> Relation:
    """Of a clause."""
    text, fallbacks = words("relation", "fallback").subn("", folded(text))
    if words("relation", "ruled_out").search(text):
        return Relation.OTHER
    if fallbacks or words("relation", "alternative").search(text):
        return Relation.ALTERNATIVE
    return Relation.OTHER if words("relation", "other").search(text) else Relation.ITSELF


@lru_cache(maxsize=1024)
def column_relation(label: str) -> Relation:
    own = relation(label)
    return Relation.OTHER if own is Relation.ITSELF and is_about_the_past(label) else own


@lru_cache(maxsize=65536)
def clauses(text: str) -> tuple[tuple[str, Relation], ...]:
    """A list after "alternatives:" or "replaces" goes on over its commas, so a relation holds to the sentence's end."""
    found = []
    for sentence in _SENTENCE_END.split(text[:SEARCHED].translate(_WIDE_MARKS)):
        running = Relation.ITSELF
        for clause in filter(None, map(str.strip, _CLAUSE_END.split(sentence))):
            own = relation(clause)
            is_bare = " " not in clause and len(clause) > 6 and any(map(str.isdigit, clause))
            running = running if own is Relation.ITSELF and is_bare else own
            # "EEU-FR1V681 or equivalent" names the part itself, and only then allows others.
            found += _split_at_or(clause, running) if own is Relation.ALTERNATIVE else [(clause, running)]
    return tuple(found)


def _split_at_or(clause: str, whole: Relation) -> list[tuple[str, Relation]]:
    first, *rest = re.split(r"(?i) (?:or|oder|ou) ", clause, maxsplit=1)
    return [(first, relation(first)), (rest[0], whole)] if rest else [(clause, whole)]


@lru_cache(maxsize=65536)
def about(text: str, wanted: Relation) -> str:
    """The clauses of a cell that stand in one relation to the part."""
    found = clauses(text)
    if all(kind is wanted for _, kind in found):
        return text
    return "; ".join(clause for clause, kind in found if kind is wanted)


@lru_cache(maxsize=65536)
def without_disowned(text: str) -> str:
    """A Value or Description, less any clause such as "was 470uF 16V". Other negations there are the part's own."""
    disowned = words("relation", "disowned")
    if not disowned.search(folded(text)):
        return text
    kept = [
        clause for clause, kind in clauses(text) if kind is not Relation.OTHER or not disowned.match(folded(clause))
    ]
    return text if len(kept) == len(clauses(text)) else "; ".join(kept)


@lru_cache(maxsize=65536)
def allows_an_electrolytic(text: str) -> bool:
    """As "tantalum or aluminium" and "tant/elec" do, and "or any tantalum electrolytic" does not."""
    if "aluminium" not in found_in("technology", text):
        return False
    if _TANTALUM_OR_NOT.search(folded(text)):
        return True
    allowed = (folded(clause) for clause, kind in clauses(text) if kind is Relation.ALTERNATIVE)
    offered = (clause for clause in allowed if not words("relation", "stands_in_for").search(clause))
    named = (words("relation", "alternative").sub(" ", clause) for clause in offered)
    return any(found_in("technology", name) == ("aluminium",) and _is_label(name) for name in named)


@lru_cache(maxsize=65536)
def technologies_named(text: str, is_remark: bool) -> tuple[str, ...]:
    """The technologies that a cell gives the part itself.

    Remarks and headings wander. There a word that would exempt a part, or give it a kinder model than a wet part's,
    counts only where it stands like a label ("100V, X7S"), and not in a sentence.
    """
    if not (named := found_in("technology", text)):
        return ()
    own = [clause for clause, kind in clauses(text) if kind is Relation.ITSELF]
    labels = [c for c in own if not is_remark or _is_label(c)]
    said = {*found_in("technology", ", ".join(labels))} | ({*found_in("technology", ", ".join(own))} & {"aluminium"})
    return tuple(name for name in named if name in said)


def is_about_a_life(clause: str) -> bool:
    """Whether the words around a number of hours make it a capacitor's rating: "endurance", but not "LED life"."""
    if found_in("makers", clause):
        clause = _SERIES_NAME.sub(" ", clause)
    return _is_label(words("life", "words").sub(" ", folded(clause)))


def _is_label(clause: str) -> bool:
    """Whether each of its words is one that describes a capacitor."""
    rest = folded(clause)
    for section in ("technology", "mounting", "makers", "label"):
        for key in found_in(section, clause):
            rest = words(section, key).sub(" ", rest)
    return not _PLAIN_WORD.search(words("kind", "capacitor").sub(" ", rest))
