"""The single changes that give a `pass`: a cooler place, less ripple, a longer-lived part, or more parts in parallel.

The models inverted give the least that could do. Each change is then put through the whole verdict, with its derating,
alternatives and harsher readings, and is taken further until it passes there.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from bomlife.circuit.currents import in_parallel, with_in_parallel
from bomlife.enums import NOT_PASSING, Source
from bomlife.life.engine import Route
from bomlife.life.inverse import COLDEST_C
from bomlife.parts.claims import Origin
from bomlife.parts.ratings import ASSUMED_RATED_C, Ratings
from bomlife.parts.ripple import Ripple, Term
from bomlife.parts.spec import Conditions, Spec
from bomlife.rule_types import Rules
from bomlife.verdict.advice import ToPass
from bomlife.verdict.batches import by_calculation, judged_alone, limits_to_pass
from bomlife.verdict.calculation import Limits
from bomlife.verdict.derating import lacks_voltage
from bomlife.verdict.results import Outcome
from bomlife.verdict.search import Search, run_searches
from bomlife.verdict.status import margin_of

ADVISED = Origin(Source.CONDITIONS, "advice")
_MOST_TIMES_THE_LIFE, _MOST_TIMES_THE_PARTS = 16, 4


class _Knob(NamedTuple):
    search: Search
    step: float  # in the unit of its key


def advise(outcomes: Mapping[Spec, Outcome], rules: Rules, strict: bool) -> None:
    for outcome in outcomes.values():
        outcome.is_advised = True
    wanting = {spec: o for spec, o in outcomes.items() if o.spec.ratings.wears_out and not spec.problems}
    limits = limits_to_pass({o: margin_of(o.spec.ratings.is_estimate, rules) for o in wanting.values()})
    harsher = _harsher_limits(wanting, rules)
    knobs = {outcome: _knobs(spec, outcome, limits[outcome], harsher[spec], rules) for spec, outcome in wanting.items()}
    run_searches([knob.search for each in knobs.values() for knob in each if knob], rules, strict)
    for outcome, (ambient, ripple, life, parallel) in knobs.items():
        outcome.to_pass = ToPass(
            max_ambient_c=_found(ambient),
            max_ripple_a=_found(ripple),
            required_life_h=_found(life),
            parts_in_parallel=parallel.search.found if parallel else None,
        )


def _knobs(
    spec: Spec, outcome: Outcome, limits: Limits, harsher: list[Limits], rules: Rules
) -> tuple[_Knob | None, _Knob | None, _Knob | None, _Knob | None]:
    """In the order of `ToPass`."""
    if ambient := _ambient(spec, limits):
        ambient.search.expect(round(each.max_ambient_c * 10) for each in harsher if each.max_ambient_c is not None)
    if lacks_voltage(outcome.spec, outcome.figures, rules):  # only a cooler place can mend that
        return ambient, None, None, None
    if ripple := _ripple(spec, outcome, limits):
        ripple.search.expect(int(each.max_ripple_a / ripple.step) for each in harsher if each.max_ripple_a)
    if life := _life(spec, outcome, limits, rules):
        life.search.expect(int(each.required_life_h) for each in harsher if each.required_life_h)
    return ambient, ripple, life, _parallel(spec, outcome)


def _harsher_limits(outcomes: Mapping[Spec, Outcome], rules: Rules) -> dict[Spec, list[Limits]]:
    """What each trial of a part's conditions asks for. Its ripple is given as the part's own reading would have it."""
    trials = [(spec, trial, Spec(spec.ratings, trial.reading)) for spec in outcomes for trial in spec.conditions.trials]
    judged = judged_alone((reading for _, _, reading in trials), rules, strict=False)
    whole = {judged[reading]: margin_of(False, rules) for _, trial, reading in trials if not trial.by_life_alone}
    limits = limits_to_pass(whole)
    for calculation, alike in by_calculation(o for o in judged.values() if o not in whole).items():
        limits.update(zip(alike, calculation.limits([o.row for o in alike], within_rating=False), strict=True))
    found: dict[Spec, list[Limits]] = {spec: [] for spec in outcomes}
    for spec, _, reading in trials:
        asked, own_a, tried_a = limits[judged[reading]], _full_ripple(outcomes[spec]), _full_ripple(judged[reading])
        most = asked.max_ripple_a * own_a / tried_a if asked.max_ripple_a and own_a > 0 and tried_a > 0 else None
        found[spec].append(asked._replace(max_ripple_a=most))
    return found


def _full_ripple(outcome: Outcome) -> float:
    """I_A at full load; NaN if it is not stated."""
    return float(outcome.calculation.parts.ripple_a[outcome.row])


def _found(knob: _Knob | None) -> float | None:
    if knob is None or knob.search.found is None:
        return None
    return float(f"{knob.search.found * knob.step:.10g}")


def _under(spec: Spec, change: Callable[[Conditions], Conditions]) -> Spec:
    """The spec with its conditions changed, in every reading of them."""
    trials = tuple(replace(trial, reading=change(trial.reading)) for trial in spec.conditions.trials)
    changed = change(spec.conditions)
    return Spec(spec.ratings, replace(changed, trials=trials) if trials else changed)


def _ambient(spec: Spec, limits: Limits) -> _Knob | None:
    hottest = spec.conditions.profile_hottest_c
    if limits.max_ambient_c is None:
        return None
    # No part is cooler than its profile's hottest phase.
    hoped, coolest = round(limits.max_ambient_c * 10), math.ceil((COLDEST_C if hottest is None else hottest) * 10)

    def changed(tenths: int) -> Spec:
        return _under(spec, lambda conditions: replace(conditions, ambient_c=tenths / 10, case_temp_c=None))

    return _Knob(Search(changed, hoped, utmost=coolest), 0.1) if hoped >= coolest else None


def _ripple(spec: Spec, outcome: Outcome, limits: Limits) -> _Knob | None:
    present = _full_ripple(outcome)
    most = present if outcome.needed_ripple and outcome.figures.route is Route.NONE else limits.max_ripple_a
    if not most or (outcome.uncapped_life_h is None and not outcome.needed_ripple):
        return None
    step = 10.0 ** (math.floor(math.log10(most)) - 2)

    def carrying(amperes: float, conditions: Conditions) -> Conditions:
        if conditions.ripple and present > 0:
            return replace(conditions, ripple=replace(conditions.ripple, scale=amperes / present))
        return replace(conditions, ripple=Ripple((Term(amperes, outcome.rated_hz),)))

    search = Search(lambda steps: _under(spec, partial(carrying, steps * step)), round(most / step), utmost=1)
    return _Knob(search, step)


def _life(spec: Spec, outcome: Outcome, limits: Limits, rules: Rules) -> _Knob | None:
    if limits.required_life_h is None:
        return None
    # A life that is bought by its datasheet is no estimate, and needs only the usual margin.
    relief = margin_of(False, rules) / margin_of(outcome.spec.ratings.is_estimate, rules)
    search = life_search(spec, limits.required_life_h * relief, outcome.spec.ratings.rated_temp_c or ASSUMED_RATED_C)
    return _Knob(search, 1)


def _parallel(spec: Spec, outcome: Outcome) -> _Knob | None:
    present = in_parallel(spec.conditions)
    if present is None or outcome.status not in NOT_PASSING:
        return None

    def changed(parts: int) -> Spec:
        return Spec(spec.ratings, with_in_parallel(spec.conditions, parts))

    return _Knob(Search(changed, hoped=present + 1, utmost=present * _MOST_TIMES_THE_PARTS + 1), 1)


def life_search(spec: Spec, least_h: float, at_c: float) -> Search:
    def changed(hours: int) -> Spec:
        return Spec(_lasting(spec.ratings, hours, at_c), spec.conditions)

    return Search(changed, hoped=math.ceil(least_h), utmost=math.ceil(least_h) * _MOST_TIMES_THE_LIFE)


def _lasting(ratings: Ratings, life_h: float, at_c: float) -> Ratings:
    """The part, its alternatives and its other readings with a stated life."""
    return replace(
        ratings,
        rated_life_h=life_h,
        rated_temp_c=at_c,
        max_temp_c=max(at_c, ratings.max_temp_c or at_c),
        origins={**ratings.origins, "rated_life_h": ADVISED, "rated_temp_c": ADVISED},
        alternatives=tuple(_lasting(other, life_h, at_c) for other in ratings.alternatives),
        trials=tuple(replace(trial, reading=_lasting(trial.reading, life_h, at_c)) for trial in ratings.trials),
    )
