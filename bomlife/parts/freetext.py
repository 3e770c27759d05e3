"""Finds ratings in free text such as "470uF 25V 105C" or "CAP ALUM 1000UF 16V 5,000hrs@105℃"."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from bomlife.errors import UnreadableError
from bomlife.fields import FIELDS
from bomlife.parts.prose import is_about_a_life
from bomlife.parts.voltage_ratings import MARKED_DC, RATED, RATED_AC, SAFETY_CLASS, keys_for, names_a_safety_class
from bomlife.patterns import deferred
from bomlife.units import expected, is_unit, plain, quantity
from bomlife.vocabulary import SEARCHED
from bomlife.voltages import Form

_N = r"(?:\d{1,3}(?:,\d{3})+\.\d+|\d{1,3}(?:\.\d{3})+,\d\d?|\d{1,7}(?:[.,]\d{1,6})?(?:[Ee][-+]\d\d?)?|\.\d{1,6})"
# A figure starts a word. It may follow a comma, as in "X7R,100V", unless digits stand before that.
_START = r"(?<![A-Za-z\d.])(?<!\d,)"
_END = r"(?![A-Za-z\d])"
_SPACED = r"[1-9]\d?[ '’]000"
_GLUED = re.compile(r"(?i)(?<=\d[pnu]f)(?=\d)|(?<=\d\d[pnu])(?=\d+v\b)|(?<=\d{4}),(?=\d+ ?[pnuv])")
_MAY_BE_GLUED = re.compile(r"(?i)[fpnuv,][\d.]")  # most texts need no search for _GLUED or _VOLTS_FIRST
# 35V470u, but not the middle of EEE-FK1V470P
_VOLTS_FIRST = re.compile(r"(?i)(?<![a-z\d.])([\d.]{1,6}v)(?=[\d.]+[pnu]f?\b)|(?<=\dv)(?=[\d.]+[pnu]f\b)")
_CAPACITANCE = re.compile(rf"(?i){_START}({_N} ?(?:[pnum]fd?|f)|{_N} ?[pnu]|\d{{1,4}}[pnu]\d{{1,3}}f?|\d m\d){_END}")
# Two digits and a power of ten, in pF. Below 104 the same digits may be an electrolytic's microfarads.
_CODE = re.compile(r"([1-9]\d)([4-7])(?:[JKMZ]?$|(?:[JKMZ][ /]*|[ /]+)(?=[\d.]+ ?[kK]?[vV]))")
# A figure and a unit that do not make a capacitance, such as 4.7.0uF or 47O uF.
_MEANT_AS_CAPACITANCE = deferred(r"[-+]?[\d.,][\d.,Ol ]*[pnu][fF]\b")
_GROUPED_CAPACITANCE = re.compile(rf"(?i)([1-9]\d?[ '’]\d00 ?uf?){_END}")
_VOLTAGE = re.compile(
    rf"(?i){_START}(?<!\+)(?:(?P<before>[ad]c) ?)?(?P<volts>\d{{1,2}}v\d|{_N} ?(?:kv|v|volts?|wv))"
    rf"(?P<after> ?\(?(?:ac ?/ ?dc|[ad]c|rms)(?! ?[/-] ?[ad]c)| ?~(?! ?\d))?{_END}"
)
_SLASHED_VOLTAGE = re.compile(r"(?i)^[\d.,]+ ?[pnu]\d*f? ?[/x] ?(\d{1,3}(?:[.,]3)?)(?![\w.,%]| %)")
_DOTTED_RANGE = deferred(r"(?<=\d) ?\.{2,3} ?(?=\d)")
_TO = r"(?:[-~/]|to|bis|à|or|and)"
_FOOT_OF_A_RANGE = re.compile(rf"(?i)(?:^|[ ,(/])(\d+(?:[.,]3)?)(?:/\d+)* ?({_TO}) ?$")
_AT_LEAST = re.compile(r"(?i)(?:min\.?|minimum|>=?|≥) ?$")
_OR_MORE = re.compile(r"(?i) ?(?:\+|min\b|or (?:more|higher|greater))")
# Words around a figure which show that it describes the circuit, not the part.
_CIRCUIT_BEFORE = re.compile(r"(?i)\b(?:for|on|to|across|runs at|sees|carries|ambient|load|ta ?=)[: ]*$")
_CIRCUIT_AFTER = re.compile(r"(?i) ?(?:rail|bus|supply|line|in(?:put)?|out(?:put)?|amb\w*|load|fuse|bulk|decoup\w*)\b")
_TEMPERATURE = deferred(
    rf"(?i){_START}\+?(60|65|70|85|105|110|115|125|130|135|140|145|150|175) ?(?:°c?|c|deg ?c?){_END}"
)
_LIFE = deferred(
    rf"(?i){_START}(?:({_N}) ?{_TO} ?)?({_SPACED}|{_N}) ?(k?(?:hrs?|hours?|h)|std|小时|小時|時間)\.?"
    r"(?: ?(?:@|at|/|bei|\()? ?\+?(\d{2,3}) ?(?:°c?|c))?(?![A-Za-z\d])"
)
# Shelf life, MTBF, running hours and a designer's hopes are no endurance rating.
_NO_RATING = deferred(
    r"(?i)shelf|mtbf|target|goal|need|want|requir|expect|product|system|must|should|design|warrant|calculated"
    r"|burn|interval|every|runs|storage"
)
_USUAL_DEGREES = ("85", "105", "125")  # 105/5000h is no range
_RUNNING = deferred(r"(?i) ?(?:/|per |pro |a )(?:y|a\b|jahr|month)")
# An upper bound, a denial or a demand; or the later figure of a list such as 2k-10kh or 2000/5000/10000h.
_LOOSE_BEFORE = deferred(r"(?i)(?:max\.?|maximum|<=?|≤|up to|bis zu|\bnot|\dk ?[-~/]|\d{4}/) ?$")
_LOOSE_AFTER = deferred(r"(?i) ?(?:max\b|required|needed)")
_CLAUSE_END = deferred(r"[;|]|, |\. ")
_AT_HZ = rf"(?: ?(?:@|at|/) ?(?:\d+ ?°?c[, ]+)?({_N} ?[km]?hz))?"
_RIPPLE = deferred(rf"(?i){_START}({_N} ?m?a)(?:rms)?{_END}{_AT_HZ}")
_ESR = deferred(rf"(?i){_START}({_N} ?m?(?:Ω|ohms?)){_END}{_AT_HZ}")
# Most texts have no figure in any unit of a temperature, life, current or resistance, and need not be searched for one.
_FURTHER_UNITS = re.compile(r"(?i)\d ?(?:[°cdhsaoΩ小時]|kh|m[aoΩ])")
_MM = r"(\d{1,2}(?:[.,]\d{1,2})?)"
_SIZES = tuple(
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?<![A-Z\d.])(?:[DØΦ⌀] ?)?{_MM}(?: ?mm)? ?[x×*] ?[LH]?(\d{{1,3}}(?:[.,]\d)?)(?![\d.]|\s?[x×*uv])",
        rf"(?<![A-Z\d.])D{_MM}(?:mm)?[ -][LH](\d{{1,3}}(?:\.\d)?)",
        rf"(?:(?<![A-Z\d.])B?D|[ØΦ⌀] ?){_MM}(?:mm)?(?![\d.]|[A-OQ-Z])()",
        rf"(?<![\d.]){_MM} ?mm\)? dia()",
        r"Dia \((\d{1,2}\.\d+)mm\)()",
    )
)
_HEIGHT = re.compile(r"(?i)(?<![A-Z\d.])[LH](\d{1,3}(?:\.\d)?)mm")
# Away from the Value, only a voltage that capacitors are made for is taken as a rating.
_USUAL_VOLTS = frozenset(
    (2, 2.5, 2.7, 4, 5.5, 6.3, 10, 16, 20, 25, 35, 40, 50, 63, 75, 80, 100, 125, 160, 180, 200, 220, 250, 275, 300, 305,
     310, 315, 350, 385, 400, 420, 450, 500, 550, 600, 630, 700, 800, 900, 1000, 1200, 1500, 2000, 3000)
)  # fmt: skip
_USUAL_AC_VOLTS = frozenset((280, 330, 440, 480, 520, 530, 760))


class Mention(NamedTuple):
    key: str
    value: float
    at: float | None = None
    at_least: bool = False
    is_loose: bool = False  # it may be about something else, or be an upper bound, so it can only count against a part


class Mined(NamedTuple):
    mentions: tuple[Mention, ...]
    doubts: tuple[tuple[str, str], ...]  # key, why: figures that are there and cannot be read


@lru_cache(maxsize=65536)
def mine(text: str, key: str, mark: str, unit: str = "") -> Mined:
    """The ratings in a cell of the column `key`. Footprints and symbols give less, being made for many parts."""
    text = plain(text[:SEARCHED]).replace("_", " ")
    if _MAY_BE_GLUED.search(text):
        text = _VOLTS_FIRST.sub(r"\1 ", _GLUED.sub(" ", text))
    if ".." in text:
        text = _DOTTED_RANGE.sub("~", text)
    safety_class = [Mention(SAFETY_CLASS, 1)] if key != "footprint" and names_a_safety_class(text) else []
    if not re.search(r"\d", text):
        return Mined(tuple(safety_class), ())
    if key == "value":
        text = _with_unit(text, unit)
    mentions, doubts = [*safety_class, *_size(text)], []
    if key != "footprint":
        finders = [("capacitance_f", _capacitance), ("rated_voltage_v", _voltage)]
        if _FURTHER_UNITS.search(text):
            finders += [("max_temp_c", _temperature), ("rated_life_h", _life), ("rated_ripple_a", _ripple)]
            finders += [("esr_ohm", _esr)]
        for name, finder in finders:
            try:
                mentions += finder(text, key == "value", mark)
            except UnreadableError as error:
                if "decimal mark" in str(error):
                    doubts.append((name, f"{error}; write it without one"))
    is_read = any(key == "capacitance_f" for key, *_ in (*mentions, *doubts))
    if key == "value" and not is_read and (is_unit(unit) or _MEANT_AS_CAPACITANCE.match(text)):
        doubts.append(("capacitance_f", f"it is no capacitance; {expected(FIELDS['value'])}"))
    return Mined(tuple(mentions), tuple(doubts))


def _with_unit(value: str, unit: str) -> str:
    """A Value that is a bare number takes its column's unit. With none, 4.7E-06 is farads and 104 a code."""
    if unit and re.fullmatch(r"(?i)[\d., ]+(?:e[-+]\d\d?)?", value):
        return value + plain(unit)
    if re.fullmatch(r"(?i)[\d.,]+e-\d\d?", value):
        return f"{value}F"
    if not unit and (code := _CODE.match(value)) and not _CAPACITANCE.search(value):
        return f"{code[1]}E-0{12 - int(code[2])}F {value[code.end() :]}"
    return value


def _about_the_part(pattern: re.Pattern[str], text: str) -> Iterator[re.Match[str]]:
    for found in pattern.finditer(text):
        before = text[max(found.start() - 12, 0) : found.start()]
        in_range = before.endswith("to ") and (
            pattern is _TEMPERATURE or (pattern is _VOLTAGE and _foot_v(found, False))
        )
        if (in_range or not _CIRCUIT_BEFORE.search(before)) and not _CIRCUIT_AFTER.match(text, found.end()):
            yield found


def _capacitance(text: str, is_value: bool, mark: str) -> Iterator[Mention]:
    for found in [grouped] if (grouped := _GROUPED_CAPACITANCE.match(text)) else _CAPACITANCE.finditer(text):
        written = found[1]
        bare_farads = written[-1] in "fF" and not written[-2].isalpha() and not re.search(r"(?i)[pnu]\d", written)
        # "220F" in a description has lost its micro sign, and "MF" may be milli or, in older usage, micro.
        if (bare_farads and not (is_value or re.search(r"(?i)super|edlc", text))) or written.endswith("MF"):
            continue
        yield Mention("capacitance_f", quantity(written, FIELDS["value"], None, mark))
        return


def _voltage(text: str, is_value: bool, mark: str) -> Iterator[Mention]:
    """Of several figures of one kind, the lowest."""
    stated = []
    for found in _about_the_part(_VOLTAGE, text):
        volts = quantity(found["volts"], FIELDS[RATED], "", mark)
        if is_range := 0 < (foot := _foot_v(found, is_value)) < volts:
            volts = foot
        form = _form(found["after"] or found["before"] or "")
        if is_value or volts in _USUAL_VOLTS or (form is Form.AC and volts in _USUAL_AC_VOLTS):
            stated += [Mention(key, volts, None, is_range or _is_a_least(found)) for key in keys_for(form)]
    if not stated and (slashed := _SLASHED_VOLTAGE.match(text)):
        volts = float(slashed[1].replace(",", "."))
        stated = [Mention(RATED, volts)] if volts in _USUAL_VOLTS else []
    for key in (RATED, RATED_AC, MARKED_DC):
        if alike := [mention for mention in stated if mention.key == key]:
            yield min(alike, key=lambda mention: mention.value)


def _foot_v(found: re.Match[str], is_value: bool) -> float:
    """The lower end of the range that a voltage is the top of, as in "1uF 16-50V", or 0."""
    text, start = found.string, found.start()
    if not (foot := _FOOT_OF_A_RANGE.search(text, max(start - 24, 0), start)):
        return 0
    # With no capacitance before it, the first figure of 10/50V may be that, and in a Value that of 10-50V too.
    if (foot[2] == "/" or (is_value and foot[2] == "-")) and not _CAPACITANCE.search(text, 0, foot.start()):
        return 0
    volts = float(foot[1].replace(",", "."))
    return volts if volts in _USUAL_VOLTS else 0


def _is_a_least(found: re.Match[str]) -> bool:
    return bool(_AT_LEAST.search(found.string[: found.start()]) or _OR_MORE.match(found.string, found.end()))


def _form(written: str) -> Form:
    if "dc" in written.lower():
        return Form.UNMARKED if "/" in written else Form.DC
    return Form.AC if written else Form.UNMARKED


def _temperature(text: str, is_value: bool, mark: str) -> Iterator[Mention]:
    # The temperature that goes with a life is T0, which the life carries itself.
    stated = [float(found[1]) for found in _about_the_part(_TEMPERATURE, _LIFE.sub(" ", text))]
    if usual := [value for value in stated if value >= 85 or re.search(r"(?i)super|edlc|\d ?f\b", text)]:
        yield Mention("max_temp_c", min(usual))


def _life(text: str, is_value: bool, mark: str) -> Iterator[Mention]:
    for found in _about_the_part(_LIFE, text):
        before = text[: found.start()]
        ends = [found[2]] if found[1] in (None, *_USUAL_DEGREES) else [found[1], found[2]]
        life = min(quantity(f"{end} {found[3]}", FIELDS["rated_life_h"], "", mark) for end in ends)
        if life >= 500 and not _NO_RATING.search(before[-25:]) and not _RUNNING.match(text, found.end()):
            is_hedged = _LOOSE_BEFORE.search(before) or _LOOSE_AFTER.match(text, found.end())
            is_loose = bool(is_hedged) or not (is_value or _stands_as_a_rating(found))
            yield Mention("rated_life_h", life, float(found[4]) if found[4] else None, _is_a_least(found), is_loose)
            return


def _stands_as_a_rating(found: re.Match[str]) -> bool:
    """Whether it is among a part's figures, or in a clause that has only such words as a rating has."""
    text = found.string
    if _CAPACITANCE.search(text):
        return True
    before, after = _CLAUSE_END.split(text[: found.start()])[-1], _CLAUSE_END.split(text[found.end() :])[0]
    return "?" not in after and is_about_a_life(f"{before} {after}")


def _frequency(written: str | None, mark: str) -> float | None:
    return quantity(written, FIELDS["frequency"], "", mark) if written else None


def _ripple(text: str, is_value: bool, mark: str) -> Iterator[Mention]:
    for found in _about_the_part(_RIPPLE, text):
        # Voltage codes (1A, 2A) and series names look like currents.
        if not re.fullmatch(r"[12]A|\d{3,}A", found[1]) or found[2] or "rms" in found[0].lower():
            current = quantity(found[1], FIELDS["rated_ripple_a"], "", mark)
            yield Mention("rated_ripple_a", current, _frequency(found[2], mark))
            return


def _esr(text: str, is_value: bool, mark: str) -> Iterator[Mention]:
    # Without its frequency, an ESR in passing is too loose to compute with.
    if (found := _ESR.search(text)) and found[2]:
        yield Mention("esr_ohm", quantity(found[1], FIELDS["esr_ohm"], "", mark), _frequency(found[2], mark))


def _size(text: str) -> Iterator[Mention]:
    for pattern in _SIZES:
        if (found := pattern.search(text)) and 3 <= (diameter := float(found[1].replace(",", "."))) <= 100:
            yield Mention("diameter_mm", diameter)
            length = found[2] or (height[1] if (height := _HEIGHT.search(text)) else "")
            if length and float(length.replace(",", ".")) >= 3:
                yield Mention("length_mm", float(length.replace(",", ".")))
            return
