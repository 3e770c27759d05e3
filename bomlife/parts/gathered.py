"""The cells that say what a part is, and all that is gathered from them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from bomlife.bom.lines import Problem
from bomlife.findings import Finding
from bomlife.parts.claims import Claim, by_source
from bomlife.parts.doubts import Reservation
from bomlife.tables.table import Cells, Table

TEXTS = ("value", "description", "remarks", "symbol", "footprint")


class Description(NamedTuple):
    table: Table
    cells: Cells
    section: str = ""  # the heading that the line stands under
    extra: tuple[int, ...] = ()  # unused columns in which a part number stands
    number: Claim | None = None  # the one meant, where the line approves several parts
    is_further_source: bool = False  # the line's ratings were then written down for another part


@dataclass(slots=True)
class Gathered:
    claims: list[Claim] = field(default_factory=list)
    rivals: list[Claim] = field(default_factory=list)  # of other parts that the line names: they can only contradict
    loose: list[Claim] = field(default_factory=list)  # figures in prose that may be about something else
    problems: list[Problem] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    reservations: list[Reservation] = field(default_factory=list)
    numbered: Claim | None = None  # the technology that the part number shows
    shape: Claim | None = None  # the technology that the footprint suggests
    polarised: bool = False
    cylindrical: bool = False
    tantalum_anode: bool = False
    allows_an_electrolytic: bool = False  # in words, as an alternative

    def best(self, key: str) -> Claim | None:
        claims = [claim for claim in self.claims if claim.key == key]
        return min(claims, key=by_source) if claims else None

    def figure(self, key: str) -> float:
        """That of the best claim, or 0."""
        return claim.number if (claim := self.best(key)) else 0
