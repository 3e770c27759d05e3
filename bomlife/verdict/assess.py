"""From specs to outcomes, with every reading weighed. All boards of a run are calculated together."""

from collections.abc import Collection, Iterable
from itertools import chain

from bomlife.enums import NOT_PASSING
from bomlife.findings import by_severity
from bomlife.parts.spec import Spec
from bomlife.rule_types import Rules
from bomlife.verdict import notes
from bomlife.verdict.batches import by_calculation, judged_alone
from bomlife.verdict.calculation import Limits
from bomlife.verdict.readings import approved_parts, harsher_readings, weigh, worst_of
from bomlife.verdict.results import Outcome
from bomlife.verdict.unrated_ripple import with_stand_ins


def verdicts(
    specs: Iterable[Spec], rules: Rules, strict: bool, *, with_notes: bool = False, with_limits: bool = False
) -> dict[Spec, Outcome]:
    """`with_notes` adds the other models' lives and the findings that decide nothing.

    It adds the limits only where a note rests on them, unless `with_limits`.
    """
    sources = {spec: approved_parts(spec) for spec in dict.fromkeys(specs)}
    outcomes = _judged(chain.from_iterable(sources.values()), rules, strict)
    # A trial can only take a pass away. For any other part it makes no more than a note.
    tried = {spec: outcome for spec, outcome in outcomes.items() if with_notes or outcome.status not in NOT_PASSING}
    trials = [(outcome, reading) for spec, outcome in tried.items() for reading in harsher_readings(spec)]
    harsher = _judged((reading.spec for _, reading in trials), rules, strict=False)
    for outcome, reading in trials:
        weigh(outcome, reading, harsher[reading.spec])
    if with_notes:
        wearing = [outcome for outcome in outcomes.values() if outcome.spec.ratings.may_wear_out]
        _add_limits(wearing if with_limits else filter(notes.rests_on_limits, wearing))
        _add_notes(wearing, rules)
        for outcome in outcomes.values():
            if not outcome.spec.ratings.may_wear_out:
                outcome.findings += notes.unchecked(outcome)
    return {spec: worst_of([outcomes[source] for source in listed]) for spec, listed in sources.items()}


def _judged(specs: Iterable[Spec], rules: Rules, strict: bool) -> dict[Spec, Outcome]:
    return with_stand_ins(judged_alone(specs, rules, strict), rules, strict)


def _add_limits(outcomes: Iterable[Outcome]) -> None:
    sound = (outcome for outcome in outcomes if not (outcome.spec.problems or outcome.heat_left_out))
    for calculation, alike in by_calculation(sound).items():
        for outcome, limits in zip(alike, calculation.limits([o.row for o in alike]), strict=True):
            # Of a part that may not even be electrolytic, only the life that it would need means anything.
            outcome.limits = Limits(None, None, limits.required_life_h) if outcome.spec.ratings.doubt else limits


def _add_notes(outcomes: Collection[Outcome], rules: Rules) -> None:
    for calculation, known in by_calculation(o for o in outcomes if o.uncapped_life_h is not None).items():
        for outcome, lives in zip(known, calculation.lives_by_model([o.row for o in known]), strict=True):
            lives[outcome.spec.ratings.model or ""] = outcome.uncapped_life_h or 0
            outcome.lives_by_model = lives
    for outcome in outcomes:
        found = [*outcome.findings, *notes.profile_conflict(outcome), *notes.from_limits(outcome)]
        if outcome.spec.ratings.wears_out and (model := outcome.spec.ratings.model):
            found += notes.model_sensitivity(outcome, rules)
            found += notes.assumptions(outcome)
            found += notes.not_modelled(outcome, model)
        outcome.findings = by_severity(found)
