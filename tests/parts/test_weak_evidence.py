"""Prose may raise a doubt and never clears one; a slip in a typed rating earns no pass."""

import pytest
from support import audit, one, said, write

CAN = "Capacitor_SMD:CP_Elec_6.3x7.7"


@pytest.mark.parametrize(
    "cells",
    [
        {"Value": "100uF 25V", "Remarks": "no tantalum"},
        {"Value": "100uF 25V", "Remarks": "replaces tantalum"},
        {"Value": "47uF 25V", "Remarks": "keep well away from the ceramic heater"},
        {"Value": "47uF 25V", "Description": "bulk capacitor in parallel with film cap"},
        {"Value": "47uF 25V", "Remarks": "goes with GRM188R71H104KA93D"},
        {"Value": "2200uF 63V", "Remarks": "tantalum"},
        {"Value": "2200uF 63V", "Description": "ceramic X7R"},
        {"Value": "2200uF 63V", "Description": "film"},
        {"Value": "2200uF 63V", "MPN": "GRM188R71H104KA93D"},
        {"Value": "100uF 25V", "Footprint": CAN, "Description": "tantalum"},
        {"Value": "100nF", "Description": "2200uF 63V"},
        {"Value": "100uF 25V", "Remarks": "polyester sleeve"},
        {"Value": "100uF 25V", "Remarks": "Tantalum-free"},
        {"Value": "100uF 25V", "Remarks": "tantalum or aluminium"},
        {"Value": "0.47uF 50V", "Description": "Polarized capacitor"},
        {"Value": "0.47uF 50V", "Description": "elettrolitico"},
        {"Value": "0.47uF 50V", "Footprint": "Plugin,D5xL11mm"},
        {"Value": "0.47uF 50V", "Footprint": "Radial, Can"},
        {"Value": "10uF 50V", "Footprint": "SMD,D4xL5.4mm", "Description": "Ceramic capacitor"},
    ],
)
def test_words_do_not_exempt_a_part_against_other_signs(cells):
    assert one(cells | {"Ambient": "60"})["status"] == "incomplete"


@pytest.mark.parametrize(
    "cells",
    [
        {"Value": "10uF", "Remarks": "25V, X5R"},
        {"Value": "10uF", "Remarks": "use low ESR ceramic only"},
        {"Value": "10uF X5R", "Remarks": "place close to electrolytic C5"},
        {"Value": "10uF X5R", "Description": "MLCC, polymer termination"},
        {"Value": "100nF", "Footprint": "0603", "Remarks": "hybrid coupler"},
        {"Value": "100nF", "Description": "Non-polarized capacitor"},
        {"Value": "1uF 275VAC", "Description": "X2"},
        {"Value": "500uF 900V", "Description": "film", "Footprint": "Radial, Can"},
        {"Value": "22uF 16V X7R", "Remarks": "replaces the electrolytic"},
        {"Value": "100uF 10V", "Description": "CAP TANT 100UF 10% 10V 2917"},
        {"Value": "10uF 16V", "Footprint": "Capacitor_THT:CP_Radial_Tantal_D4.5mm_P2.50mm"},
        {"Value": "500uF 900V", "Description": "DC link film capacitor"},
    ],
)
def test_plain_words_still_exempt(cells):
    assert one(cells | {"Ambient": "60"})["status"] == "exempt"


@pytest.mark.parametrize(
    "cells",
    [
        {"Description": "not 105C 10000h"},
        {"Description": "was 10000h 105C, now generic"},
        {"Remarks": "same footprint as EEU-FR1V681"},
    ],
)
def test_another_parts_ratings_fill_no_gap(cells):
    part = one({"Value": "680uF 35V electrolytic", "Ambient": "60"} | cells)
    assert (part["status"], part["rated_life_h"]) == ("incomplete", None)


@pytest.mark.parametrize(
    ("typed", "status", "rated_c"),
    [("85/105", "fail", 85), ("-40/105", "pass", 105), ("150", "pass", 150), ("185", "marginal", 185)],
)
def test_a_doubtful_rated_temperature_earns_no_pass(typed, status, rated_c):
    part = one({"Value": "680uF 35V", "Rated Life": "5000", "Rated Temperature": typed, "Ambient": "60"})
    assert (part["status"], part["rated_temp_c"]) == (status, rated_c)


def test_a_voltage_joined_to_a_capacitance_code_is_checked():
    part = one({"Value": "106K16V X5R", "Operating Voltage": "24", "Ambient": "60"})
    assert (part["capacitance_f"], part["status"]) == (pytest.approx(10e-6), "fail")


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"Value": "100nF X7R", "Operating Voltage": "24"}, "the voltage cannot be checked"),
        ({"MPN": "TAJB106K016RNJ", "Ripple": "5 A @ 100 kHz"}, "the ripple cannot be checked"),
    ],
)
def test_a_stress_with_no_rating_to_hold_it_against_is_noted(cells, words):
    part = one(cells | {"Ambient": "60"})
    assert part["status"] == "exempt"
    assert words in said(part, "assumed")


def test_a_wish_for_polymer_does_not_bring_its_kinder_model():
    row = {"Value": "470uF 16V electrolytic", "Rated Life": "2000 h @ 105 °C", "Ambient": "65"}
    part = one(row | {"Remarks": "consider polymer"})
    assert (part["technology"], part["life_h"]) == ("aluminium", pytest.approx(2000 * 2**4))


@pytest.mark.parametrize(
    ("typed", "status", "words"),
    [
        ({"Rated Voltage": "48"}, "marginal", "35 V"),
        ({"Rated Ripple": "2180"}, "marginal", "2.18 A"),
        ({"Rated Ripple": "4.5 A @ 100 kHz"}, "marginal", "2.18 A"),
        ({"Rated Temperature": "95"}, "marginal", "105 °C"),
        ({"Rated Ripple": "4 A @ 100 kHz"}, "pass", ""),
        ({"Rated Voltage": "25"}, "pass", ""),
        ({"Rated Life": "20000 h @ 105 °C"}, "pass", ""),
    ],
)
def test_a_slip_in_the_conditions_holds_the_part_back(typed, status, words):
    write("board.csv", [{"Value": "680uF 35V", "MPN": "EEU-FR1V681"}])
    write("board.conditions.csv", [typed])
    part = audit("board.csv", "--ambient", "60").parts["C1"]
    assert part["status"] == status
    assert words in said(part, "conflict")


@pytest.mark.parametrize(
    ("ambient", "options", "status"),
    [
        ({"Ambient": "51"}, (), "marginal"),
        ({"Ambient": "50"}, (), "pass"),
        ({}, ("--ambient", "95"), "marginal"),
        ({}, ("--ambient", "55"), "pass"),
    ],
)
def test_a_case_well_below_its_ambient_holds_the_part_back(ambient, options, status):
    assert one({"MPN": "EEU-FR1V681", "Case Temperature": "45"} | ambient, *options)["status"] == status


def test_under_strict_a_bom_with_no_capacitor_is_incomplete():
    write("board.csv", "Reference,Value\nR1,10k\n")
    assert (audit("board.csv").status, audit("board.csv", "--strict").status) == (0, 3)


@pytest.mark.parametrize(
    "rating",
    [
        {"WVDC": "16"},
        {"V": "16"},
        {"V": ">=16V"},
        {"Rating": "16V"},
        {"Rating": "16V 10%"},
        *({"Description": f"10uF{volts}"} for volts in (" 16-50V", " (16-50V)", "/16-50V", " 16/25/50V", " 16 to 50V")),
    ],
)
def test_a_rated_voltage_is_found_however_it_is_headed(rating):
    write("board.csv", [{"Value": "10uF tantalum", "Quantity": "1", "Operating Voltage": "24", **rating}])
    [part] = audit("board.csv").parts.values()
    assert (part["status"], part["rated_voltage_v"]) == ("fail", 16)


@pytest.mark.parametrize("words", ["tant/elec", "tant/e-cap", "lytic/tant"])
def test_a_slash_allows_either_technology(words):
    assert one({"Value": f"47uF 16V {words}"}, "--ambient", "60C")["status"] == "incomplete"


def test_a_film_sleeve_does_not_exempt_an_aluminium_case():
    part = one({"Value": "100uF 25V", "Description": "aluminium case, PET film sleeve"}, "--ambient", "60C")
    assert part["status"] == "incomplete"


@pytest.mark.parametrize(
    "remark",
    [
        "product life min 50000h",
        "must last 50000h",
        "lifetime goal 20000h",
        "unit runs 8760h per year",
        "LED life 50000h",
        "fan 40000h",
        "TBD 10000h?",
        "Lebensdauer Gerät 50000h",
        "8760 h/year",
        "max 5000h",
        "<5000h",
        "200-5000h",
        "min 5000h required",
        "2k-10kh",
        "2000/5000/10000h",
        "470uF not 5000h",
        "470uF storage 5000h",
    ],
)
def test_the_product_s_life_is_no_rating(remark):
    assert one({"Value": "470uF 25V 105C", "Remarks": remark}, "--ambient", "60C")["rated_life_h"] is None


@pytest.mark.parametrize(
    "remark",
    ["5000h", "load life 5000 h @ 105 °C", "Nichicon UPW 5000h", "near the fan; endurance 5000 hrs", "105/5000h"],
)
def test_a_life_among_a_rating_s_words_is_one(remark):
    assert one({"Value": "470uF 25V 105C", "Remarks": remark}, "--ambient", "60C")["rated_life_h"] == 5000


@pytest.mark.parametrize(
    ("remark", "status"),
    [("unit runs 2000h per year", "pass"), ("service interval 1000h", "pass"), ("this batch 1000h", "marginal")],
)
def test_other_hours_can_only_count_against_a_part(remark, status):
    assert one({"MPN": "EEU-FR1V681", "Remarks": remark}, "--ambient", "60C")["status"] == status


@pytest.mark.parametrize("column", ["Value", "Description", "Remarks"])
@pytest.mark.parametrize("words", ["1000 to 5000h", "1000/5000h", "1000 bis 5000 h", "between 1000 and 5000 h"])
def test_a_range_of_lives_in_words_counts_at_its_foot(words, column):
    cells = {"Value": "470uF 105C"} | {column: f"470uF 105C {words}" if column == "Value" else words}
    assert one(cells, "--ambient", "60C")["rated_life_h"] == 1000


@pytest.mark.parametrize(
    "cells",
    [
        {"Description": "X7R 16-50V"},
        {"Description": "16 to 50V"},
        {"Remarks": "16-50V"},
        {"Value": "1uF 16 or 50V"},
        {"Value": "1uF 16 bis 50V"},
        {"Value": "1uF 16..50V"},
    ],
)
def test_a_range_of_voltages_in_words_counts_at_its_foot(cells):
    assert one({"Value": "1uF"} | cells, "--ambient", "60C")["rated_voltage_v"] == 16


def test_a_capacitance_before_a_slash_is_no_foot():
    assert one({"Description": "CAP ELEC 10/50V"}, "--ambient", "60C")["rated_voltage_v"] == 50


@pytest.mark.parametrize("header", ["Rated V", "Vrated", "Ur", "Voltage (rated)"])
def test_a_bare_rated_voltage_is_held_against_the_part(header):
    assert one({"Value": "1uF X7R", header: "16", "Operating Voltage": "20"})["status"] == "fail"


@pytest.mark.parametrize("header", ["V (op)", "V(applied)", "Voltage (operating)", "Voltage (measured)"])
def test_a_word_in_brackets_may_make_a_voltage_the_operating_one(header):
    part = one({"MPN": "EEU-FR1V681", header: "48"}, "--ambient", "60C")
    assert (part["rated_voltage_v"], part["voltage_v"], part["status"]) == (35, 48, "fail")


@pytest.mark.parametrize("header", ["Voltage (peak)", "Voltage (rail)", "V (bus)"])
def test_a_voltage_of_the_circuit_is_no_rating(header):
    result = audit(write("board.csv", [{"MPN": "EEU-FR1V681", header: "48"}]), "--ambient", "60C")
    assert (result.parts["C1"]["rated_voltage_v"], result.status) == (35, 3)
    assert header in said(result.board, "unaccounted")


def test_a_least_life_in_a_remark_is_met_by_a_longer_one():
    assert one({"MPN": "EEU-FR1V681", "Notes": "min 2000h"}, "--ambient", "60C")["status"] == "pass"


def test_a_library_row_holds_in_any_packaging():
    write("library.csv", "MPN,Rated Life\nEEU-FR1V681B,1000 h @ 85 °C\n")
    part = one({"MPN": "EEU-FR1V681"}, "--ambient", "60C", "--parts", "library.csv")
    assert (part["status"], part["rated_life_h"]) == ("fail", 1000)
