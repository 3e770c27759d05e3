"""The stages in order."""

from bomlife.bom.discovery import Candidate, discover
from bomlife.findings import finding
from bomlife.gate.baseline import compare, former_boms, paired
from bomlife.gate.stored_audit import Baseline, read_baseline
from bomlife.gate.waiver_file import read_waivers
from bomlife.gate.waivers import apply_waivers
from bomlife.pipeline.arrivals import Progress
from bomlife.pipeline.board_inputs import Intake
from bomlife.rulebook import load_rules
from bomlife.settings import FORMATS, Settings
from bomlife.verdict.assess import verdicts
from bomlife.verdict.board_against_bom import compare_with_nets
from bomlife.verdict.boards import fill_board
from bomlife.verdict.forecasts import add_forecasts
from bomlife.verdict.replacements import recommend
from bomlife.verdict.results import Audit
from bomlife.verdict.specification import specify
from bomlife.verdict.to_pass import advise


def run(settings: Settings, progress: Progress = lambda done, total: None, with_advice: bool = True) -> Audit:
    """Limits, advice, specifications and replacements may be left out where no report will show them."""
    rules = load_rules(settings.rules)
    waivers = read_waivers(settings.waivers) if settings.waivers else []
    baseline = _baseline(settings)

    intake = Intake(settings, rules)
    found = discover(settings, intake.finder.folders)
    if baseline:
        # A file that was a BOM and is one no longer must not be passed over like any other.
        expected = former_boms([candidate.source for candidate in found.candidates], baseline)
        found.candidates = [Candidate(source, named or source in expected) for source, named in found.candidates]
    placed = intake.take_in(found, progress)
    audit = intake.audit

    specs = [part.spec for parts in placed.values() for part in parts]
    outcomes = verdicts(specs, rules, settings.strict, with_notes=True, with_limits=with_advice)
    if with_advice:
        advise(outcomes, rules, settings.strict)
        specify(outcomes, rules)
        recommend(outcomes.values(), rules)
    for board, parts in placed.items():
        fill_board(board, parts, outcomes, rules, settings.strict)
        compare_with_nets(board)
        add_forecasts(board, settings.for_board(board.source))

    pairs = paired(audit.boards, baseline) if baseline else None
    if rules.derating_leaves_out:
        message = f"the {rules.derating_preset} preset shows no compliance: it leaves out {rules.derating_leaves_out}"
        audit.findings.append(finding("not-modelled", message, "warning"))
    if waivers:
        apply_waivers(audit, waivers, pairs)
    if settings.baseline:
        compare(audit, baseline or Baseline(version="", boards=[]), pairs or {})
    if settings.baseline and baseline is None:
        audit.findings.append(finding("no-baseline", f"{settings.baseline} does not exist yet, so every part is new"))
    return audit


def _baseline(settings: Settings) -> Baseline | None:
    """The file that this run replaces does not exist on the first night. Any other must."""
    path = settings.baseline
    if path is None or (not path.exists() and path.resolve() == (settings.out / FORMATS["json"]).resolve()):
        return None
    return read_baseline(path)
