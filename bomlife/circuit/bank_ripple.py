"""Shares a conditions row's Bank Ripple among unlike parts."""

from collections.abc import Sequence
from dataclasses import replace

from bomlife.circuit.members import Fitted, bank_of, likes_of
from bomlife.circuit.share_doubts import sharing_findings, sharing_trials
from bomlife.parts.claims import Claim
from bomlife.parts.ripple import Ripple
from bomlife.parts.spec import Conditions, Placed, Spec
from bomlife.rule_types import Rules


def shared_by_impedance(parts: Sequence[Placed], claim: Claim, rules: Rules) -> list[Placed]:
    """`parts` are all that the row applies to, and `claim` is its ripple, as like parts would share it.

    A part whose ripple another row states keeps that, and still takes its share from the others.
    """
    voltage_v = max((part.spec.conditions.voltage_v or 0 for part in parts), default=0) or None
    likes = likes_of((Fitted(part.ref, part.quantity, part.spec.ratings) for part in parts), voltage_v, rules)
    ripple = claim.value
    if len(likes) < 2 or not isinstance(ripple, Ripple):
        return list(parts)

    specs: dict[tuple[str, Conditions], Conditions] = {}
    for like in likes:
        bank = bank_of(like, likes, voltage_v)
        own = replace(ripple, bank=bank)
        findings = tuple(sharing_findings(own, like, likes))
        harsher = list(sharing_trials(own, bank, like, likes, rules))
        refs = {part.ref for part in like.parts}
        for before in {part.spec.conditions for part in parts if part.ref in refs}:
            if before.origins.get(claim.key) == claim.origin:
                after = _with_ripple(before, ripple, own)
                trials = (*after.trials, *(trial.under(after) for trial in harsher))
                after = replace(after, findings=(*after.findings, *findings), trials=trials)
                specs.update(dict.fromkeys(((ref, before) for ref in refs), after))
    return [
        replace(part, spec=Spec(part.spec.ratings, specs.get((part.ref, part.spec.conditions), part.spec.conditions)))
        for part in parts
    ]


def _with_ripple(conditions: Conditions, old: Ripple, new: Ripple) -> Conditions:
    """Trials of its voltage have the same ripple, and get the new one too."""
    trials = tuple(replace(trial, reading=_with_ripple(trial.reading, old, new)) for trial in conditions.trials)
    return replace(conditions, ripple=new if conditions.ripple == old else conditions.ripple, trials=trials)
