"""The command line's grammar. The commands are imported only once one is run, so that --help is instant."""

import argparse
import contextlib
import io
import os
import re
import sys
from collections.abc import Sequence
from typing import NoReturn

from bomlife.ending import Ending
from bomlife.errors import BomlifeError
from bomlife.render.console import complain
from bomlife.version import __version__

_EXIT_STATUS = (
    "Exit status: 2 if a file or option could not be used, else 1 if a part fails, else 3 if one is incomplete, else 0."
)
_INTERRUPTED = 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BomlifeError(f"{message}; see '{self.prog} --help'")


class _Once(argparse.Action):
    """Refuses a second file, which would silently replace the first."""

    def __call__(
        self, parser: argparse.ArgumentParser, options: argparse.Namespace, value: object, option: str | None = None
    ) -> None:
        if getattr(options, self.dest) not in (None, value):
            parser.error(f"{option} takes one file and is given two; merge them, or set one per board in bomlife.toml")
        setattr(options, self.dest, value)


def _add_inputs(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("what to audit against").add_argument
    add("--target", metavar="LIFE", help='target life, such as 87600h or "7.5 years" (default: 10y)')
    add("--ambient", metavar="TEMP", help="ambient for parts that state none, such as 55C")
    add("--conditions", metavar="FILE", action="append", help="operating conditions apart from the BOM; may repeat")
    examples = "always-on, office-hours, solar-inverter, automotive"
    add("--profile", metavar="FILE", action="append", help=f"mission profile, or {examples}")
    add("--duty", metavar="TIME", help="time powered, such as 8h/day; the rest is spent off")
    add("--parts", metavar="FILE", action="append", help="your own parts library, by MPN; may repeat")
    add("--rules", metavar="FILE", action="append", help="TOML file that overrides constants and derating")
    add("--model", metavar="NAME", help="one life model for every wear-out part (see: bomlife models)")
    add("--strict", action="store_const", const=True, help="unstated ripple or voltage, or an estimate, is incomplete")
    add = parser.add_argument_group("the circuit").add_argument
    add("--stages", metavar="FILE", action=_Once, help="converter stages, which give ripple and voltage")
    add("--rails", metavar="FILE", action=_Once, help="the voltages of nets")
    add("--nets", metavar="FILE", action=_Once, help="netlist or board file, for each capacitor's two nets")
    add = parser.add_argument_group("failure rates and warranty").add_argument
    add("--environment", metavar="CODE", help="turns failure rates on: a MIL-HDBK-217F environment, such as GB")
    add("--quality", metavar="LEVEL", help="commercial (default), vita, or one of the handbook's levels")
    add("--warranty", metavar="LIFE", help="also the share of boards with a worn-out part by then, such as 5y")
    add = parser.add_argument_group("when detection needs help").add_argument
    add("--sheet", metavar="NAME", action="append", help='the BOM\'s sheet; may repeat; "*" makes a board of each')
    add("--variant", metavar="NAME", help="the assembly variant")
    add(
        "--column",
        metavar='"THEIRS=OURS"',
        action="append",
        help='what a column is, such as "Pos=Reference"; may repeat',
    )
    add = parser.add_argument_group("nightly use").add_argument
    add("--config", metavar="FILE", help="settings (default: bomlife.toml in the working folder)")
    add("--waivers", metavar="FILE", help="TOML file of accepted risks")
    add("--as-of", metavar="DATE", help="the audit's date, such as 2027-01-31 (default: today in UTC)")


def _add_outputs(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--out", metavar="DIR", help="folder for the reports (default: bomlife-report)")
    add("--format", metavar="LIST", help="of html,xlsx,json,csv,junit,md (default: html,xlsx,json)")
    add("--quiet", action="store_const", const=True, help="print only errors and the verdict")
    add("--verbose", action="store_const", const=True, help="print every part, finding and column")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="bomlife",
        description="Which capacitor wears out first, and does the board reach its target life?",
        epilog="Start with: bomlife audit board.csv --ambient 55C",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"bomlife {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, summary: str, epilog: str | None = None) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, epilog=epilog, allow_abbrev=False)

    audit = command("audit", "audit BOMs and write reports", _EXIT_STATUS)
    audit.add_argument(
        "boms", metavar="BOM", nargs="*", help="files, folders or patterns such as *.csv; one board per BOM"
    )
    _add_inputs(audit)
    _add_outputs(audit)
    add = audit.add_argument
    add("--annotate", action="store_const", const=True, help="also a copy of your own workbook, with the results added")
    add("--baseline", metavar="FILE", help="an earlier audit.json to compare with")
    add("--fail-on", metavar="WHAT", help="what gives exit status 1: fail (default), marginal or regression")
    add("--jobs", metavar="N", help="processes for many files or a large one (default: all cores, where that pays)")

    template = command("template", "write a conditions workbook that lists the wear-out parts")
    template.add_argument("bom", metavar="BOM")
    template.add_argument("--out", dest="file", metavar="FILE", help="default: NAME.conditions.xlsx beside the BOM")
    _add_inputs(template)

    explain = command("explain", "show one part's calculation, step by step")
    explain.add_argument("bom", metavar="BOM")
    explain.add_argument("ref", metavar="REF")
    _add_inputs(explain)

    part = command("part", "show what the catalogue knows of a part number")
    part.add_argument("mpn", metavar="MPN")
    part.add_argument("--json", action="store_true", help="for scripts")
    part.add_argument("--parts", metavar="FILE", action="append", help="your own parts library; may repeat")

    command("models", "list the life models, with equation, validity and source")
    _add_outputs(command("demo", "audit the bundled sample BOMs"))
    return parser


def _parse(arguments: list[str]) -> argparse.Namespace | None:
    # argparse would take the -20C of "--ambient -20C" for an option.
    for at in reversed(range(1, len(arguments))):
        if arguments[at - 1] in ("--ambient", "--target", "--duty", "--warranty") and re.match(r"-\d", arguments[at]):
            arguments[at - 1 : at + 1] = ["=".join(arguments[at - 1 : at + 1])]
    parser = build_parser()
    options, rest = parser.parse_known_args(arguments)
    if rest and options.command == "audit" and not any(word.startswith("-") for word in rest):
        options.boms += rest  # BOMs after options
    elif rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if options.command is None:
        parser.print_help()
        return None
    return options


def main(arguments: Sequence[str] | None = None) -> int:
    return _carry_out(arguments).status


def _carry_out(arguments: Sequence[str] | None) -> Ending:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        options = _parse(list(sys.argv[1:] if arguments is None else arguments))
        if options is None:
            return Ending(2)
        from bomlife import commands

        return commands.dispatch(vars(options))
    except KeyboardInterrupt:
        return _complain("interrupted; each report is either the earlier one or the new one, whole", _INTERRUPTED)
    except BomlifeError as error:
        return _complain(str(error), 2)
    except OSError as error:
        return _complain(f"{error.filename or 'input or output'}: {error.strerror}; check the path and the disk", 2)
    except Exception as error:  # exit status 1 would read as "a part fails"
        if os.environ.get("BOMLIFE_DEBUG"):
            raise
        return _complain(
            f"internal error ({type(error).__name__}: {error}); set BOMLIFE_DEBUG=1 and report what it prints", 2
        )


def run() -> NoReturn:
    """The program. It ends without freeing its result, modules and caches one by one, which only costs time."""
    ending = _carry_out(None)
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError, AttributeError):  # a closed pipe, or no stream at all
            stream.flush()
    os._exit(ending.status)


def _complain(message: str, status: int) -> Ending:
    with contextlib.suppress(OSError):
        complain(message)
    return Ending(status)
