"""Turns a board's lines into parts with specs: first what each part is, then what it is used at.

The speed comes from one idea. All that a result depends on is put into one value, and equal values are worked out once.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from bomlife.bom.lines import Line, Problem, unlisted_name
from bomlife.circuit.given import Circuit
from bomlife.circuit.sources import voltage_layers, with_later_voltages
from bomlife.enums import Source, Technology
from bomlife.fields import CONDITIONS, FIELDS
from bomlife.findings import Finding, finding
from bomlife.nets.wiring import Level
from bomlife.parts.claims import Claim, Origin, Stated
from bomlife.parts.condition_rows import ConditionsFile, Row
from bomlife.parts.layering import layered
from bomlife.parts.part_numbers import technology_of
from bomlife.parts.rater import Rater
from bomlife.parts.ripple import Ripple
from bomlife.parts.row_claims import Waveforms, names_a_waveform, read_row
from bomlife.parts.selection import Selection, select
from bomlife.parts.spec import Conditions, Placed, Spec
from bomlife.rule_types import Rules
from bomlife.side_files.profile import Profile
from bomlife.tables.table import Cells, Table
from bomlife.workers import Workers

if TYPE_CHECKING:
    from bomlife.circuit.board_stages import BoardStages
    from bomlife.circuit.from_stages import FromStages


class Context(NamedTuple):
    """What applies to one board besides its BOM."""

    names: frozenset[str]  # that a Board column may use for it, in lower case
    files: list[ConditionsFile]  # the first wins
    options: tuple[Claim, ...]
    profile: Profile | None
    rater: Rater
    circuit: Circuit

    def defaults(self) -> tuple[Row, ...]:
        rows = (sorted(file.defaults, key=lambda row: row.breadth) for file in self.files)
        return tuple(row for listed in rows for row in listed if not row.board or row.board in self.names)


@dataclass(slots=True, eq=False)
class Capacitor(Placed):
    """With what its conditions depend on. Its spec is at first its line's, which side inputs may then change."""

    in_bom: Stated  # the conditions on its line
    rows: tuple[Row, ...] = ()  # the conditions rows that apply to it, the narrowest first
    voltages: tuple[Level, ...] = ()  # what its nets give it
    from_stages: "FromStages | None" = None


class Resolved(NamedTuple):
    parts: list[Placed]
    stages: "BoardStages | None"


class _BoardWide(NamedTuple):
    """What the conditions of all of a board's parts fall back on."""

    defaults: tuple[Row, ...]
    options: tuple[Claim, ...]
    profile: Profile | None


class _Own(NamedTuple):
    """All else that one part's conditions depend on."""

    in_bom: Stated
    problems: tuple[Problem, ...]
    rows: tuple[tuple[Row, int], ...] = ()  # each with the number of parts that it applies to
    voltages: tuple[Level, ...] = ()
    from_stages: "FromStages | None" = None


class _Said(NamedTuple):
    """What a line gives its parts, under what holds for the whole board."""

    spec: Spec
    in_bom: Stated


class Resolver:
    def __init__(self) -> None:
        self.waveforms = Waveforms()
        self._stated_in = cache(self._read_cells)
        self._conditions_on = cache(self._for_board)

    def parts(self, lines: list[Line], context: Context, workers: Workers) -> Resolved:
        defaults = context.defaults()
        lines = [line for line in lines if line.certain or any(map(_names_a_capacitor, line.cells))]
        conditions_of = self._conditions_on(_BoardWide(defaults, context.options, context.profile))
        capacitors = list(_capacitors(lines, self._said_by(lines, conditions_of, context.rater, workers)))
        if context.files:
            _apply_rows(capacitors, defaults, context)
        stages = _apply_circuit(capacitors, context) if context.circuit else None
        sharing = _sharing(capacitors)
        for capacitor in capacitors:
            if capacitor.rows or capacitor.voltages or capacitor.from_stages:
                capacitor.spec = Spec(capacitor.spec.ratings, conditions_of(_own(capacitor, sharing)))
        capacitors = list(_worth_auditing(capacitors))
        placed = list[Placed](capacitors)
        if any("bank_ripple_a" in row.table.found for row in sharing):
            self._share_bank_ripple(placed, capacitors, sharing, context.rater.rules)
        return Resolved(placed, stages)

    def _said_by(
        self, lines: list[Line], conditions_of: Callable[[_Own], Conditions], rater: Rater, workers: Workers
    ) -> list[_Said]:
        """What each line gives its parts. The conditions are settled while any workers are rating."""
        firsts: dict[Hashable, Line] = {}
        alike = [firsts.setdefault(line.content(), line) for line in lines]
        distinct = list(firsts.values())
        rated = rater.start_rating(distinct, workers)
        stated = list(map(self._stated_on, distinct))
        used = [conditions_of(_Own(own, line.problems)) for line, own in zip(distinct, stated, strict=True)]
        said = dict(zip(distinct, map(_Said, map(Spec, rated(), used), stated), strict=True))
        return [said[line] for line in alike]

    def _share_bank_ripple(
        self, placed: list[Placed], capacitors: list[Capacitor], sharing: Counter[Row], rules: Rules
    ) -> None:
        """A conditions row, unlike a line of the BOM, may give its Bank Ripple to unlike parts."""
        from bomlife.circuit.bank_ripple import shared_by_impedance

        banks: dict[Row, list[int]] = {}
        for index, capacitor in enumerate(capacitors):
            for row in capacitor.rows:
                banks.setdefault(row, []).append(index)
        for row, indexes in banks.items():
            for claim in row.conditions(sharing[row], self.waveforms).claims:
                if isinstance(claim.value, Ripple) and claim.value.whole:
                    shared = shared_by_impedance([placed[index] for index in indexes], claim, rules)
                    for index, part in zip(indexes, shared, strict=True):
                        placed[index] = part

    def target_h(self, context: Context) -> float:
        """The board's target: that of a part with none of its own."""
        layers = [row.conditions(0, self.waveforms).claims for row in context.defaults()]
        return next(c.number for claims in (*layers, context.options) for c in claims if c.key == "target_h")

    def _stated_on(self, line: Line) -> Stated:
        columns = select(line.table, CONDITIONS)
        cells = columns.pick(line.cells)
        # A waveform's name means another file in another folder, so only then does the line's own table matter.
        table = line.table if any(cells) and any(map(names_a_waveform, cells)) else columns.table
        banked = line.size if "bank_ripple_a" in table.found else 1
        return self._stated_in(columns, cells, table, banked)

    def _read_cells(self, columns: Selection, cells: Cells, table: Table, banked: int) -> Stated:
        """`banked` parts share the line's Bank Ripple."""
        return read_row(table, columns.row(cells), columns.indexes, _in_column, self.waveforms, banked)

    def _for_board(self, board: _BoardWide) -> Callable[[_Own], Conditions]:
        fallback = {row: row.conditions(0, self.waveforms) for row in board.defaults}
        return cache(partial(self._conditions, board, fallback, Stated(list(board.options))))

    def _conditions(self, board: _BoardWide, fallback: dict[Row, Stated], options: Stated, own: _Own) -> Conditions:
        typed = {row: row.conditions(count, self.waveforms) for row, count in own.rows}
        circuit = voltage_layers(own.voltages)
        if own.from_stages:
            circuit.insert(0, own.from_stages.layer)
        layers = [*typed.values(), own.in_bom, *circuit, *fallback.values(), options]
        conditions = layered(layers, board.profile)
        if circuit:
            conditions = with_later_voltages(conditions, circuit, fallback.values())
        if own.from_stages:
            conditions = own.from_stages.added_to(conditions)
        ties = [tie for rows in (typed, fallback) if len(rows) > 1 for tie in _ties(rows, conditions)]
        if problems := (*ties, *own.problems):
            return replace(conditions, problems=conditions.problems + problems)
        return conditions


@cache
def _in_column(index: int) -> Origin:
    return Origin(Source.BOM, index)


def _capacitors(lines: list[Line], said: list[_Said]) -> Iterator[Capacitor]:
    taken: Counter[str] = Counter()
    for line, (spec, in_bom) in zip(lines, said, strict=True):
        quantity = 1 if line.refs else line.quantity or 1
        for ref in line.refs or [unlisted_name(line)]:
            # Lines without references, and parts not yet annotated (C?), are told apart by a number.
            if not line.refs or "?" in ref:
                taken[ref] += 1
                ref += f" #{taken[ref]}" if taken[ref] > 1 else ""
            yield Capacitor(ref, quantity, line, spec, line.findings, in_bom)


def _names_a_capacitor(text: str) -> bool:
    """The numbers of chip resistors look like those of ceramics, so those prove nothing."""
    return technology_of(text) not in (None, Technology.CERAMIC)


def _apply_circuit(capacitors: list[Capacitor], context: Context) -> "BoardStages | None":
    from bomlife.circuit.members import Fitted
    from bomlife.circuit.step import solve_circuit

    fitted = [Fitted(capacitor.ref, capacitor.quantity, capacitor.spec.ratings) for capacitor in capacitors]
    solved = solve_circuit(context.circuit, fitted, context.profile, context.rater.rules)
    for capacitor in capacitors:
        capacitor.voltages, capacitor.from_stages = solved.from_nets(capacitor.ref), solved.from_stages(capacitor.ref)
    return solved.stages


def _apply_rows(capacitors: list[Capacitor], defaults: tuple[Row, ...], context: Context) -> None:
    """Gives each part its conditions rows, and rates it again under any ratings typed there."""
    for row in defaults:
        row.matched.add("*")
    default_ratings = [row.ratings for row in defaults if row.ratings.claims or row.ratings.problems]
    for capacitor in capacitors:
        ref, mpn = capacitor.ref, capacitor.spec.ratings.mpn
        capacitor.rows = tuple(row for file in context.files for row in file.rows_for(ref, mpn, context.names))
        overrides: list[Stated] = []
        for row in capacitor.rows:
            row.matched.add(ref.upper())
            has_ratings = bool(row.ratings.claims or row.ratings.problems)
            if other := row.typed_for_another(mpn):
                if has_ratings:
                    capacitor.findings += (_typed_for_another(row, other, mpn),)
                continue
            if has_ratings:
                overrides.append(row.ratings)
            if row.mpn and not mpn:
                overrides.append(Stated([Claim("mpn", row.mpn, Origin(Source.CONDITIONS, row.place))]))
        if overrides or default_ratings:
            ratings = context.rater.rate(capacitor.line, (*overrides, *default_ratings))
            capacitor.spec = Spec(ratings, capacitor.spec.conditions)


def _typed_for_another(row: Row, other: str, mpn: str | None) -> Finding:
    message = f"{row.place}: its ratings were typed for {other} and the part is now {mpn or 'without an MPN'}"
    return finding("conflict", f"{message}, so they are not applied; check them and update the MPN")


def _worth_auditing(capacitors: list[Capacitor]) -> Iterator[Capacitor]:
    """Among lines with references, one without any is likely a spare or a note. It counts if it may wear out."""
    for capacitor in capacitors:
        line = capacitor.line
        if not line.refs and line.table.found.get("ref"):
            if not (capacitor.spec.ratings.may_wear_out or line.problems):
                continue
            message = f"row {line.row + 1} has no reference and may wear out, so it is audited as it stands"
            capacitor.findings += (finding("no-reference", message),)
        yield capacitor


def _sharing(capacitors: list[Capacitor]) -> Counter[Row]:
    """How many parts each row applies to. A reference that is listed twice is one part."""
    quantities = {(row, one.ref.upper()): one.quantity for one in capacitors for row in one.rows}
    sharing: Counter[Row] = Counter()
    for (row, _), quantity in quantities.items():
        sharing[row] += quantity
    return sharing


def _own(capacitor: Capacitor, sharing: Counter[Row]) -> _Own:
    rows = tuple([(row, sharing[row]) for row in capacitor.rows])
    return _Own(capacitor.in_bom, capacitor.line.problems, rows, capacitor.voltages, capacitor.from_stages)


def _ties(rows: dict[Row, Stated], conditions: Conditions) -> Iterator[Problem]:
    """Two equally narrow rows of one file that disagree. Neither has the better right, so neither is guessed."""
    for key, origin in conditions.origins.items():
        said = [(row, claim) for row, stated in rows.items() for claim in stated.claims if claim.key == key]
        for (row, claim), (other, rival) in pairwise(said):
            tied = row.table is other.table and row.breadth == other.breadth and said[0][0].breadth == row.breadth
            if tied and said[0][1].origin == origin and claim.value != rival.value:
                why = f"{claim.origin.where} gives the same part another {FIELDS[key].name}; keep one of the two rows"
                yield Problem(key, rival.origin.where, other.table.first(other.cells, key), why)
