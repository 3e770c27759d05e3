"""Equal lines are worked out once. Lines that only look equal must not share a result."""

import pytest
from support import WET, audit_of, write

RATED = WET | {"Rated Ripple": "3 A @ 100 kHz"}


def test_a_bank_is_shared_by_the_parts_of_its_own_line():
    line = RATED | {"Bank Ripple": "3 A @ 100 kHz"}
    result = audit_of([{"Reference": refs} | line for refs in ("C1", "C2-C4", "C5, C6")])
    assert result.column("ripple_a") == pytest.approx({"C1": 3, "C2": 1, "C3": 1, "C4": 1, "C5": 1.5, "C6": 1.5})


def test_a_repeated_reference_takes_one_share_of_a_bank():
    in_bom = audit_of([{"Reference": "C1, C1, C2", "Bank Ripple": "3 A @ 100 kHz"} | RATED])
    write("bank.csv", "Reference,Bank Ripple\nC1-C2,3 A @ 100 kHz\n")
    by_row = audit_of([{"Reference": refs} | RATED for refs in ("C1, C2", "C1")], "--conditions", "bank.csv")
    assert in_bom.column("ripple_a") == by_row.column("ripple_a") == {"C1": 1.5, "C2": 1.5}


def test_a_conditions_row_changes_only_its_own_part():
    write("heat.csv", "Reference,Ambient,Rated Life\nC2,70,\nC3,,10000 h @ 105 °C\n")
    lives = audit_of([WET] * 4, "--conditions", "heat.csv").column("uncapped_life_h")
    at_60_c = 5000 * 2**4.5
    assert lives == pytest.approx({"C1": at_60_c, "C2": at_60_c / 2, "C3": at_60_c * 2, "C4": at_60_c})


def test_a_further_source_counts_only_for_the_line_above_it():
    line = "680uF 35V,EEU-FR1V681,70"
    result = audit_of(f"Reference,Value,MPN,Ambient\nC1,{line}\nC2,{line}\n,680uF 35V,UVR1V681MHD,\nC3,{line}\n")
    assert result.column("status") == {"C1": "pass", "C2": "fail", "C3": "pass"}


def test_a_doubt_about_one_row_stays_with_it():
    result = audit_of(
        "Reference,Value,Rated Life,Ambient\nC1,470uF,5000 h @ 105 °C,60\nC2,470uF,5000 h @ 105 °C,60,5\n"
    )
    assert result.column("status") == {"C1": "pass", "C2": "incomplete"}
