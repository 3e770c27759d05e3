"""Sums the ripple of many parts at once: I_A = √Σ(I_n / F_n)²."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from bomlife.circuit.currents import carried, frequency_factors
from bomlife.enums import Technology
from bomlife.life.engine import Flags, Whole
from bomlife.life.expression import Floats, floats
from bomlife.parts.claims import FrequencyFactors
from bomlife.parts.ratings import Ratings
from bomlife.parts.spec import Spec
from bomlife.rule_types import Rules

_MOST_LOADS = 17


class Terms(NamedTuple):
    """The terms of all parts' ripple sums, in the order of their parts.

    A part without ripple has one term of 1 A at its rated frequency, which advice can scale.
    """

    part: Whole
    current_a: Floats
    frequency_hz: Floats
    factor: Floats
    cautious: Flags  # the factor is from the rules' table
    stated: Floats  # for each part: 1 if it has ripple, 0 if it is stated to have none, NaN if nothing is stated

    def total(self, values: Floats) -> Floats:
        return floats(np.bincount(self.part, values, len(self.stated)))


class Sums(NamedTuple):
    """Parts × phases, but for the first."""

    ripple_a: Floats  # I_A at full load
    load: Floats  # I_A in the phase over that
    squares: Floats  # Σ I² over I_A²
    squares_per_hz: Floats  # Σ I²/f over I_A²
    rms_a: Floats


def terms_of(specs: Sequence[Spec], rules: Rules, load: float = 1.0) -> Terms:
    stated = np.full(len(specs), np.nan)
    tables: dict[FrequencyFactors | Technology, int] = {}
    table_numbers: dict[Ratings, int] = {}
    counts: list[int] = []  # of each part's terms
    lines: list[tuple[float, float]] = []  # each term's frequency, and the square of its current
    for row, (ratings, conditions) in enumerate(specs):
        rated_hz = ratings.rated_ripple_hz or rules.ripple.rated_hz
        squares: dict[float, float] = {}
        if ripple := conditions.ripple:
            for current, hz in carried(ripple, ratings, rules, load):
                if current > 1e-12:
                    squares[hz or rated_hz] = squares.get(hz or rated_hz, 0) + (current * ripple.scale) ** 2
            stated[row] = bool(squares)
        if ratings not in table_numbers:
            table_numbers[ratings] = tables.setdefault(ratings.frequency_factors or ratings.technology, len(tables))
        lines += sorted(squares.items()) or [(rated_hz, 1.0)]
        counts.append(len(squares) or 1)
    owners = np.repeat(np.arange(len(specs)), counts)
    table_of = np.array([table_numbers[spec.ratings] for spec in specs])[owners]
    rated = floats([spec.ratings.rated_ripple_hz or rules.ripple.rated_hz for spec in specs])[owners]
    frequency, squared = floats(list(chain.from_iterable(lines))).reshape(-1, 2).T
    factor, cautious = np.ones(len(owners)), np.zeros(len(owners), bool)
    for given, number in tables.items():
        chosen = table_of == number
        factor[chosen] = frequency_factors(given, frequency[chosen], rated[chosen], rules)
        if isinstance(given, Technology):
            cautious |= chosen & (frequency < rated)
    return Terms(owners, np.sqrt(squared), frequency, factor, cautious, stated)


def sums_by_phase(specs: Sequence[Spec], terms: Terms, loads: Sequence[float], rules: Rules) -> Sums:
    """`terms` are those at full load. A load scales a typed ripple, but a stage has to be run again at each."""
    full_a, *shares = _summed(terms)
    load = np.outer(np.ones(len(specs)), loads)
    squares, squares_per_hz = (np.outer(share, np.ones(len(loads))) for share in shares)

    staged = [row for row, spec in enumerate(specs) if spec.conditions.ripple and spec.conditions.ripple.is_from_stages]
    if staged and set(loads) != {1.0}:
        run_at = _loads_to_run(loads)
        sums = np.stack([_summed(terms_of([specs[row] for row in staged], rules, each)) for each in run_at], axis=-1)
        weights = floats([np.interp(loads, run_at, only) for only in np.eye(len(run_at))])
        amperes, squares[staged], squares_per_hz[staged] = sums @ weights
        # Interleaved phases may cancel at full load, and not at a lighter one.
        full_a[staged] = np.where(full_a[staged] > 0, full_a[staged], amperes.max(axis=1))
        load[staged] = amperes / np.where(full_a[staged] > 0, full_a[staged], 1)[:, None]
    return Sums(full_a, load, squares, squares_per_hz, rms_a=full_a[:, None] * load * np.sqrt(squares))


def _loads_to_run(loads: Sequence[float]) -> list[float]:
    """Of a long profile some, from the lightest to the heaviest. The others are interpolated."""
    distinct = sorted(set(loads))
    return distinct if len(distinct) <= _MOST_LOADS else np.linspace(distinct[0], distinct[-1], _MOST_LOADS).tolist()


def _summed(terms: Terms) -> Floats:
    """As three rows: I_A, and Σ I² and Σ I²/f over I_A²."""
    squares = terms.current_a**2
    equivalent = terms.total(squares / terms.factor**2)
    per_hz = terms.total(squares / terms.frequency_hz)
    return floats([np.sqrt(equivalent) * terms.stated, terms.total(squares) / equivalent, per_hz / equivalent])
