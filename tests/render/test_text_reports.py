"""CSV, JUnit, Markdown and the terminal; and users' text in every format."""

import csv
import os
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import openpyxl
import pytest
from support import EVERY_FORMAT, OUT, PROGRAM, WET, audit, audit_of, run, write

MIXED = [WET | {"Ambient": ambient} for ambient in (70, "", 62, 50, 80)] + [{"Value": "1nF"}]
WAIVER = '[[waiver]]\nboard = "board"\nref = "C5"\nreason = "goes in revision C"\nexpires = 2999-01-01\n'


def csv_rows():
    with (OUT / "audit.csv").open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def test_csv_has_the_json_scalars_and_the_users_columns():
    result = audit_of([row | {"Bin": 'a "b", c', "Status": "approved"} for row in MIXED], "--format", "json,csv")
    assert (OUT / "audit.csv").read_bytes().startswith(b"\xef\xbb\xbfboard,ref,")
    for row, part in zip(csv_rows(), result.board["parts"], strict=True):
        for key, value in part.items():
            if not isinstance(value, list | dict) and key != "nets":  # a list, where it is known
                assert (type(value)(row[key]) if row[key] else None) == value
        assert (row["Bin"], row["Status (BOM)"]) == ('a "b", c', "approved")


@pytest.mark.parametrize("separator", ";\t")
@pytest.mark.parametrize("text", ["a;=1+1", 'a;"=1+1', "a; @SUM(1)", "a\t=1+1", "a;\t+1;-1"])
def test_csv_holds_no_formula_when_opened_with_another_separator(text, separator):
    audit_of([WET | {"Bin": text}], "--format", "csv")
    rows = csv.reader((OUT / "audit.csv").read_text("utf-8-sig").splitlines(), delimiter=separator)
    assert not any(cell.lstrip(' "').startswith(tuple("=+-@")) for row in rows for cell in row)
    assert csv_rows()[0]["Bin"].replace("'", "") == text.replace("\t", " ")


@pytest.mark.parametrize("options", [(), ("--profile", "automotive")])
def test_csv_is_the_same_without_other_formats(options):
    write(
        "board.csv", [*MIXED, WET | {"Rated Life": "1000 h @ 105 °C"}, {"Value": "47uF electrolytic", "Ambient": "60"}]
    )
    for formats in ("csv", "csv,json"):
        run("audit", "board.csv", "--format", formats, "--out", formats, *options)
    alone = Path("csv/audit.csv").read_bytes()
    assert alone == Path("csv,json/audit.csv").read_bytes()
    assert (b"cooler-profile" if options else b"required-life") in alone


@pytest.mark.parametrize("boards", [1, 4])
def test_a_run_without_advice_does_not_deny_that_there_is_some(boards):
    # 5000 h × 2^1.5 is 1.6 years, and a cooler place would do.
    names = [write(f"b{number}.csv", [WET | {"Ambient": "90"}]) for number in range(boards)]
    assert "cool it to" in run("audit", *names, "--format", "json").out
    printed = run("audit", *names, "--format", "csv").out
    assert "run bomlife explain" in printed
    assert "no single change" not in printed


def test_junit():
    audit_of(MIXED, "--format", "junit", "--waivers", write("waivers.toml", WAIVER))
    root = ET.parse(OUT / "audit.junit.xml").getroot()
    results = {case.get("name"): case[0].tag for case in root.iter("testcase")}
    assert results == {"C1": "failure", "C2": "error", "C3": "system-out", "C4": "system-out", "C5": "skipped"}
    assert [root.get(name) for name in ("tests", "failures", "errors", "skipped")] == ["5", "1", "1", "1"]


def test_markdown_stays_short():
    for number in range(40):
        write(f"boards/b{number}.csv", MIXED)
    audit("boards", "--format", "md")
    text = (OUT / "audit.md").read_text("utf-8")
    assert "80 capacitors fail" in text and "30 more boards" in text and len(text) < 6000


def test_the_terminal_says_what_is_wrong_and_what_to_do():
    out = audit_of(MIXED).out
    for words in ("board: fail", "3.2 y", "short of the target", "give --ambient", "bomlife template", "audit.json"):
        assert words in out
    assert "\x1b" not in out
    assert audit_of(MIXED, "--quiet").out.count("\n") == 1
    assert "C6" in audit_of(MIXED, "--verbose").out and "C6" not in out


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_gets_colour_and_progress():
    for number in range(25):
        write(f"boards/b{number}.csv", [WET])
    ours, theirs = os.openpty()
    environment = {key: value for key, value in os.environ.items() if key != "NO_COLOR"} | {"TERM": "xterm"}
    process = subprocess.Popen(
        [*PROGRAM, "audit", "boards", "--format", "json"], stdout=theirs, stderr=theirs, env=environment
    )
    os.close(theirs)
    shown = b""
    while b"Reports" not in shown:
        shown += os.read(ours, 65536)
    assert process.wait(60) == 0
    os.close(ours)
    assert b"\x1b[1;32mpass" in shown and b"Calculating" in shown


def test_an_estimate_shows_in_every_report():
    audit_of([{"MPN": "RVT1H221M1010", "Ambient": 40}], "--format", EVERY_FORMAT)
    for name in ("audit.html", "audit.json", "audit.csv", "audit.junit.xml", "audit.md"):
        assert "estimated" in (OUT / name).read_text("utf-8")
    assert any("estimated" in str(row) for row in openpyxl.load_workbook(OUT / "audit.xlsx")["Summary"].values)


@pytest.mark.parametrize(
    "text",
    [
        '=HYPERLINK("x","y")',
        "@SUM(1)",
        "+1+cmd|x",
        "\t=1",
        "{=1}",
        "a\x1b[2Jb\x07\x0b\u202e",
        "<r><t>x</r>",
        "]]>[a](b) |",
    ],
)
def test_users_text_stays_text(text):
    name = text.replace("/", "") + ".csv" if os.name == "posix" else "board.csv"
    rows = [WET | {"MPN": text, "Manufacturer": text, "Note": text, text: text}, WET | {"Ripple": text}]
    result = audit(write(name, rows), "--format", EVERY_FORMAT, "--verbose")
    assert result.parts["C1"]["mpn"] == text.strip()
    assert run("template", f"./{name}", "--out", "typed.xlsx").status == 0

    assert (result.out + result.err).replace("\n", "").isprintable()
    assert not any(cell.lstrip()[:1] in list("=@+") for row in csv_rows() for cell in (*row, *row.values()))
    assert len(list(ET.parse(OUT / "audit.junit.xml").iter("testcase"))) == 2
    assert "[a](b)" not in (OUT / "audit.md").read_text("utf-8")
    for path in (OUT / "audit.xlsx", "typed.xlsx"):
        cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row]
        formulas = [cell.value for cell in cells if cell.data_type == "f"]
        assert all(formula.startswith(("=IF(", "=$", "=TargetYears")) for formula in formulas)
        assert not text.isprintable() or any(cell.data_type == "s" and text in cell.value for cell in cells)
