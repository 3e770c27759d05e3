"""The rules in force: rules/rules.toml, with a user's file laid over it key by key."""

import math
from collections.abc import Iterator, Sequence
from copy import deepcopy
from itertools import pairwise
from pathlib import Path
from typing import Any

from bomlife import rule_types
from bomlife.enums import LifeBasis, Technology
from bomlife.errors import BomlifeError, suggest
from bomlife.life.registry import MODELS
from bomlife.resources import bundled, check_keys, read_toml
from bomlife.rule_types import Derating, Rules

Toml = dict[str, Any]

_SIGNED = ("_c", "_per_k")
_MAY_BE_ZERO = ("margin_k", "exponent", "dissipation_factor", "slope", "_days", "threshold", "_uf", "credit_above_v")
_POLYMER_TANTALUM, _POLYMER_TANTALUM_KINDS = "polymer_tantalum", (Technology.TANTALUM, Technology.POLYMER)
_SHARES = ("voltage", "ripple", "voltage_by_rating", "tantalum_rating")
_CHOICES = {"life_basis": tuple(LifeBasis), "applicable": MODELS}


def load_rules(path: Path | None = None) -> Rules:
    table, layers = _merged(path)
    derating = {kind: _derating(layers, kind) for kind in Technology}
    polymer_tantalum = {kind: _derating(layers, kind, _POLYMER_TANTALUM) for kind in _POLYMER_TANTALUM_KINDS}
    in_force: dict[str, Derating] = {
        **{kind.value: derating[kind] for kind in Technology},
        _POLYMER_TANTALUM: polymer_tantalum[Technology.TANTALUM],
    }
    table["derating"] |= {kind: _in_use(limits) for kind, limits in in_force.items()}
    return Rules(
        limits=rule_types.LimitRules(**table["limits"]),
        verdict=rule_types.VerdictRules(**table["verdict"]),
        profile=rule_types.ProfileRules(**table["profile"]),
        rated_core_rise_k=rule_types.CoreRiseRules(**table["rated_core_rise_k"]),
        life_basis={Technology(name): LifeBasis(basis) for name, basis in table["life_basis"].items()},
        ripple=rule_types.RippleRules(**table["ripple"]),
        heat=rule_types.HeatRules(**table["heat"]),
        sharing=_sharing(table["sharing"]),
        esr_temperature=rule_types.EsrTemperatureRules(**table["esr_temperature"]),
        models=table["models"],
        voltage_exponent=rule_types.VoltageExponentRules(**table["voltage_exponent"]),
        applicable={Technology(name): models for name, models in table["applicable"].items()},
        derating_preset=table["derating"]["preset"],
        derating_leaves_out=table["derating"]["leaves_out"],
        derating=derating,
        polymer_tantalum_derating=polymer_tantalum,
        listed=dict(_flattened(table)),
    )


def _sharing(table: Toml) -> rule_types.SharingRules:
    usual = {Technology(name): rule_types.UsualImpedance(**ranges) for name, ranges in table["usual"].items()}
    return rule_types.SharingRules(**{**table, "usual": usual})


def _merged(path: Path | None) -> tuple[Toml, list[Toml]]:
    """Both files as one; and the tables of derating limits that apply, of which a later one wins."""
    rules = deepcopy(bundled("rules.toml"))
    mine = read_toml(path) if path else {}
    rules["models"] = {name: {**model.constants, **rules["models"].get(name, {})} for name, model in MODELS.items()}
    presets, derating = rules["derating_presets"], mine.pop("derating", {})
    rules["derating_presets"] = {name: _any_limits(preset.get("leaves_out", "")) for name, preset in presets.items()}
    _overlay(rules, mine, f"{path}", ())

    name = derating.get("preset") if isinstance(derating, dict) else None
    name = rules["derating"]["preset"] if name is None else str(name)
    if name not in presets:
        raise BomlifeError(f"{path}: derating.preset '{name}' is unknown; {suggest(name, presets)}")
    rules["derating"] = {"preset": name, **_any_limits(rules.pop("derating_presets")[name]["leaves_out"])}
    _overlay(rules, {"derating": derating}, f"{path}", ())
    return rules, [presets[name], mine.get("derating_presets", {}).get(name, {}), derating]


def _any_limits(leaves_out: str) -> Toml:
    """Every key that a table of derating limits may have, with a value of its kind."""
    limits = Derating(voltage_by_rating=[[10, 0.9]], up_to_c=110)._asdict()
    return {"leaves_out": leaves_out, **{str(kind): dict(limits) for kind in (*Technology, _POLYMER_TANTALUM)}}


def _derating(layers: Sequence[Toml], *kinds: str) -> Derating:
    """A `voltage` replaces all that came before on voltage, so that a plain figure means just that."""
    limits: Toml = {}
    for layer in layers:
        for kind in kinds:
            given = layer.get(kind, {})
            if "voltage" in given:
                limits.pop("voltage_by_rating", None)
            limits |= given
    return Derating(**limits)


def _in_use(limits: Derating) -> Toml:
    return {key: value for key, value in limits._asdict().items() if value not in (None, ())}


def _flattened(table: Toml, prefix: str = "") -> Iterator[tuple[str, object]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        elif value != "":
            yield prefix + key, value


def _overlay(rules: Toml, mine: Toml, file: str, trail: tuple[str, ...]) -> None:
    check_keys(f"{file}, [{'.'.join(trail)}]" if trail else file, mine, rules)
    for key, value in mine.items():
        keys = (*trail, key)
        if isinstance(rules[key], dict) and isinstance(value, dict):
            _overlay(rules[key], value, file, keys)
        elif wanted := _complaint(keys, rules[key], value):
            raise BomlifeError(f"{file}: {'.'.join(keys)} is {value!r}; it must be {wanted}")
        else:
            rules[key] = value


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15 and math.isfinite(value)


def _are_rising_pairs(value: Any) -> bool:
    pairs = value if isinstance(value, list) else []
    sound = all(isinstance(p, list) and len(p) == 2 and all(_is_number(x) and x > 0 for x in p) for p in pairs)
    return bool(pairs) and sound and all(a[0] < b[0] for a, b in pairwise(pairs))


def _share_complaint(usual: object, value: Any) -> str:
    if _are_rising_pairs(value) and all(share <= 1 for _, share in value):
        return ""
    if isinstance(usual, list):
        return f"rising pairs, each with a share above 0 and at most 1, such as {usual[:2]}"
    if _is_number(value) and 0 < value <= 1:
        return ""
    return "a share of the rating, above 0 and at most 1, or rising [°C, share] pairs such as [[85, 0.5], [125, 0.33]]"


def _complaint(keys: tuple[str, ...], usual: Any, value: Any) -> str:
    """What the value should have been, or "" if it will do."""
    if isinstance(usual, dict):
        return f"a table with the keys {', '.join(usual)}"
    if isinstance(usual, bool):
        return "" if isinstance(value, bool) else "true or false"
    if choices := _CHOICES.get(keys[0]):
        names = value if isinstance(value, list) else [value]
        fits = type(value) is type(usual) and all(isinstance(name, str) and name in choices for name in names)
        return "" if fits else f"{'a list of' if isinstance(usual, list) else 'one of'}: {', '.join(choices)}"
    if isinstance(usual, str):
        return "" if isinstance(value, str) else "text"
    if keys[-1] in _SHARES:
        return _share_complaint(usual, value)
    if isinstance(usual, list):
        return "" if _are_rising_pairs(value) else f"rising pairs of positive numbers, such as {usual[:2]}"
    if not _is_number(value):
        return f"a number without a unit, such as {usual}"
    if keys[0] == "sharing" and keys[-1].endswith("_share"):
        return "" if 0 < value <= 1 else "a share, above 0 and at most 1"
    if keys[-1].endswith(_SIGNED):
        return ""
    if keys[-1].endswith(_MAY_BE_ZERO) or keys[0] == "voltage_exponent":
        return "" if value >= 0 else "0 or more"
    return "" if value > 0 else "above 0"
