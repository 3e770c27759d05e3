"""Runs the physics over specs that share a profile, and hands out each spec's figures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from bomlife.enums import Technology
from bomlife.life import engine, inverse
from bomlife.life.engine import Route
from bomlife.life.expression import Floats
from bomlife.life.registry import MODELS
from bomlife.parts.spec import Spec
from bomlife.rule_types import Rules
from bomlife.side_files.profile import Profile
from bomlife.verdict.arrays import lay_out, place


class Figures(NamedTuple):
    """One spec's results. Stresses are those of the powered phase with the shortest life. Unknown is None."""

    life_h: float | None  # uncapped
    ambient_c: float | None
    counted_c: float | None
    ripple_a: float | None
    core_rise_k: float | None
    ripple_rms_a: float | None
    peak_ambient_c: float | None
    peak_ripple_a: float | None
    peak_rise_k: float | None
    own_ambient_c: float | None
    running_c: float | None  # Ta in the hottest powered phase
    life_at_rated_rise_h: float | None
    phase: int
    route: Route
    over: bool
    over_voltage: bool
    over_temperature: bool
    overheated: bool
    cautious_table: bool


class Limits(NamedTuple):
    max_ambient_c: float | None
    max_ripple_a: float | None
    required_life_h: float | None


def _optional(values: Floats) -> list[float | None]:
    return np.where(np.isfinite(values), values, None).tolist()  # type: ignore[call-overload,no-any-return]


def _as_limits(ambient_c: Floats, ripple_a: Floats, life_h: Floats) -> Iterator[Limits]:
    return map(Limits, _optional(ambient_c), _optional(ripple_a), _optional(life_h))


class Calculation:
    def __init__(self, specs: Sequence[Spec], profile: Profile | None, rules: Rules) -> None:
        self.specs, self.profile, self.rules = specs, profile, rules
        self.arrays = lay_out(specs, profile, rules)
        self.parts, self.phases = self.arrays.parts, self.arrays.phases
        self.heating = engine.heating(self.parts, rules)
        self.lives = engine.evaluate(self.parts, self.phases, rules, self.heating)

    def figures(self) -> Iterator[Figures]:
        lives, powered = self.lives, self.phases.powered
        # Where the life is unknown the hottest phase stands in for the worst.
        badness = np.where(np.isnan(lives.phase_life_h), -np.nan_to_num(lives.ambient_c), lives.phase_life_h)
        rows, phase = np.arange(len(self.specs)), np.where(powered, badness, np.inf).argmin(axis=1)
        cautious = np.bincount(self.arrays.terms.part, self.arrays.terms.cautious, len(rows)) > 0
        stresses = (lives.ambient_c, lives.counted_c, lives.ripple_a, lives.core_rise_k, self.arrays.rms_a)
        peaks = (np.fmax.reduce(table, axis=1) for table in (lives.ambient_c, lives.ripple_a, lives.core_rise_k))
        numbers = (lives.life_h, *(table[rows, phase] for table in stresses), *peaks, self.arrays.own_ambient_c)
        flags = (lives.over.any(axis=1), lives.over_voltage, lives.over_temperature, lives.overheated, cautious)
        columns = [
            *map(_optional, (*numbers, self.parts.running_c, self._life_at_rated_rise())),
            phase.tolist(),
            map(list(Route).__getitem__, self.heating.route.tolist()),
            *(column.tolist() for column in flags),
        ]
        return map(Figures._make, zip(*columns, strict=True))

    def _life_at_rated_rise(self) -> Floats:
        return engine.evaluate(engine.at_rated_ripple(self.parts), self.phases, self.rules).life_h

    @cached_property
    def voltage_factors(self) -> Floats:
        """Each model at its rated temperature and with no rise, where only the voltage tells."""
        none = np.zeros(len(self.specs))
        parts = replace(self.parts, rated_life_h=none + 1, tested_rise_k=none)
        return engine.model_life(parts, parts.rated_temp_c[:, None], none[:, None], none[:, None] > 0, self.rules)[:, 0]

    @cached_property
    def typical_hz(self) -> Floats:
        """Where each part's ripple lies: the geometric mean of its frequencies, weighted by their heat."""
        terms = self.arrays.terms
        heat = (terms.current_a / terms.factor) ** 2
        return np.exp(terms.total(heat * np.log(terms.frequency_hz)) / terms.total(heat))

    def limits(self, rows: Sequence[int], within_rating: bool = True) -> Iterator[Limits]:
        """What brings each row's life to its target."""
        index = np.array(rows, int)
        arguments = (self.parts.take(index), self.phases, self.arrays.target_h[index], self.rules)
        ripple = inverse.max_ripple(*arguments, within_rating)
        return _as_limits(inverse.max_ambient(*arguments), ripple, inverse.required_life(*arguments))

    def limits_to_pass(self, rows: Sequence[int], margins: Sequence[float]) -> Iterator[Limits]:
        """What gives each row's life its margin; and where ripple is not stated, its target at rated ripple too."""
        index = np.array(rows, int)
        parts, target_h = self.parts.take(index), self.arrays.target_h[index]
        arguments = (parts, self.phases, target_h * margins, self.rules)
        ambient, life = inverse.max_ambient(*arguments), inverse.required_life(*arguments)
        if len(unstated := np.flatnonzero(np.isnan(parts.ripple_a))):
            loaded = (engine.at_rated_ripple(parts.take(unstated)), self.phases, target_h[unstated], self.rules)
            ambient[unstated] = np.minimum(ambient[unstated], inverse.max_ambient(*loaded))
            life[unstated] = np.maximum(life[unstated], inverse.required_life(*loaded))
        return _as_limits(ambient, inverse.max_ripple(*arguments), life)

    def lives_by_model(self, rows: Sequence[int]) -> list[dict[str, float]]:
        """Each spec's uncapped life under every model that applies to its technology."""
        found: list[dict[str, float]] = [{} for _ in rows]
        by_technology: dict[Technology, list[int]] = {}
        for at, row in enumerate(rows):
            by_technology.setdefault(self.specs[row].ratings.technology, []).append(at)
        for name in MODELS:
            suited = (alike for kind, alike in by_technology.items() if name in self.rules.applicable[kind])
            if places := list(chain.from_iterable(suited)):
                lives = self._under(engine.model_number(name), np.array(rows)[places])
                for at, life in zip(places, _optional(lives), strict=True):
                    if life is not None:
                        found[at][name] = life
        return found

    def _under(self, model: int, rows: engine.Whole) -> Floats:
        parts = replace(self.parts.take(rows), model=np.full(len(rows), model))
        # A measured case temperature means another ambient under another model.
        parts, _ = place(parts, self.arrays.case_temp_c[rows], self.profile, self.rules)
        return engine.evaluate(parts, self.phases, self.rules).life_h
