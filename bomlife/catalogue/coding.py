"""Part numbers: how they hide in a cell, and what their maker's coding says. The schemes are in rules/codings.toml."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

from bomlife.catalogue.dielectrics import standard_name
from bomlife.catalogue.extent import ANY, Span
from bomlife.enums import Mounting, Technology
from bomlife.resources import bundled
from bomlife.units import plain
from bomlife.vocabulary import SEARCHED

_TOKEN = re.compile(r"(?<![A-Z\d])[A-Z\d][A-Z\d.?\-]{5,45}[A-Z\d?]")
_QUERY = re.compile(r"\?\w+=")  # in a link; elsewhere "?" stands for a character of the packaging
_DIGI_KEY = re.compile(r"(?:CT|TR|DKR|TB|-[1-6])?-ND$")
_ORDER_PREFIX = re.compile(r"\d{2,4}-")
# A Rubycon number starts with its voltage, so 80ZLJ180M is not 80 and ZLJ180M; nothing catalogued fits the rest.
_AFTER_PREFIX = re.compile(r"[A-Z]|\d{12}$")
_DAMAGED = re.compile(r"\d[.,]\d{1,12}E\+\d\d", re.IGNORECASE)
_SPACING, _DIGIT = re.compile(r"[\s\-‐‑]"), re.compile(r"\d")
_ANY_MAKER = "*"
_START = 2  # schemes are filed under this many of a number's first characters


class Decoded(NamedTuple):
    technology: Technology | None = None
    mounting: Mounting | None = None
    manufacturer: str | None = None
    capacitance_f: float | None = None
    rated_voltage_v: float | None = None
    dielectric: str | None = None
    diameter_mm: Span = ANY
    length_mm: float | None = None


@dataclass(frozen=True, kw_only=True)
class _Scheme:
    """rules/codings.toml explains the fields."""

    pattern: str
    starts: tuple[str, ...] = ("",)
    makers: tuple[str, ...] = ()
    technology: Technology | None = None
    mounting: Mounting | None = None
    dielectric: str | None = None
    dielectrics: Mapping[str, str] = field(default_factory=dict)
    letters: Mapping[str, float] = field(default_factory=dict)
    diameters: Mapping[str, Span] = field(default_factory=dict)
    lengths: Mapping[str, float] = field(default_factory=dict)

    @cached_property
    def _compiled(self) -> re.Pattern[str]:
        return re.compile(self.pattern)

    def read(self, key: str) -> Decoded | None:
        found = self._compiled.match(key)
        if not found:
            return None
        codes = {name.rstrip("2"): text for name, text in found.groupdict().items() if text}
        return Decoded(
            technology=None if self.technology is Technology.UNKNOWN else self.technology,
            mounting=self.mounting,
            manufacturer=self.makers[0] if len(self.makers) == 1 and _ANY_MAKER not in self.makers else None,
            capacitance_f=float(f"{self._farads(codes):.6g}") or None,
            rated_voltage_v=self._volts(codes) or None,
            dielectric=self._dielectric(codes),
            diameter_mm=self._diameter(codes),
            length_mm=float(codes.get("l", 0)) or self.lengths.get(codes.get("l_code", "")),
        )

    def _farads(self, codes: Mapping[str, str]) -> float:
        if "plain_uf" in codes:
            return _plain(codes["plain_uf"]) * 1e-6
        if "uf" in codes:
            return _three(codes["uf"]) * 1e-6
        if "uf_or_pf" in codes:  # no small can holds 0.1 F, so a higher exponent counts in pF
            return _three(codes["uf_or_pf"]) * (1e-12 if re.fullmatch(r"\d\d[4-9]", codes["uf_or_pf"]) else 1e-6)
        if "pf" in codes:
            fraction = self.technology is Technology.CERAMIC and re.fullmatch(r"\d\d[89]", codes["pf"])
            return _three(codes["pf"]) * (1e-22 if fraction else 1e-12)  # 479 is 4.7 pF
        return 0

    def _volts(self, codes: Mapping[str, str]) -> float:
        if "volts3" in codes:
            return _three(codes["volts3"])
        code = codes.get("letter") or codes.get("volts") or ""
        if code in self.letters:
            return self.letters[code]
        if "volts" in codes:
            return 6.3 if code.lstrip("0") == "6" else _plain(code)
        return float(bundled("codings.toml")["voltage_letters"].get(code, 0))

    def _dielectric(self, codes: Mapping[str, str]) -> str | None:
        if "dielectric" not in codes:
            return self.dielectric
        return self.dielectrics.get(codes["dielectric"]) or standard_name(codes["dielectric"])

    def _diameter(self, codes: Mapping[str, str]) -> Span:
        if "d" in codes:
            return Span(float(codes["d"]), float(codes["d"]))
        return self.diameters.get(codes.get("d_code", ""), ANY)


def squashed(number: str) -> str:
    if number.isascii() and number.isalnum():
        return number.upper()
    return _SPACING.sub("", plain(number).upper()).replace("*", "X")


def is_damaged(number: str) -> bool:
    """Whether a spreadsheet has rounded an all-digit part number, as in 8.6002E+11."""
    return bool(_DAMAGED.fullmatch(number))


@lru_cache(maxsize=65536)
def numbers_in(text: str) -> tuple[str, ...]:
    """What in a cell could be an MPN, likeliest first, without any distributor's prefix and suffix."""
    if len(text) < 7 or not _DIGIT.search(text):
        return ()
    text = _QUERY.sub(" ", plain(text[:SEARCHED]).upper()).replace("‐", "-").replace("*", "X")
    tokens = _TOKEN.findall(text)[:12]
    if " " in text and len(text) < 32 and text.count(" ") < 5 and _TOKEN.fullmatch(joined := text.replace(" ", "")):
        tokens.insert(0, joined)
    found = []
    for token in tokens:
        bare = _DIGI_KEY.sub("", token)
        if prefix := _ORDER_PREFIX.match(bare):
            found.append(bare[prefix.end() :])
        elif bare[0].isdigit():
            prefixes = bundled("codings.toml")["mouser_prefixes"]
            rests = (bare.removeprefix(prefix) for prefix in prefixes if bare.startswith(prefix))
            found += [rest for rest in rests if _AFTER_PREFIX.match(rest)]
        found += [bare, token]
    return tuple(dict.fromkeys(number for number in found if len(number) >= 7 and _DIGIT.search(number)))


def decode(key: str, manufacturer: str) -> Decoded:
    """What a known maker's number says, by its own schemes or else by the shared ones."""
    return _read_by_first(_schemes_of(manufacturer) or _schemes_of(_ANY_MAKER), key) or Decoded()


@lru_cache(maxsize=65536)
def recognise(key: str) -> Decoded | None:
    """What a number says whose maker is not known."""
    return _read_by_first(_recognisable(key[:_START]), key)


def _read_by_first(schemes: list[_Scheme], key: str) -> Decoded | None:
    for scheme in schemes:
        if key.startswith(scheme.starts) and (decoded := scheme.read(key)):
            return decoded
    return None


def is_bipolar(key: str) -> bool:
    return bool(_trait("bipolar").match(key))


def is_moulded(key: str) -> bool:
    return bool(_trait("moulded").match(key))


@cache
def _trait(name: str) -> re.Pattern[str]:
    return re.compile("|".join(bundled("codings.toml")["traits"][name]))


@cache
def _schemes_of(manufacturer: str) -> list[_Scheme]:
    return [scheme for scheme in _schemes() if manufacturer in scheme.makers]


@cache
def _recognisable(start: str) -> list[_Scheme]:
    telling = (scheme for scheme in _schemes() if scheme.technology)
    return [scheme for scheme in telling if any(start.startswith(own[:_START]) for own in scheme.starts)]


@cache
def _schemes() -> list[_Scheme]:
    return [_scheme(entry) for entry in bundled("codings.toml")["scheme"]]


def _scheme(entry: Mapping[str, Any]) -> _Scheme:
    diameters = entry.get("diameters", {})
    return _Scheme(
        pattern=entry["pattern"],
        starts=tuple(entry.get("starts", "").split(" ")),
        makers=tuple(entry.get("makers", ())),
        technology=Technology(entry["technology"]) if "technology" in entry else None,
        mounting=Mounting(entry["mounting"]) if "mounting" in entry else None,
        dielectric=entry.get("dielectric"),
        dielectrics=entry.get("dielectrics", {}),
        letters=entry.get("letters", {}),
        diameters={code: Span(*mm) if isinstance(mm, list) else Span(mm, mm) for code, mm in diameters.items()},
        lengths=entry.get("lengths", {}),
    )


def _three(code: str) -> float:
    """Two digits and a power of ten, or a number with R for its point."""
    return _plain(code) if "R" in code else int(code[:2]) * 10.0 ** int(code[2])


def _plain(code: str) -> float:
    return float(re.sub("[RV?]", ".", code))
