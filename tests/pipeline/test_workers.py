"""Workers change how long a run takes, and nothing else."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Event, get_ident

from support import WET, audit, run, write

from bomlife.bom import walk
from bomlife.pipeline import crew
from bomlife.workers import Workers

LINES = [
    {"Value": "680uF 35V", "MPN": "EEU-FR1V681 / UVR1V681MHD", "Ripple": "1 A @ 100 kHz"},
    {"Value": "100uF 63V", "MPN": "UCD1V101MNL1GS", "Operating Voltage": "48"},  # 1V is 35 V
    {"Value": "47uF", "MPN": "ACME-47", "Rated Life": "long"},
    {"Value": "10uF", "MPN": "OWN-10"},
    {"Value": "100nF X7R"},
]


def test_workers_rate_a_large_file_as_one_process_does(monkeypatch):
    monkeypatch.setattr(crew, "_WORTHWHILE_BYTES", 1)
    monkeypatch.setattr(walk, "_SHOWN_AT_ONCE", 2)
    write("board.csv", LINES)
    write("library.csv", "MPN,Rated Life\nOWN-10,5000 h @ 105 °C\n")
    alone, helped = (
        audit("board.csv", "--ambient", "60C", "--parts", "library.csv", "--jobs", jobs) for jobs in (1, 2)
    )
    assert helped.boards == alone.boards
    assert helped.column("status") == {"C1": "fail", "C2": "fail", "C3": "incomplete", "C4": "pass", "C5": "exempt"}


def test_work_that_no_worker_has_begun_is_done_by_whoever_waits_for_it():
    release = Event()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(release.wait)
        try:
            assert Workers(pool).start(get_ident)() == get_ident()
        finally:
            release.set()
        begun = Workers(pool).start(get_ident)
    assert begun() != get_ident()


def test_a_board_s_name_waits_for_the_files_after_it():
    # "psu" would mean the first board alone, were it not for the last one.
    for name in ("a/psu.csv", "b/main.csv", "c/psu.csv"):
        write(name, [WET])
    write("heat.csv", "Board,Reference,Ambient\na/psu,C1,100\n")
    boards = audit("a", "b", "c", "--conditions", "heat.csv", "--jobs", "2").boards
    assert {name: board["status"] for name, board in boards.items()} == {
        "a/psu": "fail",
        "main": "pass",
        "c/psu": "pass",
    }


def test_a_workbook_made_by_a_worker_is_the_same():
    write("board.csv", [WET, {"Reference": "C2-C600", "Value": "100nF X7R"}])
    for jobs in (1, 2):
        assert run("audit", "board.csv", "--jobs", jobs, "--out", jobs).status == 0
    assert Path("2/audit.xlsx").read_bytes() == Path("1/audit.xlsx").read_bytes()
