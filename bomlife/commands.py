"""What each command does. Each imports what it needs, since start-up is most of a small audit's time."""

import gc
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bomlife.ending import Ending
from bomlife.errors import BomlifeError, suggest
from bomlife.render.console import complain, progress, show
from bomlife.resources import SAMPLES
from bomlife.settings import Settings, load_settings
from bomlife.words import listing

if TYPE_CHECKING:
    from bomlife.verdict.results import Audit

_NOT_REPEATED = ("bom", "boms", "out", "format", "quiet", "verbose", "annotate", "baseline", "fail_on", "jobs")


def dispatch(options: dict[str, Any]) -> Ending:
    commands = {
        "audit": _audit,
        "demo": _demo,
        "template": _template,
        "explain": _explain,
        "part": _part,
        "models": _models,
    }
    # A run makes millions of small objects and frees few, so the collector would only cost time.
    gc.disable()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start a thread per core that nothing here uses
    try:
        return commands[options.pop("command")](options)
    finally:
        gc.freeze()
        gc.enable()


def _audit(options: dict[str, Any]) -> Ending:
    return _report(load_settings(options | {"boms": options["boms"] or None}), _to_repeat(options))


def _demo(options: dict[str, Any]) -> Ending:
    boms = sorted(map(str, SAMPLES.glob("*.csv")))
    status = _report(load_settings(options | {"boms": boms}, find_config=False)).status
    show(
        [[("The samples' conditions are illustrative. Now try your own: bomlife audit board.csv --ambient 55C", "dim")]]
    )
    return Ending(2 if status == 2 else 0)


def _report(settings: Settings, repeated: Sequence[str] = ()) -> Ending:
    from bomlife.gate.exit_status import exit_status
    from bomlife.pipeline.run import run
    from bomlife.render.files import write_reports
    from bomlife.render.terminal import summary

    with progress(not settings.quiet) as advance:
        audit = run(settings, advance, with_advice=settings.format != ("csv",))
        written = write_reports(audit, settings.out, settings.format)
    show(summary(audit, written.paths, repeated))
    for message in (*(board.error for board in audit.boards if board.error), *written.warnings, *written.errors):
        complain(message)
    return Ending(2 if written.errors else exit_status(audit), audit)


def _one_file(options: dict[str, Any], *, with_advice: bool) -> "Audit":
    """It has several boards if each of its sheets is one."""
    from bomlife.pipeline.run import run

    bom = options.pop("bom")
    if Path(bom).is_dir():
        raise BomlifeError(f"{bom}: this is a folder; name one BOM")
    audit = run(replace(load_settings(options | {"boms": bom}), baseline=None), with_advice=with_advice)
    if len(sources := dict.fromkeys(board.source for board in audit.boards)) > 1:
        raise BomlifeError(f"{bom}: this matches {listing(sources)}; name one BOM")
    if error := next((board.error for board in audit.boards if board.error), None):
        raise BomlifeError(error)
    return audit


def _template(options: dict[str, Any]) -> Ending:
    from bomlife.bom.discovery import template_beside
    from bomlife.render.user_workbooks.template import write_template

    file = options.pop("file")
    audit = _one_file(dict(options), with_advice=False)
    source = audit.boards[0].source
    path = Path(file) if file else template_beside(Path(source))
    if path.suffix.lower() == ".xlsx" and path.is_file() and not any(map(path.samefile, audit.inputs)):
        # What is typed in it already decides what is left to ask for.
        conditions = [*audit.settings.for_board(source).conditions, path]
        filled = _one_file(options | {"conditions": list(map(str, conditions))}, with_advice=False)
        audit = replace(filled, settings=audit.settings)
    show([[(line, "")] for line in write_template(audit, path, _to_repeat(options))])
    return Ending(0)


def _to_repeat(options: dict[str, Any]) -> list[str]:
    """The options that were typed and bear on the result, for a command that is printed as the next step."""
    words = []
    for key, given in options.items():
        if key in _NOT_REPEATED or given is None:
            continue
        flag = "--" + key.replace("_", "-")
        for value in given if isinstance(given, list) else [given]:
            if value is True:
                words.append(flag)
            else:
                words += [f"{flag}={value}"] if value.startswith("-") else [flag, value]
    return words


def _explain(options: dict[str, Any]) -> Ending:
    from bomlife.render.explain import explain_part

    ref = options.pop("ref")
    boards = _one_file(options, with_advice=True).boards
    source = boards[0].source
    found = [(board, part) for board in boards for part in board.parts if part.ref.upper() == ref.upper()]
    if not found:
        if any(ref.upper() == unfitted.upper() for board in boards for unfitted in board.not_fitted):
            raise BomlifeError(f"{source}: {ref} is not fitted, so it is not audited; name a fitted capacitor")
        refs = dict.fromkeys(part.ref.upper() for board in boards for part in board.parts)
        remedy = suggest(ref.upper(), refs) if len(refs) < 9 else f"name one such as {listing(refs)}"
        raise BomlifeError(f"{source}: there is no capacitor {ref}; {remedy}")
    for board, part in found:
        show(explain_part(board, part))
    return Ending(0)


def _part(options: dict[str, Any]) -> Ending:
    from bomlife.parts.appraisal import Appraiser
    from bomlife.parts.library import Library
    from bomlife.render.lookup import is_known, part_json, part_lines
    from bomlife.rulebook import load_rules

    settings = load_settings({"parts": options["parts"]})
    ratings = Appraiser(load_rules(settings.rules), Library(settings.parts)).rate_number(options["mpn"].strip())
    show([[(part_json(ratings), "")]] if options["json"] else part_lines(ratings))
    return Ending(0 if is_known(ratings) else 3)


def _models(options: dict[str, Any]) -> Ending:
    from bomlife.render.lookup import model_lines

    show(model_lines())
    return Ending(0)
